#include "io/vtk/vtk.h"

WbMesh *wb_vtk_legacy_read(const char *path, const WbJob *job, GError **error)
{
    wb_set_error(error, WB_ERROR_INPUT, "%s: this format is not read yet", path);
    return NULL;
}

WbMesh *wb_vtk_xml_read(const char *path, const WbJob *job, GError **error)
{
    wb_set_error(error, WB_ERROR_INPUT, "%s: this format is not read yet", path);
    return NULL;
}

bool wb_vtk_legacy_write(const WbExport *export, const char *path, const WbJob *job, GError **error)
{
    return WB_FAIL(error, WB_ERROR_OUTPUT, "this format is not written yet");
}
