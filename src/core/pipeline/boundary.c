#include "pipeline/boundary.h"

static bool *select_patches(const WbTopology *topology, const WbSettings *settings, WbKey key,
                            GError **error)
{
    g_auto(GStrv) names = wb_settings_patches(settings, key);
    bool *selected = wb_topology_select_patches(topology, (const char *const *)names, error);
    if (selected == NULL) {
        g_prefix_error(error, "%s: ", wb_keys[key].name);
    }
    return selected;
}

bool wb_boundary_add_rigid(WbMotion *motion, const WbMesh *mesh, const WbSettings *settings,
                           GError **error)
{
    WbRigid rigid = {.origin = wb_settings_vector(settings, WB_KEY_ORIGIN),
                     .radians = wb_settings_number(settings, WB_KEY_ROTATE) * G_PI / 180,
                     .translation = wb_settings_vector(settings, WB_KEY_TRANSLATE)};
    if (wb_settings_is_auto(settings, WB_KEY_AXIS)) {
        rigid.axis.at[wb_mesh_thin_axis(mesh) >= 0 ? wb_mesh_thin_axis(mesh) : 2] = 1;
    } else {
        rigid.axis = wb_unit(wb_settings_vector(settings, WB_KEY_AXIS));
    }
    if (wb_length(rigid.axis) == 0) {
        return WB_FAIL(error, WB_ERROR_USAGE, "axis cannot be 0,0,0: it is a direction");
    }
    bool *patches = select_patches(mesh->topology, settings, WB_KEY_MOVING, error);
    return patches != NULL && wb_motion_add_rigid(motion, mesh, patches, &rigid, error);
}

void wb_boundary_notice_unused(const WbSettings *settings, const WbJob *job)
{
    if (!wb_settings_is_default(settings, WB_KEY_ROTATE) ||
        !wb_settings_is_default(settings, WB_KEY_TRANSLATE)) {
        wb_job_notice(job, "rotate and translate have no effect until moving names some patches");
    }
}

bool *wb_boundary_sliding(const WbMotion *motion, const WbTopology *topology, WbSettings *settings,
                          GError **error)
{
    if (!wb_settings_is_auto(settings, WB_KEY_SLIDING)) {
        return select_patches(topology, settings, WB_KEY_SLIDING, error);
    }
    /* Terrain may lift the ground by kilometres, which no fixed side could follow. */
    const WbGround *ground = motion->terrain.ground;
    bool *sliding = g_new0(bool, (size_t)topology->n_patches + 1);
    g_autoptr(GString) names = g_string_new(NULL);
    for (WbIndex p = 0; ground != NULL && p < topology->n_patches; p++) {
        sliding[p] = motion->rigid_patches == NULL || !motion->rigid_patches[p];
        if (sliding[p] && !ground->ground.patches[p] && !ground->top.patches[p] &&
            topology->patches[p].kind <= WB_PATCH_WALL) {
            g_string_append_printf(names, names->len > 0 ? ",%s" : "%s", topology->patches[p].name);
        }
    }
    wb_settings_set(settings, WB_KEY_SLIDING, names->len > 0 ? names->str : "none", NULL);
    return sliding;
}
