/* The `diffusivity` key, in OpenFOAM's spelling: "quadratic inverseDistance (walls)". */
#pragma once

#include "base/error.h"
#include "numerics/vector.h"

typedef enum {
    WB_DIFFUSIVITY_UNIFORM,
    WB_DIFFUSIVITY_INVERSE_DISTANCE,
    WB_DIFFUSIVITY_INVERSE_FACE_DISTANCE,
    WB_DIFFUSIVITY_INVERSE_POINT_DISTANCE,
    WB_DIFFUSIVITY_INVERSE_VOLUME,
    WB_DIFFUSIVITY_DIRECTIONAL,
    WB_DIFFUSIVITY_MOTION_DIRECTIONAL,
    WB_DIFFUSIVITY_FILE,
    /* These two wrap another. */
    WB_DIFFUSIVITY_QUADRATIC,
    WB_DIFFUSIVITY_EXPONENTIAL,
    WB_N_DIFFUSIVITIES,
} WbDiffusivityModel;

/* NULL-terminated. */
extern const char *const wb_diffusivity_names[WB_N_DIFFUSIVITIES + 1];

enum {
    WB_MOST_WRAPPERS = 4
};

typedef struct {
    int n_wrappers;
    double wrappers[WB_MOST_WRAPPERS]; /* the outermost first: an exponential's a, or NaN for
                                          quadratic */
    WbDiffusivityModel model;          /* the innermost */
    WbVec vector;                      /* of a directional model */
    char **names;                      /* its patches, or its file; may be NULL */
} WbDiffusivitySpec;

/* Fills a zeroed spec, which is to be cleared even after a failure. */
bool wb_diffusivity_spec_parse(WbDiffusivitySpec *spec, const char *text, GError **error);
void wb_diffusivity_spec_clear(WbDiffusivitySpec *spec);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(WbDiffusivitySpec, wb_diffusivity_spec_clear)

/* The innermost model's value, through the wrappers. */
static inline double wb_diffusivity_wrapped(const WbDiffusivitySpec *spec, double value)
{
    for (int w = spec->n_wrappers - 1; w >= 0; w--) {
        value = isnan(spec->wrappers[w]) ? value * value : exp(-spec->wrappers[w] / value);
    }
    return value;
}

/* A whole spelling of a model, to start from. `patches` has spaces between its names, and `width`
 * is the mesh's. */
char *wb_diffusivity_example(WbDiffusivityModel model, const char *patches, double width);
