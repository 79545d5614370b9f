/* A method moves a mesh's interior to follow its boundary. To add one, write a file that defines a
 * WbMethod, and list it in method.c. */
#pragma once

#include "motion/motion.h"
#include "settings/settings.h"

typedef struct {
    WbMotion *motion;
    /* The method replaces each `auto` that it uses with the number that it chose. */
    WbSettings *settings;
} WbProblem;

typedef struct {
    const char *name; /* its value of the `method` key */

    /* Whatever depends on the mesh alone. Returns the state that the others are given, which may
     * also keep what one solve can lend the next. */
    void *(*prepare)(WbMesh *mesh, const WbJob *job, GError **error);

    /* Sets every point of `moved`. The answer must not depend on earlier solves, cancelled or not,
     * nor on the thread count. */
    bool (*solve)(void *state, const WbProblem *problem, WbVec *moved, const WbJob *job,
                  GError **error);

    /* Optional. Sets only the `wanted` points of `moved`, for an early picture. Returns false if
     * that would not be much quicker than a solve, or if it failed. */
    bool (*preview)(void *state, const WbProblem *problem, const WbIndexList *wanted, WbVec *moved,
                    const WbJob *job);

    void (*free)(void *state);
} WbMethod;

extern const WbMethod wb_topogrid;

/* NULL if there is none of that name. */
const WbMethod *wb_method_find(const char *name);
