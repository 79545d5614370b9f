#include "pipeline/pipeline.h"

#include "io/format.h"
#include "mesh/geometry.h"
#include "methods/method.h"
#include "motion/terrain.h"
#include "pipeline/boundary.h"
#include "pipeline/placement.h"
#include "pipeline/topogrid-dict.h"

#include <string.h>

enum {
    OVERVIEW_PIXELS = 320 * 320,
    /* One being written, one on screen, and one on its way there. */
    N_BUFFERS = 3,
};

struct WbPipeline {
    WbSettings *settings;
    WbStage stale; /* this stage and all after it have to run */
    GPtrArray *notices[WB_STAGE_OUTPUT];

    WbMesh *file_mesh;
    WbRaster *raster;
    WbDem *overview;
    WbBox extent; /* of the mesh, in plan */
    WbDem *dem;   /* under the mesh; NULL if the mesh is wholly off the raster */
    WbBoxSpec box;
    WbMesh *mesh;

    /* These last as long as the mesh does. */
    WbGround *ground;
    char *ground_key; /* the patch names that it was found with */
    WbFreedom *freedom;
    char *freedom_key; /* the patch names that it was made with */
    const WbMethod *method;
    void *method_state;
    double *original_volumes;
    WbPoints *buffers[N_BUFFERS]; /* a fresh array's page faults cost more than a change of alpha */
    WbQuality *before;

    WbMotion *motion;
    WbPoints *points;
    WbSettings *solved; /* as the method resolved them */
    WbOutcome outcome;
    WbQuality *quality;
};

typedef struct {
    WbPipeline *pipeline;
    const WbRequest *request;
    const WbSettings *settings;
    WbJob job;
    GError *error;
    double read, deform, quality; /* seconds */
} Run;

WbPipeline *wb_pipeline_new(void)
{
    WbPipeline *pipeline = g_new0(WbPipeline, 1);
    for (WbStage stage = 0; stage < WB_STAGE_OUTPUT; stage++) {
        pipeline->notices[stage] = g_ptr_array_new_with_free_func(g_free);
    }
    return pipeline;
}

static void drop_method(WbPipeline *pipeline)
{
    if (pipeline->method_state != NULL) {
        pipeline->method->free(g_steal_pointer(&pipeline->method_state));
    }
}

static void drop_ground(WbPipeline *pipeline)
{
    g_clear_pointer(&pipeline->ground, wb_ground_unref);
    g_clear_pointer(&pipeline->ground_key, g_free);
    g_clear_pointer(&pipeline->freedom, wb_freedom_unref);
    g_clear_pointer(&pipeline->freedom_key, g_free);
    g_clear_pointer(&pipeline->before, wb_quality_unref); /* its first layer is on the ground */
}

static void drop_mesh(WbPipeline *pipeline)
{
    drop_method(pipeline);
    drop_ground(pipeline);
    g_clear_pointer(&pipeline->original_volumes, g_free);
    for (int i = 0; i < N_BUFFERS; i++) {
        g_clear_pointer(&pipeline->buffers[i], wb_points_unref);
    }
    g_clear_pointer(&pipeline->mesh, wb_mesh_unref);
}

/* The mesh is not dropped here: its stage keeps it if it comes out the same. */
static void make_stale(WbPipeline *pipeline, WbStage first)
{
    pipeline->stale = MIN(pipeline->stale, first);
    if (first <= WB_STAGE_MESH_FILE) {
        g_clear_pointer(&pipeline->file_mesh, wb_mesh_unref);
    }
    if (first <= WB_STAGE_RASTER) {
        g_clear_pointer(&pipeline->raster, wb_raster_free);
        g_clear_pointer(&pipeline->overview, wb_dem_unref);
    }
    if (first <= WB_STAGE_ELEVATIONS) {
        g_clear_pointer(&pipeline->dem, wb_dem_unref);
    }
    if (first <= WB_STAGE_MOTION) {
        g_clear_pointer(&pipeline->motion, wb_motion_unref);
    }
    if (first <= WB_STAGE_METHOD) {
        g_clear_pointer(&pipeline->points, wb_points_unref);
        g_clear_pointer(&pipeline->solved, wb_settings_free);
        g_bytes_unref(pipeline->outcome.stiffness);
        pipeline->outcome = (WbOutcome){0};
        g_clear_pointer(&pipeline->quality, wb_quality_unref);
    }
}

