#include "io/vtk/cells.h"

#include "mesh/shape.h"

void wb_vtk_cells_clear(WbVtkCells *cells)
{
    wb_index_list_clear(&cells->types);
    wb_index_list_clear(&cells->points);
    wb_index_list_clear(&cells->point_ends);
    wb_index_list_clear(&cells->faces);
    wb_index_list_clear(&cells->face_ends);
}

/* False at the first polyhedron. */
static bool list_shapes(WbVtkCells *cells, const WbTopology *topology, const WbJob *job)
{
    static const int types[] = {WB_VTK_TETRA, WB_VTK_PYRAMID, WB_VTK_WEDGE, WB_VTK_HEXAHEDRON};
    static const int wedge_order[] = {0, 2, 1, 3, 5, 4};
    for (WbIndex cell = 0; cell < topology->n_cells && !wb_job_is_cancelled(job); cell++) {
        WbShape shape = wb_cell_shape(topology, cell);
        if (shape.kind == WB_SHAPE_POLYHEDRON) {
            return false;
        }
        for (int i = 0; i < shape.n_points; i++) {
            wb_index_list_add(&cells->points,
                              shape.points[shape.kind == WB_SHAPE_PRISM ? wedge_order[i] : i]);
        }
        wb_index_list_add(&cells->types, types[shape.kind]);
        wb_index_list_add(&cells->point_ends, cells->points.count);
    }
    return true;
}

static void list_polyhedra(WbVtkCells *cells, const WbTopology *topology, const WbJob *job)
{
    /* For each point, one more than the last cell that listed it. */
    g_autofree WbIndex *listed = WB_NEW0(WbIndex, topology->n_points);
    if (listed == NULL) {
        cells->points.failed = TRUE;
        return;
    }
    for (WbIndex cell = 0; cell < topology->n_cells && !wb_job_is_cancelled(job); cell++) {
        wb_index_list_add(&cells->faces,
                          topology->cell_start[cell + 1] - topology->cell_start[cell]);
        for (WbIndex i = topology->cell_start[cell]; i < topology->cell_start[cell + 1]; i++) {
            WbIndex face = topology->cell_faces[i];
            int size = wb_face_size(topology, face);
            wb_index_list_add(&cells->faces, size);
            for (int c = 0; c < size; c++) {
                int corner = topology->owner[face] == cell ? c : (size - c) % size;
                WbIndex point = wb_face_points(topology, face)[corner];
                wb_index_list_add(&cells->faces, point);
                if (listed[point] != cell + 1) {
                    listed[point] = cell + 1;
                    wb_index_list_add(&cells->points, point);
                }
            }
        }
        wb_index_list_add(&cells->types, WB_VTK_POLYHEDRON);
        wb_index_list_add(&cells->point_ends, cells->points.count);
        wb_index_list_add(&cells->face_ends, cells->faces.count);
    }
}

bool wb_vtk_cells_list(WbVtkCells *cells, const WbTopology *topology, const WbJob *job,
                       GError **error)
{
    if (!list_shapes(cells, topology, job)) {
        wb_vtk_cells_clear(cells);
        list_polyhedra(cells, topology, job);
    }
    if (cells->types.failed || cells->points.failed || cells->point_ends.failed ||
        cells->faces.failed || cells->face_ends.failed) {
        return WB_FAIL_MEMORY(error);
    }
    return wb_job_check(job, error);
}
