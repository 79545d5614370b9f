#include "settings/settings.h"

#include "base/number.h"
#include "settings/diffusivity-spec.h"

#include <math.h>
#include <string.h>

typedef struct {
    char *text;
    double numbers[WB_MOST_NUMBERS]; /* a switch is 0 or 1, and a choice its place in the list */
} Value;

struct WbSettings {
    Value values[WB_N_KEYS];
    bool adopted[WB_N_KEYS]; /* the case gave something other than the default */
    GPtrArray *notices;      /* shared between copies, so never changed; may be NULL */
};

WbSettings *wb_settings_new(void)
{
    WbSettings *settings = g_new0(WbSettings, 1);
    for (WbKey key = 0; key < WB_N_KEYS; key++) {
        wb_settings_set(settings, key, wb_keys[key].initial, NULL);
    }
    return settings;
}

WbSettings *wb_settings_copy(const WbSettings *settings)
{
    WbSettings *copy = g_memdup2(settings, sizeof *settings);
    for (WbKey key = 0; key < WB_N_KEYS; key++) {
        copy->values[key].text = g_strdup(settings->values[key].text);
    }
    copy->notices = settings->notices != NULL ? g_ptr_array_ref(settings->notices) : NULL;
    return copy;
}

void wb_settings_copy_key(WbSettings *to, const WbSettings *from, WbKey key)
{
    Value value = from->values[key];
    value.text = g_strdup(value.text);
    g_free(to->values[key].text);
    to->values[key] = value;
}

void wb_settings_free(WbSettings *settings)
{
    for (WbKey key = 0; settings != NULL && key < WB_N_KEYS; key++) {
        g_free(settings->values[key].text);
    }
    if (settings != NULL) {
        wb_settings_forget_case(settings, false);
    }
    g_free(settings);
}

static void store(WbSettings *settings, WbKey key, const char *text, double number)
{
    Value value = {g_strdup(text), {number}};
    g_free(settings->values[key].text);
    settings->values[key] = value;
}

void wb_settings_set_numbers(WbSettings *settings, WbKey key, const double *numbers)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < wb_key_count(key); i++) {
        g_string_append_printf(text, i > 0 ? ",%s" : "%s", wb_exact(numbers[i] + 0.0).text);
    }
    store(settings, key, text->str, 0);
    memcpy(settings->values[key].numbers, numbers, (size_t)wb_key_count(key) * sizeof *numbers);
}

/* The parts between commas or spaces, with any brackets around them dropped, as in "(1 0 0)". */
static char **split(const char *text)
{
    size_t length = strlen(text);
    bool bracketed = text[0] == '(' && strchr(text, ')') == text + length - 1 && !strchr(text, '|');
    g_autofree char *inner = bracketed ? g_strndup(text + 1, length - 2) : g_strdup(text);
    return g_regex_split_simple("\\s*,\\s*|\\s+", g_strstrip(inner), G_REGEX_RAW, 0);
}

static bool set_numbers(WbSettings *settings, WbKey key, const char *text)
{
    const WbKeyInfo *info = &wb_keys[key];
    g_auto(GStrv) parts = split(text);
    double numbers[WB_MOST_NUMBERS] = {0};
    if ((int)g_strv_length(parts) != wb_key_count(key)) {
        return false;
    }
    for (int i = 0; parts[i] != NULL; i++) {
        if (!wb_parse_double(parts[i], &numbers[i]) || numbers[i] < info->least ||
            numbers[i] > info->most ||
            (info->type == WB_TYPE_INTEGER && numbers[i] != floor(numbers[i]))) {
            return false;
        }
    }
    wb_settings_set_numbers(settings, key, numbers);
    return true;
}

static int find_word(const char *const *words, const char *text)
{
    for (int i = 0; words[i] != NULL; i++) {
        if (g_ascii_strcasecmp(words[i], text) == 0) {
            return i;
        }
    }
    return -1;
}

static bool set_word(WbSettings *settings, WbKey key, const char *text)
{
    static const char *const switches[] = {"false", "true", "off", "on", "no",
                                           "yes",   "0",    "1",   NULL};
    bool is_switch = wb_keys[key].type == WB_TYPE_SWITCH;
    const char *const *words = is_switch ? switches : wb_keys[key].choices;
    int place = find_word(words, text);
    if (place >= 0) {
        place = is_switch ? place % 2 : place;
        store(settings, key, words[place], place);
    }
    return place >= 0;
}

static bool set_value(WbSettings *settings, WbKey key, const char *text)
{
    WbKeyType type = wb_keys[key].type;
    g_autofree char *trimmed = g_strstrip(g_strdup(text));
    if (wb_key_can_be_auto(key) && g_ascii_strcasecmp(trimmed, "auto") == 0) {
        store(settings, key, "auto", NAN);
        return true;
    }
    if (type == WB_TYPE_NUMBER || type == WB_TYPE_INTEGER) {
        return set_numbers(settings, key, trimmed);
    }
    if (type == WB_TYPE_SWITCH || type == WB_TYPE_CHOICE) {
        return set_word(settings, key, trimmed);
    }
    if (*trimmed == '\0' || type == WB_TYPE_PATH) {
        store(settings, key, *trimmed == '\0' ? wb_keys[key].initial : text, 0);
        return true;
    }
    store(settings, key, trimmed, 0);
    return true;
}

