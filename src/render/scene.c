#include "scene.h"

#include "extract.h"
#include "probe.h"
#include "sweep.h"
#include "synthetic/synthetic.h"

#include <string.h>

static void layer_clear(WbLayer *layer)
{
    g_clear_pointer(&layer->surface, wb_surface_unref);
    for (WbState state = 0; state < WB_N_STATES; state++) {
        g_clear_pointer(&layer->vertices[state], g_bytes_unref);
        g_clear_pointer(&layer->colours[state], g_bytes_unref);
    }
}

static void scene_clear(WbScene *scene)
{
    for (WbModel *model = scene->models; model < scene->models + WB_N_MODELS; model++) {
        wb_result_unref(model->result);
        wb_result_unref(model->judged);
        wb_ghosts_unref(model->ghosts);
        for (WbLayerKind kind = 0; kind < WB_N_LAYERS; kind++) {
            layer_clear(&model->layers[kind]);
        }
    }
    wb_view_clear(&scene->view);
    g_bytes_unref(scene->relief.triangles);
    g_bytes_unref(scene->relief.vertices);
}

WB_DEFINE_SHARED(WbScene, wb_scene, scene_clear)

const WbVec *wb_model_points(const WbModel *model, WbState state)
{
    const WbResult *result = model->result;
    return state == WB_DEFORMED && result->points != NULL ? result->points->at
                                                          : result->mesh->points->at;
}

static const WbGround *ground_of(const WbResult *result)
{
    return result->motion != NULL ? result->motion->terrain.ground : NULL;
}

static const WbQuality *quality_of(const WbModel *model, WbState state)
{
    if (model->judged == NULL) {
        return NULL;
    }
    return state == WB_ORIGINAL ? model->judged->before : model->judged->quality;
}

static GBytes *diffusivity_of(const WbResult *judged)
{
    return judged != NULL ? judged->outcome.stiffness : NULL;
}

static bool offers(const WbScene *scene, const WbResult *result, WbColouring colouring,
                   const char *field)
{
    if (colouring == WB_COLOUR_BLEND) {
        return scene->has_blend;
    }
    return colouring == WB_COLOUR_DIFFUSIVITY
               ? scene->has_diffusivity
               : colouring < WB_COLOUR_DIFFUSIVITY ||
                     wb_shown_field(result, true, colouring, field) != NULL;
}

bool wb_scene_offers(const WbScene *scene, WbColouring colouring, const char *field)
{
    return scene != NULL ? offers(scene, scene->models[WB_MODEL_CURRENT].result, colouring, field)
                         : colouring < WB_COLOUR_DIFFUSIVITY;
}

static bool is_of_ghosts(WbLayerKind kind)
{
    return kind == WB_LAYER_COARSE_GHOSTS || kind == WB_LAYER_FINE_GHOSTS;
}

/* ---- Where things are ---- */

/* A rigid motion may leave the mesh's bounds, and its body may be a speck within them. */
static void frame_rigid_body(WbScene *scene, const WbResult *result)
{
    const WbMotion *motion = result->motion;
    WbBox before = wb_box_empty();
    WbBox after = wb_box_empty();
    for (WbIndex i = motion->first_rigid; i < motion->points.count; i++) {
        const WbVec point = result->mesh->points->at[motion->points.at[i]];
        wb_box_include(&before, wb_frame_to_local(&scene->frames[WB_ORIGINAL], point));
        wb_box_include(&after, wb_frame_to_local(&scene->frames[WB_DEFORMED],
                                                 wb_add(point, motion->displacements[i])));
    }
    if (wb_box_is_empty(before)) {
        return;
    }
    scene->focus = scene->bounds = wb_box_union(scene->bounds, after);

    /* With room for a full turn about its end, so that the camera holds still. */
    WbVec size = wb_box_size(before);
    if (scene->thin_axis >= 0) {
        size.at[scene->thin_axis] = 0;
    }
    const double reach = 1.6 * wb_length(size);
    scene->close_up = reach > 0 && reach < 0.15 && ground_of(result) == NULL;
    for (int axis = 0; scene->close_up && axis < 3; axis++) {
        const double middle = wb_box_centre(before).at[axis];
        scene->focus.low.at[axis] =
            wb_clamp(middle - reach, scene->bounds.low.at[axis], after.low.at[axis]);
        scene->focus.high.at[axis] =
            wb_clamp(middle + reach, after.high.at[axis], scene->bounds.high.at[axis]);
    }
}

