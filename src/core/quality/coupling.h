/* What a cell sees through a cyclic face. */
#pragma once

#include "mesh/geometry.h"

/* The centre of the cell behind the partner of `face`, carried over to lie beside `face`, which is
 * in the cyclic `patch`. */
WbVec wb_cyclic_neighbour(const WbTopology *topology, const WbVec *points, const WbPatch *patch,
                          WbIndex face, const WbVec *cell_centres);
