/* Usage: time-preview FLAGS
 *
 * Prints the seconds of a first run, and then from each change of `rotate` to all the moved points.
 * As with a slider, the last result is still held while the next is made. */
#include "support/runs.h"

#include <stdio.h>

enum {
    N_CHANGES = 21
};

int main(int argc, char **argv)
{
    g_assert_cmpint(argc, ==, 2);
    g_autoptr(WbSettings) settings = wb_test_settings("%s", argv[1]);
    g_autoptr(WbPipeline) pipeline = wb_pipeline_new();
    g_autoptr(WbResult) shown = NULL;
    for (int i = 0; i <= N_CHANGES; i++) {
        const double angle = 1 + i;
        wb_settings_set_numbers(settings, WB_KEY_ROTATE, &angle);
        const double began = wb_now();
        WbResult *next = wb_pipeline_run(pipeline, &(WbRequest){.settings = settings}, NULL);
        g_assert_no_error(next->error);
        wb_result_unref(shown);
        shown = next;
        printf("%g\n", wb_now() - began);
    }
    return 0;
}
