/* Scattered data points, made ready for one kind of interpolation. Any values can be put on them.
 */
#pragma once

#include "base/job.h"
#include "mesh/points.h"
#include "motion/data/sampling.h"

typedef struct WbScatter WbScatter;

/* Keeps a reference to `points`. `path` names them in messages. */
WbScatter *wb_scatter_new(WbPoints *points, const WbSampling *sampling, const char *path,
                          const WbJob *job, GError **error);
void wb_scatter_free(WbScatter *scatter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(WbScatter, wb_scatter_free)

/* Whether it was made from points with just these coordinates. */
bool wb_scatter_matches(const WbScatter *scatter, const WbPoints *points);

/* The radius of inverse distance, as given or as chosen. */
double wb_scatter_radius(const WbScatter *scatter);

/* False, with a zero *value, if no point is in range. Safe on any thread. */
bool wb_scatter_sample(const WbScatter *scatter, const WbVec *values, WbVec target, WbVec *value);
