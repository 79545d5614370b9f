#include "settings/keys.h"

#include "base/number.h"

#include <string.h>

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

const char *const wb_key_group_labels[WB_N_GROUPS] = {"Mesh", "Terrain", "Method", "Output"};

const WbKeyInfo wb_keys[WB_N_KEYS] = {
    [WB_KEY_MESH] = {.name = "mesh",
                     .label = "Mesh file",
                     .help = "The mesh to deform. Without one, a box is made over the terrain.",
                     .form = "PATH",
                     .initial = "",
                     .type = WB_TYPE_PATH,
                     .group = WB_GROUP_MESH,
                     .stage = WB_STAGE_MESH_FILE},
    [WB_KEY_CELLS] = {.name = "cells",
                      .label = "Cells",
                      .help = "The box's cells along x, y and z.",
                      .form = "NX,NY,NZ",
                      .initial = "auto",
                      .least = 1,
                      .most = 100000,
                      .type = WB_TYPE_INTEGER,
                      .group = WB_GROUP_MESH,
                      .stage = WB_STAGE_MESH,
                      .applies = WB_APPLIES_TO_BOX,
                      .count = 3},
    [WB_KEY_HEIGHT] = {.name = "height",
                       .label = "Height",
                       .help = "The box's height before it is deformed.",
                       .unit = "m",
                       .form = "METRES",
                       .initial = "auto",
                       .least = 1e-9,
                       .most = 1e9,
                       .slider_least = 0.02,
                       .slider_most = 2,
                       .type = WB_TYPE_NUMBER,
                       .group = WB_GROUP_MESH,
                       .stage = WB_STAGE_MESH,
                       .applies = WB_APPLIES_TO_BOX,
                       .logarithmic = true,
                       .slider_scales = true},
    [WB_KEY_GRADING] = {.name = "grading",
                        .label = "Grading",
                        .help = "The top cell's height over the bottom cell's.",
                        .form = "RATIO",
                        .initial = "8",
                        .least = 1e-6,
                        .most = 1e6,
                        .slider_least = 1,
                        .slider_most = 200,
                        .type = WB_TYPE_NUMBER,
                        .group = WB_GROUP_MESH,
                        .stage = WB_STAGE_MESH,
                        .applies = WB_APPLIES_TO_BOX,
                        .logarithmic = true},
    [WB_KEY_EXTENT] =
        {.name = "extent",
         .label = "Extent",
         .help = "The box's south-west and north-east corners. Auto is the whole terrain.",
         .unit = "m",
         .form = "X0,Y0,X1,Y1",
         .initial = "auto",
         .least = -1e9,
         .most = 1e9,
         .type = WB_TYPE_NUMBER,
         .group = WB_GROUP_MESH,
         .stage = WB_STAGE_ELEVATIONS,
         .applies = WB_APPLIES_TO_BOX,
         .count = 4,
         .advanced = true},

    [WB_KEY_DEM] = {.name = "dem",
                    .label = "Elevation model",
                    .help =
                        "The terrain: a GeoTIFF or another raster, XYZ text, or an STL surface.",
                    .form = "PATH",
                    .initial = "",
                    .type = WB_TYPE_PATH,
                    .group = WB_GROUP_TERRAIN,
                    .stage = WB_STAGE_RASTER},
    [WB_KEY_INTERP_REL_RADIUS] = {.name = "interpRelRadius",
                                  .label = "Smoothing radius",
                                  .help = "Smooths the ground: 1 least, larger more.",
                                  .form = "RATIO",
                                  .initial = "4",
                                  .least = 1,
                                  .most = 1000,
                                  .slider_least = 1,
                                  .slider_most = 20,
                                  .type = WB_TYPE_NUMBER,
                                  .group = WB_GROUP_TERRAIN,
                                  .stage = WB_STAGE_MOTION,
                                  .applies = WB_APPLIES_TO_TERRAIN,
                                  .logarithmic = true},
    [WB_KEY_GROUND_SAMPLING] = {.name = "groundSampling",
                                .label = "Ground sampling",
                                .help = "idw smooths; exact lies on the terrain.",
                                .initial = "idw",
                                .choices = WORDS("idw", "exact"),
                                .type = WB_TYPE_CHOICE,
                                .group = WB_GROUP_TERRAIN,
                                .stage = WB_STAGE_MOTION,
                                .applies = WB_APPLIES_TO_TERRAIN},
    [WB_KEY_RAISE_TOP] = {.name = "raiseTop",
                          .label = "Raise the top",
                          .help = "Lifts the top as far as the highest ground rises.",
                          .initial = "true",
                          .type = WB_TYPE_SWITCH,
                          .group = WB_GROUP_TERRAIN,
                          .stage = WB_STAGE_MESH,
                          .applies = WB_APPLIES_TO_TERRAIN,
                          .advanced = true},
    [WB_KEY_X_VENT] = {.name = "xVent",
                       .label = "Easting of origin",
                       .help = "Where the mesh's x = 0 lies on the terrain.",
                       .unit = "m",
                       .form = "METRES",
                       .initial = "0",
                       .least = -1e9,
                       .most = 1e9,
                       .type = WB_TYPE_NUMBER,
                       .group = WB_GROUP_TERRAIN,
                       .stage = WB_STAGE_ELEVATIONS,
                       .applies = WB_APPLIES_TO_TERRAIN,
                       .advanced = true},
    [WB_KEY_Y_VENT] = {.name = "yVent",
                       .label = "Northing of origin",
                       .help = "Where the mesh's y = 0 lies on the terrain.",
                       .unit = "m",
                       .form = "METRES",
                       .initial = "0",
                       .least = -1e9,
                       .most = 1e9,
                       .type = WB_TYPE_NUMBER,
                       .group = WB_GROUP_TERRAIN,
                       .stage = WB_STAGE_ELEVATIONS,
                       .applies = WB_APPLIES_TO_TERRAIN,
                       .advanced = true},
    [WB_KEY_GROUND_PATCH] = {.name = "groundPatch",
                             .label = "Ground patches",
                             .help = "Auto finds the largest level that faces down.",
                             .form = "PATCHES",
                             .initial = "auto",
                             .type = WB_TYPE_PATCHES,
                             .group = WB_GROUP_TERRAIN,
                             .stage = WB_STAGE_MOTION,
                             .applies = WB_APPLIES_TO_TERRAIN_ON_FILE,
                             .advanced = true},
    [WB_KEY_TOP_PATCH] = {.name = "topPatch",
                          .label = "Top patches",
                          .help = "Auto finds the highest level that faces up.",
                          .form = "PATCHES",
                          .initial = "auto",
                          .type = WB_TYPE_PATCHES,
                          .group = WB_GROUP_TERRAIN,
                          .stage = WB_STAGE_MOTION,
                          .applies = WB_APPLIES_TO_TERRAIN_ON_FILE,
                          .advanced = true},
    [WB_KEY_DEM_BAND] = {.name = "demBand",
                         .label = "Band",
                         .help = "Which band or subdataset holds the elevations.",
                         .form = "N",
                         .initial = "1",
                         .least = 1,
                         .most = 65535,
                         .type = WB_TYPE_INTEGER,
                         .group = WB_GROUP_TERRAIN,
                         .stage = WB_STAGE_RASTER,
                         .applies = WB_APPLIES_TO_TERRAIN,
                         .advanced = true},
    [WB_KEY_DEM_CRS] =
        {.name = "demCrs",
         .label = "Reproject to",
         .help =
             "A coordinate system such as EPSG:32612. Auto turns degrees into the local UTM zone.",
         .form = "CRS",
         .initial = "auto",
         .type = WB_TYPE_TEXT,
         .group = WB_GROUP_TERRAIN,
         .stage = WB_STAGE_RASTER,
         .applies = WB_APPLIES_TO_TERRAIN,
         .advanced = true},

    [WB_KEY_METHOD] = {.name = "method",
                       .label = "Method",
                       .help =
                           "How the interior follows the boundary. Auto is topogrid for terrain.",
                       .initial = "auto",
                       .choices = WORDS("topogrid"),
                       .type = WB_TYPE_CHOICE,
                       .group = WB_GROUP_METHOD,
                       .stage = WB_STAGE_METHOD,
                       .applies = WB_APPLIES_TO_MOTION,
                       .advanced = true},
    [WB_KEY_L] = {.name = "L",
                  .label = "Length scale",
                  .help = "Length scale. Larger carries the ground's shape further up.",
                  .unit = "m",
                  .form = "METRES",
                  .initial = "auto",
                  .methods = WORDS("topogrid"),
                  .least = 1e-12,
                  .most = 1e12,
                  .slider_least = 0.01,
                  .slider_most = 10,
                  .type = WB_TYPE_NUMBER,
                  .group = WB_GROUP_METHOD,
                  .stage = WB_STAGE_METHOD,
                  .applies = WB_APPLIES_TO_MOTION,
                  .logarithmic = true,
                  .slider_scales = true},
    [WB_KEY_ALPHA] = {.name = "alpha",
                      .label = "Near-wall stiffness",
                      .help = "Stiffness. Within alpha times L of a boundary, cells move with it.",
                      .form = "RATIO",
                      .initial = "auto",
                      .methods = WORDS("topogrid"),
                      .least = 0,
                      .most = 1000,
                      .slider_least = 0,
                      .slider_most = 2,
                      .type = WB_TYPE_NUMBER,
                      .group = WB_GROUP_METHOD,
                      .stage = WB_STAGE_METHOD,
                      .applies = WB_APPLIES_TO_MOTION},
    [WB_KEY_BLEND] =
        {.name = "blend",
         .label = "Blend with the ground",
         .help = "Low points follow the ground below them. Off uses the 3-D average alone.",
         .initial = "true",
         .methods = WORDS("topogrid"),
         .type = WB_TYPE_SWITCH,
         .group = WB_GROUP_METHOD,
         .stage = WB_STAGE_METHOD,
         .applies = WB_APPLIES_TO_MOTION,
         .advanced = true},
    [WB_KEY_TOLERANCE] =
        {.name = "tolerance",
         .label = "Tolerance",
         .help =
             "The error allowed, as a share of the relief. 0 takes the exact sum, which is slow.",
         .form = "RATIO",
         .initial = "0.0001",
         .methods = WORDS("topogrid"),
         .least = 0,
         .most = 0.1,
         .type = WB_TYPE_NUMBER,
         .group = WB_GROUP_METHOD,
         .stage = WB_STAGE_METHOD,
         .applies = WB_APPLIES_TO_MOTION,
         .advanced = true},
    /* In the order of WbKernel. */
    [WB_KEY_KERNEL] = {.name = "kernel",
                       .label = "Instruction set",
                       .help = "Best is the widest that this processor has.",
                       .initial = "best",
                       .choices = WORDS("best", "portable", "avx2", "avx512"),
                       .methods = WORDS("topogrid"),
                       .type = WB_TYPE_CHOICE,
                       .group = WB_GROUP_METHOD,
                       .stage = WB_STAGE_METHOD,
                       .applies = WB_APPLIES_TO_MOTION,
                       .advanced = true},

    [WB_KEY_WRITE_FORMAT] = {.name = "writeFormat",
                             .label = "Encoding",
                             .help = "Auto is as the input, and binary for a new mesh.",
                             .initial = "auto",
                             .choices = WORDS("ascii", "binary"),
                             .type = WB_TYPE_CHOICE,
                             .group = WB_GROUP_OUTPUT,
                             .stage = WB_STAGE_OUTPUT},
    [WB_KEY_WRITE_COMPRESSION] = {.name = "writeCompression",
                                  .label = "Compress",
                                  .help = "Gzips the files of an OpenFOAM mesh.",
                                  .initial = "false",
                                  .type = WB_TYPE_SWITCH,
                                  .group = WB_GROUP_OUTPUT,
                                  .stage = WB_STAGE_OUTPUT},
    [WB_KEY_ALLOW_INVALID] = {.name = "allowInvalid",
                              .label = "Write invalid meshes",
                              .help = "Writes the mesh even if cells are inside out.",
                              .initial = "false",
                              .type = WB_TYPE_SWITCH,
                              .group = WB_GROUP_OUTPUT,
                              .stage = WB_STAGE_OUTPUT},
    [WB_KEY_THREADS] = {.name = "threads",
                        .label = "Threads",
                        .help = "0 uses every core. The result is the same for any number.",
                        .form = "N",
                        .initial = "0",
                        .least = 0,
                        .most = 1024,
                        .type = WB_TYPE_INTEGER,
                        .group = WB_GROUP_OUTPUT,
                        .stage = WB_STAGE_OUTPUT,
                        .advanced = true},
};