static void set_frames(WbScene *scene, const WbResult *result)
{
    const WbBox bounds = result->mesh->bounds;
    const WbGround *ground = ground_of(result);
    WbBox moved = bounds;
    if (ground != NULL) {
        const WbTerrainFit *fit = &result->motion->terrain;
        double lowest_rise = fit->dem->low - fit->vent.z - ground->level;
        moved.low.z += lowest_rise;
        moved.high.z += fit->top_rise;
        scene->lift = fabs(lowest_rise) > 0.05 * wb_box_size(bounds).z ? lowest_rise : 0;
    } else if (result->overview != NULL) {
        scene->lift = result->overview->low - bounds.low.z;
        moved.low.z += scene->lift;
        moved.high.z += scene->lift;
    }
    WbFrame *frames = scene->frames;
    frames[WB_ORIGINAL] = (WbFrame){wb_box_centre(bounds), wb_max(wb_box_diagonal(bounds), 1e-100)};
    frames[WB_DEFORMED] = frames[WB_ORIGINAL];
    frames[WB_DEFORMED].origin.z += scene->lift;
    scene->bounds = wb_box_empty();
    for (WbState state = 0; state < WB_N_STATES; state++) {
        wb_box_include(&scene->bounds,
                       wb_frame_to_local(&frames[state], (state ? moved : bounds).low));
        wb_box_include(&scene->bounds,
                       wb_frame_to_local(&frames[state], (state ? moved : bounds).high));
    }
    scene->thin_axis = wb_mesh_thin_axis(result->mesh);
    scene->focus = scene->bounds;
    if (result->motion != NULL && result->motion->rigid_patches != NULL) {
        frame_rigid_body(scene, result);
    }
}

/* A motion through time is framed once, when all of it is known. */
static void frame_course(WbScene *scene, const WbSceneSpec *spec, const WbScene *previous)
{
    const WbResult *before = previous != NULL ? previous->models[WB_MODEL_CURRENT].result : NULL;
    const WbBox swept = wb_sweep_bounds(spec->course);
    if ((spec->playing || !scene->swept) && before != NULL && before->mesh == spec->result->mesh &&
        before->script != NULL && before->motion == spec->result->motion) {
        scene->bounds = previous->bounds;
    } else if (scene->swept && !wb_box_is_empty(swept)) {
        wb_box_include(&scene->bounds, wb_frame_to_local(&scene->frames[WB_DEFORMED], swept.low));
        wb_box_include(&scene->bounds, wb_frame_to_local(&scene->frames[WB_DEFORMED], swept.high));
    }
}

static bool same_frame(const WbScene *a, const WbScene *b, WbState state)
{
    return wb_distance_squared(a->frames[state].origin, b->frames[state].origin) == 0 &&
           a->frames[state].unit == b->frames[state].unit;
}

