#include "save.h"

#include "base/number.h"
#include "draw.h"
#include "io/staging.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <math.h>

enum {
    PNG,
    SVG,
    PDF,
    CSV
};
const char *const wb_chart_endings[] = {".png", ".svg", ".pdf", ".csv", NULL};

/* In points. A PNG has three pixels to each. */
enum {
    WIDTH = 480,
    HEIGHT = 300,
    MARGIN = 14,
    PNG_SCALE = 3
};

static void add_heading(GString *text, const char *first, const char *second)
{
    g_autoptr(GString) heading = g_string_new(first);
    g_string_append(heading, second);
    g_string_replace(heading, "\"", "\"\"", 0);
    g_string_append_printf(text, "%s\"%s\"", text->len > 0 ? "," : "", heading->str);
}

static void write_csv(const void *data, GString *text)
{
    const WbChart *chart = data;
    add_heading(text, chart->x.label, chart->bars ? " from" : "");
    if (chart->bars) {
        add_heading(text, chart->x.label, " to");
    }
    for (WbSeriesRole role = 0; role < WB_N_SERIES; role++) {
        if (chart->series[role].y != NULL) {
            g_autofree char *prefix = g_strconcat(chart->series[role].name, ": ", NULL);
            add_heading(text, prefix, chart->y.label);
        }
    }
    for (int i = 0; i < chart->count; i++) {
        g_string_append_printf(text, "\n%s", wb_rounded(chart->places[i], 10).text);
        if (chart->bars) {
            g_string_append_printf(text, ",%s", wb_rounded(chart->places[i + 1], 10).text);
        }
        for (WbSeriesRole role = 0; role < WB_N_SERIES; role++) {
            const double *y = chart->series[role].y;
            if (y != NULL) {
                g_string_append_printf(text, ",%s", isnan(y[i]) ? "" : wb_rounded(y[i], 10).text);
            }
        }
    }
    g_string_append_c(text, '\n');
}

static cairo_status_t append_bytes(void *text, const unsigned char *bytes, unsigned length)
{
    g_string_append_len(text, (const char *)bytes, length);
    return CAIRO_STATUS_SUCCESS;
}

static cairo_status_t write_picture(const WbFigure *figure, int format, GString *bytes)
{
    cairo_surface_t *surface;
    if (format == PNG) {
        surface =
            cairo_image_surface_create(CAIRO_FORMAT_RGB24, PNG_SCALE * WIDTH, PNG_SCALE * HEIGHT);
        cairo_surface_set_device_scale(surface, PNG_SCALE, PNG_SCALE);
    } else {
        surface = (format == SVG
                       ? cairo_svg_surface_create_for_stream
                       : cairo_pdf_surface_create_for_stream)(append_bytes, bytes, WIDTH, HEIGHT);
    }
    cairo_t *cr = cairo_create(surface);
    cairo_set_source_rgb(cr, 1, 1, 1);
    cairo_paint(cr);
    cairo_translate(cr, MARGIN, MARGIN);
    PangoFontDescription *font = pango_font_description_from_string("Cantarell, Sans 8.5");
    figure->paint(figure->data, cr,
                  &(WbChartStyle){.width = WIDTH - 2 * MARGIN,
                                  .height = HEIGHT - 2 * MARGIN,
                                  .font = font,
                                  .titled = true});
    pango_font_description_free(font);
    cairo_status_t status = cairo_status(cr);
    cairo_destroy(cr);
    if (format == PNG && status == CAIRO_STATUS_SUCCESS) {
        status = cairo_surface_write_to_png_stream(surface, append_bytes, bytes);
    }
    cairo_surface_finish(surface);
    cairo_surface_destroy(surface);
    return status;
}

bool wb_figure_save(const WbFigure *figure, const char *path, GError **error)
{
    g_autofree char *lower = g_ascii_strdown(path, -1);
    int format = 0;
    while (wb_chart_endings[format] != NULL && !g_str_has_suffix(lower, wb_chart_endings[format])) {
        format++;
    }
    if (format > CSV) {
        return WB_FAIL(error, WB_ERROR_USAGE, "%s: a plot's name ends in .png, .svg, .pdf or .csv",
                       path);
    }
    g_autoptr(GString) bytes = g_string_new(NULL);
    cairo_status_t status = CAIRO_STATUS_SUCCESS;
    if (format == CSV) {
        figure->tabulate(figure->data, bytes);
    } else {
        status = write_picture(figure, format, bytes);
    }
    if (status != CAIRO_STATUS_SUCCESS) {
        return WB_FAIL(error, WB_ERROR_OUTPUT, "%s: %s", path, cairo_status_to_string(status));
    }
    return wb_write_file(path, bytes->str, bytes->len, error);
}

static void paint_chart(const void *chart, cairo_t *cr, const WbChartStyle *style)
{
    wb_chart_draw(chart, cr, style);
}

bool wb_chart_save(const WbChart *chart, const char *path, GError **error)
{
    return wb_figure_save(&(WbFigure){chart, paint_chart, write_csv}, path, error);
}

bool wb_chart_save_all(WbChart *chart, const char *folder, const WbJob *job, GError **error)
{
    g_autoptr(WbChart) owned = chart;
    for (const char *const *ending = wb_chart_endings; owned != NULL && *ending != NULL; ending++) {
        g_autofree char *path = g_strconcat(folder, "/", owned->name, *ending, NULL);
        if (!wb_job_check(job, error) || !wb_chart_save(owned, path, error)) {
            return false;
        }
    }
    return true;
}
