/* Settings and pipeline runs for tests. Flags are written as on the command line. */
#pragma once

#include "pipeline/pipeline.h"

/* A small box on the built-in terrain. */
#define WB_TEST_VOLCANO "--dem synthetic:volcano --cells 20,18,8 --height 2400"

/* The defaults, with the flags laid over them. A later flag beats an earlier one. */
WbSettings *wb_test_settings(const char *flags, ...) G_GNUC_PRINTF(1, 2);

/* A result with its quality's figures, or with an error. A NULL pipeline means a fresh one. */
WbResult *wb_test_try(WbPipeline *pipeline, const char *flags, ...) G_GNUC_PRINTF(2, 3);

/* Likewise, but an error fails the case. */
WbResult *wb_test_run(WbPipeline *pipeline, const char *flags, ...) G_GNUC_PRINTF(2, 3);
