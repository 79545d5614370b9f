/* Conjugate gradients on the matrix of a multigrid hierarchy. */
#pragma once

#include "numerics/multigrid.h"

/* Sets `answer` so that the matrix times it is `load`, which is used up. It stops when the
 * estimated error is within `tolerance` everywhere, and adds to *iterations. Fails with
 * WB_ERROR_UNSOLVED after `most` of them. */
bool wb_conjugate_solve(WbMultigrid *multigrid, double *load, double *answer, double tolerance,
                        int most, int *iterations, const WbJob *job, GError **error);
