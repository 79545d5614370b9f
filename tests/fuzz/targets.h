/* One fuzz target for each parser, shared by libFuzzer's programs and by the test that replays what
 * they have found. */
#pragma once

#include <glib.h>

/* Gives the bytes, as a file in the scratch `folder`, to the parser of this name: one that
 * scripts/fuzz takes. What it accepts is judged and written too. */
void wb_fuzz(const char *target, const char *folder, const guint8 *bytes, size_t size);