static void resolve_view(WbScene *scene, const WbResult *result)
{
    WbView *view = &scene->view;
    bool flat = scene->thin_axis >= 0;
    if (view->colouring == WB_VIEW_AUTO ||
        !offers(scene, result, (WbColouring)view->colouring, view->field)) {
        /* A case that is not yet moving may be waiting for a patch's condition to be replaced. */
        int still = flat && !wb_settings_is_timed(result->settings)
                        ? WB_COLOUR_MEASURE + WB_MEASURE_NON_ORTHOGONALITY
                        : WB_COLOUR_PATCH;
        if (result->adapted != NULL && offers(scene, result, WB_COLOUR_LEVEL, "")) {
            still = WB_COLOUR_LEVEL;
        }
        view->colouring = result->motion != NULL ? WB_COLOUR_DISPLACEMENT : still;
    }
    if (view->cut.kind == WB_VIEW_AUTO) {
        view->cut.kind = flat ? WB_CUT_NONE : WB_CUT_SLICE;
    }
    if (view->cut.position == WB_VIEW_AUTO) {
        /* Through the summit, where the layers bend most. */
        const WbBox bounds = result->mesh->bounds;
        const WbBox area = {wb_add(bounds.low, result->vent), wb_add(bounds.high, result->vent)};
        const int axis = view->cut.axis;
        WbVec place = result->overview != NULL && axis < 2
                          ? wb_relief_summit(result->overview, area)
                          : wb_box_centre(area);
        view->cut.position =
            wb_clamp((place.at[axis] - area.low.at[axis]) / wb_box_size(area).at[axis], 0.3, 0.8);
    }
    const WbGround *ground = ground_of(result);
    if (view->hidden_patches == NULL && ground != NULL && view->cut.kind == WB_CUT_SLICE) {
        /* The ground and the slice tell the story, and the walls behind would only crowd them. */
        const WbTopology *topology = result->mesh->topology;
        g_autoptr(GStrvBuilder) hidden = g_strv_builder_new();
        for (WbIndex p = 0; p < topology->n_patches; p++) {
            if (!ground->ground.patches[p]) {
                g_strv_builder_add(hidden, topology->patches[p].name);
            }
        }
        view->hidden_patches = g_strv_builder_end(hidden);
    }
    view->terrain = (view->terrain || scene->misplaced) && result->overview != NULL;
}

static void set_relief(WbScene *scene, const WbScene *previous)
{
    const WbResult *result = scene->models[WB_MODEL_CURRENT].result;
    const WbResult *before = previous != NULL ? previous->models[WB_MODEL_CURRENT].result : NULL;
    if (before != NULL && previous->relief.vertices != NULL &&
        before->overview == result->overview &&
        wb_distance_squared(before->vent, result->vent) == 0 &&
        same_frame(scene, previous, WB_DEFORMED)) {
        scene->relief = previous->relief;
        g_bytes_ref(scene->relief.triangles);
        g_bytes_ref(scene->relief.vertices);
        return;
    }
    WbFrame frame = scene->frames[WB_DEFORMED];
    frame.origin = wb_add(frame.origin, result->vent);
    scene->relief = wb_relief_make(result->overview, &frame);
}

/* ---- Which faces ---- */

/* One model of a scene being made, beside the same of the scene before if that had the same mesh.
 */
typedef struct {
    WbScene *scene;
    WbModel *model;
    const WbScene *previous;
    const WbModel *old; /* may be NULL */
    bool current;
} Making;

/* Brushed cells take the place of the cut, which would hide them. */
static WbCut cut_of(const WbScene *scene)
{
    return scene->brush.active ? (WbCut){.kind = WB_CUT_NONE} : scene->view.cut;
}

static bool same_body(const Making *making)
{
    const WbView *view = &making->scene->view;
    const WbView *old = &making->previous->view;
    const WbCut cut = cut_of(making->scene);
    const WbCut old_cut = cut_of(making->previous);
    const WbTopology *topology = making->model->result->mesh->topology;
    bool same = cut.kind == old_cut.kind && cut.axis == old_cut.axis &&
                cut.position == old_cut.position && view->open_walls == old->open_walls &&
                ground_of(making->model->result) == ground_of(making->old->result);
    for (WbIndex p = 0; same && p < topology->n_patches; p++) {
        const char *name = topology->patches[p].name;
        same = wb_view_shows_patch(view, name) == wb_view_shows_patch(old, name);
    }
    return same;
}

static bool same_faces(const Making *making, WbLayerKind kind)
{
    if (making->old == NULL) {
        return false;
    }
    bool same_quality =
        quality_of(making->model, WB_DEFORMED) == quality_of(making->old, WB_DEFORMED);
    switch (kind) {
    case WB_LAYER_BODY:
        return same_body(making);
    case WB_LAYER_COARSE_GHOSTS:
    case WB_LAYER_FINE_GHOSTS:
        return making->model->ghosts == making->old->ghosts && same_body(making);
    case WB_LAYER_BRUSHED:
        return same_quality && wb_brush_equal(&making->scene->brush, &making->previous->brush);
    case WB_LAYER_INVALID:
        return same_quality;
    default:
        return making->scene->picked == making->previous->picked;
    }
}

