/* The words and arrays of a legacy VTK file. Failures are recorded in the reader. */
#pragma once

#include "io/reader.h"
#include "io/vtk/values.h"

typedef struct {
    WbReader *reader;
    bool binary;
    bool ends_in_number; /* the file has no line break after its last one */
    int components;      /* of the last array, which METADATA may name one by one */
} WbVtkScanner;

/* Passes over spaces and empty lines. False at the end of the file. */
bool wb_vtk_skip_space(WbVtkScanner *scanner);
void wb_vtk_skip_line(WbVtkScanner *scanner);

/* Whether more follows on this line. */
bool wb_vtk_line_goes_on(WbVtkScanner *scanner);

/* Takes the next word if it is this one, in any letter case. */
bool wb_vtk_accept(WbVtkScanner *scanner, const char *word);
bool wb_vtk_expect(WbVtkScanner *scanner, const char *word);

/* A word with its %-escapes undone, as UTF-8; or NULL. Free it. */
char *wb_vtk_read_name(WbVtkScanner *scanner);
const WbVtkType *wb_vtk_read_type(WbVtkScanner *scanner);
bool wb_vtk_read_count(WbVtkScanner *scanner, int64_t *count);

/* Reads the array that follows the present line. Strings are passed over, and leave no values. */
bool wb_vtk_read_array(WbVtkScanner *scanner, const WbVtkType *type, int64_t tuples,
                       int64_t components, WbVtkValues *values);

/* Passes over a METADATA block, if one comes next. */
void wb_vtk_skip_metadata(WbVtkScanner *scanner);
