/* The standard cell shapes, as views of face-based cells. */
#pragma once

#include "mesh/topology.h"

typedef enum {
    WB_SHAPE_TETRAHEDRON,
    WB_SHAPE_PYRAMID,
    WB_SHAPE_PRISM,
    WB_SHAPE_HEXAHEDRON,
    WB_SHAPE_POLYHEDRON,
} WbShapeKind;

/* The base comes first, anticlockwise as seen from inside the cell; then the apex, or the point
 * above each point of the base. This is Gmsh's order, and VTK's but for the prism, whose
 * triangles VTK winds the other way. */
typedef struct {
    WbShapeKind kind;
    int n_points; /* 0 for a polyhedron */
    WbIndex points[8];
} WbShape;

WbShape wb_cell_shape(const WbTopology *topology, WbIndex cell);

/* Turns the shape of cell - 1 into that of `cell`. Much quicker in a structured block. Where the
 * cell before is not known, start from a polyhedron. */
void wb_cell_shape_advance(const WbTopology *topology, WbIndex cell, WbShape *shape);
