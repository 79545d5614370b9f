/* The cubic is Hermite's. Its slope at each data time is that of the parabola through that time and
 * its two neighbours, so it is C1, local, and exact for a quadratic at any spacing. */
#include "motion/data/time-blend.h"

#include <glib.h>
#include <math.h>

static bool is_at(const double *times, int count, int index, double time)
{
    double before = index > 0 ? times[index] - times[index - 1] : INFINITY;
    double after = index + 1 < count ? times[index + 1] - times[index] : INFINITY;
    double gap = count > 1 ? fmin(before, after) : 1;
    /* Summed time steps drift with the time's size, but that must not swallow a short interval. */
    return fabs(time - times[index]) <= 1e-9 * gap + fmin(1e-10 * fabs(time), 1e-3 * gap);
}

int wb_time_find(const double *times, int count, double time)
{
    int low = -1;
    for (int high = count; high - low > 1;) {
        int middle = low + (high - low) / 2;
        if (times[middle] <= time) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return low + 1 < count && is_at(times, count, low + 1, time) ? low + 1 : low;
}

/* Adds `factor` times the slope at data time `index`. */
static void add_slope(const double *times, int count, int index, double factor, WbTimeBlend *blend)
{
    int first = CLAMP(index - 1, 0, count - 3);
    for (int i = 0; i < 3; i++) {
        double own = times[first + i];
        double a = times[first + (i + 1) % 3];
        double b = times[first + (i + 2) % 3];
        blend->weights[first + i - blend->first] +=
            factor / (own - a) * ((times[index] - a) + (times[index] - b)) / (own - b);
    }
}

bool wb_time_blend(const double *times, int count, double time, bool cubic, WbTimeBlend *blend)
{
    int low = wb_time_find(times, count, time);
    if (low < 0) {
        return false;
    }
    if (low == count - 1 || is_at(times, count, low, time)) {
        *blend = (WbTimeBlend){.first = low, .count = 1, .weights = {1}};
        return true;
    }
    double span = times[low + 1] - times[low];
    double s = (time - times[low]) / span;
    if (!cubic || count == 2) {
        *blend = (WbTimeBlend){.first = low, .count = 2, .weights = {1 - s, s}};
        return true;
    }
    int first = MAX(low - 1, 0);
    *blend = (WbTimeBlend){.first = first, .count = MIN(low + 3, count) - first};
    double rise = s * s * (3 - 2 * s);
    blend->weights[low - first] = 1 - rise;
    blend->weights[low + 1 - first] = rise;
    add_slope(times, count, low, span * s * (1 - s) * (1 - s), blend);
    add_slope(times, count, low + 1, span * s * s * (s - 1), blend);
    return true;
}
