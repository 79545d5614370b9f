/* Linear interpolation on the Delaunay triangles of points, projected on the plane that fits them.
 * Points on a line are joined in order, and points that coincide share their mean. */
#pragma once

#include "base/job.h"
#include "mesh/points.h"

typedef struct WbPlanar WbPlanar;

/* `path` names the points in messages. */
WbPlanar *wb_planar_new(const WbPoints *points, const char *path, const WbJob *job, GError **error);
void wb_planar_free(WbPlanar *planar);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(WbPlanar, wb_planar_free)

/* Outside the hull: the value at the hull's nearest point if `extend`, else zero. Safe on any
 * thread. */
WbVec wb_planar_sample(const WbPlanar *planar, const WbVec *values, WbVec target, bool extend);
