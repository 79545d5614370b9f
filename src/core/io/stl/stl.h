/* STL surfaces. */
#pragma once

#include "io/format.h"

bool wb_stl_write(const WbExport *export, const char *path, const WbJob *job, GError **error);
