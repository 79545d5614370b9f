#include "chart.h"

#include "numerics/vector.h"

WbChart *wb_chart_new(char *name, char *title, int count, bool bars)
{
    WbChart *chart = g_atomic_rc_box_new0(WbChart);
    *chart = (WbChart){.name = name,
                       .title = title,
                       .heading = title,
                       .count = count,
                       .bars = bars,
                       .places = g_new0(double, (size_t)count + 1),
                       .limit = NAN,
                       .first_invalid = NAN};
    return chart;
}

static void chart_clear(WbChart *chart)
{
    g_free(chart->name);
    g_free(chart->title);
    g_free(chart->x.label);
    g_free(chart->y.label);
    g_free(chart->places);
    g_free(chart->flawed);
    for (WbSeriesRole role = 0; role < WB_N_SERIES; role++) {
        g_free(chart->series[role].y);
    }
}

WB_DEFINE_SHARED(WbChart, wb_chart, chart_clear)

double *wb_chart_add_series(WbChart *chart, WbSeriesRole role, const char *name)
{
    chart->series[role] = (WbSeries){name, g_new0(double, (size_t)chart->count)};
    return chart->series[role].y;
}

void wb_chart_range(const WbChart *chart, double *low, double *high)
{
    *low = INFINITY;
    *high = -INFINITY;
    for (WbSeriesRole role = 0; role < WB_N_SERIES; role++) {
        for (int i = 0; chart->series[role].y != NULL && i < chart->count; i++) {
            *low = wb_min(chart->series[role].y[i], *low);
            *high = wb_max(chart->series[role].y[i], *high);
        }
    }
}
