/* Writes one cell field as an OpenFOAM file, with its boundary conditions. */
#pragma once

#include "io/foam/read-fields.h"

/* Why the field cannot be written, to follow "which"; or NULL. `file` is NULL for a field that
 * came from none. */
char *wb_foam_field_obstacle(const WbExport *export, const WbField *field,
                             const WbFoamFieldFile *file);

/* Writes a field without an obstacle. A file that still says it all is copied, with its comments,
 * macros and includes. */
bool wb_foam_write_cell_field(const WbExport *export, const WbField *field,
                              const WbFoamFieldFile *file, const char *folder, const WbJob *job,
                              GError **error);

/* Whether any entry, at any depth, has a value for each cell, face or point. */
bool wb_foam_has_nonuniform(const WbFoamDictionary *entries);
