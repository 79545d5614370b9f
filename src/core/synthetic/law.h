/* A wall's motion as a formula, and that formula written out as boundary data. */
#pragma once

#include "base/error.h"
#include "numerics/vector.h"

typedef struct WbLaw WbLaw;

struct WbLaw {
    WbVec (*displacement)(const WbLaw *law, WbVec place, double time); /* also off the wall */
    double numbers[6];                                                 /* for those functions */
    double end;
    int n_intervals;

    WbBox box; /* of the lattice */
    int nodes[3];

    WbVec (*sample)(const WbLaw *law, int i); /* a scattered point on the wall */
    int n_samples;
    bool flat; /* each of those stands at the bottom and at the top of the box */
};

/* Into an existing folder. */
bool wb_law_write(const WbLaw *law, bool structured, const char *folder, GError **error);
