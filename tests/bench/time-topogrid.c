/* Usage: time-topogrid FLAGS
 *
 * Prints, as JSON, the seconds that the plain loop, a deformation and a change of L or alpha take
 * for the same flags, and the deformation's error. */
#include "support/plain-loop.h"
#include "support/runs.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    SAMPLE = 20000,
    N_DEFORMATIONS = 7,
    N_CHANGES = 21
};

static int compare_numbers(const void *first, const void *second)
{
    const double *a = first;
    const double *b = second;
    return (*a > *b) - (*a < *b);
}

static double median(double *values, size_t count)
{
    qsort(values, count, sizeof *values, compare_numbers);
    return values[count / 2];
}

static WbResult *deform(WbPipeline *pipeline, const WbSettings *settings)
{
    const WbRequest request = {.settings = settings, .detail = WB_DETAIL_POINTS};
    WbResult *result = wb_pipeline_run(pipeline, &request, NULL);
    g_assert_no_error(result->error);
    return result;
}

/* From a mesh and elevations in memory to moved points, with nothing cached. */
static double time_deformation(const WbSettings *settings)
{
    double seconds[N_DEFORMATIONS];
    for (int i = 0; i < N_DEFORMATIONS; i++) {
        g_autoptr(WbPipeline) pipeline = wb_pipeline_new();
        g_autoptr(WbResult) result = deform(pipeline, settings);
        seconds[i] = result->seconds.deform;
    }
    return median(seconds, N_DEFORMATIONS);
}

/* As a slider does it: the last result is still held while the next is made. */
static double time_change(WbPipeline *pipeline, const WbResult *start, WbKey key)
{
    g_autoptr(WbSettings) settings = wb_settings_copy(start->settings);
    g_autoptr(WbResult) shown = NULL;
    double seconds[N_CHANGES];
    for (int i = 0; i < N_CHANGES; i++) {
        double value = wb_settings_number(start->resolved, key) * (1.05 + 0.05 * i);
        wb_settings_set_numbers(settings, key, &value);
        double began = wb_now();
        WbResult *next = deform(pipeline, settings);
        wb_result_unref(shown);
        shown = next;
        seconds[i] = wb_now() - began;
    }
    return median(seconds, N_CHANGES);
}

/* Only the 3-D sum is timed, and only for the points between the ground and the top. */
static double time_plain_loop(const WbPlainLoop *loop, const WbPoints *points, WbIndex stride)
{
    double total = 0;
    double began = wb_now();
    for (WbIndex i = 0; i < points->count; i += stride) {
        if (points->at[i].z > loop->z0 && points->at[i].z < loop->z1) {
            total += wb_plain_loop_dz_3d(loop, points->at[i]);
        }
    }
    g_assert_true(isfinite(total));
    return (wb_now() - began) * stride;
}

int main(int argc, char **argv)
{
    g_assert_cmpint(argc, ==, 2);
    g_autoptr(WbSettings) settings = wb_test_settings("%s", argv[1]);
    printf("{\"deformation\": %g,\n", time_deformation(settings));

    g_autoptr(WbPipeline) pipeline = wb_pipeline_new();
    g_autoptr(WbResult) result = deform(pipeline, settings);
    printf(" \"L\": %g,\n", time_change(pipeline, result, WB_KEY_L));
    printf(" \"alpha\": %g,\n", time_change(pipeline, result, WB_KEY_ALPHA));

    const WbPoints *flat = result->mesh->points;
    const WbIndex stride = flat->count / SAMPLE | 1;
    g_autoptr(WbPlainLoop) loop = wb_plain_loop_new(result->mesh, settings);
    printf(" \"plain\": %g,\n", time_plain_loop(loop, flat, stride));
    printf(" \"error\": %g}\n", wb_plain_loop_error(loop, flat, result->points, stride));
    return 0;
}
