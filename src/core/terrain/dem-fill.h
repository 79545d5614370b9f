/* Fills the voids of an elevation model that is not shared yet. */
#pragma once

#include "base/job.h"
#include "terrain/dem.h"

/* Replaces each NaN by a smooth blend of the known elevations, within their range. At least one
 * must be known. The time is linear in the pixels, however wide the holes are. */
bool wb_dem_fill(WbDem *dem, const WbJob *job, GError **error);