static WbSurface *extract_body(const Making *making)
{
    const WbResult *result = making->model->result;
    const WbTopology *topology = result->mesh->topology;
    const WbView *view = &making->scene->view;
    g_autofree bool *shown = g_new(bool, (size_t)topology->n_patches + 1);
    for (WbIndex p = 0; p < topology->n_patches; p++) {
        shown[p] = wb_view_shows_patch(view, topology->patches[p].name);
    }
    const WbBodySpec spec = {.cut = cut_of(making->scene),
                             .shown = shown,
                             .ground = ground_of(result) != NULL ? ground_of(result)->ground.patches
                                                                 : NULL,
                             .open_walls = view->open_walls};
    return wb_extract_body(result->mesh, &spec);
}

static WbSurface *extract_brushed(const Making *making, const WbQuality *quality)
{
    const WbBrush *brush = &making->scene->brush;
    g_autofree bool *chosen = WB_NEW(bool, quality->n_cells);
    WbIndex count = 0;
    for (WbIndex cell = 0; chosen != NULL && cell < quality->n_cells; cell++) {
        float value = quality->cells[brush->measure][cell];
        chosen[cell] = value >= brush->low && value <= brush->high;
        count += chosen[cell];
    }
    if (making->current) {
        making->scene->n_brushed = count;
    }
    return count > 0 ? wb_extract_cells(making->model->result->mesh->topology, chosen) : NULL;
}

static WbSurface *extract(const Making *making, WbLayerKind kind)
{
    const WbScene *scene = making->scene;
    const WbTopology *topology = making->model->result->mesh->topology;
    const WbQuality *quality = quality_of(making->model, WB_DEFORMED);
    const WbGhosts *ghosts = making->model->ghosts;
    switch (kind) {
    case WB_LAYER_BODY:
        return extract_body(making);
    case WB_LAYER_COARSE_GHOSTS:
    case WB_LAYER_FINE_GHOSTS:
        return ghosts != NULL && ghosts->mesh != NULL
                   ? wb_extract_ghosts(making->model->result->mesh, ghosts,
                                       kind == WB_LAYER_FINE_GHOSTS, cut_of(scene))
                   : NULL;
    case WB_LAYER_BRUSHED:
        return scene->brush.active && quality != NULL ? extract_brushed(making, quality) : NULL;
    case WB_LAYER_INVALID:
        return quality != NULL && !quality->valid ? wb_extract_cells(topology, quality->invalid)
                                                  : NULL;
    default:
        return making->current && scene->picked != WB_NO_INDEX
                   ? wb_extract_cell(topology, scene->picked)
                   : NULL;
    }
}

static WbGhosts *find_ghosts(const Making *making)
{
    WbMesh *mesh = making->model->result->mesh;
    if (!making->scene->view.ghost_cells || wb_mesh_levels(mesh, WB_FIELD_ON_CELLS) == NULL) {
        return NULL;
    }
    /* Fields are carried to the ghosts only while one is shown. */
    const bool filled = making->scene->view.colouring == WB_COLOUR_FIELD;
    if (making->old != NULL && making->old->ghosts != NULL &&
        filled == (making->previous->view.colouring == WB_COLOUR_FIELD)) {
        return wb_ghosts_ref(making->old->ghosts);
    }
    g_autoptr(WbLevelled) levelled = wb_levelled_new(mesh, NULL);
    const WbSettings *settings = making->model->result->settings;
    WbGhosts *ghosts =
        levelled != NULL ? wb_ghosts_new(levelled, filled ? settings : NULL, NULL, NULL) : NULL;
    if (filled && ghosts != NULL && ghosts->mesh != NULL) {
        wb_synthetic_update(ghosts->mesh, settings);
    }
    return ghosts;
}

static void choose_faces(const Making *making)
{
    for (WbLayerKind kind = 0; kind < WB_N_LAYERS; kind++) {
        WbLayer *layer = &making->model->layers[kind];
        if (same_faces(making, kind)) {
            layer->surface = wb_surface_ref(making->old->layers[kind].surface);
            if (making->current && kind == WB_LAYER_BRUSHED) {
                making->scene->n_brushed = making->previous->n_brushed;
            }
        } else {
            layer->surface = extract(making, kind);
            making->scene->serial += making->current && layer->surface != NULL;
        }
    }
}

