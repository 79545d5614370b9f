#include "mesh/geometry.h"
#include "support/harness.h"
#include "support/meshes.h"

/* A square pyramid of height 3, with its apex above one corner. */
static WbMesh *leaning_pyramid(void)
{
    const WbVec points[] = {{{0, 0, 0}}, {{2, 0, 0}}, {{2, 2, 0}}, {{0, 2, 0}}, {{0, 0, 3}}};
    return wb_test_cell(points, 5, "0321 014 124 234 304");
}

static void assert_cell(const WbMesh *mesh, double volume, WbVec centre, double margin)
{
    WbCellGeometry cell = wb_cell_geometry(mesh->topology, mesh->points->at, 0);
    wb_assert_near(cell.volume, volume, 1e-13 * fabs(volume));
    wb_assert_vec_near(cell.centre, centre, margin);
}

WB_TEST(a_pyramid_has_its_volume_and_centroid)
{
    g_autoptr(WbMesh) mesh = leaning_pyramid();
    assert_cell(mesh, 4, wb_vec(0.75, 0.75, 0.75), 1e-14);
}

WB_TEST(a_mirrored_cell_has_a_negative_volume)
{
    g_autoptr(WbMesh) mesh = leaning_pyramid();
    g_autoptr(WbMesh) mirrored = wb_test_transformed(mesh, -1, wb_vec(0, 0, 0));
    assert_cell(mirrored, -4, wb_vec(-0.75, -0.75, -0.75), 1e-14);
}

WB_TEST(utm_coordinates_cost_no_volume_digits)
{
    g_autoptr(WbMesh) mesh = leaning_pyramid();
    g_autoptr(WbMesh) far = wb_test_transformed(mesh, 3, wb_vec(332000, 4811000, 1500));
    assert_cell(far, 108, wb_vec(332002.25, 4811002.25, 1502.25), 1e-9);
}

/* A unit square with a triangle of the same area beside it: the corners' mean is not the centre. */
WB_TEST(a_trapezoid_has_its_area_and_centroid)
{
    const WbVec points[] = {{{0, 0, 0}}, {{3, 0, 0}}, {{1, 1, 0}}, {{0, 1, 0}}, {{0, 0, 1}}};
    g_autoptr(WbMesh) mesh = wb_test_cell(points, 5, "0321 014 124 234 304");
    WbFaceGeometry face = wb_face_geometry(mesh->topology, mesh->points->at, 0);
    wb_assert_vec_near(face.area, wb_vec(0, 0, -2), 1e-14);
    wb_assert_vec_near(face.centre, wb_vec((0.5 + 5.0 / 3) / 2, (0.5 + 1.0 / 3) / 2, 0), 1e-14);
}

WB_TEST(a_hexagonal_prism_has_its_volume_and_centroid)
{
    WbVec points[12];
    for (int i = 0; i < 12; i++) {
        points[i] = wb_vec(cos(i * G_PI / 3), sin(i * G_PI / 3), i < 6 ? 0 : 2);
    }
    g_autoptr(WbMesh) mesh =
        wb_test_cell(points, 12, "543210 6789ab 0176 1287 2398 34a9 45ba 506b");
    assert_cell(mesh, 3 * sqrt(3), wb_vec(0, 0, 1), 1e-14);
}

WB_TEST(warped_cells_still_fill_their_box)
{
    g_autoptr(WbMesh) box = wb_test_box(wb_vec(5, 3, 3), 5, 3, 3, 1);
    g_autoptr(WbMesh) mesh = wb_test_shaken(box, 0.3);
    for (WbIndex i = box->topology->face_start[box->topology->n_internal_faces];
         i < box->topology->face_start[box->topology->n_faces]; i++) {
        WbIndex point = box->topology->face_points[i];
        mesh->points->at[point] = box->points->at[point];
    }
    double volumes[45];
    g_assert_true(wb_cells_measure(mesh->topology, mesh->points->at, NULL, volumes, NULL, NULL));
    double total = 0;
    for (int cell = 0; cell < 45; cell++) {
        total += volumes[cell];
    }
    wb_assert_near(total, 45, 1e-12);
}
