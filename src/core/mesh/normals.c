#include "mesh/normals.h"

#include "mesh/geometry.h"

WbVec wb_patch_normal(const WbTopology *topology, const WbPatch *patch, const WbVec *points)
{
    WbVec area = {0};
    for (WbIndex face = patch->start; face < patch->start + patch->count; face++) {
        area = wb_add(area, wb_face_geometry(topology, points, face).area);
    }
    return wb_unit(area);
}

void wb_patch_point_normals(const WbTopology *topology, const WbPatch *patch, const WbVec *points,
                            WbVec *normals)
{
    const WbIndex *first = wb_face_points(topology, patch->start);
    const WbIndex *end = wb_face_points(topology, patch->start + patch->count);
    for (const WbIndex *point = first; point < end; point++) {
        normals[*point] = (WbVec){0};
    }
    for (WbIndex face = patch->start; face < patch->start + patch->count; face++) {
        const WbVec normal = wb_unit(wb_face_geometry(topology, points, face).area);
        for (int i = 0; i < wb_face_size(topology, face); i++) {
            WbVec *sum = &normals[wb_face_points(topology, face)[i]];
            *sum = wb_add(*sum, normal);
        }
    }
    for (const WbIndex *point = first; point < end; point++) {
        normals[*point] = wb_unit(normals[*point]);
    }
}
