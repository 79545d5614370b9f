#include "terrain/volcano.h"

#include <stdint.h>

enum {
    PIXELS = 400
};
#define HALF_WIDTH 3000.0
#define RIM_RADIUS 430.0

static double lattice_value(int i, int j)
{
    uint32_t hash = (uint32_t)i * 0x9e3779b1U ^ (uint32_t)j * 0x85ebca77U;
    hash = (hash ^ hash >> 15) * 0x2c1b3c6dU;
    hash = (hash ^ hash >> 13) * 0x297a2d39U;
    return (hash >> 8) / 8388608.0 - 1;
}

static double smooth_step(double from, double to, double value)
{
    double t = wb_clamp((value - from) / (to - from), 0, 1);
    return t * t * (3 - 2 * t);
}

/* Smooth, between -1 and 1, with features about 1 across. */
static double noise(double x, double y)
{
    int i = (int)floor(x);
    int j = (int)floor(y);
    double u = smooth_step(0, 1, x - i);
    double v = smooth_step(0, 1, y - j);
    return (1 - v) * ((1 - u) * lattice_value(i, j) + u * lattice_value(i + 1, j)) +
           v * ((1 - u) * lattice_value(i, j + 1) + u * lattice_value(i + 1, j + 1));
}

static double elevation(double x, double y)
{
    double radius = hypot(x, y);
    /* Valleys wander instead of running straight down. */
    double angle = atan2(y, x) + 0.16 * noise(x / 800 + 7, y / 800 + 3);
    double cone = 1500 * exp(-hypot(radius, 260) / 1150);

    double rim = RIM_RADIUS * (1 + 0.08 * sin(2 * angle + 1));
    double crater = 430 * (1 - smooth_step(0.1 * rim, 1.1 * rim, radius));
    double breach = 60 * cos(angle + 2) * exp(-pow((radius - rim) / 260, 2));

    double flank = smooth_step(rim, 2.4 * rim, radius) * exp(-radius / 1500);
    double ridges = 150 * noise(2.1 * cos(angle) + 11, 2.1 * sin(angle) + 5);
    double gullies = 170 * (hypot(sin(7.5 * angle + 0.9 * sin(3 * angle)), 0.2) - 0.7);

    double side_cone = 170 * exp(-(pow(x - 1750, 2) + pow(y + 1450, 2)) / pow(330, 2));
    double hills = 26 * noise(x / 900, y / 900) + 7 * noise(x / 310 + 40, y / 310);
    return cone - crater - breach + flank * (ridges + gullies) + side_cone + hills;
}

WbDem *wb_volcano_new(void)
{
    const double pixel = 2 * HALF_WIDTH / PIXELS;
    const WbGrid grid = {PIXELS, PIXELS, wb_vec(-HALF_WIDTH, HALF_WIDTH, 0), wb_vec(pixel, 0, 0),
                         wb_vec(0, -pixel, 0)};
    WbDem *dem = wb_dem_new(&grid);
    if (dem == NULL) {
        return NULL;
    }
#pragma omp parallel for schedule(dynamic, 16)
    for (int row = 0; row < PIXELS; row++) {
        for (int column = 0; column < PIXELS; column++) {
            WbVec place = wb_grid_to_world(&grid, column + 0.5, row + 0.5);
            dem->elevations[row * PIXELS + column] = elevation(place.x, place.y);
        }
    }
    return dem;
}
