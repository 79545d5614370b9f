/* Centres, areas and volumes, by the decompositions that OpenFOAM uses: a face is a fan of
 * triangles about the mean of its points, and a cell a set of pyramids about the mean of its face
 * centres. Nothing is kept per face, which would double a mesh's memory. */
#pragma once

#include "mesh/topology.h"
#include "numerics/vector.h"

typedef struct {
    WbVec centre;
    WbVec area; /* the normal, out of the owner, times the area */
} WbFaceGeometry;

WbFaceGeometry wb_face_geometry(const WbTopology *topology, const WbVec *points, WbIndex face);

typedef struct {
    WbVec centre;
    double volume; /* negative if the cell is inside out */
} WbCellGeometry;

WbCellGeometry wb_cell_geometry(const WbTopology *topology, const WbVec *points, WbIndex cell);

/* For all cells, in parallel. Either of `centres` and `volumes` may be NULL. */
bool wb_cells_measure(const WbTopology *topology, const WbVec *points, WbVec *centres,
                      double *volumes, const WbJob *job, GError **error);

/* For work that needs every face as well. After a cancel, some are left unset. */
void wb_faces_measure(const WbTopology *topology, const WbVec *points, WbFaceGeometry *faces,
                      const WbJob *job);
void wb_cells_measure_from_faces(const WbTopology *topology, const WbFaceGeometry *faces,
                                 WbVec *centres, double *volumes, const WbJob *job);

/* Tight around the cell's points. */
WbBox wb_cell_bounds(const WbTopology *topology, const WbVec *points, WbIndex cell);
