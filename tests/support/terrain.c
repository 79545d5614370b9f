#include "support/terrain.h"

#include <gdal.h>

enum {
    SIDE = 90,
    MARGIN = 3
};

/* From 0 to 1, with no symmetry that could hide a swapped or flipped axis. */
static double hills(double u, double v)
{
    double peak = exp(-18 * ((u - 0.4) * (u - 0.4) + (v - 0.55) * (v - 0.55)));
    double ridges = (1 + sin(19 * u + 5 * v) * cos(13 * v - 2 * u)) / 2;
    return 0.7 * peak + 0.15 * ridges + 0.15 * u;
}

void wb_test_write_hills(const char *path, WbBox area)
{
    const WbVec size = wb_box_size(area);
    const WbVec pixel = wb_scale(size, 1.0 / (SIDE - 2 * MARGIN));
    double transform[] = {area.low.x - MARGIN * pixel.x,  pixel.x, 0,
                          area.high.y + MARGIN * pixel.y, 0,       -pixel.y};
    double elevations[SIDE][SIDE];
    for (int row = 0; row < SIDE; row++) {
        for (int column = 0; column < SIDE; column++) {
            elevations[row][column] =
                area.low.z + size.z * hills((double)column / SIDE, (double)row / SIDE);
        }
    }
    GDALAllRegister();
    GDALDatasetH file =
        GDALCreate(GDALGetDriverByName("GTiff"), path, SIDE, SIDE, 1, GDT_Float64, NULL);
    g_assert_nonnull(file);
    g_assert_cmpint(GDALSetGeoTransform(file, transform), ==, CE_None);
    g_assert_cmpint(GDALRasterIO(GDALGetRasterBand(file, 1), GF_Write, 0, 0, SIDE, SIDE, elevations,
                                 SIDE, SIDE, GDT_Float64, 0, 0),
                    ==, CE_None);
    GDALClose(file);
}

WbTestTerrain *wb_test_terrain_load(const char *path)
{
    GDALAllRegister();
    GDALDatasetH file = GDALOpen(path, GA_ReadOnly);
    g_assert_nonnull(file);
    const int width = GDALGetRasterXSize(file);
    const int height = GDALGetRasterYSize(file);
    WbTestTerrain *terrain = g_new(WbTestTerrain, 1);
    *terrain =
        (WbTestTerrain){width, height, .elevations = g_new(double, (size_t)width *(size_t)height)};
    g_assert_cmpint(GDALGetGeoTransform(file, terrain->transform), ==, CE_None);
    g_assert_cmpint(GDALRasterIO(GDALGetRasterBand(file, 1), GF_Read, 0, 0, width, height,
                                 terrain->elevations, width, height, GDT_Float64, 0, 0),
                    ==, CE_None);
    GDALClose(file);
    return terrain;
}

void wb_test_terrain_free(WbTestTerrain *terrain)
{
    g_free(terrain->elevations);
    g_free(terrain);
}

double wb_test_terrain_at(const WbTestTerrain *terrain, double x, double y)
{
    double column = (x - terrain->transform[0]) / terrain->transform[1] - 0.5;
    double row = (y - terrain->transform[3]) / terrain->transform[5] - 0.5;
    g_assert_true(column >= 0 && column < terrain->width - 1);
    g_assert_true(row >= 0 && row < terrain->height - 1);
    double u = column - floor(column);
    double v = row - floor(row);
    const double *upper = &terrain->elevations[(int)row * terrain->width + (int)column];
    const double *lower = upper + terrain->width;
    return (1 - u) * (1 - v) * upper[0] + u * (1 - v) * upper[1] + (1 - u) * v * lower[0] +
           u * v * lower[1];
}
