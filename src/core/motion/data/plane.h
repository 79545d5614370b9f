/* The plane that fits a set of points best, in the sense of least squares. */
#pragma once

#include "mesh/points.h"

typedef struct {
    WbVec origin;  /* the first point */
    double unit;   /* the distance from it to the farthest, or 1 if that is 0 */
    WbVec axes[3]; /* orthonormal; the last is the normal. Points on a line lie along the first. */
} WbDataPlane;

WbDataPlane wb_data_plane_fit(const WbPoints *points);

/* A point along the plane's axes, in its unit. */
WbVec wb_data_plane_place(const WbDataPlane *plane, WbVec point);