void wb_pipeline_free(WbPipeline *pipeline)
{
    if (pipeline == NULL) {
        return;
    }
    make_stale(pipeline, WB_STAGE_MESH_FILE);
    drop_mesh(pipeline);
    for (WbStage stage = 0; stage < WB_STAGE_OUTPUT; stage++) {
        g_ptr_array_unref(pipeline->notices[stage]);
    }
    wb_settings_free(pipeline->settings);
    g_free(pipeline);
}

/* ---- Snapshots ---- */

static WbSettings *resolve(const WbPipeline *pipeline, const WbSettings *solved)
{
    WbSettings *resolved = wb_settings_copy(pipeline->settings);
    for (WbKey key = 0; solved != NULL && key < WB_N_KEYS; key++) {
        if (wb_keys[key].stage == WB_STAGE_METHOD) {
            wb_settings_copy_key(resolved, solved, key);
        }
    }
    if (wb_settings_method(resolved) != NULL) {
        wb_settings_set(resolved, WB_KEY_METHOD, wb_settings_method(resolved), NULL);
    }
    if (pipeline->stale > WB_STAGE_MESH && pipeline->file_mesh == NULL) {
        wb_placement_resolve(&pipeline->box, resolved);
    }
    if (pipeline->stale > WB_STAGE_MESH && wb_settings_is_auto(resolved, WB_KEY_WRITE_FORMAT)) {
        wb_settings_set(resolved, WB_KEY_WRITE_FORMAT, pipeline->mesh->ascii ? "ascii" : "binary",
                        NULL);
    }
    if (pipeline->motion != NULL && pipeline->motion->rigid_patches != NULL &&
        wb_settings_is_auto(resolved, WB_KEY_AXIS)) {
        wb_settings_set_numbers(resolved, WB_KEY_AXIS, pipeline->motion->rigid.axis.at);
    }
    if (pipeline->motion != NULL && pipeline->ground != NULL) {
        wb_settings_set(resolved, WB_KEY_GROUND_PATCH, pipeline->ground->ground.names, NULL);
        wb_settings_set(resolved, WB_KEY_TOP_PATCH, pipeline->ground->top.names, NULL);
    }
    return resolved;
}

static GPtrArray *collect_notices(const WbPipeline *pipeline)
{
    GPtrArray *notices = wb_settings_dup_notices(pipeline->settings);
    for (WbStage stage = 0; stage < pipeline->stale; stage++) {
        for (guint i = 0; i < pipeline->notices[stage]->len; i++) {
            g_ptr_array_add(notices, g_strdup(pipeline->notices[stage]->pdata[i]));
        }
    }
    return notices;
}

static WbResult *snapshot(const Run *run, WbResultPhase phase, WbPoints *points,
                          const WbSettings *solved)
{
    const WbPipeline *pipeline = run->pipeline;
    WbResult *result = wb_result_new();
    result->phase = phase;
    result->settings = wb_settings_copy(pipeline->settings);
    result->resolved = resolve(pipeline, solved);
    result->notices = collect_notices(pipeline);
    result->vent = wb_placement_vent(pipeline->settings);
    result->vent.z = pipeline->motion != NULL ? pipeline->motion->terrain.vent.z : 0;
    result->overview = wb_dem_ref(pipeline->overview);
    result->motion = wb_motion_ref(pipeline->motion);
    result->points = wb_points_ref(points);
    result->outcome = pipeline->outcome;
    if (result->outcome.stiffness != NULL) {
        g_bytes_ref(result->outcome.stiffness);
    }
    if (pipeline->stale > WB_STAGE_MESH) {
        result->mesh = wb_mesh_ref(pipeline->mesh);
        result->before = wb_quality_ref(pipeline->before);
    } else if (pipeline->stale == WB_STAGE_RASTER) {
        result->mesh = wb_mesh_ref(pipeline->file_mesh); /* to be shown without its terrain */
    }
    if (result->mesh != NULL && pipeline->raster != NULL) {
        result->centred_vent = wb_placement_centred_vent(pipeline->raster, result->mesh->bounds);
    }
    result->seconds.read = run->read;
    result->seconds.deform = run->deform;
    result->seconds.quality = run->quality;
    return result;
}

