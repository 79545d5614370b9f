/* A mesh's cells as VTK lists them. */
#pragma once

#include "mesh/topology.h"

enum {
    WB_VTK_TETRA = 10,
    WB_VTK_HEXAHEDRON = 12,
    WB_VTK_WEDGE = 13,
    WB_VTK_PYRAMID = 14,
    WB_VTK_POLYHEDRON = 42,
};

typedef struct {
    WbIndexList types;
    WbIndexList points, point_ends; /* each cell's points, and where they end */
    /* For polyhedra: the number of faces, then each face's size and points, wound outwards. */
    WbIndexList faces, face_ends;
    WbIndexList order; /* for polyhedra: which cell of the mesh each one is */
} WbVtkCells;

/* Fills zeroed `cells`. If any cell is a polyhedron all are listed as such, because meshio refuses
 * a mixture; and by their number of points, or it would give their fields to the wrong cells. */
bool wb_vtk_cells_list(WbVtkCells *cells, const WbTopology *topology, const WbJob *job,
                       GError **error);
void wb_vtk_cells_clear(WbVtkCells *cells);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(WbVtkCells, wb_vtk_cells_clear)
