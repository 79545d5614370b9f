#include "pipeline/result.h"

#include "io/format.h"

WbResult *wb_result_new(void)
{
    return g_atomic_rc_box_new0(WbResult);
}

static void result_clear(WbResult *result)
{
    g_clear_error(&result->error);
    wb_settings_free(result->settings);
    wb_settings_free(result->resolved);
    wb_mesh_unref(result->mesh);
    wb_dem_unref(result->overview);
    wb_motion_unref(result->motion);
    wb_points_unref(result->points);
    g_bytes_unref(result->outcome.stiffness);
    wb_quality_unref(result->before);
    wb_quality_unref(result->quality);
    g_clear_pointer(&result->notices, g_ptr_array_unref);
}

WB_DEFINE_SHARED(WbResult, wb_result, result_clear)

static bool add_displacement(const WbResult *result, GPtrArray *fields)
{
    WbField *field = wb_field_new("displacement", WB_FIELD_ON_POINTS, 3, result->points->count);
    if (field == NULL) {
        return false;
    }
    for (WbIndex i = 0; i < result->points->count; i++) {
        ((WbVec *)field->values)[i] = wb_sub(result->points->at[i], result->mesh->points->at[i]);
    }
    g_ptr_array_add(fields, field);
    return true;
}

/* Not every reader takes NaN, so a cell that a measure does not apply to gets 0. */
static bool add_measure(const WbQuality *quality, WbMeasure measure, GPtrArray *fields)
{
    WbField *field =
        wb_field_new(wb_measures[measure].name, WB_FIELD_ON_CELLS, 1, quality->n_cells);
    if (field == NULL) {
        return false;
    }
    for (WbIndex cell = 0; cell < quality->n_cells; cell++) {
        float value = quality->cells[measure][cell];
        field->values[cell] = isfinite(value) ? value : 0;
    }
    g_ptr_array_add(fields, field);
    return true;
}

static bool make_fields(const WbResult *result, GPtrArray *fields)
{
    const WbQuality *quality = result->quality;
    bool made = result->motion == NULL || add_displacement(result, fields);
    for (WbMeasure measure = 0; made && quality != NULL && measure < WB_N_MEASURES; measure++) {
        if (quality->cells[measure] != NULL && !isnan(quality->ranges[measure].low) &&
            (measure != WB_MEASURE_VOLUME_RATIO || result->motion != NULL)) {
            made = add_measure(quality, measure, fields);
        }
    }
    return made;
}

static gboolean same_field(const void *first, const void *second)
{
    const WbField *a = first;
    const WbField *b = second;
    return a->place == b->place && g_str_equal(a->name, b->name);
}

/* Where saveSTL puts the ground: in a case, or beside a file. */
static char *stl_path(const char *path, const WbFormat *format)
{
    return *format->ending == '\0'
               ? g_build_filename(path, "constant", "triSurface", "ground.stl", NULL)
               : g_strdup_printf("%.*s-ground.stl", (int)(strlen(path) - strlen(format->ending)),
                                 path);
}

bool wb_result_write(const WbResult *result, const WbSettings *settings, const char *path,
                     bool overwrite, const WbJob *job, GError **error)
{
    const WbFormat *format = wb_output_format(path, overwrite, error);
    if (format == NULL) {
        return false;
    }
    g_autoptr(GPtrArray) made = g_ptr_array_new_with_free_func((GDestroyNotify)wb_field_free);
    if (format->holds_fields && !make_fields(result, made)) {
        return WB_FAIL_MEMORY(error);
    }
    /* The mesh's own fields go along, unless a fresh one has the same name. */
    g_autoptr(GPtrArray) fields = g_ptr_array_new();
    for (guint i = 0; i < result->mesh->fields->len; i++) {
        if (!g_ptr_array_find_with_equal_func(made, result->mesh->fields->pdata[i], same_field,
                                              NULL)) {
            g_ptr_array_add(fields, result->mesh->fields->pdata[i]);
        }
    }
    g_ptr_array_extend(fields, made, NULL, NULL);
    const char *encoding = wb_settings_given(settings, WB_KEY_WRITE_FORMAT);
    const WbGround *ground = result->motion != NULL ? result->motion->terrain.ground : NULL;
    const WbIndexList surface = {
        .at = ground != NULL ? ground->ground.faces.at : NULL,
        .count = ground != NULL ? ground->ground.faces.count - ground->n_spanning : 0};
    const WbExport export = {
        .mesh = result->mesh,
        .points = result->points,
        .fields = fields,
        .ground = ground != NULL ? &surface : NULL,
        .ascii = encoding != NULL ? g_str_equal(encoding, "ascii") : result->mesh->ascii,
        .compress = wb_settings_switch(settings, WB_KEY_WRITE_COMPRESSION),
        .overwrite = overwrite,
    };
    if (ground == NULL || !wb_settings_switch(settings, WB_KEY_SAVE_STL) ||
        g_str_equal(format->ending, ".stl")) {
        return wb_write_mesh(&export, path, job, error);
    }
    g_autofree char *stl = stl_path(path, format);
    if (wb_output_format(stl, overwrite, error) == NULL ||
        !wb_write_mesh(&export, path, job, error) || !wb_write_mesh(&export, stl, job, error)) {
        return false;
    }
    wb_job_notice(job, "saved the ground as %s", stl);
    return true;
}