static void publish(const Run *run, WbResultPhase phase, WbPoints *points, const WbSettings *solved)
{
    if (run->request->publish != NULL) {
        g_autoptr(WbResult) result = snapshot(run, phase, points, solved);
        run->request->publish(result, run->request->data);
    }
}

/* ---- Stages ---- */

static bool read_mesh_file(Run *run)
{
    const char *path = wb_settings_given(run->settings, WB_KEY_MESH);
    if (path != NULL) {
        run->pipeline->file_mesh = wb_read_mesh(path, &run->job, &run->error);
    }
    return run->error == NULL;
}

static bool open_raster(Run *run)
{
    const WbRasterSpec spec = {.path = wb_settings_given(run->settings, WB_KEY_DEM),
                               .band = (int)wb_settings_number(run->settings, WB_KEY_DEM_BAND),
                               .crs = wb_settings_given(run->settings, WB_KEY_DEM_CRS)};
    if (spec.path != NULL) {
        run->pipeline->raster = wb_raster_open(&spec, &run->job, &run->error);
    }
    return run->error == NULL;
}

static bool read_elevations(Run *run)
{
    WbPipeline *pipeline = run->pipeline;
    if (pipeline->file_mesh != NULL) {
        pipeline->extent = pipeline->file_mesh->bounds;
    } else if (!wb_placement_extent(run->settings, pipeline->raster, &pipeline->extent,
                                    &run->error)) {
        return false;
    }
    if (pipeline->raster == NULL) {
        return true;
    }
    WbVec vent = wb_placement_vent(run->settings);
    WbBox area = {wb_add(pipeline->extent.low, vent), wb_add(pipeline->extent.high, vent)};
    WbBox whole = wb_grid_bounds(&pipeline->raster->grid);
    area.low.z = area.high.z = 0;
    /* A mesh that is off the raster is still made, so that the window can show where it is. */
    if (wb_box_gap_squared(&area, &whole) == 0) {
        pipeline->dem =
            wb_raster_read(pipeline->raster, area, WB_MOST_DEM_PIXELS, &run->job, &run->error);
    }
    return run->error == NULL;
}

static bool same_box(const WbBoxSpec *a, const WbBoxSpec *b)
{
    return wb_distance_squared(a->bounds.low, b->bounds.low) == 0 &&
           wb_distance_squared(a->bounds.high, b->bounds.high) == 0 &&
           memcmp(a->cells, b->cells, sizeof a->cells) == 0 && a->grading == b->grading;
}

static bool make_mesh(Run *run)
{
    WbPipeline *pipeline = run->pipeline;
    for (WbKey key = 0; pipeline->file_mesh != NULL && key < WB_N_KEYS; key++) {
        if (wb_keys[key].applies == WB_APPLIES_TO_BOX &&
            !wb_settings_is_default(run->settings, key)) {
            wb_job_notice(&run->job, "%s has no effect on a mesh from a file", wb_keys[key].name);
        }
    }
    WbBoxSpec box = {0};
    if (pipeline->file_mesh == NULL) {
        box = wb_placement_box(run->settings, pipeline->extent, pipeline->dem);
    }
    if (pipeline->mesh != NULL && same_box(&box, &pipeline->box) &&
        (pipeline->file_mesh == NULL || pipeline->file_mesh == pipeline->mesh)) {
        return true;
    }
    drop_mesh(pipeline);
    pipeline->box = box;
    pipeline->mesh = pipeline->file_mesh != NULL ? wb_mesh_ref(pipeline->file_mesh)
                                                 : wb_box_mesh_new(&box, &run->job, &run->error);
    return pipeline->mesh != NULL;
}

static bool find_ground(Run *run)
{
    WbPipeline *pipeline = run->pipeline;
    g_autofree char *key =
        g_strjoin("\n", wb_settings_text(run->settings, WB_KEY_GROUND_PATCH),
                  wb_settings_text(run->settings, WB_KEY_TOP_PATCH),
                  wb_settings_text(run->settings, WB_KEY_TOPOGRID_VERSION), NULL);
    if (pipeline->ground == NULL || !g_str_equal(key, pipeline->ground_key)) {
        g_auto(GStrv) ground = wb_settings_patches(run->settings, WB_KEY_GROUND_PATCH);
        g_auto(GStrv) top = wb_settings_patches(run->settings, WB_KEY_TOP_PATCH);
        drop_ground(pipeline);
        pipeline->ground_key = g_steal_pointer(&key);
        pipeline->ground = wb_ground_find(
            pipeline->mesh, (const char *const *)ground, (const char *const *)top,
            !wb_settings_is_default(run->settings, WB_KEY_TOPOGRID_VERSION), &run->error);
    }
    return pipeline->ground != NULL;
}

