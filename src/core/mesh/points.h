/* A shared array of point coordinates, in metres. Once shared it is never changed. */
#pragma once

#include "base/memory.h"
#include "numerics/vector.h"

typedef struct {
    gatomicrefcount references;
    WbIndex count;
    WbVec *at; /* [count] */
} WbPoints;

/* The coordinates are left unset. Returns NULL if memory runs out. */
WbPoints *wb_points_new(WbIndex count);

/* Takes over `at`. */
WbPoints *wb_points_new_take(WbVec *at, WbIndex count);

/* As for every shared type in the core, ref and unref accept NULL and are safe on any thread. */
WbPoints *wb_points_ref(WbPoints *points);
void wb_points_unref(WbPoints *points);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(WbPoints, wb_points_unref)

/* False when the caller holds the only reference, and so may write again. */
bool wb_points_is_shared(WbPoints *points);

WbBox wb_points_bounds(const WbPoints *points);

/* Over an interval, which gives zero if it has no length. */
void wb_points_velocities(const WbPoints *before, const WbPoints *after, double interval,
                          WbVec *velocities);
