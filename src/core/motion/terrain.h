/* The boundary motion that lays a mesh's ground on an elevation model. */
#pragma once

#include "motion/motion.h"

typedef struct {
    const WbMesh *mesh;
    WbGround *ground;
    WbDem *dem;
    WbVec vent;
    double relative_radius; /* interpRelRadius */
    bool exact;             /* sample at the points, rather than average the faces' samples */
    bool raise_top;
} WbTerrainSpec;

/* Prescribes the ground's points, then the top's. */
WbMotion *wb_terrain_motion_new(const WbTerrainSpec *spec, const WbJob *job, GError **error);

/* How far a point lies above the elevation model. */
double wb_terrain_error_at(const WbTerrainFit *fit, WbVec point);

/* That distance over the ground's points, as a root mean square and at its largest. */
void wb_terrain_error(const WbTerrainFit *fit, const WbVec *points, double *rms, double *largest);
