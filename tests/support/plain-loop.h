/* topogrid straight from its definition: every point visits every source, in double precision, on
 * one thread. It is the judge of the tests and the yardstick of the benchmark, so it takes nothing
 * from the core but a mesh's arrays and the values of keys. */
#pragma once

#include "mesh/mesh.h"
#include "settings/settings.h"
#include "support/terrain.h"

typedef struct {
    WbVec place;
    double area, dz;
} WbPlainSample;

typedef struct {
    WbTestTerrain *terrain;
    WbVec vent;
    double radius;
    bool exact, blend;
    double z0, z1;
    GArray *faces;   /* of WbPlainSample: the ground's face centres */
    GArray *sources; /* of WbPlainSample */
    double length, alpha, dz_top;
    double relief; /* the ground's highest dz less its lowest */
} WbPlainLoop;

/* The mesh's ground is its patch `ground` or `bottom`, and its top is `top`. Their faces must be
 * convex. */
WbPlainLoop *wb_plain_loop_new(const WbMesh *mesh, const WbSettings *settings);
void wb_plain_loop_free(WbPlainLoop *loop);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(WbPlainLoop, wb_plain_loop_free)

/* The sources' weighted mean alone. */
double wb_plain_loop_dz_3d(const WbPlainLoop *loop, WbVec point);

/* How far a point of the mesh rises. */
double wb_plain_loop_dz(const WbPlainLoop *loop, WbVec point);

/* The largest distance between `moved` and the loop's answer, as a share of the relief, over every
 * `stride`th point. NaN counts as infinite. */
double wb_plain_loop_error(const WbPlainLoop *loop, const WbPoints *original, const WbPoints *moved,
                           WbIndex stride);
