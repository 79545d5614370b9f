/* Replaces `auto` among the keys of a motion through time: by what the case says, else by a
 * default. */
#pragma once

#include "motion/case/moving-case.h"
#include "settings/settings.h"

/* The method and those of its keys that the case gives. `moving` may be NULL. */
bool wb_plan_method(WbSettings *settings, const WbMovingCase *moving, const WbJob *job,
                    GError **error);

/* The span of time. `script` may be NULL, and otherwise lends the times of its boundary data. */
bool wb_plan_clock(WbSettings *settings, const WbMovingCase *moving, const WbScript *script,
                   WbClock *clock, GError **error);

/* The keys that depend on what the boundary does. */
bool wb_plan_details(WbSettings *settings, const WbScript *script, WbClock clock, const WbJob *job,
                     GError **error);
