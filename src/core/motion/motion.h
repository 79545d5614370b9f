/* Boundary motion: what a method is asked to follow. Immutable once shared. */
#pragma once

#include "terrain/dem.h"
#include "terrain/ground.h"

/* What terrain asks of a mesh with flat ground. Rises are in metres above the flat ground. */
typedef struct {
    WbGround *ground;
    WbDem *dem;
    WbVec vent;          /* added to mesh coordinates to give the elevation model's */
    double top_rise;     /* of the top */
    double *column_rise; /* [columns] of the ground at each column's (x, y) */
    double *column_area; /* [columns] the size of the ground faces near it */
} WbTerrainFit;

typedef struct {
    WbIndexList points;   /* those whose motion is prescribed; every other is free */
    WbVec *displacements; /* [points.count] */
    WbTerrainFit terrain; /* `ground` is NULL for any other motion */
} WbMotion;

WbMotion *wb_motion_new(void);
WB_DECLARE_SHARED(WbMotion, wb_motion)
