#include "support/runs.h"

#include "settings/flags.h"

G_GNUC_PRINTF(1, 0) static WbSettings *parse(const char *format, va_list arguments)
{
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    g_autoptr(GError) error = NULL;
    g_auto(GStrv) words = NULL;
    g_auto(WbFlags) flags = {0};
    g_assert_true(g_shell_parse_argv(line, NULL, &words, NULL));
    wb_flags_parse(&flags, words, (const WbOption[]){{NULL}}, &error);
    g_assert_no_error(error);
    g_assert_cmpuint(flags.files->len, ==, 0);
    return g_steal_pointer(&flags.values);
}

G_GNUC_PRINTF(2, 0)
static WbResult *run(WbPipeline *pipeline, const char *format, va_list arguments)
{
    g_autoptr(WbSettings) settings = parse(format, arguments);
    g_autoptr(WbPipeline) fresh = pipeline == NULL ? wb_pipeline_new() : NULL;
    const WbRequest request = {.settings = settings, .detail = WB_DETAIL_SUMMARY};
    return wb_pipeline_run(pipeline != NULL ? pipeline : fresh, &request, NULL);
}

WbSettings *wb_test_settings(const char *flags, ...)
{
    va_list arguments;
    va_start(arguments, flags);
    WbSettings *settings = parse(flags, arguments);
    va_end(arguments);
    return settings;
}

WbResult *wb_test_try(WbPipeline *pipeline, const char *flags, ...)
{
    va_list arguments;
    va_start(arguments, flags);
    WbResult *result = run(pipeline, flags, arguments);
    va_end(arguments);
    return result;
}

WbResult *wb_test_run(WbPipeline *pipeline, const char *flags, ...)
{
    va_list arguments;
    va_start(arguments, flags);
    WbResult *result = run(pipeline, flags, arguments);
    va_end(arguments);
    g_assert_no_error(result->error);
    return result;
}
