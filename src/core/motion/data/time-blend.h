/* Interpolation in time, as weights on the data times. `times` holds `count` >= 1, ascending. */
#pragma once

#include <stdbool.h>

enum {
    WB_MOST_BLENDED = 4
};

typedef struct {
    int first, count; /* a run of data times */
    double weights[WB_MOST_BLENDED];
} WbTimeBlend;

/* The last data time at or before `time`, allowing for round-off, or -1. */
int wb_time_find(const double *times, int count, double time);

/* False before the first time. After the last, that one is held. */
bool wb_time_blend(const double *times, int count, double time, bool cubic, WbTimeBlend *blend);
