/* Gmsh's .msh format. */
#pragma once

#include "io/format.h"

/* Versions 2.2 and 4.1, as text or binary. */
WbMesh *wb_gmsh_read(const char *path, const WbJob *job, GError **error);

/* Version 2.2, the one that can list cells of any shape and zone in the mesh's own order. */
bool wb_gmsh_write(const WbExport *export, const char *path, const WbJob *job, GError **error);
