#include "mesh/elements.h"

WbIndex wb_element_point_count(const WbMesh *mesh)
{
    return mesh->topology->n_points / (mesh->extruded ? 2 : 1);
}

bool wb_patch_is_extrusion(const WbMesh *mesh, const WbPatch *patch)
{
    WbIndex ends[2];
    return mesh->extruded && patch->count > 0 && !wb_flat_edge(mesh, patch->start, ends);
}

void wb_flat_polygon(const WbMesh *mesh, WbIndex cell, WbIndexList *points)
{
    const WbTopology *topology = mesh->topology;
    WbIndex half = topology->n_points / 2;
    points->count = 0;
    /* The front looks along the thin axis, and is among the cell's last faces. */
    for (WbIndex f = topology->cell_start[cell + 1] - 1; f >= topology->cell_start[cell]; f--) {
        const WbIndex *corners = wb_face_points(topology, topology->cell_faces[f]);
        int size = wb_face_size(topology, topology->cell_faces[f]);
        if (corners[0] >= half && corners[1] >= half && corners[2] >= half) {
            for (int i = 0; i < size; i++) {
                wb_index_list_add(points, corners[i] - half);
            }
            return;
        }
    }
}

bool wb_flat_edge(const WbMesh *mesh, WbIndex face, WbIndex ends[static 2])
{
    const WbIndex *corners = wb_face_points(mesh->topology, face);
    WbIndex half = mesh->topology->n_points / 2;
    for (int i = 0; wb_face_size(mesh->topology, face) == 4 && i < 4; i++) {
        ends[0] = corners[i];
        ends[1] = corners[(i + 1) % 4];
        if (ends[0] < half && ends[1] < half && corners[(i + 2) % 4] >= half) {
            return true;
        }
    }
    return false;
}
