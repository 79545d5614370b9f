/* OpenFOAM's files below the level of dictionaries: spaces, comments and lists, as text or binary.
 * Functions that return false have recorded why in the reader. */
#pragma once

#include "io/reader.h"

/* `N{v}` takes no room in a file, so the numbers in all of a file's such lists have a limit. */
enum {
    WB_MOST_UNIFORM_NUMBERS = 1 << 25
};

typedef struct {
    WbReader *reader;
    bool binary;
    bool swapped; /* the byte order is not this machine's */
    int label_bytes, scalar_bytes;
    int64_t uniform_numbers; /* so far */
    char *class_name;        /* from the header; may be NULL */
} WbFoamStream;

/* Passes over spaces and comments. Returns the next byte, or NUL at the end. */
char wb_foam_peek(WbReader *reader);

/* Takes `wanted` after any spaces and comments, or fails. */
bool wb_foam_expect(WbReader *reader, char wanted);

/* Each reads one list in any of its forms: `N(a b)`, `(a b)`, `N{a}` or binary. */

/* Appends the labels to `labels`. */
bool wb_foam_read_labels(WbFoamStream *stream, WbIndexList *labels);
bool wb_foam_read_switches(WbFoamStream *stream, WbIndexList *switches);

/* Sets *values to `*count` items of `components` numbers each. The caller frees it, even after a
 * failure. */
bool wb_foam_read_scalars(WbFoamStream *stream, int components, double **values, WbIndex *count);

/* Reads a faceList or a faceCompactList. `starts` gets one more value than there are faces. */
bool wb_foam_read_faces(WbFoamStream *stream, WbIndexList *starts, WbIndexList *points);
