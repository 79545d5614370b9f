/* Charts as files. */
#pragma once

#include "chart.h"

/* ".png", ".svg", ".pdf" and ".csv", then NULL. */
extern const char *const wb_chart_endings[];

/* The path's ending picks the format. Replaces the file in one step. */
bool wb_chart_save(const WbChart *chart, const char *path, GError **error);
