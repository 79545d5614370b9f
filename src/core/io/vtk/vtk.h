/* VTK's formats. */
#pragma once

#include "io/format.h"

/* An XML unstructured grid, as text or with its data appended raw. */
bool wb_vtu_write(const WbExport *export, const char *path, const WbJob *job, GError **error);

bool wb_vtk_legacy_write(const WbExport *export, const char *path, const WbJob *job,
                         GError **error);

WbMesh *wb_vtk_legacy_read(const char *path, const WbJob *job, GError **error);
WbMesh *wb_vtk_xml_read(const char *path, const WbJob *job, GError **error);
