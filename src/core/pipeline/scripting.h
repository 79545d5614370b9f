/* From a case and the keys to what each patch does through time. Of those that name one patch, the
 * later wins: the case, `fixed`, `conditions`, `sliding`, `free`, terrain, `moving`,
 * `boundaryData`. */
#pragma once

#include "motion/case/moving-case.h"
#include "settings/settings.h"

typedef struct {
    WbMesh *mesh;
    const WbMovingCase *moving; /* may be NULL */
    WbMotion *ramped;           /* the terrain and the rigid motion; it may have neither */
    const WbRole *roles;        /* as wb_boundary_roles gives them */
    const WbSettings *settings;
} WbScripting;

/* Its ramps are yet to be given their times, by wb_script_finish. */
WbScript *wb_scripting_run(const WbScripting *scripting, const WbJob *job, GError **error);
