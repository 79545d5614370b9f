/* Generated meshes and boundary data, which `mesh` and `boundaryData` name as synthetic:NAME.
 * docs/synthetic.md has their formulas. */
#pragma once

#include "mesh/mesh.h"
#include "settings/settings.h"

WbMesh *wb_synthetic_mesh(const WbSettings *settings, const WbJob *job, GError **error);

/* After a change of level, works out again those fields of the mesh that follow from its others.
 * It must not be shared yet. Leaves alone a mesh that is not synthetic, or lacks one of them. */
void wb_synthetic_update(WbMesh *mesh, const WbSettings *settings);

/* Writes the boundary data into a new temporary folder, which the caller removes. They are on a
 * lattice or scattered, as inputType or interpolationType asks, and on both sides of a 2-D mesh. */
char *wb_synthetic_data(const WbMesh *mesh, const WbSettings *settings, GError **error);
