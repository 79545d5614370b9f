/* Data on a regular lattice. Nodes are found by arithmetic, and never listed. */
#pragma once

#include "base/job.h"
#include "motion/data/sampling.h"

typedef struct {
    WbVec origin;
    WbVec axes[3];     /* orthonormal, in the direction of rising indices */
    double spacing[3]; /* above 0 */
    WbIndex counts[3];
    WbIndex n_nodes; /* node (i, j, k) has value i + counts[0] * (j + counts[1] * k) */
} WbLattice;

/* Reads a domainMatrixInfo file. */
bool wb_lattice_read(const char *path, WbLattice *lattice, const WbJob *job, GError **error);

/* A radius for inverse distance: a cell's diagonal, or infinity for a single node. */
double wb_lattice_radius(const WbLattice *lattice);

/* Sets *value, to zero outside a lattice that is not extended. False if no node is in range. */
bool wb_lattice_sample(const WbLattice *lattice, const WbSampling *sampling, const WbVec *values,
                       WbVec target, WbVec *value);

/* Every so many nodes along each axis, `most` at most. `places` and `kept` have room for that many.
 * Returns the count. */
WbIndex wb_lattice_thin(const WbLattice *lattice, const WbVec *values, WbIndex most, WbVec *places,
                        WbVec *kept);
