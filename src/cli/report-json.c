#include "report.h"

#include <json-glib/json-glib.h>
#include <stdio.h>

/* JSON has no NaN: a figure that does not apply is null. */
static JsonNode *number_node(double value, bool whole)
{
    if (!isfinite(value)) {
        return json_node_new(JSON_NODE_NULL);
    }
    return whole ? json_node_init_int(json_node_alloc(), (gint64)value)
                 : json_node_init_double(json_node_alloc(), value);
}

static void set_number(JsonObject *object, const char *name, double value)
{
    json_object_set_member(object, name, number_node(value, false));
}

static void set_text(JsonObject *object, const char *name, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    json_object_set_string_member(object, name, valid);
}

static JsonObject *add_object(JsonObject *parent, const char *name)
{
    JsonObject *object = json_object_new();
    json_object_set_object_member(parent, name, object);
    return object;
}

static void set_parameter(JsonObject *object, const WbSettings *settings, WbKey key)
{
    const WbKeyInfo *info = &wb_keys[key];
    const double *numbers = wb_settings_numbers(settings, key);
    bool whole = info->type == WB_TYPE_INTEGER;
    if (wb_settings_given(settings, key) == NULL) {
        json_object_set_null_member(object, info->name);
    } else if (info->type == WB_TYPE_SWITCH) {
        json_object_set_boolean_member(object, info->name, wb_settings_switch(settings, key));
    } else if (info->type != WB_TYPE_NUMBER && !whole) {
        set_text(object, info->name, wb_settings_text(settings, key));
    } else if (wb_key_count(key) == 1) {
        json_object_set_member(object, info->name, number_node(numbers[0], whole));
    } else {
        JsonArray *list = json_array_new();
        for (int i = 0; i < wb_key_count(key); i++) {
            json_array_add_element(list, number_node(numbers[i], whole));
        }
        json_object_set_array_member(object, info->name, list);
    }
}

static void set_quality(JsonObject *object, const WbQuality *quality)
{
    json_object_set_boolean_member(object, "valid", quality->valid);
    json_object_set_int_member(object, "negative_volumes", quality->negative_volumes);
    json_object_set_int_member(object, "wrong_pyramids", quality->wrong_pyramids);
    json_object_set_int_member(object, "invalid_cells", quality->invalid_cells);
    for (WbMeasure measure = 0; measure < WB_N_MEASURES; measure++) {
        g_autofree char *least = g_strconcat("min_", wb_measures[measure].name, NULL);
        g_autofree char *most = g_strconcat("max_", wb_measures[measure].name, NULL);
        set_number(object, least, quality->ranges[measure].low);
        set_number(object, most, quality->ranges[measure].high);
    }
    set_number(object, "mean_non_orthogonality", quality->mean_non_orthogonality);
    set_number(object, "total_volume", quality->total_volume);
    set_number(object, "ground_error_rms", quality->ground_error_rms);
    set_number(object, "ground_error_max", quality->ground_error_max);
    JsonObject *beyond = add_object(object, "beyond_limit");
    for (WbMeasure measure = 0; measure < WB_N_MEASURES; measure++) {
        if (!isnan(wb_measures[measure].limit)) {
            json_object_set_int_member(beyond, wb_measures[measure].name,
                                       quality->ranges[measure].beyond);
        }
    }
}

static void set_timeline(JsonObject *object, const WbResult *result)
{
    const WbCourse *course = result->course;
    set_number(object, "start", result->clock.start);
    set_number(object, "end", result->clock.end);
    set_number(object, "deltaT", wb_clock_interval(result->clock));
    set_number(object, "first_invalid_time",
               course->first_invalid >= 0 ? course->moments[course->first_invalid].time : NAN);
    JsonArray *steps = json_array_new();
    for (const WbMoment *moment = course->moments; moment < course->moments + course->count;
         moment++) {
        JsonObject *step = json_object_new();
        set_number(step, "time", moment->time);
        json_object_set_int_member(step, "invalid_cells", moment->invalid_cells);
        for (WbMeasure measure = 0; measure < WB_N_MEASURES; measure++) {
            g_autofree char *name = g_strconcat(wb_measures[measure].high_is_bad ? "max_" : "min_",
                                                wb_measures[measure].name, NULL);
            set_number(step, name, moment->worst[measure]);
        }
        json_array_add_object_element(steps, step);
    }
    json_object_set_array_member(object, "steps", steps);
}

void wb_report_print_json(const WbReport *report)
{
    const WbResult *result = report->result;
    g_autoptr(JsonObject) root = json_object_new();

    JsonObject *mesh = add_object(root, "mesh");
    json_object_set_int_member(mesh, "points", result->mesh->topology->n_points);
    json_object_set_int_member(mesh, "faces", result->mesh->topology->n_faces);
    json_object_set_int_member(mesh, "cells", result->mesh->topology->n_cells);

    JsonObject *parameters = add_object(root, "parameters");
    for (WbKey key = 0; key < WB_N_KEYS; key++) {
        set_parameter(parameters, result->resolved, key);
    }
    if (result->motion != NULL && result->motion->terrain.ground != NULL) {
        JsonObject *terrain = add_object(root, "terrain");
        set_number(terrain, "ground_level", result->motion->terrain.ground->level);
        set_number(terrain, "dzTop", result->motion->terrain.top_rise);
    }
    if (result->outcome.iterations > 0) {
        json_object_set_int_member(add_object(root, "solver"), "iterations",
                                   result->outcome.iterations);
    }
    set_quality(add_object(root, "quality"), result->quality);
    if (result->course != NULL) {
        set_timeline(add_object(root, "timeline"), result);
    }

    JsonObject *seconds = add_object(root, "seconds");
    set_number(seconds, "read", result->seconds.read);
    set_number(seconds, "deform", result->seconds.deform);
    set_number(seconds, "quality", result->seconds.quality);
    set_number(seconds, "write", report->write_seconds);

    JsonArray *notices = json_array_new();
    for (guint i = 0; i < report->notices->len; i++) {
        json_array_add_string_element(notices, report->notices->pdata[i]);
    }
    json_object_set_array_member(root, "notices", notices);

    g_autoptr(JsonNode) node = json_node_init_object(json_node_alloc(), root);
    g_autofree char *text = json_to_string(node, TRUE);
    printf("%s\n", text);
}
