#include "base/number.h"
#include "support/harness.h"

#include <float.h>
#include <string.h>

enum {
    N_TRIALS = 100000
};

static void assert_same_bits(double actual, double expected, const char *text)
{
    if (actual != expected || !signbit(actual) != !signbit(expected)) {
        g_error("'%s' gave %a, not %a", text, actual, expected);
    }
}

/* g_ascii_strtod is the C library's strtod, in the C locale. */
static void assert_scans_as_strtod(const char *text)
{
    char *end;
    double expected = g_ascii_strtod(text, &end);
    double value = NAN;
    g_assert_true(wb_scan_double(text, &value) == end);
    assert_same_bits(value, expected, text);
}

static void assert_round_trip(double value)
{
    char text[WB_NUMBER_SIZE];
    size_t length = wb_format_double(text, value);
    g_assert_cmpuint(length, ==, strlen(text));
    assert_same_bits(g_ascii_strtod(text, NULL), value, text);
    assert_scans_as_strtod(text);
}

static void round_trip_at_random(int count)
{
    for (int i = 0; i < count; i++) {
        union {
            uint64_t bits;
            double value;
        } any = {wb_test_random_bits()};
        assert_round_trip(isfinite(any.value) ? any.value : 0);
        assert_round_trip(wb_test_random(-1, 1) * pow(10, wb_test_random(-8, 17)));
    }
}

WB_TEST(random_numbers_round_trip)
{
    round_trip_at_random(N_TRIALS);
}

WB_TEST(powers_and_their_neighbours_round_trip)
{
    for (int exponent = -300; exponent <= 300; exponent++) {
        const double powers[] = {pow(10, exponent), ldexp(1, exponent)};
        for (int i = 0; i < 2; i++) {
            assert_round_trip(powers[i]);
            assert_round_trip(nextafter(powers[i], 0));
            assert_round_trip(nextafter(powers[i], INFINITY));
        }
    }
    assert_round_trip(-0.0);
    assert_round_trip(DBL_MAX);
    assert_round_trip(DBL_TRUE_MIN);
}

WB_TEST(random_digits_scan_as_strtod)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < N_TRIALS; i++) {
        g_string_assign(text, i % 3 == 0 ? "-" : "");
        for (int digits = 1 + i % 24; digits > 0; digits--) {
            g_string_append_c(text, (char)('0' + wb_test_random_bits() % 10));
        }
        g_string_insert_c(text, 1 + (gssize)(wb_test_random_bits() % text->len), '.');
        if (i % 5 < 2) {
            g_string_append_printf(text, "e%d", (int)wb_test_random(-40, 40));
        }
        assert_scans_as_strtod(text->str);
    }
}

WB_TEST(ties_and_extremes_scan_as_strtod)
{
    g_auto(GStrv) texts = g_strsplit("9007199254740993 9007199254740995 4503599627370496.5 "
                                     "4503599627370497.5 9007199254740993.0000000001 1e23 +.5 5. "
                                     "1e 1e+ 2E3) 1e999 1e-999 0e99999999999 1e99999999999",
                                     " ", -1);
    for (char **text = texts; *text != NULL; text++) {
        assert_scans_as_strtod(*text);
    }
}

WB_TEST(only_one_finite_number_parses)
{
    const char *const refused[] = {"", "-", ".", "nan", "inf", "1e999", "1,5", "1 2", "3m", "0x10"};
    double value;
    for (size_t i = 0; i < G_N_ELEMENTS(refused); i++) {
        g_assert_false(wb_parse_double(refused[i], &value));
    }
    g_assert_true(wb_parse_double(" -2.5e1 ", &value));
    g_assert_cmpfloat(value, ==, -25);
}

WB_TEST(short_numbers_stay_short)
{
    g_assert_cmpstr(wb_exact(0.1).text, ==, "0.1");
    g_assert_cmpstr(wb_exact(-4811267.5).text, ==, "-4811267.5");
    g_assert_cmpstr(wb_exact(3000).text, ==, "3000");
}

WB_TEST(numbers_for_people)
{
    g_assert_cmpstr(wb_rounded(33.67361, 3).text, ==, "33.7");
    g_assert_cmpstr(wb_rounded(5831.8, 2).text, ==, "5832");
    g_assert_cmpstr(wb_grouped(1048576).text, ==, "1,048,576");
    g_assert_cmpstr(wb_grouped(-100).text, ==, "-100");
    g_assert_cmpstr(wb_grouped(INT64_MIN).text, ==, "-9,223,372,036,854,775,808");
    g_assert_cmpfloat(wb_round_step(200), ==, 200);
    g_assert_cmpfloat(wb_round_step(201), ==, 500);
}

WB_TEST(a_decimal_comma_locale_changes_nothing)
{
    wb_test_use_decimal_comma();
    round_trip_at_random(N_TRIALS / 10);
    g_assert_cmpstr(wb_rounded(1.5, 3).text, ==, "1.5");
    g_assert_cmpstr(wb_exact(1.5e-30).text, ==, "1.5e-30");
}
