/* North-up elevation files, written and sampled without the core's terrain code. */
#pragma once

#include "numerics/vector.h"

#include <glib.h>

typedef struct {
    int width, height;
    double transform[6]; /* GDAL's */
    double *elevations;
} WbTestTerrain;

/* Writes a GeoTIFF of uneven hills over the x and y of `area` and a little beyond. They lie
 * between its lowest and highest z. */
void wb_test_write_hills(const char *path, WbBox area);

WbTestTerrain *wb_test_terrain_load(const char *path);
void wb_test_terrain_free(WbTestTerrain *terrain);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(WbTestTerrain, wb_test_terrain_free)

/* Bilinear between the four surrounding pixel centres, which must exist. */
double wb_test_terrain_at(const WbTestTerrain *terrain, double x, double y);
