/* The base of the C tests. A test program is a file of WB_TEST cases: main is supplied. */
#pragma once

#include "base/error.h"
#include "numerics/vector.h"

#include <stdint.h>

/* Defines a case, named after its function. Cases run in the order of their file. */
#define WB_TEST(name)                                                                              \
    static void name(void);                                                                        \
    __attribute__((constructor)) static void register_##name(void)                                 \
    {                                                                                              \
        wb_test_register(#name, name);                                                             \
    }                                                                                              \
    static void name(void)

void wb_test_register(const char *name, GTestFunc run);

/* Runs the registered cases, for a program that needs a main of its own. */
int wb_test_main(int argc, char **argv);

/* Fails on NaN too. */
#define wb_assert_near(actual, expected, margin)                                                   \
    wb_test_check_near(actual, expected, margin, #actual, __FILE__, __LINE__)

#define wb_assert_vec_near(actual, expected, margin)                                               \
    wb_assert_near(wb_length(wb_sub(actual, expected)), 0, margin)

/* The error is of this WbErrorCode, and its message holds the phrase. Clears it. */
#define wb_assert_failure(error, code, phrase)                                                     \
    wb_test_check_failure(error, code, phrase, __FILE__, __LINE__)

void wb_test_check_near(double actual, double expected, double margin, const char *what,
                        const char *file, int line);
void wb_test_check_failure(GError **error, WbErrorCode code, const char *phrase, const char *file,
                           int line);

/* The strings below last to the end of the case, and so does its scratch folder. */

/* A path in the scratch folder, which starts empty. "" is the folder itself. */
const char *wb_test_path(const char *name);

/* Writes a file there, with its folders, and returns its path. */
const char *wb_test_write(const char *name, const char *text);
const char *wb_test_read(const char *name);

/* The sorted names in a folder there, hidden ones too, with spaces between. */
const char *wb_test_list(const char *name);

/* The path of a real elevation model. If it is absent, marks the case skipped and returns NULL. */
const char *wb_test_real_dem(const char *name);

/* Runs a NULL-terminated command, which must succeed. */
void wb_test_spawn(const char *const *words);

/* Switches to a locale that writes 1,5, to the end of the case. */
void wb_test_use_decimal_comma(void);

/* From a generator that each case seeds alike. */
uint64_t wb_test_random_bits(void);
double wb_test_random(double low, double high);
WbVec wb_test_random_in(WbBox box);
