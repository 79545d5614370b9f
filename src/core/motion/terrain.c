/* The ground sampling of OpenPDAC's topoGrid: the elevation model is read at face centres, and
 * averaged onto points with weights 1/d. */
#include "motion/terrain.h"

#include "base/number.h"

typedef struct {
    const double *face_rise, *face_area;
    double weight, rise, area;
} Average;

static void add_to_average(WbIndex face, double distance_squared, void *data)
{
    Average *average = data;
    double weight = 1 / sqrt(distance_squared);
    average->weight += weight;
    average->rise += weight * average->face_rise[face];
    average->area += weight * average->face_area[face];
}

static void fit_column(const WbTerrainSpec *spec, const double *face_rise, WbIndex column,
                       WbTerrainFit *fit)
{
    const WbGround *ground = spec->ground;
    WbVec place = spec->mesh->points->at[ground->columns.at[column]];
    place.z = 0;
    Average average = {.face_rise = face_rise, .face_area = ground->ground.areas};
    double least_squared;
    WbIndex nearest = wb_point_tree_nearest(ground->tree, place, &least_squared);
    if (least_squared <= 1e-24 * ground->ground.areas[nearest]) {
        add_to_average(nearest, 1, &average);
    } else {
        /* On a regular grid many centres tie at the radius, and round-off must not choose among
         * them. The second term is the round-off of large coordinates. */
        double radius = spec->relative_radius * (sqrt(least_squared) * (1 + 1e-9) +
                                                 4e-16 * (fabs(place.x) + fabs(place.y)));
        wb_point_tree_within(ground->tree, place, radius, add_to_average, &average);
    }
    fit->column_area[column] = average.area / average.weight;
    fit->column_rise[column] =
        spec->exact ? wb_dem_sample(spec->dem, wb_add(place, spec->vent)) - ground->level
                    : average.rise / average.weight;
}

static bool fit_terrain(const WbTerrainSpec *spec, WbTerrainFit *fit, const WbJob *job,
                        GError **error)
{
    const WbGround *ground = spec->ground;
    g_autofree double *face_rise = WB_NEW(double, ground->ground.faces.count);
    fit->column_rise = WB_NEW(double, ground->columns.count);
    fit->column_area = WB_NEW(double, ground->columns.count);
    if (face_rise == NULL || fit->column_rise == NULL || fit->column_area == NULL) {
        return WB_FAIL_MEMORY(error);
    }
    double highest = -INFINITY;
    for (WbIndex f = 0; f < ground->ground.faces.count; f++) {
        face_rise[f] =
            wb_dem_sample(spec->dem, wb_add(ground->ground.centres[f], spec->vent)) - ground->level;
        highest = wb_max(highest, face_rise[f]);
    }
    if (!spec->raise_top && ground->level + highest >= ground->top_level) {
        return WB_FAIL(error, WB_ERROR_USAGE,
                       "the terrain reaches %s m, above the mesh's top at %s m, which is not "
                       "raised; turn raiseTop on, or use a taller mesh",
                       wb_rounded(ground->level + highest, 6).text,
                       wb_rounded(ground->top_level, 6).text);
    }
    fit->top_rise = spec->raise_top ? highest : 0;
#pragma omp parallel for schedule(dynamic, 256)
    for (WbIndex column = 0; column < ground->columns.count; column++) {
        if (!wb_job_is_cancelled(job)) {
            fit_column(spec, face_rise, column, fit);
        }
        if (column % 4096 == 0) {
            wb_job_progress(job, "Sampling the terrain", (double)column / ground->columns.count);
        }
    }
    return wb_job_check(job, error);
}

static bool prescribe(WbMotion *motion, GError **error)
{
    const WbTerrainFit *fit = &motion->terrain;
    const WbIndexList *bottom = &fit->ground->ground.points;
    const WbIndexList *top = &fit->ground->top.points;
    motion->displacements = WB_NEW(WbVec, bottom->count + top->count);
    if (motion->displacements == NULL ||
        !wb_index_list_reserve(&motion->points, (int64_t)bottom->count + top->count)) {
        return WB_FAIL_MEMORY(error);
    }
    for (WbIndex i = 0; i < bottom->count + top->count; i++) {
        WbIndex point = i < bottom->count ? bottom->at[i] : top->at[i - bottom->count];
        double rise = i < bottom->count ? fit->column_rise[fit->ground->column_of_point[point]]
                                        : fit->top_rise;
        motion->displacements[i] = wb_vec(0, 0, rise);
        wb_index_list_add(&motion->points, point);
    }
    motion->first_rigid = motion->points.count;
    return true;
}

WbMotion *wb_terrain_motion_new(const WbTerrainSpec *spec, const WbJob *job, GError **error)
{
    g_autoptr(WbMotion) motion = wb_motion_new();
    motion->terrain = (WbTerrainFit){
        .ground = wb_ground_ref(spec->ground), .dem = wb_dem_ref(spec->dem), .vent = spec->vent};
    bool made = fit_terrain(spec, &motion->terrain, job, error) && prescribe(motion, error);
    return made ? g_steal_pointer(&motion) : NULL;
}

double wb_terrain_error_at(const WbTerrainFit *fit, WbVec point)
{
    return point.z - wb_dem_sample(fit->dem, wb_add(point, fit->vent));
}

void wb_terrain_error(const WbTerrainFit *fit, const WbVec *points, double *rms, double *largest)
{
    const WbIndexList *ground = &fit->ground->ground.points;
    double squares = 0;
    *largest = 0;
    for (WbIndex i = 0; i < ground->count; i++) {
        double gap = wb_terrain_error_at(fit, points[ground->at[i]]);
        squares += gap * gap;
        *largest = wb_max(*largest, fabs(gap));
    }
    *rms = sqrt(squares / ground->count);
}
