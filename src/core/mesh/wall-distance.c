/* Each cell passes its nearest wall face on to its neighbours until none improves, as OpenFOAM's
 * meshWave does. That takes about linear time, and never looks through a wall. */
#include "mesh/wall-distance.h"

#include "mesh/geometry.h"

typedef struct {
    const WbVec *cell_centres;
    WbVec *wall_centres; /* for each boundary face */
    WbIndex *nearest;    /* each cell's boundary face */
    double *squares;
    bool *queued;
    WbIndexList next;
} Wave;

static inline void offer(Wave *wave, WbIndex cell, WbIndex wall)
{
    double square = wb_distance_squared(wave->cell_centres[cell], wave->wall_centres[wall]);
    if (square < wave->squares[cell] * (1 - 1e-9)) {
        wave->squares[cell] = square;
        wave->nearest[cell] = wall;
        if (!wave->queued[cell]) {
            wave->queued[cell] = true;
            wb_index_list_add(&wave->next, cell);
        }
    }
}

static void spread(Wave *wave, const WbTopology *topology, const WbJob *job)
{
    while (wave->next.count > 0 && !wave->next.failed && !wb_job_is_cancelled(job)) {
        g_auto(WbIndexList) front = wave->next;
        wave->next = (WbIndexList){0};
        for (WbIndex i = 0; i < front.count; i++) {
            WbIndex cell = front.at[i];
            wave->queued[cell] = false;
            for (WbIndex f = topology->cell_start[cell]; f < topology->cell_start[cell + 1]; f++) {
                WbIndex other = wb_face_other_cell(topology, topology->cell_faces[f], cell);
                if (other != WB_NO_INDEX) {
                    offer(wave, other, wave->nearest[cell]);
                }
            }
        }
    }
}

double *wb_wall_distances(const WbTopology *topology, const WbVec *points,
                          const WbVec *cell_centres, const bool *patches, const WbJob *job,
                          GError **error)
{
    g_autofree WbVec *wall_centres = WB_NEW(WbVec, topology->n_faces - topology->n_internal_faces);
    g_autofree WbIndex *nearest = WB_NEW(WbIndex, topology->n_cells);
    g_autofree double *distances = WB_NEW(double, topology->n_cells);
    g_autofree bool *queued = WB_NEW0(bool, topology->n_cells);
    if (wall_centres == NULL || nearest == NULL || distances == NULL || queued == NULL) {
        (void)WB_FAIL_MEMORY(error);
        return NULL;
    }
    for (WbIndex cell = 0; cell < topology->n_cells; cell++) {
        distances[cell] = INFINITY;
    }
    Wave wave = {cell_centres, wall_centres, nearest, distances, queued, {0}};
    for (WbIndex p = 0; p < topology->n_patches; p++) {
        const WbPatch *patch = &topology->patches[p];
        for (WbIndex face = patch->start; patches[p] && face < patch->start + patch->count;
             face++) {
            WbIndex wall = face - topology->n_internal_faces;
            wall_centres[wall] = wb_face_geometry(topology, points, face).centre;
            offer(&wave, topology->owner[face], wall);
        }
    }
    spread(&wave, topology, job);
    bool whole = !wave.next.failed || WB_FAIL_MEMORY(error);
    wb_index_list_clear(&wave.next);
    for (WbIndex cell = 0; cell < topology->n_cells; cell++) {
        distances[cell] = sqrt(distances[cell]);
    }
    return whole && wb_job_check(job, error) ? g_steal_pointer(&distances) : NULL;
}
