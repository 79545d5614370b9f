#include "settings/flags.h"
#include "support/harness.h"
#include "support/runs.h"

static const char *output;
static bool json;

static bool parse(WbFlags *flags, const char *line, GError **error)
{
    const WbOption options[] = {{"-o", .value = &output}, {"--json", .given = &json}, {NULL}};
    char **words = g_strsplit(line, " ", -1);
    g_test_queue_destroy((GDestroyNotify)g_strfreev, words);
    return wb_flags_parse(flags, words, options, error);
}

WB_TEST(words_are_sorted_into_keys_options_and_files)
{
    g_auto(WbFlags) flags = {0};
    g_assert_true(parse(&flags, "case --xVent -5 --alpha=0.5 -o out --json -- --odd", NULL));
    g_assert_cmpfloat(wb_settings_number(flags.values, WB_KEY_X_VENT), ==, -5);
    g_assert_cmpfloat(wb_settings_number(flags.values, WB_KEY_ALPHA), ==, 0.5);
    g_assert_cmpstr(output, ==, "out");
    g_assert_true(json);
    g_assert_cmpuint(flags.files->len, ==, 2);
    g_assert_cmpstr(flags.files->pdata[1], ==, "--odd");
}

WB_TEST(a_bare_switch_is_true)
{
    g_auto(WbFlags) flags = {0};
    g_assert_true(parse(&flags, "--allowInvalid --blend false --writeCompression", NULL));
    g_assert_true(wb_settings_switch(flags.values, WB_KEY_ALLOW_INVALID));
    g_assert_false(wb_settings_switch(flags.values, WB_KEY_BLEND));
    g_assert_true(wb_settings_switch(flags.values, WB_KEY_WRITE_COMPRESSION));
}

WB_TEST(only_given_keys_are_applied_even_at_their_defaults)
{
    g_auto(WbFlags) flags = {0};
    g_autoptr(WbSettings) settings = wb_test_settings("--alpha 1 --L 7");
    g_assert_true(parse(&flags, "--alpha auto", NULL));
    wb_flags_apply(&flags, settings);
    g_assert_true(wb_settings_is_auto(settings, WB_KEY_ALPHA));
    g_assert_cmpfloat(wb_settings_number(settings, WB_KEY_L), ==, 7);
}

WB_TEST(mistakes_are_explained)
{
    const char *const rows[][2] = {
        {"--alpha", "--alpha needs a value"}, {"-o --json", "-o needs a value"},
        {"-alpha 1", "two dashes"},           {"--json=no", "takes no value"},
        {"--cell 1,1,1", "'cells'"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_auto(WbFlags) flags = {0};
        GError *error = NULL;
        g_assert_false(parse(&flags, rows[i][0], &error));
        wb_assert_failure(&error, WB_ERROR_USAGE, rows[i][1]);
    }
}
