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

WbWalls *wb_walls_find(const WbTopology *topology, const WbVec *points, const WbVec *cell_centres,
                       const bool *patches, const WbJob *job, GError **error)
{
    g_autoptr(WbWalls) walls = g_new(WbWalls, 1);
    *walls = (WbWalls){topology, points, WB_NEW(WbIndex, topology->n_cells)};
    g_autofree WbVec *wall_centres = WB_NEW(WbVec, topology->n_faces - topology->n_internal_faces);
    g_autofree double *squares = WB_NEW(double, topology->n_cells);
    g_autofree bool *queued = WB_NEW0(bool, topology->n_cells);
    if (wall_centres == NULL || walls->nearest == NULL || squares == NULL || queued == NULL) {
        (void)WB_FAIL_MEMORY(error);
        return NULL;
    }
    for (WbIndex cell = 0; cell < topology->n_cells; cell++) {
        squares[cell] = INFINITY;
    }
    Wave wave = {cell_centres, wall_centres, walls->nearest, squares, queued, {0}};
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
        walls->nearest[cell] = isfinite(squares[cell])
                                   ? walls->nearest[cell] + topology->n_internal_faces
                                   : WB_NO_INDEX;
    }
    return whole && wb_job_check(job, error) ? g_steal_pointer(&walls) : NULL;
}

void wb_walls_free(WbWalls *walls)
{
    if (walls != NULL) {
        g_free(walls->nearest);
        g_free(walls);
    }
}

/* Sets *over if the place lies straight above the face, taken as flat and convex. */
static double distance_to_face(const WbWalls *walls, WbIndex face, WbVec place, bool *over)
{
    const WbIndex *corners = wb_face_points(walls->topology, face);
    const int size = wb_face_size(walls->topology, face);
    const WbVec first = wb_sub(walls->points[corners[0]], place);
    WbVec normal = {0};
    for (int i = 2; i < size; i++) {
        normal = wb_add(normal,
                        wb_cross(wb_sub(walls->points[corners[i - 1]], walls->points[corners[0]]),
                                 wb_sub(walls->points[corners[i]], walls->points[corners[0]])));
    }
    const double square = wb_dot(normal, normal);
    double nearest = INFINITY;
    for (int to = 0, from = size - 1; to < size; from = to++) {
        const WbVec start = wb_sub(walls->points[corners[from]], place);
        const WbVec edge = wb_sub(walls->points[corners[to]], walls->points[corners[from]]);
        if (wb_dot(wb_cross(start, edge), normal) < -1e-9 * square || square == 0) {
            WbVec foot = wb_add_scaled(start, edge,
                                       wb_clamp(-wb_dot(start, edge) / wb_dot(edge, edge), 0, 1));
            nearest = wb_min(wb_dot(foot, foot), nearest);
        }
    }
    *over = isinf(nearest);
    return *over ? fabs(wb_dot(first, normal)) / sqrt(square) : sqrt(nearest);
}

double wb_walls_distance(const WbWalls *walls, WbIndex cell, WbVec place)
{
    const WbTopology *topology = walls->topology;
    const WbIndex own = walls->nearest[cell];
    if (own == WB_NO_INDEX) {
        return INFINITY;
    }
    bool over;
    double least = distance_to_face(walls, own, place, &over);
    for (WbIndex i = topology->cell_start[cell]; !over && i < topology->cell_start[cell + 1]; i++) {
        const WbIndex other = wb_face_other_cell(topology, topology->cell_faces[i], cell);
        if (other != WB_NO_INDEX && walls->nearest[other] != own) {
            least = wb_min(least, distance_to_face(walls, walls->nearest[other], place, &over));
        }
    }
    return least;
}
