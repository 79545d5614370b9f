#include "base/memory.h"
#include "base/number.h"
#include "terrain/raster.h"

#include <gdal.h>
#include <gdal_alg.h>

typedef struct {
    int column, row, width, height;
} Window;

static Window window_around(const WbGrid *grid, WbBox area)
{
    const double margin = 2;
    WbBox pixels = wb_box_empty();
    for (int corner = 0; corner < 4; corner++) {
        WbVec place =
            wb_vec(corner & 1 ? area.high.x : area.low.x, corner & 2 ? area.high.y : area.low.y, 0);
        wb_box_include(&pixels, wb_grid_to_pixel(grid, place));
    }
    Window window = {.column = (int)wb_clamp(pixels.low.x - margin, 0, grid->width - 1),
                     .row = (int)wb_clamp(pixels.low.y - margin, 0, grid->height - 1)};
    window.width = (int)wb_clamp(pixels.high.x + margin + 1, 1, grid->width) - window.column;
    window.height = (int)wb_clamp(pixels.high.y + margin + 1, 1, grid->height) - window.row;
    return window;
}

static WbGrid grid_of_window(const WbGrid *whole, Window window, int most_pixels)
{
    double shrink = wb_max(1, sqrt((double)window.width * window.height / most_pixels));
    WbGrid grid = {.width = (int)wb_max(1, window.width / shrink),
                   .height = (int)wb_max(1, window.height / shrink),
                   .origin = wb_grid_to_world(whole, window.column, window.row)};
    grid.column_step = wb_scale(whole->column_step, (double)window.width / grid.width);
    grid.row_step = wb_scale(whole->row_step, (double)window.height / grid.height);
    return grid;
}

static int keep_going(double fraction, const char *message, void *job)
{
    wb_job_progress(job, "Reading the terrain", fraction);
    return !wb_job_is_cancelled(job);
}

static bool fail_gdal(const WbRaster *raster, const WbJob *job, GError **error)
{
    return wb_job_check(job, error) &&
           WB_FAIL(error, WB_ERROR_INPUT, "%s: the file is damaged or cut short (%s)", raster->path,
                   CPLGetLastErrorMsg());
}

/* Leaves voids as NaN, and counts them. */
static bool read_pixels(const WbRaster *raster, Window window, WbDem *dem, int64_t *n_voids,
                        const WbJob *job, GError **error)
{
    const WbGrid *grid = &dem->grid;
    const int64_t count = (int64_t)grid->width * grid->height;
    g_autofree guint8 *valid = WB_NEW(guint8, count);
    if (valid == NULL) {
        return WB_FAIL_MEMORY(error);
    }
    GDALRasterBandH band = GDALGetRasterBand(raster->dataset, raster->band);
    GDALRasterIOExtraArg extra;
    INIT_RASTERIO_EXTRA_ARG(extra);
    extra.eResampleAlg = GRIORA_Average;
    extra.pfnProgress = keep_going;
    extra.pProgressData = (void *)job;
    if (GDALRasterIOEx(band, GF_Read, window.column, window.row, window.width, window.height,
                       dem->elevations, grid->width, grid->height, GDT_Float64, 0, 0,
                       &extra) != CE_None ||
        GDALRasterIOEx(GDALGetMaskBand(band), GF_Read, window.column, window.row, window.width,
                       window.height, valid, grid->width, grid->height, GDT_Byte, 0, 0,
                       &extra) != CE_None) {
        return fail_gdal(raster, job, error);
    }
    for (int64_t i = 0; i < count; i++) {
        double metres = raster->scale * dem->elevations[i] + raster->offset;
        bool known = valid[i] != 0 && isfinite(metres);
        dem->elevations[i] = known ? metres : NAN;
        *n_voids += !known;
    }
    return true;
}

static bool fill_voids(const WbRaster *raster, WbDem *dem, const WbJob *job, GError **error)
{
    const int width = dem->grid.width;
    const int height = dem->grid.height;
    g_autofree double *row = WB_NEW(double, width);
    GDALDatasetH copy =
        GDALCreate(GDALGetDriverByName("MEM"), "", width, height, 1, GDT_Float32, NULL);
    GDALRasterBandH band = copy != NULL && row != NULL ? GDALGetRasterBand(copy, 1) : NULL;
    const char *options[] = {"TEMP_FILE_DRIVER=MEM", NULL};
    bool filled =
        band != NULL && GDALSetRasterNoDataValue(band, NAN) == CE_None &&
        GDALRasterIO(band, GF_Write, 0, 0, width, height, dem->elevations, width, height,
                     GDT_Float64, 0, 0) == CE_None &&
        GDALFillNodata(band, NULL, 0, 0, 0, (char **)options, keep_going, (void *)job) == CE_None;
    /* GDAL fills in single precision, so only the voids are taken back. */
    for (int r = 0; filled && r < height; r++) {
        double *own = &dem->elevations[(size_t)r * (size_t)width];
        filled = GDALRasterIO(band, GF_Read, 0, r, width, 1, row, width, 1, GDT_Float64, 0, 0) ==
                 CE_None;
        for (int c = 0; filled && c < width; c++) {
            own[c] = isnan(own[c]) ? row[c] : own[c];
            filled = isfinite(own[c]);
        }
    }
    g_clear_pointer(&copy, GDALClose);
    return filled || (wb_job_check(job, error) &&
                      WB_FAIL(error, WB_ERROR_INPUT, "%s: its no-data pixels could not be filled",
                              raster->path));
}

static bool read_window(const WbRaster *raster, Window window, WbDem *dem, const WbJob *job,
                        GError **error)
{
    const int64_t count = (int64_t)dem->grid.width * dem->grid.height;
    int64_t n_voids = 0;
    if (!read_pixels(raster, window, dem, &n_voids, job, error)) {
        return false;
    }
    if (n_voids == count) {
        return WB_FAIL(error, WB_ERROR_INPUT, "%s: there is nothing but no-data under the mesh",
                       raster->path);
    }
    if (n_voids > 0) {
        if (!fill_voids(raster, dem, job, error)) {
            return false;
        }
        wb_job_notice(job, "filled %s no-data pixel%s", wb_grouped(n_voids).text,
                      n_voids == 1 ? "" : "s");
    }
    dem->low = INFINITY;
    dem->high = -INFINITY;
    for (int64_t i = 0; i < count; i++) {
        dem->low = wb_min(dem->low, dem->elevations[i]);
        dem->high = wb_max(dem->high, dem->elevations[i]);
    }
    return true;
}

WbDem *wb_raster_read(WbRaster *raster, WbBox area, int most_pixels, const WbJob *job,
                      GError **error)
{
    Window window = window_around(&raster->grid, area);
    WbGrid grid = grid_of_window(&raster->grid, window, most_pixels);
    g_autoptr(WbDem) dem = wb_dem_new(&grid);
    if (dem == NULL) {
        (void)WB_FAIL_MEMORY(error);
        return NULL;
    }
    if (grid.width < window.width) {
        wb_job_notice(job, "averaged the %d x %d pixels under the mesh down to %d x %d",
                      window.width, window.height, grid.width, grid.height);
    }
    CPLPushErrorHandler(CPLQuietErrorHandler);
    bool read = read_window(raster, window, dem, job, error);
    CPLPopErrorHandler();
    return read ? g_steal_pointer(&dem) : NULL;
}
