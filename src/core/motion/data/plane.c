#include "motion/data/plane.h"

enum {
    N_SWEEPS = 12
};

static void rotate(WbVec *a, WbVec *b, double angle)
{
    WbVec turned = wb_add_scaled(wb_scale(*a, cos(angle)), *b, sin(angle));
    *b = wb_add_scaled(wb_scale(*b, cos(angle)), *a, -sin(angle));
    *a = turned;
}

/* a . M b */
static double form(const WbVec rows[3], WbVec a, WbVec b)
{
    return wb_dot(a, wb_vec(wb_dot(rows[0], b), wb_dot(rows[1], b), wb_dot(rows[2], b)));
}

/* Jacobi's method. Each rotation leaves the larger spread on the earlier axis. */
static void turn_to_principal_axes(const WbVec moments[3], WbVec axes[3])
{
    for (int step = 0; step < 3 * N_SWEEPS; step++) {
        WbVec *a = &axes[step % 3 == 2 ? 1 : 0];
        WbVec *b = &axes[step % 3 == 0 ? 1 : 2];
        rotate(a, b,
               atan2(2 * form(moments, *a, *b), form(moments, *a, *a) - form(moments, *b, *b)) / 2);
    }
}

/* In a square or a disc, round-off picks the principal axes. A far point gives a steady one. The
 * threshold is no simple fraction, so that no point of a regular grid lies on it. */
static void aim_at_far_point(WbDataPlane *plane, const WbPoints *points)
{
    for (WbIndex i = 0; i < points->count; i++) {
        WbVec place = wb_data_plane_place(plane, points->at[i]);
        if (hypot(place.x, place.y) > 1 / G_E) {
            rotate(&plane->axes[0], &plane->axes[1], atan2(place.y, place.x));
            break;
        }
    }
    /* Likewise for the side that the second axis points to. */
    double widest = 0;
    for (WbIndex i = 0; i < points->count; i++) {
        double across = wb_data_plane_place(plane, points->at[i]).y;
        widest = fabs(across) > G_E * fabs(widest) ? across : widest;
    }
    plane->axes[1] = wb_scale(plane->axes[1], widest < 0 ? -1 : 1);
}

WbDataPlane wb_data_plane_fit(const WbPoints *points)
{
    WbDataPlane plane = {.origin = points->at[0],
                         .axes = {wb_vec(1, 0, 0), wb_vec(0, 1, 0), wb_vec(0, 0, 1)}};
    double farthest = 0;
    WbVec mean = wb_vec(0, 0, 0);
    for (WbIndex i = 0; i < points->count; i++) {
        farthest = wb_max(farthest, wb_distance_squared(points->at[i], plane.origin));
        mean = wb_add_scaled(mean, wb_sub(points->at[i], plane.origin), 1.0 / points->count);
    }
    plane.unit = farthest > 0 ? sqrt(farthest) : 1;
    WbVec moments[3] = {0};
    for (WbIndex i = 0; i < points->count; i++) {
        WbVec arm = wb_scale(wb_sub(wb_sub(points->at[i], plane.origin), mean), 1 / plane.unit);
        for (int row = 0; row < 3; row++) {
            moments[row] = wb_add_scaled(moments[row], arm, arm.at[row]);
        }
    }
    turn_to_principal_axes(moments, plane.axes);
    aim_at_far_point(&plane, points);
    return plane;
}

WbVec wb_data_plane_place(const WbDataPlane *plane, WbVec point)
{
    WbVec arm = wb_scale(wb_sub(point, plane->origin), 1 / plane->unit);
    return wb_vec(wb_dot(arm, plane->axes[0]), wb_dot(arm, plane->axes[1]),
                  wb_dot(arm, plane->axes[2]));
}
