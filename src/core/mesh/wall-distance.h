#pragma once

#include "mesh/topology.h"
#include "numerics/vector.h"

/* Each cell centre's distance to the nearest face centre of the flagged patches, and infinity
 * where none can be reached. Free with g_free. */
double *wb_wall_distances(const WbTopology *topology, const WbVec *points,
                          const WbVec *cell_centres, const bool *patches, const WbJob *job,
                          GError **error);
