#include "mesh/geometry.h"

#include "mesh/geometry-lanes.h"

enum {
    CHUNK = 4096
};

WB_VECTORISED WbFaceGeometry wb_face_geometry(const WbTopology *topology, const WbVec *points,
                                              WbIndex face)
{
    WbFaceLanes faces;
    wb_face_lanes_load(&faces, topology, points, (WbIndex[]){face, face, face, face});
    return (WbFaceGeometry){wb_vecs_get(faces.centre, 0), wb_vecs_get(faces.area, 0)};
}

/* The outputs start at cell `first`. */
WB_VECTORISED static void measure_range(const WbTopology *topology, const WbVec *points,
                                        WbIndex first, WbIndex end, WbVec *centres, double *volumes)
{
    for (WbIndex cell = first; cell < end; cell += WB_LANES) {
        WbCellLanes cells;
        for (wb_cell_lanes_start(&cells, topology, cell, end);
             wb_cell_lanes_next(&cells, topology, points);) {
        }
        WbVecLanes centre;
        WbLanes volume;
        wb_cell_lanes_finish(&cells, &centre, &volume);
        for (int lane = 0; lane < WB_LANES; lane++) {
            if (centres != NULL) {
                centres[cells.cells[lane] - first] = wb_vecs_get(centre, lane);
            }
            if (volumes != NULL) {
                volumes[cells.cells[lane] - first] = volume[lane];
            }
        }
    }
}

WbCellGeometry wb_cell_geometry(const WbTopology *topology, const WbVec *points, WbIndex cell)
{
    WbCellGeometry geometry = {0};
    measure_range(topology, points, cell, cell + 1, &geometry.centre, &geometry.volume);
    return geometry;
}

bool wb_cells_measure(const WbTopology *topology, const WbVec *points, WbVec *centres,
                      double *volumes, const WbJob *job, GError **error)
{
#pragma omp parallel for schedule(dynamic)
    for (WbIndex first = 0; first < topology->n_cells; first += CHUNK) {
        if (!wb_job_is_cancelled(job)) {
            measure_range(topology, points, first, MIN(first + CHUNK, topology->n_cells),
                          centres != NULL ? centres + first : NULL,
                          volumes != NULL ? volumes + first : NULL);
        }
    }
    return wb_job_check(job, error);
}

WB_VECTORISED static void measure_faces(const WbTopology *topology, const WbVec *points,
                                        WbIndex first, WbIndex end, WbFaceGeometry *faces)
{
    for (WbIndex face = first; face < end; face += WB_LANES) {
        WbIndex indices[WB_LANES];
        WbFaceLanes lanes;
        wb_lanes_count_from(indices, face, end);
        wb_face_lanes_load(&lanes, topology, points, indices);
        for (int lane = 0; lane < WB_LANES; lane++) {
            faces[indices[lane]] =
                (WbFaceGeometry){wb_vecs_get(lanes.centre, lane), wb_vecs_get(lanes.area, lane)};
        }
    }
}

void wb_faces_measure(const WbTopology *topology, const WbVec *points, WbFaceGeometry *faces,
                      const WbJob *job)
{
#pragma omp parallel for schedule(dynamic) if (topology->n_faces > CHUNK)
    for (WbIndex first = 0; first < topology->n_faces; first += CHUNK) {
        if (!wb_job_is_cancelled(job)) {
            measure_faces(topology, points, first, MIN(first + CHUNK, topology->n_faces), faces);
        }
    }
}

/* The volume is summed as wb_cell_lanes_finish does it, and so has the same bits. */
static WbCellGeometry cell_from_faces(const WbTopology *topology, const WbFaceGeometry *faces,
                                      WbIndex cell)
{
    const WbIndex *own = &topology->cell_faces[topology->cell_start[cell]];
    const int count = topology->cell_start[cell + 1] - topology->cell_start[cell];
    const WbVec origin = faces[own[0]].centre;
    WbVec hub = {0};
    for (int i = 1; i < count; i++) {
        hub = wb_add(hub, wb_sub(faces[own[i]].centre, origin));
    }
    hub = wb_scale(hub, 1.0 / count);
    WbVec moment = {0};
    WbVec areas = {0};
    double total = 0;
    for (int i = 0; i < count; i++) {
        const WbVec local = wb_sub(faces[own[i]].centre, origin);
        const WbVec area = wb_scale(faces[own[i]].area, topology->owner[own[i]] == cell ? 1 : -1);
        moment = wb_add_scaled(moment, wb_sub(local, hub), wb_dot(area, wb_sub(local, hub)));
        areas = wb_add(areas, area);
        total += wb_dot(area, local);
    }
    total -= wb_dot(areas, hub);
    return (WbCellGeometry){
        wb_add(origin, wb_add_scaled(hub, moment, total != 0 ? 0.75 / total : 0)), total / 3};
}

void wb_cells_measure_from_faces(const WbTopology *topology, const WbFaceGeometry *faces,
                                 WbVec *centres, double *volumes, const WbJob *job)
{
#pragma omp parallel for schedule(dynamic) if (topology->n_cells > CHUNK)
    for (WbIndex first = 0; first < topology->n_cells; first += CHUNK) {
        const WbIndex end =
            wb_job_is_cancelled(job) ? first : MIN(first + CHUNK, topology->n_cells);
        for (WbIndex cell = first; cell < end; cell++) {
            const WbCellGeometry geometry = cell_from_faces(topology, faces, cell);
            centres[cell] = geometry.centre;
            volumes[cell] = geometry.volume;
        }
    }
}

WbBox wb_cell_bounds(const WbTopology *topology, const WbVec *points, WbIndex cell)
{
    WbBox bounds = wb_box_empty();
    for (WbIndex i = topology->cell_start[cell]; i < topology->cell_start[cell + 1]; i++) {
        WbIndex face = topology->cell_faces[i];
        for (int corner = 0; corner < wb_face_size(topology, face); corner++) {
            wb_box_include(&bounds, points[wb_face_points(topology, face)[corner]]);
        }
    }
    return bounds;
}