static bool fit_terrain(Run *run)
{
    WbPipeline *pipeline = run->pipeline;
    WbVec vent = wb_placement_vent(run->settings);
    if (pipeline->raster == NULL) {
        if (pipeline->ground != NULL) {
            drop_ground(pipeline);
        }
        return true;
    }
    if (!find_ground(run) || !wb_placement_check(pipeline->raster, pipeline->mesh, pipeline->ground,
                                                 vent, &run->error)) {
        return false;
    }
    if (pipeline->dem == NULL) {
        return WB_FAIL(&run->error, WB_ERROR_OFF_TERRAIN, "the mesh lies just off %s",
                       pipeline->raster->path);
    }
    const WbTerrainSpec spec = {
        .mesh = pipeline->mesh,
        .ground = pipeline->ground,
        .dem = pipeline->dem,
        .vent = vent,
        .relative_radius = wb_settings_number(run->settings, WB_KEY_INTERP_REL_RADIUS),
        .exact = g_str_equal(wb_settings_text(run->settings, WB_KEY_GROUND_SAMPLING), "exact"),
        .raise_top = wb_settings_switch(run->settings, WB_KEY_RAISE_TOP),
        .settings = run->settings,
    };
    pipeline->motion = wb_terrain_motion_new(&spec, &run->job, &run->error);
    return pipeline->motion != NULL;
}

static bool make_motion(Run *run)
{
    WbPipeline *pipeline = run->pipeline;
    if (!fit_terrain(run)) {
        return false;
    }
    if (wb_settings_given(run->settings, WB_KEY_MOVING) == NULL) {
        wb_boundary_notice_unused(run->settings, &run->job);
        if (pipeline->motion == NULL && wb_settings_method(run->settings) != NULL) {
            pipeline->motion = wb_motion_new();
        }
        return true;
    }
    g_autoptr(WbMotion) motion =
        pipeline->motion != NULL ? g_steal_pointer(&pipeline->motion) : wb_motion_new();
    if (wb_boundary_add_rigid(motion, pipeline->mesh, run->settings, &run->error)) {
        pipeline->motion = g_steal_pointer(&motion);
    }
    return pipeline->motion != NULL;
}

static bool find_freedom(Run *run, WbSettings *solved)
{
    WbPipeline *pipeline = run->pipeline;
    g_autofree bool *sliding =
        wb_boundary_sliding(pipeline->motion, pipeline->mesh->topology, solved, &run->error);
    if (sliding == NULL) {
        return false;
    }
    g_autofree char *key = g_strjoin("\n", wb_settings_text(solved, WB_KEY_MOVING),
                                     wb_settings_text(solved, WB_KEY_SLIDING), NULL);
    if (pipeline->freedom == NULL || !g_str_equal(key, pipeline->freedom_key)) {
        wb_freedom_unref(pipeline->freedom);
        g_free(pipeline->freedom_key);
        pipeline->freedom_key = g_steal_pointer(&key);
        pipeline->freedom = wb_freedom_new(pipeline->mesh, pipeline->motion, sliding, &run->error);
    }
    if (pipeline->freedom != NULL && pipeline->freedom->curved) {
        wb_job_notice(&run->job, "a sliding patch is curved: its points slide along their first "
                                 "tangents, and so leave it a little");
    }
    return pipeline->freedom != NULL &&
           wb_freedom_check_motion(pipeline->freedom, pipeline->motion, &run->error);
}

/* An array that no result holds any more, or a new one. Borrowed. */
static WbPoints *spare_points(Run *run)
{
    WbPoints **buffers = run->pipeline->buffers;
    int place = 0;
    while (place < N_BUFFERS - 1 && buffers[place] != NULL && wb_points_is_shared(buffers[place])) {
        place++;
    }
    if (buffers[place] == NULL || wb_points_is_shared(buffers[place])) {
        wb_points_unref(buffers[place]);
        buffers[place] = wb_points_new(run->pipeline->mesh->points->count);
    }
    return buffers[place];
}

