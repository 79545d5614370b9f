/* A synthetic volcano with a crater, ridges and gullies, for the example. */
#pragma once

#include "terrain/dem.h"

/* What the `dem` key is set to for it. */
#define WB_SYNTHETIC_VOLCANO "synthetic:volcano"

/* 6 km square, with the vent at (0, 0). The same every time. NULL if memory runs out. */
WbDem *wb_volcano_new(void);
