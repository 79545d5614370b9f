/* Fits a box mesh to an elevation model, and saves it. */
#include <stdio.h>
#include <warpbench.h>

int main(int argc, char **argv)
{
    if (argc != 3) {
        (void)fputs("usage: fit-terrain DEM OUT\n", stderr);
        return WB_FAILED;
    }
    WbDeformer *deformer = wb_deformer_new();
    double angle = 0;
    const int done = wb_deformer_load(deformer, argv[1]) == WB_OK &&
                     wb_deformer_set(deformer, "cells", "32,32,16") == WB_OK &&
                     wb_deformer_deform(deformer) == WB_OK &&
                     wb_deformer_quality(deformer, "max_non_orthogonality", &angle) == WB_OK &&
                     wb_deformer_save(deformer, argv[2], 0) == WB_OK;
    if (done) {
        printf("Non-orthogonality is at most %.1f degrees.\n", angle);
    } else {
        (void)fprintf(stderr, "%s\n", wb_deformer_error(deformer));
    }
    wb_deformer_free(deformer);
    return done ? WB_OK : WB_FAILED;
}
