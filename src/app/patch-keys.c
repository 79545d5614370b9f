#include "patch-keys.h"

#include "settings/diffusivity-spec.h"

bool wb_patch_is_choosable(const WbPatch *patch)
{
    return patch->count > 0 && patch->kind != WB_PATCH_EMPTY && patch->kind != WB_PATCH_WEDGE;
}

static const WbGround *ground_of(const WbResult *shown)
{
    return shown->motion != NULL ? shown->motion->terrain.ground : NULL;
}

bool wb_patch_follows_terrain(const WbResult *shown, WbIndex patch)
{
    const WbGround *ground = ground_of(shown);
    return ground != NULL && (ground->ground.patches[patch] || ground->top.patches[patch]);
}

static bool uses_topogrid(const WbSettings *settings)
{
    return g_strcmp0(wb_settings_method(settings), "topogrid") == 0;
}

/* NULL if the name selects none. */
static bool *select_name(const WbTopology *topology, const char *name)
{
    return wb_topology_select_patches(topology, (const char *[]){name, NULL}, NULL);
}

static bool *named_flags(const WbSettings *settings, WbKey key, const WbTopology *topology)
{
    bool *flags = g_new0(bool, (size_t)topology->n_patches + 1);
    g_auto(GStrv) names = wb_settings_patches(settings, key);
    for (char **name = names; name != NULL && *name != NULL; name++) {
        g_autofree bool *selected = select_name(topology, *name);
        for (WbIndex p = 0; selected != NULL && p < topology->n_patches; p++) {
            flags[p] |= selected[p];
        }
    }
    return flags;
}

bool *wb_patch_key_flags(const WbSettings *settings, WbKey key, const WbResult *shown)
{
    const WbTopology *topology = shown->mesh->topology;
    const WbGround *ground = ground_of(shown);
    /* Topogrid's sides slide, whatever the key says. */
    const bool automatic =
        wb_settings_is_auto(settings, key) || (key == WB_KEY_SLIDING && uses_topogrid(settings));
    bool *flags = named_flags(settings, key, topology);
    g_autofree bool *moving = named_flags(settings, WB_KEY_MOVING, topology);
    for (WbIndex p = 0; automatic && ground != NULL && p < topology->n_patches; p++) {
        if (key == WB_KEY_SLIDING) {
            flags[p] = !moving[p] && !wb_patch_follows_terrain(shown, p) &&
                       topology->patches[p].kind <= WB_PATCH_WALL;
        } else {
            flags[p] = (key == WB_KEY_TOP_PATCH ? &ground->top : &ground->ground)->patches[p];
        }
    }
    return flags;
}

static void set_flag(WbSettings *settings, WbKey key, const WbResult *shown, WbIndex patch,
                     bool chosen)
{
    const WbTopology *topology = shown->mesh->topology;
    g_autofree bool *flags = wb_patch_key_flags(settings, key, shown);
    if (flags[patch] == chosen) {
        return;
    }
    flags[patch] = chosen;
    g_autoptr(GString) names = g_string_new(NULL);
    for (WbIndex p = 0; p < topology->n_patches; p++) {
        if (flags[p] && wb_patch_is_choosable(&topology->patches[p])) {
            g_string_append_printf(names, names->len > 0 ? ",%s" : "%s", topology->patches[p].name);
        }
    }
    const char *empty = key == WB_KEY_SLIDING ? "none" : wb_keys[key].initial;
    wb_settings_set(settings, key, names->len > 0 ? names->str : empty, NULL);
}

void wb_patch_key_set(WbSettings *settings, WbKey key, const WbResult *shown, WbIndex patch,
                      bool chosen)
{
    set_flag(settings, key, shown, patch, chosen);
    if (key != WB_KEY_MOVING && key != WB_KEY_SLIDING) {
        return;
    }
    if (uses_topogrid(settings) && chosen == (key == WB_KEY_MOVING)) {
        wb_settings_set(settings, WB_KEY_METHOD, "idw", NULL);
    }
    if (chosen) {
        set_flag(settings, key == WB_KEY_MOVING ? WB_KEY_SLIDING : WB_KEY_MOVING, shown, patch,
                 false);
    }
}

WbPatchRole wb_patch_role(const WbSettings *settings, const WbResult *shown, WbIndex patch)
{
    g_autofree bool *moving = wb_patch_key_flags(settings, WB_KEY_MOVING, shown);
    g_autofree bool *sliding = wb_patch_key_flags(settings, WB_KEY_SLIDING, shown);
    if (wb_patch_follows_terrain(shown, patch)) {
        return WB_USE_TERRAIN;
    }
    if (moving[patch]) {
        return WB_USE_MOVING;
    }
    return sliding[patch] || wb_patch_always_slides(&shown->mesh->topology->patches[patch])
               ? WB_USE_SLIDING
               : WB_USE_FIXED;
}

void wb_patch_set_role(WbSettings *settings, const WbResult *shown, WbIndex patch, WbPatchRole role)
{
    wb_patch_key_set(settings, WB_KEY_MOVING, shown, patch, role == WB_USE_MOVING);
    if (role != WB_USE_MOVING && !wb_patch_always_slides(&shown->mesh->topology->patches[patch])) {
        wb_patch_key_set(settings, WB_KEY_SLIDING, shown, patch, role == WB_USE_SLIDING);
    }
}

static void prune_names(WbSettings *settings, WbKey key, const WbTopology *topology)
{
    g_auto(GStrv) names = wb_settings_patches(settings, key);
    g_autoptr(GString) kept = g_string_new(NULL);
    bool lost = false;
    for (char **name = names; name != NULL && *name != NULL; name++) {
        g_autofree bool *selected = select_name(topology, *name);
        lost |= selected == NULL;
        if (selected != NULL) {
            g_string_append_printf(kept, kept->len > 0 ? ",%s" : "%s", *name);
        }
    }
    if (lost) {
        wb_settings_set(settings, key, kept->len > 0 ? kept->str : wb_keys[key].initial, NULL);
    }
}

static void prune_diffusivity(WbSettings *settings, WbKey key, const WbTopology *topology)
{
    const char *text = wb_settings_given(settings, key);
    g_auto(WbDiffusivitySpec) spec = {0};
    if (text == NULL || !wb_diffusivity_spec_parse(&spec, text, NULL) || spec.names == NULL ||
        spec.model >= WB_DIFFUSIVITY_DIRECTIONAL) {
        return;
    }
    g_autofree bool *selected =
        wb_topology_select_patches(topology, (const char *const *)spec.names, NULL);
    if (selected == NULL) {
        wb_settings_set(settings, key, wb_keys[key].initial, NULL);
    }
}

void wb_patch_keys_prune(WbSettings *settings, const WbSettings *earlier,
                         const WbTopology *topology)
{
    for (WbKey key = 0; key < WB_N_KEYS; key++) {
        if (!g_str_equal(wb_settings_text(settings, key), wb_settings_text(earlier, key))) {
            continue;
        }
        /* `moving` comes first, and its motion goes with the last of its patches. */
        if (wb_keys[key].applies == WB_APPLIES_TO_RIGID && !wb_settings_applies(settings, key)) {
            wb_settings_set(settings, key, wb_keys[key].initial, NULL);
        } else if (wb_keys[key].type == WB_TYPE_PATCHES) {
            prune_names(settings, key, topology);
        } else if (wb_keys[key].type == WB_TYPE_DIFFUSIVITY) {
            prune_diffusivity(settings, key, topology);
        }
    }
}