/* ---- Their vertices and colours ---- */

/* A mesh that has not moved yet is drawn as the original. */
static GBytes *place_state(const Making *making, WbLayerKind kind, WbState state)
{
    const WbModel *model = making->model;
    const WbLayer *layer = &model->layers[kind];
    const WbModel *old = making->old;
    if (state == WB_DEFORMED && model->result->motion == NULL) {
        return layer->vertices[WB_ORIGINAL] != NULL ? g_bytes_ref(layer->vertices[WB_ORIGINAL])
                                                    : NULL;
    }
    if (old != NULL && old->layers[kind].surface == layer->surface &&
        same_frame(making->scene, making->previous, state) &&
        (state == WB_ORIGINAL || old->result->points == model->result->points)) {
        return g_bytes_ref(old->layers[kind].vertices[state]);
    }
    if (is_of_ghosts(kind)) {
        const WbResult *result = model->result;
        g_autoptr(WbPoints) points = wb_ghosts_points(
            model->ghosts,
            state == WB_DEFORMED && result->points != NULL ? result->points : result->mesh->points);
        return points != NULL
                   ? wb_surface_place(layer->surface, points->at, &making->scene->frames[state])
                   : NULL;
    }
    return wb_surface_place(layer->surface, wb_model_points(model, state),
                            &making->scene->frames[state]);
}

static void place_vertices(const Making *making)
{
    for (WbLayerKind kind = 0; kind < WB_N_LAYERS; kind++) {
        WbLayer *layer = &making->model->layers[kind];
        for (WbState state = 0; state < WB_N_STATES && layer->surface != NULL; state++) {
            layer->vertices[state] = place_state(making, kind, state);
            if (layer->vertices[state] == NULL) {
                layer_clear(layer);
            } else {
                layer->placed[state] = g_bytes_get_data(layer->vertices[state], NULL);
            }
        }
    }
}

static bool same_colours(const WbScene *scene, const WbScene *previous)
{
    bool same = previous != NULL && previous->view.colouring == scene->view.colouring &&
                g_str_equal(previous->view.field, scene->view.field) &&
                previous->swept == scene->swept && !previous->lent_legend && !scene->lent_legend;
    bool by_quality = scene->view.colouring >= WB_COLOUR_MEASURE;
    for (WbModelKind m = 0; same && m < WB_N_MODELS; m++) {
        const WbModel *model = &scene->models[m];
        const WbModel *old = &previous->models[m];
        same = model->layers[WB_LAYER_BODY].surface == old->layers[WB_LAYER_BODY].surface &&
               (model->result == NULL || old->result == NULL ||
                model->result->pulse == old->result->pulse) &&
               (by_quality ? model->judged == old->judged
                           : model->layers[WB_LAYER_BODY].vertices[WB_DEFORMED] ==
                                 old->layers[WB_LAYER_BODY].vertices[WB_DEFORMED]);
    }
    return same;
}

/* The legend of the same motion at another time, unless that of a tangled mesh; or NULL. */
static const WbLegend *earlier_legend(const WbScene *scene, const WbScene *previous)
{
    const WbModel *old = previous != NULL ? &previous->models[WB_MODEL_CURRENT] : NULL;
    const WbResult *result = scene->models[WB_MODEL_CURRENT].result;
    /* The course alone gives the displacement's range. */
    return old != NULL && old->result == old->judged && old->judged->quality->valid &&
                   scene->view.colouring != WB_COLOUR_DISPLACEMENT &&
                   scene->view.colouring != WB_COLOUR_FIELD && old->result->mesh == result->mesh &&
                   wb_settings_first_change(old->result->settings, result->settings) >=
                       WB_STAGE_TIME
               ? &previous->legend
               : NULL;
}

/* Each state has its own measures, and both have the same patches, diffusivity and fields. The rest
 * describe the motion, and leave the original plain. */
