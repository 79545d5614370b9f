/* warpbench-cli: argument handling and printing. The work is the core's. */
#include "help.h"
#include "io/format.h"
#include "pipeline/case-keys.h"
#include "pipeline/export.h"
#include "pipeline/project.h"
#include "plot/quality-charts.h"
#include "progress.h"
#include "report.h"
#include "settings/flags.h"

#include <errno.h>
#include <stdio.h>

enum {
    EXIT_VALID = 0,
    EXIT_INVALID = 1,
    EXIT_BAD_INPUT = 2
};

typedef enum {
    DEFORM,
    CHECK,
    CONVERT,
    N_COMMANDS
} Command;

static const char *const command_names[N_COMMANDS] = {"deform", "check", "convert"};

typedef struct {
    Command command;
    const char *output;
    const char *example;
    const char *plots;
    bool overwrite, json, help;
    WbFlags flags;
} Call;

static void call_clear(Call *call)
{
    wb_flags_clear(&call->flags);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Call, call_clear)

static bool parse_call(Call *call, char **words, GError **error)
{
    while (call->command < N_COMMANDS && !g_str_equal(words[0], command_names[call->command])) {
        call->command++;
    }
    if (call->command == N_COMMANDS) {
        return WB_FAIL(error, WB_ERROR_USAGE,
                       "unknown command '%s'; try deform, check, convert or --help", words[0]);
    }
    const WbOption options[] = {
        {"-o", .value = &call->output},
        {"--output", .value = &call->output},
        {"--example", .value = &call->example},
        {"--overwrite", .given = &call->overwrite},
        {"--plots", .value = &call->plots},
        {"--json", .given = &call->json},
        {"-h", .given = &call->help},
        {"--help", .given = &call->help},
        {NULL},
    };
    return wb_flags_parse(&call->flags, words + 1, options, error);
}

static bool check_call(const Call *call, GError **error)
{
    const char *name = command_names[call->command];
    const GPtrArray *files = call->flags.files;
    if (files->len > 1) {
        return WB_FAIL(error, WB_ERROR_USAGE, "%s takes one input, but was given '%s' and '%s'",
                       name, (char *)files->pdata[0], (char *)files->pdata[1]);
    }
    if (call->command == DEFORM) {
        return true;
    }
    for (WbKey key = 0; key < WB_N_KEYS; key++) {
        if (call->flags.given[key] && wb_keys[key].group != WB_GROUP_OUTPUT) {
            return WB_FAIL(error, WB_ERROR_USAGE, "--%s is a key of deform, not of %s",
                           wb_keys[key].name, name);
        }
    }
    if (files->len == 0 || call->example != NULL ||
        (call->command == CONVERT) != (call->output != NULL)) {
        return WB_FAIL(error, WB_ERROR_USAGE, "usage: warpbench-cli %s MESH%s", name,
                       call->command == CONVERT ? " -o OUT" : "");
    }
    return true;
}

/* A flag beats the input, which beats the example. */
static bool gather_settings(const Call *call, WbSettings *settings, GError **error)
{
    const char *input = call->flags.files->len > 0 ? call->flags.files->pdata[0] : NULL;
    if (call->example != NULL) {
        g_autoptr(GKeyFile) example = wb_example_read(call->example, settings, error);
        if (example == NULL) {
            return false;
        }
    }
    WbFileKind kind = WB_FILE_MESH;
    if (input != NULL && call->command == DEFORM && !wb_identify_file(input, &kind, error)) {
        return false;
    }
    /* Beside --dem, an input that is not recognised was meant as the mesh. */
    const bool is_mesh = input != NULL && (kind == WB_FILE_MESH ||
                                           (kind == WB_FILE_DEM && call->flags.given[WB_KEY_DEM]));
    if (input != NULL && !is_mesh && !wb_settings_open_file(settings, input, NULL, error)) {
        return false;
    }
    const char *mesh = call->flags.given[WB_KEY_MESH]
                           ? wb_settings_text(call->flags.values, WB_KEY_MESH)
                       : is_mesh ? input
                                 : NULL;
    if (mesh != NULL && !(wb_settings_set(settings, WB_KEY_MESH, mesh, error) &&
                          (call->command != DEFORM || kind == WB_FILE_PROJECT ||
                           wb_settings_adopt_case(settings, error)))) {
        return false;
    }
    wb_flags_apply(&call->flags, settings);
    return wb_settings_has_mesh(settings) ||
           WB_FAIL(error, WB_ERROR_USAGE,
                   "there is nothing to deform: give --dem FILE, or try --example volcano");
}

static WbDetail detail_for(const Call *call, const WbFormat *format)
{
    if (call->plots != NULL) {
        return WB_DETAIL_COMPARE;
    }
    return format != NULL && format->holds_fields ? WB_DETAIL_CELLS : WB_DETAIL_SUMMARY;
}

