/* A mesh as the formats of elements list it: what undoes an assembly. An extruded mesh is flat
 * again, with polygons for cells and edges for faces. */
#pragma once

#include "mesh/mesh.h"

/* How many points to write, from the first: half of an extruded mesh's. */
WbIndex wb_element_point_count(const WbMesh *mesh);

/* True for the front and back of an extruded mesh, which is not written. */
bool wb_patch_is_extrusion(const WbMesh *mesh, const WbPatch *patch);

/* The polygon that a cell of an extruded mesh came from, anticlockwise about the thin axis.
 * Replaces what `points` holds; check its `failed`. */
void wb_flat_polygon(const WbMesh *mesh, WbIndex cell, WbIndexList *points);

/* The edge that a face of an extruded mesh came from, in the direction in which its owner's polygon
 * runs. False for a face of the front or back. */
bool wb_flat_edge(const WbMesh *mesh, WbIndex face, WbIndex ends[static 2]);
