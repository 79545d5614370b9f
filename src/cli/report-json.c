#include "report.h"

#include "json.h"
#include "levels-report.h"
#include "mesh/share.h"
#include "study-report.h"

static void set_quality(JsonObject *object, const WbQuality *quality)
{
    json_object_set_boolean_member(object, "valid", quality->valid);
    json_object_set_int_member(object, "negative_volumes", quality->negative_volumes);
    json_object_set_int_member(object, "wrong_pyramids", quality->wrong_pyramids);
    json_object_set_int_member(object, "invalid_cells", quality->invalid_cells);
    for (WbMeasure measure = 0; measure < WB_N_MEASURES; measure++) {
        g_autofree char *least = g_strconcat("min_", wb_measures[measure].name, NULL);
        g_autofree char *most = g_strconcat("max_", wb_measures[measure].name, NULL);
        wb_json_set_number(object, least, quality->ranges[measure].low);
        wb_json_set_number(object, most, quality->ranges[measure].high);
    }
    wb_json_set_number(object, "mean_non_orthogonality", quality->mean_non_orthogonality);
    wb_json_set_number(object, "total_volume", quality->total_volume);
    wb_json_set_number(object, "ground_error_rms", quality->ground_error_rms);
    wb_json_set_number(object, "ground_error_max", quality->ground_error_max);
    JsonObject *beyond = wb_json_add_object(object, "beyond_limit");
    for (WbMeasure measure = 0; measure < WB_N_MEASURES; measure++) {
        if (!isnan(wb_measures[measure].limit)) {
            json_object_set_int_member(beyond, wb_measures[measure].name,
                                       quality->ranges[measure].beyond);
        }
    }
}

static void set_pulse(JsonObject *object, const double *errors)
{
    wb_json_set_number(object, "pulse_error_fixed", errors[WB_PULSE_FIXED]);
    wb_json_set_number(object, "pulse_error_moving", errors[WB_PULSE_MOVING]);
}

static void set_timeline(JsonObject *object, const WbResult *result)
{
    const WbCourse *course = result->course;
    wb_json_set_number(object, "start", result->clock.start);
    wb_json_set_number(object, "end", result->clock.end);
    wb_json_set_number(object, "deltaT", wb_clock_interval(result->clock));
    wb_json_set_number(object, "first_invalid_time",
                       course->first_invalid >= 0 ? course->moments[course->first_invalid].time
                                                  : NAN);
    JsonArray *steps = json_array_new();
    for (const WbMoment *moment = course->moments; moment < course->moments + course->count;
         moment++) {
        JsonObject *step = json_object_new();
        wb_json_set_number(step, "time", moment->time);
        json_object_set_int_member(step, "invalid_cells", moment->invalid_cells);
        for (WbMeasure measure = 0; measure < WB_N_MEASURES; measure++) {
            g_autofree char *name = g_strconcat(wb_measures[measure].high_is_bad ? "max_" : "min_",
                                                wb_measures[measure].name, NULL);
            wb_json_set_number(step, name, moment->worst[measure]);
        }
        if (result->pulse != NULL) {
            set_pulse(step, moment->pulse_errors);
        }
        json_array_add_object_element(steps, step);
    }
    json_object_set_array_member(object, "steps", steps);
}

void wb_report_print_json(const WbReport *report)
{
    const WbResult *result = report->result;
    g_autoptr(JsonObject) root = json_object_new();

    JsonObject *mesh = wb_json_add_object(root, "mesh");
    const WbCounts counts = wb_share_whole_counts(result->mesh->topology);
    json_object_set_int_member(mesh, "points", counts.points);
    json_object_set_int_member(mesh, "faces", counts.faces);
    json_object_set_int_member(mesh, "cells", counts.cells);
    if (result->mesh->decomposition != NULL) {
        json_object_set_int_member(mesh, "parts", result->mesh->decomposition->n_parts);
    }
    if (report->n_ranks > 0) {
        JsonObject *ranks = wb_json_add_object(root, "ranks");
        json_object_set_int_member(ranks, "count", report->n_ranks);
        wb_json_set_number(ranks, "max_megabytes", report->rank_megabytes);
    }

    JsonObject *parameters = wb_json_add_object(root, "parameters");
    for (WbKey key = 0; key < WB_N_KEYS; key++) {
        wb_json_set_parameter(parameters, result->resolved, key);
    }
    if (result->motion != NULL && result->motion->terrain.ground != NULL) {
        JsonObject *terrain = wb_json_add_object(root, "terrain");
        wb_json_set_number(terrain, "ground_level", result->motion->terrain.ground->level);
        wb_json_set_number(terrain, "dzTop", result->motion->terrain.top_rise);
    }
    if (result->adapted != NULL) {
        wb_levels_fill_json(result->adapted, wb_json_add_object(root, "levels"));
    }
    if (result->outcome.iterations > 0) {
        json_object_set_int_member(wb_json_add_object(root, "solver"), "iterations",
                                   result->outcome.iterations);
    }
    set_quality(wb_json_add_object(root, "quality"), result->quality);
    if (result->course != NULL) {
        set_timeline(wb_json_add_object(root, "timeline"), result);
    }

    if (report->tuning != NULL) {
        wb_tuning_fill_json(report->tuning, wb_json_add_object(root, "tuning"));
    }

    JsonObject *seconds = wb_json_add_object(root, "seconds");
    wb_json_set_number(seconds, "read", result->seconds.read);
    if (result->adapted != NULL) {
        wb_json_set_number(seconds, "refine", result->seconds.refine);
    }
    wb_json_set_number(seconds, "deform", result->seconds.deform);
    wb_json_set_number(seconds, "quality", result->seconds.quality);
    wb_json_set_number(seconds, "write", report->write_seconds);

    JsonArray *notices = json_array_new();
    for (guint i = 0; i < report->notices->len; i++) {
        json_array_add_string_element(notices, report->notices->pdata[i]);
    }
    json_object_set_array_member(root, "notices", notices);

    wb_json_print(root);
}
