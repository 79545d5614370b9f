#include "levels/transfer.h"

bool wb_transfer_fields(const WbLevelStep *step, const WbSettings *settings, WbTransferTally *tally,
                        const WbJob *job, GError **error)
{
    return true;
}
