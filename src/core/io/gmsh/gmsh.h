/* Gmsh's .msh format. */
#pragma once

#include "io/format.h"

WbMesh *wb_gmsh_read(const char *path, const WbJob *job, GError **error);
bool wb_gmsh_write(const WbExport *export, const char *path, const WbJob *job, GError **error);
