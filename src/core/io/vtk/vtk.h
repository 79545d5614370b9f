/* VTK's formats. */
#pragma once

#include "io/format.h"

/* An XML unstructured grid, as text or with its data appended raw. */
bool wb_vtu_write(const WbExport *export, const char *path, const WbJob *job, GError **error);