static void preview(Run *run)
{
    WbPipeline *pipeline = run->pipeline;
    if (pipeline->method->preview == NULL || run->request->list_wanted == NULL) {
        return;
    }
    g_auto(WbIndexList) wanted = {0};
    run->request->list_wanted(pipeline->mesh, &wanted, run->request->data);
    WbPoints *points = wanted.count > 0 && !wanted.failed ? spare_points(run) : NULL;
    g_autoptr(WbSettings) solved = wb_settings_copy(run->settings);
    const WbProblem problem = {.motion = pipeline->motion, .settings = solved};
    if (points != NULL && pipeline->method->preview(pipeline->method_state, &problem, &wanted,
                                                    points->at, &run->job)) {
        publish(run, WB_RESULT_PREVIEW, points, solved);
    }
}

static void show_iterate(const WbVec *points, void *data)
{
    Run *run = data;
    WbPoints *copy = spare_points(run);
    if (copy != NULL) {
        memcpy(copy->at, points, (size_t)copy->count * sizeof *points);
        publish(run, WB_RESULT_ITERATE, copy, NULL);
    }
}

static bool move_points(Run *run)
{
    WbPipeline *pipeline = run->pipeline;
    if (pipeline->motion == NULL) {
        pipeline->points = wb_points_ref(pipeline->mesh->points);
        return true;
    }
    const WbMethod *method = wb_method_find(wb_settings_method(run->settings));
    g_autoptr(WbSettings) solved = wb_settings_copy(run->settings);
    if (!method->slides && pipeline->motion->rigid_patches != NULL) {
        return WB_FAIL(
            &run->error, WB_ERROR_USAGE,
            "method %s follows terrain alone; choose another, such as idw, to move patches",
            method->name);
    }
    wb_notice_topogrid_only(run->settings, &run->job);
    if (method->slides && !find_freedom(run, solved)) {
        return false;
    }
    if (pipeline->method_state == NULL || pipeline->method != method) {
        drop_method(pipeline);
        pipeline->method = method;
        pipeline->method_state = method->prepare(method, pipeline->mesh, &run->job, &run->error);
        if (pipeline->method_state == NULL) {
            return false;
        }
    }
    preview(run);
    g_autoptr(WbPoints) points = wb_points_ref(spare_points(run));
    if (points == NULL) {
        return WB_FAIL_MEMORY(&run->error);
    }
    WbOutcome outcome = {0};
    const WbProblem problem = {pipeline->motion,
                               pipeline->freedom,
                               solved,
                               &outcome,
                               run->request->publish != NULL ? show_iterate : NULL,
                               run};
    if (!method->solve(pipeline->method_state, &problem, points->at, &run->job, &run->error)) {
        return false;
    }
    pipeline->points = wb_points_ref(points);
    pipeline->solved = g_steal_pointer(&solved);
    pipeline->outcome = outcome;
    return true;
}

/* Runs the stale stages before `end`, and adds their time to *seconds. */
static bool run_stages(Run *run, WbStage end, double *seconds)
{
    static bool (*const stages[])(Run *) = {
        [WB_STAGE_MESH_FILE] = read_mesh_file,   [WB_STAGE_RASTER] = open_raster,
        [WB_STAGE_ELEVATIONS] = read_elevations, [WB_STAGE_MESH] = make_mesh,
        [WB_STAGE_MOTION] = make_motion,         [WB_STAGE_METHOD] = move_points,
    };
    WbPipeline *pipeline = run->pipeline;
    for (; pipeline->stale < end; pipeline->stale++) {
        double start = wb_now();
        run->job.notices = pipeline->notices[pipeline->stale];
        g_ptr_array_set_size(run->job.notices, 0);
        bool done = wb_job_check(&run->job, &run->error) && stages[pipeline->stale](run);
        run->job.notices = NULL;
        *seconds += wb_now() - start;
        if (!done) {
            return false;
        }
    }
    return true;
}

/* ---- Quality ---- */

static bool suffices(const WbQuality *quality, WbDetail detail)
{
    return quality != NULL && (detail < WB_DETAIL_CELLS || quality->cells[0] != NULL);
}

