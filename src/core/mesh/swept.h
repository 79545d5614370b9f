/* The volumes that faces sweep as a mesh moves, which a solver on it needs as meshPhi. */
#pragma once

#include "mesh/topology.h"
#include "numerics/vector.h"

/* For each face, out of its owner, with every point moving straight. Over a cell they sum to its
 * change of volume as geometry.h measures it, to round-off, even if faces are warped. */
void wb_swept_volumes(const WbTopology *topology, const WbVec *before, const WbVec *after,
                      double *swept);
