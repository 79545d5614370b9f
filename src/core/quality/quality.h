/* A mesh's quality, with the definitions of OpenFOAM's checkMesh. Immutable once shared. */
#pragma once

#include "mesh/mesh.h"
#include "quality/measure.h"

typedef struct {
    double low, high; /* NaN if the measure applies to nothing */
    /* How many lie beyond the limit: faces for non-orthogonality and skewness, as checkMesh
     * counts, and otherwise cells. */
    WbIndex beyond;
} WbMeasureRange;

typedef struct {
    bool valid; /* every volume is positive, and every face pyramid the right way round */
    WbIndex negative_volumes;
    WbIndex wrong_pyramids;
    WbIndex invalid_cells; /* with either fault */
    WbMeasureRange ranges[WB_N_MEASURES];
    double mean_non_orthogonality; /* the angle of the mean cosine, in degrees */
    double total_volume;
    double ground_error_rms, ground_error_max; /* NaN without terrain */

    WbIndex n_cells;
    bool *invalid; /* [n_cells] */
    /* [n_cells] each, if asked for. A cell has the worst value of its faces, and NaN where a
     * measure does not apply. */
    float *cells[WB_N_MEASURES];
} WbQuality;

typedef struct {
    const WbMesh *mesh;
    const WbVec *points;
    const double *original_volumes; /* [n_cells] for the volume ratio; NULL makes it 1 */
    const bool *walls;              /* [n_patches] for the first layer; NULL means type `wall` */
    bool keep_cells;
} WbQualitySpec;

/* The result does not depend on the thread count. For a share of a mesh, the figures are the whole
 * mesh's, and the arrays are of the rank's own cells. */
WbQuality *wb_quality_new(const WbQualitySpec *spec, const WbJob *job, GError **error);
WB_DECLARE_SHARED(WbQuality, wb_quality)

/* Whether it is beyond a limit that a plain checkMesh tests: those of the first three measures. */
static inline bool wb_quality_has_warnings(const WbQuality *quality)
{
    return quality->ranges[WB_MEASURE_NON_ORTHOGONALITY].beyond > 0 ||
           quality->ranges[WB_MEASURE_SKEWNESS].beyond > 0 ||
           quality->ranges[WB_MEASURE_ASPECT_RATIO].beyond > 0;
}

/* The end of a measure's range that matters. */
static inline double wb_quality_worst(const WbQuality *quality, WbMeasure measure)
{
    return wb_measures[measure].high_is_bad ? quality->ranges[measure].high
                                            : quality->ranges[measure].low;
}