static void set_colours(WbScene *scene, const WbCourse *course, const WbLegend *lent,
                        const WbScene *previous)
{
    const WbState first = scene->view.colouring >= WB_COLOUR_MEASURE ? WB_ORIGINAL : WB_DEFORMED;
    float *values[WB_N_MODELS][WB_N_STATES] = {{NULL}};
    scene->legend = wb_legend_start((WbColouring)scene->view.colouring);
    for (WbModelKind m = 0; m < WB_N_MODELS; m++) {
        const WbModel *model = &scene->models[m];
        const WbSurface *body = model->layers[WB_LAYER_BODY].surface;
        for (WbState state = first; body != NULL && state < WB_N_STATES; state++) {
            const WbColourSource source = {model->result, wb_model_points(model, WB_DEFORMED),
                                           quality_of(model, state), diffusivity_of(model->judged),
                                           wb_shown_field(model->result, state == WB_DEFORMED,
                                                          scene->legend.colouring,
                                                          scene->view.field)};
            values[m][state] = wb_colouring_sample(&scene->legend, body, &source);
        }
    }
    const WbResult *result = scene->models[WB_MODEL_CURRENT].result;
    /* The exact pulse's range, so that the colours hold still and a smeared peak looks lower. */
    if (wb_shows_pulse(result, scene->legend.colouring, scene->view.field)) {
        const double height = result->pulse->spec.height != 0 ? result->pulse->spec.height : 1;
        scene->legend.low = 1 + wb_min(height, 0);
        scene->legend.high = 1 + wb_max(height, 0);
    }
    if (course != NULL) {
        wb_sweep_widen_legend(&scene->legend, course, earlier_legend(scene, previous));
    }
    wb_legend_finish(&scene->legend);
    if (lent != NULL && lent->colouring == scene->legend.colouring) {
        scene->legend = *lent;
    }
    for (WbModelKind m = 0; m < WB_N_MODELS; m++) {
        WbLayer *body = &scene->models[m].layers[WB_LAYER_BODY];
        for (WbState state = first; state < WB_N_STATES; state++) {
            if (values[m][state] != NULL) {
                body->colours[state] =
                    wb_colouring_finish(&scene->legend, body->surface, values[m][state]);
            }
        }
        bool shared = scene->view.colouring == WB_COLOUR_PATCH ||
                      (first == WB_DEFORMED && body->surface != NULL &&
                       scene->models[m].result->motion == NULL);
        if (shared && body->colours[WB_DEFORMED] != NULL) {
            body->colours[WB_ORIGINAL] = g_bytes_ref(body->colours[WB_DEFORMED]);
        }
    }
}

/* Ghosts show their own values of the field, in the body's colours. */
static void colour_ghosts(WbScene *scene, WbModel *model)
{
    const WbField *field =
        model->ghosts != NULL && model->ghosts->mesh != NULL &&
                scene->view.colouring == WB_COLOUR_FIELD
            ? wb_colouring_field(model->ghosts->mesh, WB_COLOUR_FIELD, scene->view.field)
            : NULL;
    for (WbLayerKind kind = WB_LAYER_COARSE_GHOSTS; field != NULL && is_of_ghosts(kind); kind++) {
        WbLayer *layer = &model->layers[kind];
        const WbSurface *surface = layer->surface;
        float *values = surface != NULL ? WB_NEW(float, wb_surface_n_vertices(surface)) : NULL;
        if (values == NULL) {
            continue;
        }
        for (WbIndex f = 0; f < surface->n_facets; f++) {
            for (WbIndex v = surface->first_vertex[f]; v < surface->first_vertex[f + 1]; v++) {
                values[v] = (float)wb_field_shown_value(field, surface->facets[f].cell);
            }
        }
        layer->colours[WB_ORIGINAL] = wb_colouring_finish(&scene->legend, surface, values);
        layer->colours[WB_DEFORMED] = g_bytes_ref(layer->colours[WB_ORIGINAL]);
    }
}

static void share_colours(WbScene *scene, const WbScene *previous)
{
    scene->legend = previous->legend;
    for (WbModelKind m = 0; m < WB_N_MODELS; m++) {
        for (WbState state = 0; state < WB_N_STATES; state++) {
            GBytes *colours = previous->models[m].layers[WB_LAYER_BODY].colours[state];
            scene->models[m].layers[WB_LAYER_BODY].colours[state] =
                colours != NULL ? g_bytes_ref(colours) : NULL;
        }
    }
}

