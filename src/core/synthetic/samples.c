/* Rectangles of square cells, some with fields whose exact values are known everywhere. */
#include "synthetic/generator.h"

static bool draw_rectangle(WbSketch *sketch, double length, int columns, int rows)
{
    g_autofree double *lines = g_new(double, (size_t)columns + 1);
    for (int i = 0; i <= columns; i++) {
        lines[i] = length * i / columns;
    }
    wb_sketch_grid(
        sketch,
        &(WbSketchGrid){.x = lines, .y = lines, .cells = {columns, rows}, .bottom = "bottom"});
    return true;
}

static bool draw_channel(WbSketch *sketch, const WbSettings *settings, GError **error)
{
    return draw_rectangle(sketch, 4, 80, 24);
}

static bool draw_square(WbSketch *sketch, const WbSettings *settings, GError **error)
{
    return draw_rectangle(sketch, 1, 16, 16);
}

static bool draw_lake(WbSketch *sketch, const WbSettings *settings, GError **error)
{
    return draw_rectangle(sketch, 100, 24, 18);
}

static bool draw_artery(WbSketch *sketch, const WbSettings *settings, GError **error)
{
    return draw_rectangle(sketch, 0.1, 24, 4);
}

static double wave(WbVec place)
{
    return sin(2 * G_PI * place.x) * cos(G_PI * place.y);
}

static void fill_square(WbVec centre, double *values)
{
    values[0] = wave(centre);
}

static void derive_square(WbVec centre, double *values)
{
    values[1] = fabs(values[0] - wave(centre));
}

/* Water stands at level 0 in a bumpy bowl, whose rim is dry. */
static void fill_lake(WbVec centre, double *values)
{
    const double x = centre.x / 50 - 1;
    const double y = centre.y / 37.5 - 1;
    values[1] = 4 * (x * x + y * y) - 3.5 + 0.9 * sin(11 * x + 3 * y) * cos(7 * y);
    values[0] = wb_max(0, -values[1]);
}

static void derive_lake(WbVec centre, double *values)
{
    values[2] = values[0] > 0 ? values[0] + values[1] : 0;
}

/* At rest with a stiffness of 1, an artery with a narrowing and a bulge. */
static void fill_artery(WbVec centre, double *values)
{
    const double narrowing = (centre.x - 0.035) / 0.006;
    const double bulge = (centre.x - 0.065) / 0.008;
    const double radius =
        0.004 * (1 - 0.5 * exp(-narrowing * narrowing) + 0.6 * exp(-bulge * bulge));
    values[0] = G_PI * radius * radius;
    values[1] = sqrt(values[0]);
}

static void derive_artery(WbVec centre, double *values)
{
    values[2] = sqrt(wb_max(0, values[0])) - values[1];
}

const WbGenerator wb_channel_generator = {.name = "channel", .draw = draw_channel};
const WbGenerator wb_square_generator = {.name = "square",
                                         .draw = draw_square,
                                         .fields = {"wave", "error"},
                                         .fill = fill_square,
                                         .derive = derive_square};
const WbGenerator wb_lake_generator = {.name = "lake",
                                       .draw = draw_lake,
                                       .fields = {"h", "zb", "eta"},
                                       .fill = fill_lake,
                                       .derive = derive_lake};
const WbGenerator wb_artery_generator = {.name = "artery",
                                         .draw = draw_artery,
                                         .fields = {"a", "zb", "eta"},
                                         .fill = fill_artery,
                                         .derive = derive_artery};
