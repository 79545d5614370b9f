/* From the motion's keys to what each patch does. */
#pragma once

#include "motion/case/script.h"
#include "motion/motion.h"
#include "settings/settings.h"

/* Adds the rigid motion of the `moving` patches. */
bool wb_boundary_add_rigid(WbMotion *motion, const WbMesh *mesh, const WbSettings *settings,
                           GError **error);

/* Says so if a rigid motion is given with no patch to move. */
void wb_boundary_notice_unused(const WbSettings *settings, const WbJob *job);

/* A flag for each patch that a key names, to free with g_free. */
bool *wb_boundary_select(const WbTopology *topology, const WbSettings *settings, WbKey key,
                         GError **error);

/* Whether the terrain moves only some of a patch's faces. Its role is then that of the rest. */
bool wb_boundary_is_mixed(const WbMotion *motion, const WbTopology *topology, WbIndex patch);

/* Each patch's role by the terrain, `moving`, `sliding` and `free`, to free with g_free. Sets an
 * `auto` for `sliding` to the names that it stands for. */
WbRole *wb_boundary_roles(const WbMotion *motion, const WbTopology *topology, WbSettings *settings,
                          GError **error);

/* The patches that are moved, but for the terrain's top, as a diffusivity lists them. `script` may
 * be NULL. */
char *wb_boundary_driven_names(const WbTopology *topology, const WbMotion *motion,
                               const WbScript *script);

/* The patch that `boundaryData` is named after. */
char *wb_boundary_data_name(const WbSettings *settings);
