#include "mesh/geometry.h"
#include "mesh/swept.h"
#include "support/harness.h"
#include "support/meshes.h"

static void assert_conserves(const WbMesh *before, const WbMesh *after, double margin)
{
    const WbTopology *topology = before->topology;
    g_autofree double *swept = g_new(double, (size_t)topology->n_faces);
    wb_swept_volumes(topology, before->points->at, after->points->at, swept);
    for (WbIndex cell = 0; cell < topology->n_cells; cell++) {
        const double volume = wb_cell_geometry(topology, before->points->at, cell).volume;
        double sum = 0;
        for (WbIndex i = topology->cell_start[cell]; i < topology->cell_start[cell + 1]; i++) {
            const WbIndex face = topology->cell_faces[i];
            sum += topology->owner[face] == cell ? swept[face] : -swept[face];
        }
        wb_assert_near(volume + sum, wb_cell_geometry(topology, after->points->at, cell).volume,
                       margin * volume);
    }
}

WB_TEST(swept_volumes_sum_to_the_change_of_volume_with_warped_faces)
{
    g_autoptr(WbMesh) box = wb_test_box(wb_vec(6, 5, 4), 6, 5, 4, 1);
    g_autoptr(WbMesh) before = wb_test_shaken(box, 0.25);
    g_autoptr(WbMesh) shaken = wb_test_shaken(box, 0.25);
    g_autoptr(WbMesh) after = wb_test_transformed(shaken, 1.3, wb_vec(2, -1, 3));
    assert_conserves(before, after, 1e-13);
}

WB_TEST(and_on_polyhedra)
{
    g_autoptr(WbMesh) before = wb_test_peer_mesh("snappy");
    g_autoptr(WbMesh) after = wb_test_shaken(before, 3);
    assert_conserves(before, after, 1e-12);
}

WB_TEST(a_shifted_face_sweeps_its_area_times_the_shift)
{
    const WbVec shift = wb_vec(0.3, -0.2, 0.5);
    g_autoptr(WbMesh) before = wb_test_box(wb_vec(6, 5, 4), 3, 2, 4, 3);
    g_autoptr(WbMesh) after = wb_test_transformed(before, 1, shift);
    g_autofree double *swept = g_new(double, (size_t)before->topology->n_faces);
    wb_swept_volumes(before->topology, before->points->at, after->points->at, swept);
    for (WbIndex face = 0; face < before->topology->n_faces; face++) {
        wb_assert_near(
            swept[face],
            wb_dot(wb_face_geometry(before->topology, before->points->at, face).area, shift),
            1e-14);
    }
}
