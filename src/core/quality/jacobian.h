#pragma once

#include "mesh/shape.h"
#include "numerics/vector.h"

/* The scaled Jacobian, as VTK's Verdict library defines it for each shape. NaN for a polyhedron. */
double wb_scaled_jacobian(const WbShape *shape, const WbVec *points);
