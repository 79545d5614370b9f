#include "mesh/points.h"

WbPoints *wb_points_new(WbIndex count)
{
    WbVec *at = WB_NEW(WbVec, count);
    return at != NULL ? wb_points_new_take(at, count) : NULL;
}

WbPoints *wb_points_new_take(WbVec *at, WbIndex count)
{
    WbPoints *points = g_new(WbPoints, 1);
    *points = (WbPoints){.count = count, .at = at};
    g_atomic_ref_count_init(&points->references);
    return points;
}

WbPoints *wb_points_ref(WbPoints *points)
{
    if (points != NULL) {
        g_atomic_ref_count_inc(&points->references);
    }
    return points;
}

void wb_points_unref(WbPoints *points)
{
    if (points != NULL && g_atomic_ref_count_dec(&points->references)) {
        g_free(points->at);
        g_free(points);
    }
}

bool wb_points_is_shared(WbPoints *points)
{
    return !g_atomic_ref_count_compare(&points->references, 1);
}

WbBox wb_points_bounds(const WbPoints *points)
{
    WbBox bounds = wb_box_empty();
#pragma omp parallel
    {
        WbBox own = wb_box_empty();
#pragma omp for schedule(dynamic, 65536) nowait
        for (WbIndex i = 0; i < points->count; i++) {
            wb_box_include(&own, points->at[i]);
        }
#pragma omp critical
        bounds = wb_box_union(bounds, own);
    }
    return bounds;
}

void wb_points_velocities(const WbPoints *before, const WbPoints *after, double interval,
                          WbVec *velocities)
{
    for (WbIndex i = 0; i < after->count; i++) {
        velocities[i] =
            wb_scale(wb_sub(after->at[i], before->at[i]), interval > 0 ? 1 / interval : 0);
    }
}
