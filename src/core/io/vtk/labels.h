/* Patches and zones, for which VTK has no place, as one array of whole numbers in a file's
 * dataset-level field data. docs/formats/vtk.md gives its layout. */
#pragma once

#include "mesh/mesh.h"

#define WB_VTK_LABELS_NAME "warpbench_labels"

/* Appends to `labels`, whose `failed` says whether memory ran out. */
void wb_vtk_labels_store(const WbTopology *topology, WbIndexList *labels);

/* The same cells and points with the stored patches and zones, and without fields. NULL if the
 * labels are damaged or were made for another mesh. */
WbMesh *wb_vtk_labels_restore(const WbMesh *mesh, const WbIndexList *labels, const WbJob *job);
