#include "io/stl/stl.h"

bool wb_stl_write(const WbExport *export, const char *path, const WbJob *job, GError **error)
{
    return WB_FAIL(error, WB_ERROR_OUTPUT, "this format is not written yet");
}
