#include "terrain/raster.h"
#include "terrain/volcano.h"

#include <errno.h>
#include <gdal.h>
#include <gdal_utils.h>
#include <ogr_srs_api.h>
#include <unistd.h>

static void *start_gdal(void *unused)
{
    GDALAllRegister();
    return NULL;
}

static bool open_volcano(WbRaster *raster, GError **error)
{
    g_autoptr(WbDem) dem = wb_volcano_new();
    if (dem == NULL) {
        return WB_FAIL_MEMORY(error);
    }
    const WbGrid *grid = &dem->grid;
    double transform[] = {grid->origin.x,  grid->column_step.x, 0, grid->origin.y, 0,
                          grid->row_step.y};
    raster->dataset =
        GDALCreate(GDALGetDriverByName("MEM"), "", grid->width, grid->height, 1, GDT_Float64, NULL);
    return (raster->dataset != NULL && GDALSetGeoTransform(raster->dataset, transform) == CE_None &&
            GDALRasterIO(GDALGetRasterBand(raster->dataset, 1), GF_Write, 0, 0, grid->width,
                         grid->height, dem->elevations, grid->width, grid->height, GDT_Float64, 0,
                         0) == CE_None) ||
           WB_FAIL_MEMORY(error);
}

static bool open_file(WbRaster *raster, GError **error)
{
    if (access(raster->path, R_OK) != 0) {
        return WB_FAIL(error, WB_ERROR_INPUT, "%s: %s", raster->path, g_strerror(errno));
    }
    /* An absolute path cannot be mistaken for a URL or for one of GDAL's connection strings. */
    g_autofree char *absolute = g_canonicalize_filename(raster->path, NULL);
    raster->dataset = GDALOpenEx(absolute, GDAL_OF_RASTER | GDAL_OF_READONLY, NULL, NULL, NULL);
    if (raster->dataset == NULL) {
        const char *cause = CPLGetLastErrorMsg();
        return WB_FAIL(error, WB_ERROR_INPUT, "%s: this cannot be read as an elevation model (%s)",
                       raster->path, *cause != '\0' ? cause : "GDAL knows no such format");
    }
    return true;
}

static bool read_band(WbRaster *raster, GError **error)
{
    int n_bands = GDALGetRasterCount(raster->dataset);
    if (raster->band > n_bands) {
        return WB_FAIL(error, WB_ERROR_INPUT, "%s: demBand is %d, but the file has %d",
                       raster->path, raster->band, n_bands);
    }
    GDALRasterBandH band = GDALGetRasterBand(raster->dataset, raster->band);
    raster->scale = GDALGetRasterScale(band, NULL);
    raster->offset = GDALGetRasterOffset(band, NULL);
    return true;
}

static char *local_utm_zone(GDALDatasetH dataset)
{
    double transform[6];
    double longitude;
    double latitude;
    GDALGetGeoTransform(dataset, transform);
    GDALApplyGeoTransform(transform, GDALGetRasterXSize(dataset) / 2.0,
                          GDALGetRasterYSize(dataset) / 2.0, &longitude, &latitude);
    int zone = (int)wb_clamp((remainder(longitude, 360) + 180) / 6, 0, 59) + 1;
    return g_strdup_printf("EPSG:%d", (latitude >= 0 ? 32600 : 32700) + zone);
}

static bool reproject(WbRaster *raster, const char *crs, const WbJob *job, GError **error)
{
    const char *arguments[] = {"-of", "VRT",     "-t_srs",     crs,   "-r", "bilinear",
                               "-ot", "Float64", "-dstnodata", "nan", NULL};
    GDALWarpAppOptions *options = GDALWarpAppOptionsNew((char **)arguments, NULL);
    raster->source = raster->dataset;
    raster->dataset = options ? GDALWarp("", NULL, 1, &raster->source, options, NULL) : NULL;
    GDALWarpAppOptionsFree(options);
    if (raster->dataset == NULL) {
        return WB_FAIL(error, WB_ERROR_INPUT, "%s: it cannot be reprojected to %s (%s)",
                       raster->path, crs, CPLGetLastErrorMsg());
    }
    wb_job_notice(job, "reprojected the elevation model to %s (%s)",
                  OSRGetName(GDALGetSpatialRef(raster->dataset)), crs);
    return true;
}

static bool place(WbRaster *raster, const char *crs, const WbJob *job, GError **error)
{
    OGRSpatialReferenceH system = GDALGetSpatialRef(raster->dataset);
    g_autofree char *target = g_strdup(crs);
    if (target == NULL && system != NULL && OSRIsGeographic(system)) {
        target = local_utm_zone(raster->dataset);
    }
    if (target != NULL && !reproject(raster, target, job, error)) {
        return false;
    }
    system = GDALGetSpatialRef(raster->dataset);
    if (system == NULL && !g_str_equal(raster->path, WB_SYNTHETIC_VOLCANO)) {
        wb_job_notice(job, "the elevation model has no coordinate system: read as metres");
    }
    double unit = system != NULL ? OSRGetLinearUnits(system, NULL) : 1;
    double transform[6];
    GDALGetGeoTransform(raster->dataset, transform);
    raster->grid = (WbGrid){
        .width = GDALGetRasterXSize(raster->dataset),
        .height = GDALGetRasterYSize(raster->dataset),
        .origin = wb_scale(wb_vec(transform[0], transform[3], 0), unit),
        .column_step = wb_scale(wb_vec(transform[1], transform[4], 0), unit),
        .row_step = wb_scale(wb_vec(transform[2], transform[5], 0), unit),
    };
    return (isnormal(wb_cross(raster->grid.column_step, raster->grid.row_step).z) &&
            isfinite(wb_length(raster->grid.origin))) ||
           WB_FAIL(error, WB_ERROR_INPUT, "%s: its pixels have no size or no place", raster->path);
}

WbRaster *wb_raster_open(const WbRasterSpec *spec, const WbJob *job, GError **error)
{
    static GOnce once = G_ONCE_INIT;
    wb_job_progress(job, "Reading the terrain", 0);
    g_autoptr(WbRaster) raster = g_new0(WbRaster, 1);
    raster->path = g_strdup(spec->path);
    raster->band = spec->band;
    CPLPushErrorHandler(CPLQuietErrorHandler);
    g_once(&once, start_gdal, NULL);
    CPLErrorReset();
    bool opened = (g_str_equal(spec->path, WB_SYNTHETIC_VOLCANO) ? open_volcano(raster, error)
                                                                 : open_file(raster, error)) &&
                  read_band(raster, error) && place(raster, spec->crs, job, error);
    CPLPopErrorHandler();
    return opened ? g_steal_pointer(&raster) : NULL;
}

void wb_raster_free(WbRaster *raster)
{
    if (raster != NULL) {
        CPLPushErrorHandler(CPLQuietErrorHandler);
        g_clear_pointer(&raster->dataset, GDALClose);
        g_clear_pointer(&raster->source, GDALClose);
        CPLPopErrorHandler();
        g_free(raster->path);
        g_free(raster);
    }
}
