#include "motion/motion.h"

WbMotion *wb_motion_new(void)
{
    return g_atomic_rc_box_new0(WbMotion);
}

static void motion_clear(WbMotion *motion)
{
    wb_index_list_clear(&motion->points);
    g_free(motion->displacements);
    wb_ground_unref(motion->terrain.ground);
    wb_dem_unref(motion->terrain.dem);
    g_free(motion->terrain.column_rise);
    g_free(motion->terrain.column_area);
}

WB_DEFINE_SHARED(WbMotion, wb_motion, motion_clear)
