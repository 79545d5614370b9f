/* Finds which points lie above one another. */
#pragma once

#include "mesh/mesh.h"

/* Appends the first point of each column to `columns`. Returns each point's place in that list, or
 * NULL if memory runs out. */
WbIndex *wb_columns_find(const WbMesh *mesh, WbIndexList *columns);
