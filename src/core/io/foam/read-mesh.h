/* Reads the files of one polyMesh. */
#pragma once

#include "io/foam/locate.h"
#include "io/foam/parts/layout.h"
#include "mesh/mesh.h"

typedef struct {
    const WbFoamFolders *folders;
    WbFoamLayout *layout; /* if they are a part's, and the folders lie within its store */
    int part;
} WbFoamMeshFiles;

/* Fills a new topology, and neither checks nor finishes it. */
WbPoints *wb_foam_read_mesh_files(const WbFoamMeshFiles *files, WbTopology *topology, bool *ascii,
                                  const WbJob *job, GError **error);