static void make_model(WbScene *scene, WbModelKind kind, const WbSceneSpec *spec,
                       const WbScene *previous)
{
    const bool current = kind == WB_MODEL_CURRENT;
    WbResult *result = current ? spec->result : spec->pinned;
    WbResult *judged = current ? spec->judged : spec->pinned;
    WbModel *model = &scene->models[kind];
    Making making = {.scene = scene, .model = model, .previous = previous, .current = current};
    if (previous != NULL && previous->models[kind].result != NULL &&
        previous->models[kind].result->mesh == result->mesh) {
        making.old = &previous->models[kind];
    }
    model->result = wb_result_ref(result);
    model->judged = judged != NULL && judged->mesh == result->mesh ? wb_result_ref(judged) : NULL;
    model->ghosts = find_ghosts(&making);
    choose_faces(&making);
    /* Ghosts hang on points that a preview lacks. */
    if (current && model->ghosts == NULL && spec->preview != NULL &&
        spec->preview->mesh == result->mesh && result->motion != NULL &&
        scene->serial == spec->preview_serial) {
        wb_result_unref(model->result);
        model->result = wb_result_ref(spec->preview);
    }
    place_vertices(&making);
}

WbScene *wb_scene_new(const WbSceneSpec *spec, const WbScene *previous)
{
    WbScene *scene = g_atomic_rc_box_new0(WbScene);
    wb_view_assign(&scene->view, spec->view);
    scene->brush = spec->brush;
    scene->picked =
        spec->picked < spec->result->mesh->topology->n_cells ? spec->picked : WB_NO_INDEX;
    scene->serial = previous != NULL ? previous->serial : 0;
    scene->misplaced = g_error_matches(spec->result->error, WB_ERROR, WB_ERROR_OFF_TERRAIN);
    scene->has_diffusivity =
        diffusivity_of(spec->judged) != NULL && spec->judged->mesh == spec->result->mesh;
    scene->has_blend = wb_staged_terrain(spec->result) != NULL;
    scene->lent_legend = spec->legend != NULL;
    set_frames(scene, spec->result);
    const WbCourse *course = spec->result->script != NULL ? spec->course : NULL;
    if (course != NULL) {
        scene->swept = course->complete;
        frame_course(scene, spec, previous);
    }
    resolve_view(scene, spec->result);
    make_model(scene, WB_MODEL_CURRENT, spec, previous);
    if (spec->pinned != NULL) {
        make_model(scene, WB_MODEL_PINNED, spec, previous);
    }
    if (same_colours(scene, previous)) {
        share_colours(scene, previous);
    } else {
        set_colours(scene, course, spec->legend, previous);
    }
    for (WbModelKind m = 0; m < WB_N_MODELS; m++) {
        colour_ghosts(scene, &scene->models[m]);
    }
    if (scene->view.terrain) {
        set_relief(scene, previous);
    }
    return scene;
}

void wb_scene_list_points(const WbScene *scene, WbIndexList *points)
{
    const WbModel *model = &scene->models[WB_MODEL_CURRENT];
    g_auto(WbIndexList) faces = {0};
    for (WbLayerKind kind = 0; kind < WB_N_LAYERS; kind++) {
        const WbSurface *surface = model->layers[kind].surface;
        for (WbIndex f = 0; surface != NULL && !is_of_ghosts(kind) && f < surface->n_facets; f++) {
            wb_index_list_add(&faces, surface->facets[f].face);
        }
    }
    wb_topology_points_of_faces(model->result->mesh->topology, &faces, points);
    points->failed |= faces.failed;
}

bool wb_scene_looks_same(const WbScene *a, const WbScene *b)
{
    bool same = a != NULL && b != NULL && a->relief.vertices == b->relief.vertices &&
                a->misplaced == b->misplaced &&
                wb_distance_squared(a->bounds.low, b->bounds.low) == 0 &&
                wb_distance_squared(a->bounds.high, b->bounds.high) == 0 &&
                a->models[WB_MODEL_CURRENT].result->data_places ==
                    b->models[WB_MODEL_CURRENT].result->data_places;
    for (WbModelKind m = 0; same && m < WB_N_MODELS; m++) {
        same = memcmp(a->models[m].layers, b->models[m].layers, sizeof a->models[m].layers) == 0;
    }
    return same || a == b;
}
