/* Opens OpenFOAM files and parses their dictionaries. */
#pragma once

#include "io/foam/dictionary.h"

enum {
    WB_MOST_NESTING = 64
};

/* Opens `path`, or `path`.gz if only that exists, and reads the header if there is one. */
WbFoamStream *wb_foam_open(const char *path, const WbJob *job, GError **error);
void wb_foam_stream_free(WbFoamStream *stream);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(WbFoamStream, wb_foam_stream_free)

/* `path` or `path`.gz, whichever exists, or NULL. */
char *wb_foam_existing_file(const char *path);

/* Reads `N ( name { ... } ... )`, the form of `boundary` and of the zone files. NULL is a failure,
 * recorded in the reader. */
WbFoamDictionary *wb_foam_read_named_list(WbFoamStream *stream);
