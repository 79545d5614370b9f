/* Unit normals of a patch, pointing out of the mesh. */
#pragma once

#include "mesh/topology.h"
#include "numerics/vector.h"

/* Of the sum of its faces' areas. */
WbVec wb_patch_normal(const WbTopology *topology, const WbPatch *patch, const WbVec *points);

/* Sets normals[point], for the patch's points alone, to the mean normal of its faces there. */
void wb_patch_point_normals(const WbTopology *topology, const WbPatch *patch, const WbVec *points,
                            WbVec *normals);