/* Levenshtein's, ignoring case, on the first 63 bytes. */
static int edit_distance(const char *a, const char *b)
{
    enum {
        LONGEST = 63
    };
    int row[LONGEST + 1] = {0};
    int length = (int)MIN(strlen(b), LONGEST);
    for (int j = 0; j <= length; j++) {
        row[j] = j;
    }
    for (int i = 0; a[i] != '\0' && i < LONGEST; i++) {
        int diagonal = row[0]++;
        for (int j = 1; j <= length; j++) {
            int replaced = diagonal + (g_ascii_tolower(a[i]) != g_ascii_tolower(b[j - 1]));
            diagonal = row[j];
            row[j] = MIN(replaced, MIN(row[j], row[j - 1]) + 1);
        }
    }
    return row[length];
}

bool wb_key_find(const char *name, WbKey *key, GError **error)
{
    g_autofree char *lower = g_ascii_strdown(name, -1);
    WbKey nearest = 0;
    int least = G_MAXINT;
    for (*key = 0; *key < WB_N_KEYS; (*key)++) {
        if (g_str_equal(wb_keys[*key].name, name)) {
            return true;
        }
        /* A part of a name, such as "radius", is as good a hint as a slip of one letter. */
        g_autofree char *known = g_ascii_strdown(wb_keys[*key].name, -1);
        int distance = edit_distance(name, known);
        distance = strlen(lower) > 3 && strstr(known, lower) != NULL ? MIN(distance, 1) : distance;
        if (distance < least) {
            least = distance;
            nearest = *key;
        }
    }
    return WB_FAIL(error, WB_ERROR_USAGE, "unknown key '%s'; did you mean '%s'?", name,
                   wb_keys[nearest].name);
}

