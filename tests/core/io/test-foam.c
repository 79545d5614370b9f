#include "support/harness.h"
#include "support/meshes.h"

#include <string.h>

static void add_zone(WbTopology *topology, const char *name, WbZoneKind kind)
{
    const WbIndex members[] = {7, 2, 11};
    const WbIndex flipped[] = {1, 0, 1};
    WbZone *zone = wb_topology_add_zone(topology, name, kind);
    zone->count = 3;
    zone->members = g_memdup2(members, sizeof members);
    zone->flipped = kind == WB_ZONE_FACES ? g_memdup2(flipped, sizeof flipped) : NULL;
}

/* Its files are larger than a read buffer, and its coordinates need all their digits. */
static WbMesh *awkward_mesh(void)
{
    g_autoptr(WbMesh) box = wb_test_box(wb_vec(40, 30, 20), 40, 30, 20, 1);
    add_zone(box->topology, "probes", WB_ZONE_POINTS);
    add_zone(box->topology, "fan", WB_ZONE_FACES);
    add_zone(box->topology, "forest", WB_ZONE_CELLS);
    return wb_test_shaken(box, 0.1);
}

static void assert_round_trip(const WbMesh *mesh, bool ascii, bool compress)
{
    g_autoptr(GError) error = NULL;
    const WbExport export = {mesh, mesh->points, .ascii = ascii, .compress = compress,
                             .overwrite = true};
    wb_write_mesh(&export, wb_test_path("case"), NULL, &error);
    g_assert_no_error(error);
    g_autoptr(WbMesh) read = wb_read_mesh(wb_test_path("case"), NULL, &error);
    g_assert_no_error(error);
    wb_assert_same_mesh(mesh, read);
    g_assert_cmpint(read->ascii, ==, ascii);
    g_assert_cmpint(strstr(wb_test_list("case/constant/polyMesh"), ".gz") != NULL, ==, compress);
}

WB_TEST(ascii_round_trips)
{
    g_autoptr(WbMesh) mesh = awkward_mesh();
    assert_round_trip(mesh, true, false);
}

WB_TEST(binary_round_trips)
{
    g_autoptr(WbMesh) mesh = awkward_mesh();
    assert_round_trip(mesh, false, false);
}

WB_TEST(gzip_round_trips)
{
    g_autoptr(WbMesh) mesh = awkward_mesh();
    assert_round_trip(mesh, true, true);
    assert_round_trip(mesh, false, true);
}

WB_TEST(ascii_round_trips_under_a_decimal_comma)
{
    wb_test_use_decimal_comma();
    g_autoptr(WbMesh) mesh = awkward_mesh();
    assert_round_trip(mesh, true, false);
}

WB_TEST(one_cell_with_no_internal_faces_round_trips)
{
    g_autoptr(WbMesh) mesh = wb_test_box(wb_vec(1, 1, 1), 1, 1, 1, 1);
    assert_round_trip(mesh, true, false);
    assert_round_trip(mesh, false, false);
}

WB_TEST(cyclic_patches_keep_their_partners)
{
    g_autoptr(WbMesh) mesh = wb_test_peer_mesh("cyclic");
    const WbTopology *topology = mesh->topology;
    g_assert_cmpint(topology->patches[wb_topology_find_patch(topology, "west")].partner, ==,
                    wb_topology_find_patch(topology, "east"));
    assert_round_trip(mesh, false, false);
}

WB_TEST(overwriting_leaves_no_file_of_the_old_mesh)
{
    g_autoptr(WbMesh) zoned = awkward_mesh();
    g_autoptr(WbMesh) plain = wb_test_box(wb_vec(1, 1, 1), 2, 2, 2, 1);
    assert_round_trip(zoned, false, true);
    wb_test_write("case/system/controlDict", "mine");
    assert_round_trip(plain, false, false);
    g_assert_cmpstr(wb_test_list("case/constant/polyMesh"), ==,
                    "boundary faces neighbour owner points");
    g_assert_cmpstr(wb_test_read("case/system/controlDict"), ==, "mine");
}

WB_TEST(any_part_of_a_case_names_its_mesh)
{
    const char *const names[] = {"case/", "case/case.foam", "case/constant",
                                 "case/constant/polyMesh", "case/constant/polyMesh/points"};
    g_autoptr(WbMesh) mesh = wb_test_box(wb_vec(1, 1, 1), 2, 2, 2, 1);
    wb_test_save_mesh(mesh, "case");
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(WbMesh) read = wb_read_mesh(wb_test_path(names[i]), NULL, &error);
        g_assert_no_error(error);
        wb_assert_same_mesh(mesh, read);
    }
}