bool wb_settings_set(WbSettings *settings, WbKey key, const char *text, GError **error)
{
    g_autofree char *trimmed = g_strstrip(g_strdup(text));
    g_auto(WbDiffusivitySpec) spec = {0};
    if (wb_keys[key].type == WB_TYPE_DIFFUSIVITY && *trimmed != '\0' &&
        g_ascii_strcasecmp(trimmed, "auto") != 0 &&
        !wb_diffusivity_spec_parse(&spec, trimmed, error)) {
        return false;
    }
    if (set_value(settings, key, text)) {
        return true;
    }
    g_autofree char *values = wb_key_describe_values(key);
    bool decimal_comma =
        wb_keys[key].type == WB_TYPE_NUMBER && wb_key_count(key) == 1 && strchr(text, ',') != NULL;
    return WB_FAIL(error, WB_ERROR_USAGE, "%s cannot be '%s': it takes %s%s", wb_keys[key].name,
                   text, values, decimal_comma ? ", written with a decimal point" : "");
}

bool wb_settings_set_by_name(WbSettings *settings, const char *name, const char *text,
                             GError **error)
{
    WbKey key;
    return wb_key_find(name, &key, error) && wb_settings_set(settings, key, text, error);
}

bool wb_settings_adopt(WbSettings *settings, WbKey key, const char *text, GError **error)
{
    const bool set = wb_settings_set(settings, key, text, error);
    settings->adopted[key] |= set && !wb_settings_is_default(settings, key);
    return set;
}

GPtrArray *wb_settings_dup_notices(const WbSettings *settings)
{
    GPtrArray *notices = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; settings->notices != NULL && i < settings->notices->len; i++) {
        g_ptr_array_add(notices, g_strdup(settings->notices->pdata[i]));
    }
    return notices;
}

void wb_settings_add_notice(WbSettings *settings, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    GPtrArray *notices = wb_settings_dup_notices(settings);
    g_ptr_array_add(notices, g_utf8_make_valid(text, -1));
    g_clear_pointer(&settings->notices, g_ptr_array_unref);
    settings->notices = notices;
}

void wb_settings_forget_case(WbSettings *settings, bool reset)
{
    for (WbKey key = 0; key < WB_N_KEYS; key++) {
        if (reset && settings->adopted[key]) {
            wb_settings_set(settings, key, wb_keys[key].initial, NULL);
        }
        settings->adopted[key] = false;
    }
    g_clear_pointer(&settings->notices, g_ptr_array_unref);
}

double wb_settings_resolve(WbSettings *settings, WbKey key, double chosen)
{
    if (wb_settings_is_auto(settings, key)) {
        wb_settings_set_numbers(settings, key, (double[WB_MOST_NUMBERS]){chosen});
    }
    return wb_settings_number(settings, key);
}

const char *wb_settings_text(const WbSettings *settings, WbKey key)
{
    return settings->values[key].text;
}

bool wb_settings_is_default(const WbSettings *settings, WbKey key)
{
    return g_str_equal(settings->values[key].text, wb_keys[key].initial);
}

bool wb_settings_is_auto(const WbSettings *settings, WbKey key)
{
    return wb_key_can_be_auto(key) && wb_settings_is_default(settings, key);
}

const char *wb_settings_given(const WbSettings *settings, WbKey key)
{
    const char *text = settings->values[key].text;
    return *text == '\0' || wb_settings_is_auto(settings, key) ? NULL : text;
}

const double *wb_settings_numbers(const WbSettings *settings, WbKey key)
{
    return settings->values[key].numbers;
}

double wb_settings_number(const WbSettings *settings, WbKey key)
{
    return settings->values[key].numbers[0];
}

WbVec wb_settings_vector(const WbSettings *settings, WbKey key)
{
    const double *numbers = settings->values[key].numbers;
    return wb_vec(numbers[0], numbers[1], numbers[2]);
}

bool wb_settings_switch(const WbSettings *settings, WbKey key)
{
    return wb_settings_number(settings, key) != 0;
}

int wb_settings_choice(const WbSettings *settings, WbKey key)
{
    return (int)wb_settings_number(settings, key);
}

char **wb_settings_patches(const WbSettings *settings, WbKey key)
{
    const char *text = wb_settings_given(settings, key);
    if (g_strcmp0(text, "none") == 0) {
        return g_new0(char *, 1);
    }
    return text != NULL ? split(text) : NULL;
}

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

bool wb_settings_differ(const WbSettings *a, const WbSettings *b, WbKey key)
{
    return !g_str_equal(a->values[key].text, b->values[key].text);
}

bool wb_settings_equal(const WbSettings *a, const WbSettings *b)
{
    for (WbKey key = 0; key < WB_N_KEYS; key++) {
        if (wb_settings_differ(a, b, key)) {
            return false;
        }
    }
    return true;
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

char *wb_settings_command_line(const WbSettings *settings)
{
    GString *command = g_string_new("warpbench-cli deform");
    for (WbKey key = 0; key < WB_N_KEYS; key++) {
        /* A default is spelled out where the case would give something else. */
        if ((wb_settings_is_default(settings, key) && !settings->adopted[key]) ||
            !wb_settings_applies(settings, key)) {
            continue;
        }
        const char *text = wb_settings_text(settings, key);
        bool plain = g_regex_match_simple("^[-+A-Za-z0-9_.,:/]+\\z", text, G_REGEX_RAW, 0);
        g_autofree char *quoted = plain ? g_strdup(text) : g_shell_quote(text);
        g_string_append_printf(command, " --%s %s", wb_keys[key].name, quoted);
    }
    g_string_append(command, " -o deformed");
    return g_string_free(command, FALSE);
}