static bool measure_original(Run *run)
{
    const WbMesh *mesh = run->pipeline->mesh;
    g_autofree double *volumes = WB_NEW(double, mesh->topology->n_cells);
    if (volumes == NULL) {
        return WB_FAIL_MEMORY(&run->error);
    }
    if (wb_cells_measure(mesh->topology, mesh->points->at, NULL, volumes, &run->job, &run->error)) {
        run->pipeline->original_volumes = g_steal_pointer(&volumes);
    }
    return run->error == NULL;
}

static bool judge(Run *run)
{
    WbPipeline *pipeline = run->pipeline;
    const WbMotion *motion = pipeline->motion;
    const WbDetail detail = run->request->detail;
    WbQualitySpec spec = {.mesh = pipeline->mesh,
                          .points = pipeline->mesh->points->at,
                          .walls =
                              pipeline->ground != NULL ? pipeline->ground->ground.patches : NULL,
                          .keep_cells = detail >= WB_DETAIL_CELLS};
    if ((detail == WB_DETAIL_COMPARE || motion == NULL) && !suffices(pipeline->before, detail)) {
        wb_quality_unref(pipeline->before);
        pipeline->before = wb_quality_new(&spec, &run->job, &run->error);
    }
    if (run->error != NULL || suffices(pipeline->quality, detail)) {
        return run->error == NULL;
    }
    g_clear_pointer(&pipeline->quality, wb_quality_unref);
    if (motion == NULL) {
        pipeline->quality = wb_quality_ref(pipeline->before);
        return true;
    }
    if (pipeline->original_volumes == NULL && !measure_original(run)) {
        return false;
    }
    spec.points = pipeline->points->at;
    spec.original_volumes = pipeline->original_volumes;
    pipeline->quality = wb_quality_new(&spec, &run->job, &run->error);
    if (pipeline->quality != NULL && pipeline->ground != NULL) {
        wb_terrain_error(&motion->terrain, spec.points, &pipeline->quality->ground_error_rms,
                         &pipeline->quality->ground_error_max);
    }
    return pipeline->quality != NULL;
}

/* The overview is only a picture: if it cannot be read, the run goes on without it. */
static void read_overview(Run *run)
{
    WbPipeline *pipeline = run->pipeline;
    if (run->request->detail == WB_DETAIL_COMPARE && pipeline->raster != NULL &&
        pipeline->overview == NULL) {
        pipeline->overview =
            wb_raster_read(pipeline->raster, wb_grid_bounds(&pipeline->raster->grid),
                           OVERVIEW_PIXELS, &run->job, NULL);
    }
}

static void run_all(Run *run)
{
    WbPipeline *pipeline = run->pipeline;
    bool loads = pipeline->stale <= WB_STAGE_RASTER;
    if (!run_stages(run, WB_STAGE_MOTION, &run->read)) {
        return;
    }
    read_overview(run);
    if (loads) {
        publish(run, WB_RESULT_LOADED, NULL, NULL);
    }
    if (!run_stages(run, WB_STAGE_OUTPUT, &run->deform) ||
        run->request->detail == WB_DETAIL_POINTS) {
        return;
    }
    if (pipeline->quality == NULL) {
        publish(run, WB_RESULT_MOVED, pipeline->points, pipeline->solved);
    }
    double start = wb_now();
    judge(run);
    run->quality = wb_now() - start;
}

WbResult *wb_pipeline_run(WbPipeline *pipeline, const WbRequest *request, const WbJob *job)
{
    bool afresh = pipeline->settings == NULL || request->reload;
    make_stale(pipeline, afresh ? WB_STAGE_MESH_FILE
                                : wb_settings_first_change(pipeline->settings, request->settings));
    wb_settings_free(pipeline->settings);
    pipeline->settings = wb_settings_copy(request->settings);
    wb_set_thread_count((int)wb_settings_number(pipeline->settings, WB_KEY_THREADS));

    Run run = {.pipeline = pipeline, .request = request, .settings = pipeline->settings};
    if (job != NULL) {
        run.job = *job;
        run.job.notices = NULL;
    }
    run_all(&run);
    WbResult *result = snapshot(&run, WB_RESULT_FINAL, pipeline->points, pipeline->solved);
    result->quality = wb_quality_ref(pipeline->quality);
    result->error = run.error;
    return result;
}
