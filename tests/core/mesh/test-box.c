#include "mesh/box.h"
#include "mesh/geometry.h"
#include "support/harness.h"
#include "support/meshes.h"

WB_TEST(has_the_counts_of_a_lattice)
{
    g_autoptr(WbMesh) mesh = wb_test_box(wb_vec(1, 1, 1), 4, 3, 2, 1);
    g_assert_cmpint(mesh->topology->n_cells, ==, 24);
    g_assert_cmpint(mesh->topology->n_points, ==, 60);
    g_assert_cmpint(mesh->topology->n_internal_faces, ==, 18 + 16 + 12);
    g_assert_cmpint(mesh->topology->n_faces, ==, 30 + 32 + 36);
}

WB_TEST(cells_run_along_x_then_y_then_z)
{
    g_autoptr(WbMesh) mesh = wb_test_box(wb_vec(4, 3, 2), 4, 3, 2, 1);
    for (WbIndex cell = 0; cell < 24; cell++) {
        const int place[] = {cell % 4, cell / 4 % 3, cell / 12};
        wb_assert_vec_near(wb_cell_geometry(mesh->topology, mesh->points->at, cell).centre,
                           wb_vec(place[0] + 0.5, place[1] + 0.5, place[2] + 0.5), 1e-14);
    }
}

WB_TEST(each_patch_covers_its_side_and_faces_out)
{
    const char *const names[] = {"bottom", "top", "west", "east", "south", "north"};
    const WbVec areas[] = {{{0, 0, -6}}, {{0, 0, 6}},   {{-15, 0, 0}},
                           {{15, 0, 0}}, {{0, -10, 0}}, {{0, 10, 0}}};
    g_autoptr(WbMesh) mesh = wb_test_box(wb_vec(2, 3, 5), 4, 3, 2, 3);
    g_assert_cmpint(mesh->topology->n_patches, ==, 6);
    for (int p = 0; p < 6; p++) {
        const WbPatch *patch = &mesh->topology->patches[p];
        WbVec area = {0};
        for (WbIndex face = patch->start; face < patch->start + patch->count; face++) {
            area = wb_add(area, wb_face_geometry(mesh->topology, mesh->points->at, face).area);
        }
        g_assert_cmpstr(patch->name, ==, names[p]);
        wb_assert_vec_near(area, areas[p], 1e-13);
    }
}

WB_TEST(grading_is_the_top_cell_over_the_bottom_one)
{
    g_autoptr(WbMesh) mesh = wb_test_box(wb_vec(1, 1, 15), 1, 1, 4, 8);
    for (int level = 0; level <= 4; level++) {
        wb_assert_near(mesh->points->at[4 * level].z, (1 << level) - 1, 1e-13);
    }
}

WB_TEST(refuses_too_many_cells_and_no_size)
{
    GError *error = NULL;
    WbBoxSpec spec = {.bounds.high = {{1, 1, 1}}, .cells = {100000, 100000, 100}, .grading = 1};
    g_assert_null(wb_box_mesh_new(&spec, NULL, &error));
    wb_assert_failure(&error, WB_ERROR_USAGE, "more than the limit");
    spec = (WbBoxSpec){.bounds.high = {{1, 0, 1}}, .cells = {1, 1, 1}, .grading = 1};
    g_assert_null(wb_box_mesh_new(&spec, NULL, &error));
    wb_assert_failure(&error, WB_ERROR_USAGE, "along y");
}
