/* What the keys mean together: what moves the mesh, which of them apply, and what a change makes
 * stale. */
#include "settings/settings.h"

#include <string.h>

static bool has(const WbSettings *settings, WbKey key)
{
    return wb_settings_given(settings, key) != NULL;
}

static bool uses(const WbSettings *settings, const char *method)
{
    return g_str_equal(wb_settings_text(settings, WB_KEY_METHOD), method);
}

bool wb_settings_follows_case(const WbSettings *settings)
{
    return has(settings, WB_KEY_DYNAMIC_MESH_DICT) && !has(settings, WB_KEY_DEM);
}

bool wb_settings_moves_patches(const WbSettings *settings)
{
    return has(settings, WB_KEY_MOVING) || has(settings, WB_KEY_CONDITIONS) ||
           has(settings, WB_KEY_BOUNDARY_DATA);
}

const char *wb_settings_synthetic(const WbSettings *settings, WbKey key)
{
    const char *text = wb_settings_text(settings, key);
    return g_str_has_prefix(text, "synthetic:") ? strchr(text, ':') + 1 : NULL;
}

bool wb_settings_has_pulse(const WbSettings *settings)
{
    return !wb_settings_is_default(settings, WB_KEY_PULSE_WIDTH);
}

bool wb_settings_is_timed(const WbSettings *settings)
{
    return wb_settings_has_pulse(settings) || wb_settings_follows_case(settings) ||
           has(settings, WB_KEY_CONDITIONS) || has(settings, WB_KEY_BOUNDARY_DATA) ||
           (uses(settings, "solidBodyDisplacementLaplacian") &&
            has(settings, WB_KEY_SOLID_BODY_MOTION));
}

const char *wb_settings_method(const WbSettings *settings)
{
    const bool general = has(settings, WB_KEY_MOVING) || wb_settings_is_timed(settings);
    /* A flow or a surface can move the interior while the whole boundary rests. */
    const bool inner =
        (uses(settings, "viscous") && wb_settings_number(settings, WB_KEY_DRAG) > 0) ||
        (uses(settings, "surfaceAlignedSBRStress") && has(settings, WB_KEY_SURFACES));
    if (!has(settings, WB_KEY_DEM) && !general && !inner) {
        return NULL;
    }
    if (has(settings, WB_KEY_METHOD)) {
        return wb_settings_text(settings, WB_KEY_METHOD);
    }
    return wb_settings_follows_case(settings) ? "displacementLaplacian"
           : general                          ? "idw"
                                              : "topogrid";
}

bool wb_settings_refines(const WbSettings *settings)
{
    return has(settings, WB_KEY_LEVELS) || has(settings, WB_KEY_REGION) ||
           has(settings, WB_KEY_REFINE_PATCHES) ||
           !wb_settings_is_default(settings, WB_KEY_REFINE_SLOPE);
}

int wb_settings_levels(const WbSettings *settings)
{
    return has(settings, WB_KEY_LEVELS) ? (int)wb_settings_number(settings, WB_KEY_LEVELS) : 1;
}

bool wb_settings_repairs(const WbSettings *settings)
{
    return !wb_settings_is_default(settings, WB_KEY_REPAIR);
}

bool wb_settings_has_mesh(const WbSettings *settings)
{
    return wb_settings_given(settings, WB_KEY_MESH) != NULL ||
           wb_settings_given(settings, WB_KEY_DEM) != NULL ||
           wb_settings_given(settings, WB_KEY_EXTENT) != NULL;
}

/* A choice that is left to `auto` may turn out to be the one. */
static bool is_needed(const WbSettings *settings, WbKey key)
{
    const WbKey other = wb_keys[key].needs;
    if (wb_keys[key].needs_choice == NULL) {
        return !wb_settings_is_default(settings, other);
    }
    return wb_settings_is_auto(settings, other)
               ? has(settings, key)
               : g_str_equal(wb_settings_text(settings, other), wb_keys[key].needs_choice);
}

static bool generates(const WbSettings *settings, WbKey key, const char *name)
{
    return g_strcmp0(wb_settings_synthetic(settings, key), name) == 0;
}

bool wb_settings_applies(const WbSettings *settings, WbKey key)
{
    bool file = wb_settings_given(settings, WB_KEY_MESH) != NULL;
    bool terrain = wb_settings_given(settings, WB_KEY_DEM) != NULL;
    const char *method = wb_settings_method(settings);
    const char *const *methods = wb_keys[key].methods;
    /* The case's solver is not known here, so a key that was given may be one of its. */
    const bool used =
        method != NULL && (methods == NULL || g_strv_contains(methods, method) ||
                           (wb_settings_follows_case(settings) && !has(settings, WB_KEY_METHOD) &&
                            !wb_settings_is_default(settings, key)));
    if (wb_keys[key].needs != 0 && !is_needed(settings, key)) {
        return false;
    }
    switch (wb_keys[key].applies) {
    case WB_APPLIES_TO_BOX:
        return !file;
    case WB_APPLIES_TO_TERRAIN:
        return terrain;
    case WB_APPLIES_TO_TERRAIN_ON_FILE:
        return terrain && file;
    case WB_APPLIES_TO_BOUNDARY:
        return g_strcmp0(method, "topogrid") != 0 || wb_settings_given(settings, key) != NULL;
    case WB_APPLIES_TO_RIGID:
        return wb_settings_given(settings, WB_KEY_MOVING) != NULL;
    case WB_APPLIES_TO_FIELDS:
        return file && wb_settings_refines(settings);
    case WB_APPLIES_TO_FILE:
        return file;
    case WB_APPLIES_TO_CASE:
        return wb_settings_follows_case(settings);
    case WB_APPLIES_TO_DATA:
        return has(settings, WB_KEY_BOUNDARY_DATA) || has(settings, key) ||
               has(settings, WB_KEY_INTERPOLATION_TYPE);
    case WB_APPLIES_TO_NEARNESS:
        return has(settings, WB_KEY_REFINE_PATCHES) ||
               !wb_settings_is_default(settings, WB_KEY_REFINE_SLOPE);
    case WB_APPLIES_TO_AIRFOIL_MESH:
        return generates(settings, WB_KEY_MESH, "airfoil");
    case WB_APPLIES_TO_AIRFOIL_DATA:
        return generates(settings, WB_KEY_BOUNDARY_DATA, "airfoil");
    case WB_APPLIES_TO_SCOUR_DATA:
        return generates(settings, WB_KEY_BOUNDARY_DATA, "scour");
    case WB_APPLIES_TO_FLOW:
        return used || wb_settings_has_pulse(settings);
    case WB_APPLIES_TO_TIME:
        return used && wb_settings_is_timed(settings);
    case WB_APPLIES_TO_MOTION:
        return used || (key == WB_KEY_SLIDING && method == NULL && wb_settings_repairs(settings));
    default:
        return true;
    }
}

WbStage wb_settings_first_change(const WbSettings *a, const WbSettings *b)
{
    const bool starts_or_stops =
        (wb_settings_method(a) == NULL) != (wb_settings_method(b) == NULL) ||
        wb_settings_is_timed(a) != wb_settings_is_timed(b) ||
        (wb_settings_method(a) == NULL && wb_settings_repairs(a) != wb_settings_repairs(b));
    WbStage first = starts_or_stops ? WB_STAGE_MOTION : WB_STAGE_OUTPUT;
    for (WbKey key = 0; key < WB_N_KEYS; key++) {
        if (wb_settings_differ(a, b, key)) {
            first = MIN(first, wb_keys[key].stage);
        }
    }
    return first;
}
