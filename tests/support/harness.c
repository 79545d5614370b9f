#include "support/harness.h"

#include "io/staging.h"

#include <locale.h>
#include <string.h>

typedef struct {
    const char *name;
    GTestFunc run;
} Case;

static GArray *cases;
static GRand *generator;
/* Not G_TEST_OPTION_ISOLATE_DIRS, whose leaks would hide ours. A failed case leaves it behind. */
static char *scratch;

void wb_test_register(const char *name, GTestFunc run)
{
    if (cases == NULL) {
        cases = g_array_new(FALSE, FALSE, sizeof(Case));
    }
    const Case added = {name, run};
    g_array_append_val(cases, added);
}

static void run_case(const void *data)
{
    const Case *present = data;
    generator = g_rand_new_with_seed(20120101);
    scratch = g_dir_make_tmp("warpbench-test-XXXXXX", NULL);
    g_assert_nonnull(scratch);
    present->run();
    wb_remove_tree(scratch);
    g_clear_pointer(&scratch, g_free);
    g_clear_pointer(&generator, g_rand_free);
}

int wb_test_main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_assert_nonnull(cases);
    for (guint i = 0; i < cases->len; i++) {
        const Case *added = &g_array_index(cases, Case, i);
        g_autofree char *path = g_strconcat("/", added->name, NULL);
        g_test_add_data_func(path, added, run_case);
    }
    return g_test_run();
}

void wb_test_check_near(double actual, double expected, double margin, const char *what,
                        const char *file, int line)
{
    if (!(fabs(actual - expected) <= margin)) {
        g_error("%s:%d: %s is %.17g, not within %g of %.17g", file, line, what, actual, margin,
                expected);
    }
}

void wb_test_check_failure(GError **error, WbErrorCode code, const char *phrase, const char *file,
                           int line)
{
    if (*error == NULL) {
        g_error("%s:%d: there is no error; expected '%s'", file, line, phrase);
    }
    if (!g_error_matches(*error, WB_ERROR, (int)code) ||
        strstr((*error)->message, phrase) == NULL) {
        g_error("%s:%d: the error is '%s' (%d); expected '%s' (%d)", file, line, (*error)->message,
                (*error)->code, phrase, code);
    }
    g_clear_error(error);
}

static const char *kept(char *text)
{
    g_test_queue_free(text);
    return text;
}

const char *wb_test_path(const char *name)
{
    return kept(g_build_filename(scratch, name, NULL));
}

const char *wb_test_write(const char *name, const char *text)
{
    const char *path = wb_test_path(name);
    g_assert_cmpint(g_mkdir_with_parents(kept(g_path_get_dirname(path)), 0700), ==, 0);
    g_assert_true(g_file_set_contents(path, text, -1, NULL));
    return path;
}

const char *wb_test_read(const char *name)
{
    g_autoptr(GError) error = NULL;
    char *text = NULL;
    g_file_get_contents(wb_test_path(name), &text, NULL, &error);
    g_assert_no_error(error);
    return kept(text);
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

const char *wb_test_list(const char *name)
{
    g_autoptr(GDir) folder = g_dir_open(wb_test_path(name), 0, NULL);
    g_assert_nonnull(folder);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (const char *entry; (entry = g_dir_read_name(folder)) != NULL;) {
        g_ptr_array_add(names, g_strdup(entry));
    }
    g_ptr_array_sort(names, compare_names);
    g_ptr_array_add(names, NULL);
    return kept(g_strjoinv(" ", (char **)names->pdata));
}

const char *wb_test_real_dem(const char *name)
{
    const char *folder = g_getenv("WARPBENCH_DEMS");
    const char *path = folder != NULL ? kept(g_build_filename(folder, name, NULL)) : NULL;
    if (path == NULL || !g_file_test(path, G_FILE_TEST_EXISTS)) {
        g_test_skip_printf("%s is not in WARPBENCH_DEMS", name);
        return NULL;
    }
    return path;
}

void wb_test_spawn(const char *const *words)
{
    g_autoptr(GError) error = NULL;
    int status = 0;
    g_spawn_sync(NULL, (char **)words, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_STDOUT_TO_DEV_NULL, NULL,
                 NULL, NULL, NULL, &status, &error);
    g_assert_no_error(error);
    g_assert_cmpint(status, ==, 0);
}

static void use_decimal_point(void *unused)
{
    g_assert_nonnull(setlocale(LC_NUMERIC, "C"));
}

void wb_test_use_decimal_comma(void)
{
    g_test_queue_destroy(use_decimal_point, NULL);
    /* Latin-1 compiles several times as fast as UTF-8, and has the same numbers. */
    wb_test_spawn((const char *const[]){"localedef", "-i", "de_DE", "-f", "ISO-8859-1",
                                        wb_test_path("de_DE"), NULL});
    g_setenv("LOCPATH", wb_test_path(""), TRUE);
    g_assert_nonnull(setlocale(LC_NUMERIC, "de_DE"));
    g_unsetenv("LOCPATH");
    g_assert_cmpstr(localeconv()->decimal_point, ==, ",");
}

uint64_t wb_test_random_bits(void)
{
    uint64_t high = g_rand_int(generator);
    return high << 32 | g_rand_int(generator);
}

double wb_test_random(double low, double high)
{
    return g_rand_double_range(generator, low, high);
}

WbVec wb_test_random_in(WbBox box)
{
    WbVec place;
    for (int axis = 0; axis < 3; axis++) {
        place.at[axis] = box.low.at[axis] + wb_test_random(0, 1) * wb_box_size(box).at[axis];
    }
    return place;
}