char *wb_key_describe_values(WbKey key)
{
    const WbKeyInfo *info = &wb_keys[key];
    GString *text = g_string_new(NULL);
    if (info->type == WB_TYPE_NUMBER || info->type == WB_TYPE_INTEGER) {
        const char *noun = info->type == WB_TYPE_INTEGER ? "whole number" : "number";
        if (info->count > 1) {
            g_string_printf(text, "%s, %d %ss", info->form, info->count, noun);
        } else {
            g_string_printf(text, "a %s", noun);
        }
        g_string_append_printf(text, " from %s to %s", wb_rounded(info->least, 6).text,
                               wb_rounded(info->most, 6).text);
    } else if (info->type == WB_TYPE_CHOICE) {
        for (int i = 0; info->choices[i] != NULL; i++) {
            const char *separator = info->choices[i + 1] != NULL ? ", " : " or ";
            g_string_append_printf(text, "%s%s", i > 0 ? separator : "", info->choices[i]);
        }
    } else {
        static const char *const others[] = {[WB_TYPE_SWITCH] = "true or false",
                                             [WB_TYPE_PATH] = "a path",
                                             [WB_TYPE_PATCHES] = "patch names, groups or patterns",
                                             [WB_TYPE_TEXT] = "text"};
        g_string_append(text, others[info->type]);
    }
    g_string_append(text, wb_key_can_be_auto(key) ? ", or auto" : "");
    return g_string_free(text, FALSE);
}
