/* libFuzzer's entry. scripts/fuzz sets the two variables. */
#include "fuzz/targets.h"

int LLVMFuzzerTestOneInput(const guint8 *bytes, size_t size);

int LLVMFuzzerTestOneInput(const guint8 *bytes, size_t size)
{
    wb_fuzz(g_getenv("WARPBENCH_FUZZ_TARGET"), g_getenv("WARPBENCH_FUZZ_FOLDER"), bytes, size);
    return 0;
}
