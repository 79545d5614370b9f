/* One figure for each of some named things, as labelled bars. Immutable once shared. */
#pragma once

#include "draw.h"

typedef struct {
    char *label;
    double value;     /* NaN for no bar */
    const char *flaw; /* static; marks the bar, and is written beside it. May be NULL. */
} WbRankingRow;

typedef struct {
    char *name; /* for its files, without an ending */
    char *title;
    int count;
    WbRankingRow *rows; /* [count], from the top */
} WbRanking;

/* Takes over `name` and `title`. */
WbRanking *wb_ranking_new(char *name, char *title, int count);
WB_DECLARE_SHARED(WbRanking, wb_ranking)

/* Leaves the background alone. Returns the box that the rows share equally. */
cairo_rectangle_t wb_ranking_draw(const WbRanking *ranking, cairo_t *cr, const WbChartStyle *style);

/* As wb_chart_save. */
bool wb_ranking_save(const WbRanking *ranking, const char *path, GError **error);
