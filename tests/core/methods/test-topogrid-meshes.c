/* topogrid on every kind of mesh with flat ground, against the plain loop at every point. */
#include "support/harness.h"
#include "support/meshes.h"
#include "support/plain-loop.h"
#include "support/runs.h"

/* The hills are a fifth as high as the mesh, and start below its ground. */
static WbResult *deform(const WbMesh *mesh, const char *flags)
{
    const char *dem = wb_test_path("hills.tif");
    WbBox area = mesh->bounds;
    const double height = wb_box_size(area).z;
    area.low.z -= 0.05 * height;
    area.high.z = area.low.z + 0.2 * height;
    wb_test_write_hills(dem, area);
    return wb_test_run(NULL, "--mesh '%s' --dem '%s' %s", wb_test_save_mesh(mesh, "flat"), dem,
                       flags);
}

static void check(const WbMesh *mesh)
{
    for (int blend = 0; blend < 2; blend++) {
        g_autoptr(WbResult) result = deform(mesh, blend ? "--blend true" : "--blend false");
        g_autoptr(WbPlainLoop) loop = wb_plain_loop_new(mesh, result->settings);
        wb_assert_near(wb_plain_loop_error(loop, mesh->points, result->points, 1), 0, 1e-4);
        g_assert_true(result->quality->valid);
    }
}

static void check_peer(const char *name)
{
    g_autoptr(WbMesh) mesh = wb_test_peer_mesh(name);
    check(mesh);
}

WB_TEST(tetrahedra)
{
    check_peer("tetrahedra");
}

WB_TEST(prisms_on_a_disc)
{
    check_peer("prisms");
}

WB_TEST(polyhedra_around_a_hole)
{
    check_peer("snappy");
}

WB_TEST(graded_along_every_axis)
{
    check_peer("graded");
}

WB_TEST(cells_below_the_ground)
{
    check_peer("conduit");
}

WB_TEST(two_dimensional)
{
    check_peer("two_dimensional");
}

WB_TEST(one_layer)
{
    g_autoptr(WbMesh) mesh = wb_test_box(wb_vec(2000, 1600, 900), 20, 16, 1, 1);
    check(mesh);
}

WB_TEST(one_row)
{
    g_autoptr(WbMesh) mesh = wb_test_box(wb_vec(2000, 30, 900), 60, 1, 20, 1);
    check(mesh);
}

WB_TEST(a_first_layer_of_micrometres)
{
    g_autoptr(WbMesh) mesh = wb_test_box(wb_vec(2000, 1600, 900), 12, 10, 40, 1e7);
    g_autoptr(WbResult) result = deform(mesh, "");
    g_autoptr(WbPlainLoop) loop = wb_plain_loop_new(mesh, result->settings);
    wb_assert_near(wb_plain_loop_error(loop, mesh->points, result->points, 1), 0, 1e-4);
    g_assert_cmpint(result->quality->negative_volumes, ==, 0);
}

/* The moved copy deforms as the original does. Its cells are square and its radius is one at which
 * centres tie, where the round-off of other coordinates would show first. */
static void check_moved(double scale, WbVec offset)
{
    g_autoptr(WbMesh) mesh = wb_test_box(wb_vec(20, 16, 9), 30, 24, 10, 4);
    g_autoptr(WbMesh) moved = wb_test_transformed(mesh, scale, offset);
    check(moved);
    g_autoptr(WbResult) expected = deform(mesh, "--interpRelRadius 3");
    g_autoptr(WbResult) result = deform(moved, "--interpRelRadius 3");
    for (WbIndex i = 0; i < mesh->points->count; i++) {
        wb_assert_near((result->points->at[i].z - offset.z) / scale, expected->points->at[i].z,
                       1e-4);
    }
}

WB_TEST(ground_above_zero)
{
    check_moved(100, wb_vec(0, 0, 1527.3));
}

WB_TEST(ground_below_zero)
{
    check_moved(100, wb_vec(0, 0, -4000));
}

WB_TEST(utm_coordinates)
{
    check_moved(1, wb_vec(332006.522, 4811267.577, 0));
}

WB_TEST(millimetres)
{
    check_moved(1e-3, wb_vec(0, 0, 0));
    check_moved(1e5, wb_vec(0, 0, 0));
}

WB_TEST(level_terrain_at_the_ground_moves_nothing)
{
    g_autoptr(WbMesh) mesh = wb_test_box(wb_vec(20, 16, 9), 10, 8, 5, 3);
    const char *dem = wb_test_path("level.tif");
    wb_test_write_hills(dem, (WbBox){.high = wb_vec(20, 16, 0)});
    g_autoptr(WbResult) result =
        wb_test_run(NULL, "--mesh '%s' --dem '%s'", wb_test_save_mesh(mesh, "flat"), dem);
    wb_assert_same_points(result->points, mesh->points);
}

WB_TEST(a_mesh_without_flat_ground_is_refused)
{
    g_autoptr(WbMesh) box = wb_test_box(wb_vec(20, 16, 9), 10, 8, 5, 1);
    g_autoptr(WbMesh) mesh = wb_test_shaken(box, 0.1);
    g_autoptr(WbResult) result =
        wb_test_try(NULL, "--mesh '%s' --dem synthetic:volcano", wb_test_save_mesh(mesh, "rough"));
    wb_assert_failure(&result->error, WB_ERROR_INPUT, "no flat ground");
}
