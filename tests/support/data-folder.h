/* Boundary data in the case's scratch folder, with values in files named U. */
#pragma once

#include "motion/data/boundary-data.h"
#include "support/harness.h"

/* Writes a list of vectors, as text that reads back to the same bits. */
void wb_test_write_vectors(const char *name, const WbVec *vectors, WbIndex count);

WbBoundaryData *wb_test_open_data(const char *entries, int components, const WbVec *targets,
                                  WbIndex count, GError **error);

/* Opens the data and samples one time, which must succeed. */
void wb_test_sample_data(const char *entries, int components, double time, const WbVec *targets,
                         WbIndex count, WbVec *values);
