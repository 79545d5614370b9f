/* Carries a mesh's fields across a change of level. */
#pragma once

#include "levels/step.h"
#include "settings/settings.h"

/* What the transfers have to report, summed over the steps. */
typedef struct {
    WbIndex n_cells; /* that got new values */
} WbTransferTally;

/* Gives the new mesh each field of the old but cellLevel and pointLevel. */
bool wb_transfer_fields(const WbLevelStep *step, const WbSettings *settings, WbTransferTally *tally,
                        const WbJob *job, GError **error);
