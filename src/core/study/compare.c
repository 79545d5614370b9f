/* Every method that applies, on one problem. */
#include "study/study-private.h"
#include "study/suitability.h"

/* The settings of each row, with the current method's first. */
static GPtrArray *plan_rows(WbBench *bench, const WbResult *start, const WbDemands *demands)
{
    GPtrArray *rows = g_ptr_array_new_with_free_func((GDestroyNotify)wb_settings_free);
    for (const char *const *name = wb_keys[WB_KEY_METHOD].choices; *name != NULL; name++) {
        if (bench->request->methods != NULL && !g_strv_contains(bench->request->methods, *name)) {
            continue;
        }
        g_autoptr(WbSettings) settings = wb_settings_copy(start->settings);
        const WbOmission omission = {*name,
                                     wb_demands_fit(demands, wb_method_find(*name), settings)};
        if (omission.reason != NULL) {
            g_array_append_val(bench->study->omissions, omission);
        } else {
            g_ptr_array_insert(rows,
                               g_str_equal(*name, wb_settings_method(start->resolved)) ? 0 : -1,
                               g_steal_pointer(&settings));
        }
    }
    return rows;
}

static bool is_start(const WbSettings *row, const WbResult *start)
{
    return g_str_equal(wb_settings_method(row), wb_settings_method(start->resolved)) &&
           (!wb_settings_applies(row, WB_KEY_COMPONENT) ||
            g_str_equal(wb_settings_text(row, WB_KEY_COMPONENT),
                        wb_settings_text(start->resolved, WB_KEY_COMPONENT)));
}

static void add_row(WbBench *bench, const WbResult *result)
{
    WbStudy *study = bench->study;
    g_autoptr(WbTrial) trial = wb_trial_new(result);
    wb_find_robustness(bench, result, trial);
    if (bench->error != NULL) {
        return;
    }
    if (study->best == NULL || wb_trial_beats(trial, study->best, study->objective)) {
        study->best = trial;
    }
    wb_bench_record(bench, trial);
}

WbStudy *wb_compare(const WbStudyRequest *request, const WbJob *job, GError **error)
{
    g_auto(WbBench) bench = {.request = request, .job = job, .activity = "Comparing"};
    g_autoptr(WbResult) result = wb_bench_open(&bench);
    WbDemands demands;
    if (result == NULL || !wb_demands_find(&demands, result, job, &bench.error)) {
        return wb_bench_close(&bench, error);
    }
    g_autoptr(GPtrArray) rows = plan_rows(&bench, result, &demands);
    bench.study->planned = (int)rows->len;
    for (guint i = 0; i < rows->len && bench.error == NULL; i++) {
        if (i > 0 || !is_start(rows->pdata[i], result)) {
            /* A fresh pipeline, so that no method's time gains from another's work. */
            g_clear_pointer(&result, wb_result_unref);
            wb_pipeline_free(bench.pipeline);
            bench.pipeline = wb_pipeline_new();
            result = wb_bench_run(&bench, rows->pdata[i]);
        }
        if (result != NULL) {
            add_row(&bench, result);
        }
    }
    return wb_bench_close(&bench, error);
}