static bool write_output(const Call *call, WbReport *report, WbPipeline *pipeline, const WbJob *job,
                         GError **error)
{
    const WbResult *result = report->result;
    if (!result->quality->valid && call->command != CONVERT &&
        !wb_settings_switch(result->settings, WB_KEY_ALLOW_INVALID)) {
        return WB_FAIL(error, WB_ERROR_INVALID, "the mesh is invalid, so %s was not written",
                       call->output);
    }
    const double start = wb_now();
    if (!wb_result_write(result, result->settings, call->output, call->overwrite, pipeline, job,
                         error)) {
        return false;
    }
    report->written = call->output;
    report->write_seconds = wb_now() - start;
    return true;
}

static int run_call(const Call *call, GError **error)
{
    g_autoptr(WbSettings) settings = wb_settings_new();
    if (!check_call(call, error) || !gather_settings(call, settings, error)) {
        return EXIT_BAD_INPUT;
    }
    const WbFormat *format =
        call->output ? wb_output_format(call->output, call->overwrite, error) : NULL;
    if (call->output != NULL && format == NULL) {
        return EXIT_BAD_INPUT;
    }
    WbJob job = wb_terminal_job();
    g_autoptr(WbPipeline) pipeline = wb_pipeline_new();
    const WbRequest request = {
        .settings = settings,
        .detail = detail_for(call, format),
        .judge_steps = true,
        .keep_frames = format != NULL && wb_export_is_series(format, settings),
    };
    g_autoptr(WbResult) result = wb_pipeline_run(pipeline, &request, &job);
    if (!request.keep_frames) {
        g_clear_pointer(&pipeline, wb_pipeline_free);
    }
    if (result->error != NULL) {
        g_propagate_error(error, g_error_copy(result->error));
        return EXIT_BAD_INPUT;
    }

    g_autoptr(GPtrArray) notices = g_ptr_array_new_with_free_func(g_free);
    job.notices = notices;
    for (guint i = 0; i < result->notices->len; i++) {
        wb_job_notice(&job, "%s", (char *)result->notices->pdata[i]);
    }
    if (call->command == DEFORM && result->motion == NULL) {
        wb_job_notice(&job, "nothing moves the mesh: give --dem FILE or --moving PATCHES");
    }
    if (call->plots != NULL && !wb_save_all_charts(result, call->plots, &job, error)) {
        return EXIT_BAD_INPUT;
    }
    WbReport report = {.result = result, .notices = notices, .plots = call->plots};
    g_autoptr(GError) refusal = NULL;
    if (format != NULL && !write_output(call, &report, pipeline, &job, &refusal) &&
        !g_error_matches(refusal, WB_ERROR, WB_ERROR_INVALID)) {
        g_propagate_error(error, g_steal_pointer(&refusal));
        return EXIT_BAD_INPUT;
    }
    wb_terminal_finish();
    (call->json ? wb_report_print_json : wb_report_print_text)(&report);
    if (refusal != NULL) {
        (void)fprintf(stderr, "warpbench-cli: %s; --allowInvalid true writes it\n",
                      refusal->message);
    }
    return result->quality->valid && refusal == NULL ? EXIT_VALID : EXIT_INVALID;
}

static int dispatch(char **words, GError **error)
{
    g_auto(Call) call = {0};
    if (words[0] == NULL) {
        wb_set_error(error, WB_ERROR_USAGE, "give a command: deform, check or convert; see --help");
        return EXIT_BAD_INPUT;
    }
    if (g_str_equal(words[0], "--version")) {
        printf("Warpbench %s\n", WB_VERSION);
        return EXIT_VALID;
    }
    if (g_str_equal(words[0], "keys")) {
        wb_print_key_reference();
        return EXIT_VALID;
    }
    call.help = g_strv_contains((const char *const[]){"--help", "-h", "help", NULL}, words[0]);
    if (!call.help && !parse_call(&call, words, error)) {
        return EXIT_BAD_INPUT;
    }
    if (call.help) {
        wb_print_help();
        return EXIT_VALID;
    }
    return run_call(&call, error);
}

int main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    int status = dispatch(argv + (argc > 0), &error);
    wb_terminal_finish();
    if (error == NULL && fflush(stdout) != 0) {
        wb_set_error(&error, WB_ERROR_OUTPUT, "standard output: %s", g_strerror(errno));
        status = EXIT_BAD_INPUT;
    }
    if (error != NULL) {
        bool exists = g_error_matches(error, WB_ERROR, WB_ERROR_EXISTS);
        (void)fprintf(stderr, "warpbench-cli: %s%s\n", error->message,
                      exists ? "; --overwrite replaces its mesh" : "");
    }
    return status;
}
