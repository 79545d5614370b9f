/* Decodes the arrays of a VTK XML file. */
#pragma once

#include "io/vtk/xml-document.h"

/* Fails unless the array holds `count` numbers. A count of -1 stands for any. */
bool wb_vtk_array_decode(WbVtkDocument *document, const WbVtkXmlArray *array, int64_t count,
                         WbVtkValues *values, GError **error);
