#include "mesh/shape.h"
#include "support/harness.h"
#include "support/meshes.h"

static const WbVec cube[] = {{{0, 0, 0}}, {{1, 0, 0}}, {{1, 1, 0}}, {{0, 1, 0}},
                             {{0, 0, 1}}, {{1, 0, 1}}, {{1, 1, 1}}, {{0, 1, 1}}};

/* Every point is listed once, the base turns anticlockwise as seen from the next point, and the
 * edges that leave the base of these upright cells are parallel. */
static void assert_shape(const WbMesh *mesh, WbIndex cell, WbShapeKind kind, int n_points)
{
    const WbShape shape = wb_cell_shape(mesh->topology, cell);
    g_assert_cmpint(shape.kind, ==, kind);
    g_assert_cmpint(shape.n_points, ==, n_points);
    WbVec at[8] = {0};
    for (int i = 0; i < n_points; i++) {
        at[i] = mesh->points->at[shape.points[i]];
        for (int j = 0; j < i; j++) {
            g_assert_cmpint(shape.points[i], !=, shape.points[j]);
        }
    }
    const int base = kind == WB_SHAPE_PYRAMID || kind == WB_SHAPE_HEXAHEDRON ? 4 : 3;
    const WbVec rise = wb_sub(at[base], at[0]);
    g_assert_cmpfloat(wb_dot(wb_cross(wb_sub(at[1], at[0]), wb_sub(at[2], at[0])), rise), >, 0);
    for (int i = base + 1; i < n_points; i++) {
        wb_assert_vec_near(wb_sub(at[i], at[i - base]), rise, 1e-14);
    }
}

WB_TEST(tetrahedron)
{
    const WbVec points[] = {cube[0], cube[1], cube[3], cube[4]};
    g_autoptr(WbMesh) mesh = wb_test_cell(points, 4, "123 021 013 032");
    assert_shape(mesh, 0, WB_SHAPE_TETRAHEDRON, 4);
}

WB_TEST(pyramid)
{
    g_autoptr(WbMesh) mesh = wb_test_cell(cube, 5, "401 124 0321 342 304");
    assert_shape(mesh, 0, WB_SHAPE_PYRAMID, 5);
}

WB_TEST(prism)
{
    const WbVec points[] = {cube[0], cube[1], cube[3], cube[4], cube[5], cube[7]};
    g_autoptr(WbMesh) mesh = wb_test_cell(points, 6, "0143 345 5412 021 2035");
    assert_shape(mesh, 0, WB_SHAPE_PRISM, 6);
}

WB_TEST(hexahedra_as_owners_and_as_neighbours)
{
    g_autoptr(WbMesh) mesh = wb_test_box(wb_vec(3, 3, 3), 3, 3, 3, 1);
    for (WbIndex cell = 0; cell < 27; cell++) {
        assert_shape(mesh, cell, WB_SHAPE_HEXAHEDRON, 8);
    }
}

WB_TEST(advancing_gives_the_same_shapes)
{
    g_autoptr(WbMesh) box = wb_test_box(wb_vec(1, 1, 1), 7, 4, 3, 1);
    g_autoptr(WbMesh) mixed = wb_test_peer_mesh("snappy");
    const WbTopology *topologies[] = {box->topology, mixed->topology};
    for (int t = 0; t < 2; t++) {
        WbShape shape = {.kind = WB_SHAPE_POLYHEDRON};
        for (WbIndex cell = 0; cell < topologies[t]->n_cells; cell++) {
            const WbShape expected = wb_cell_shape(topologies[t], cell);
            wb_cell_shape_advance(topologies[t], cell, &shape);
            g_assert_cmpint(shape.kind, ==, expected.kind);
            for (int i = 0; i < expected.n_points; i++) {
                g_assert_cmpint(shape.points[i], ==, expected.points[i]);
            }
        }
    }
}

WB_TEST(a_cube_with_a_split_face_is_a_polyhedron)
{
    g_autoptr(WbMesh) mesh = wb_test_cell(cube, 8, "0321 456 467 0154 1265 2376 3047");
    g_assert_cmpint(wb_cell_shape(mesh->topology, 0).kind, ==, WB_SHAPE_POLYHEDRON);
}

/* Six quadrilaterals in a ring between two poles: the counts of a hexahedron, but not its edges. */
WB_TEST(six_quadrilaterals_need_not_be_a_hexahedron)
{
    g_autoptr(WbMesh) mesh = wb_test_cell(cube, 8, "0213 0314 0415 0516 0617 0712");
    g_assert_cmpint(wb_cell_shape(mesh->topology, 0).kind, ==, WB_SHAPE_POLYHEDRON);
}
