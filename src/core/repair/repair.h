/* Mends a mesh by moving the points near its bad cells. The result is never worse than the start:
 * it has no more invalid cells, and if the start was valid, no more non-orthogonality or skewness.
 * It does not depend on the thread count. */
#pragma once

#include "motion/motion.h"

typedef struct {
    WbMesh *mesh; /* its cells are the ideal shapes, unless it is invalid itself */
    /* [n_patches] Points slide on the typed and the sliding patches, where those are flat, and stay
     * on all others. */
    const WbRole *roles;
    const bool *frozen;          /* a flag for each point that stays besides; may be NULL */
    const WbTerrainFit *terrain; /* on which the ground's points may slide; may be NULL */
    const bool *walls;           /* [n_patches] whose first layer keeps its height; may be NULL */

    bool optimise;       /* after untangling */
    double stop_degrees; /* the non-orthogonality that is good enough */
    int most_rounds;

    /* Optional. Is lent all the points now and then. */
    void (*show)(const WbVec *points, void *data);
    void *show_data;
} WbRepairSpec;

/* From and into `points`. A mesh that cannot be mended is no failure: a notice says why. */
bool wb_repair(const WbRepairSpec *spec, WbVec *points, const WbJob *job, GError **error);
