/* Writes the files of a polyMesh folder. */
#pragma once

#include "io/format.h"

/* Into an existing folder that holds none of them. Errors name no file. */
bool wb_foam_write_mesh(const WbExport *export, const char *folder, const WbJob *job,
                        GError **error);

/* Whether wb_foam_write_mesh writes, or could write, a file of this name. */
bool wb_foam_is_mesh_file(const char *name);

/* The FoamFile header that starts every file. `note` may be NULL. */
char *wb_foam_header(const char *class_name, const char *object, bool binary, const char *note);
