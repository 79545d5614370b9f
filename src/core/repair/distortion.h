/* How far a region's cells are from their ideal shapes, with a barrier against folding any corner:
 * Garanzha, Kaporin, Kudryavtseva, Protais, Ray and Sokolov, "Foldover-free maps in 50 lines of
 * code" (2021). */
#pragma once

#include "repair/region.h"

typedef struct WbDistortion WbDistortion;

/* The ideal shapes are those of the mesh with `ideal` as its points; or with `regular`, regular
 * shapes of about their size. NULL if memory runs out. */
WbDistortion *wb_distortion_new(const WbRegion *region, const WbVec *ideal, bool regular);
void wb_distortion_free(WbDistortion *distortion);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(WbDistortion, wb_distortion_free)

/* The positive stand-in for a determinant. It nears the determinant, or 0, as `softness` nears 0.
 */
static inline double wb_softened(double determinant, double softness)
{
    const double root = sqrt(softness * softness + determinant * determinant);
    return determinant > 0 ? (determinant + root) / 2
                           : softness * softness / (2 * (root - determinant));
}

/* The energy at the region's `places`, times `weight`: 1 for each ideal cell, less `offset`. Adds
 * its gradient to `pulls`, and sets *least to the least determinant. */
double wb_distortion_add(const WbDistortion *distortion, double softness, double weight,
                         double offset, double *least);
