"""Refined and coarsened meshes, judged by checkMesh and against refineHexMesh."""

import re

import harness
import meshes
import meshio
import numpy
import openfoam

CORNER = "-1001,-801,-1,10,10,310"


def patches(case):
    """Each patch's name and type, in order."""
    text = (case / "constant/polyMesh/boundary").read_text()
    return re.findall(r"(\w+)\s*\{\s*type\s+(\w+);", text)


class Refine(harness.Case):
    def refine(self, source, name, *flags):
        """Refines into a case that checkMesh passes, with the source's volume and patches."""
        report = self.report("refine", source, *flags, "-o", name)
        case = openfoam.new_case(self.folder / name)
        figures = openfoam.check_mesh(case, "-allTopology")
        self.assertTrue(figures["ok"], figures["log"])
        self.assertNotIn("not in upper triangular", figures["log"])
        self.assertEqual(figures["cells"], report["mesh"]["cells"])
        before = openfoam.check_mesh(source)
        self.assert_close(figures["total_volume"], before["total_volume"], 1e-11)
        self.assertEqual(patches(case), patches(source))
        return case, figures, report

    def test_a_box_two_levels_deep(self):
        source = meshes.block(self.folder / "in")
        _, figures, report = self.refine(source, "out", "--region", CORNER, "--levels", 2)
        # 6 x 5 x 2 cells become 64 each, and the 3 x 7 x 6 - 60 around them at most 8.
        self.assertGreater(figures["cells"], 720 + 60 * 63)
        self.assertLessEqual(figures["cells"], 720 + 60 * 63 + (126 - 60) * 7)
        self.assertEqual(report["levels"]["cells_before"], 720)
        self.assertEqual(report["levels"]["cells_by_level"][2], 60 * 64)

    def test_the_same_mesh_as_refine_hex_mesh(self):
        source = meshes.graded(self.folder / "in")
        _, ours, _ = self.refine(source, "out", "--region", CORNER)
        openfoam.select_box(source, CORNER)
        openfoam.run("refineHexMesh", source, "chosen", "-overwrite")
        theirs = openfoam.check_mesh(source)
        for name in ("cells", "faces", "points", "min_volume", "max_non_orthogonality"):
            self.assert_close(ours[name], theirs[name], 1e-9, name)

    def test_openfoam_refines_ours_further_and_we_coarsen_its(self):
        source = meshes.block(self.folder / "in")
        case, _, _ = self.refine(source, "once", "--region", CORNER)
        openfoam.select_box(case, "-500,-400,-1,300,300,500")
        openfoam.run("refineHexMesh", case, "chosen", "-overwrite")
        self.assertTrue(openfoam.check_mesh(case)["ok"])
        _, figures, _ = self.refine(case, "back", "--levels", 0)
        self.assertEqual(figures["cells"], 720)

    def test_coarsening_gives_the_first_mesh_back(self):
        for make in (meshes.block, meshes.two_dimensional, meshes.cyclic):
            with self.subTest(make.__name__):
                source = make(self.folder / make.__name__)
                fine, _, _ = self.refine(source, f"{source}-fine", "--region", CORNER, "--levels", 2)
                half = ("--region", "-1001,-801,-1,-500,801,901", "--levels", 0)
                part, _, _ = self.refine(fine, f"{source}-part", *half)
                _, back, _ = self.refine(part, f"{source}-back", "--levels", 0)
                first = openfoam.check_mesh(source)
                for name in ("cells", "faces", "points", "min_volume", "max_volume"):
                    self.assert_close(back[name], first[name], 1e-11, name)

    def test_a_2d_cell_splits_in_four(self):
        source = meshes.two_dimensional(self.folder / "in")
        _, figures, _ = self.refine(source, "out", "--refinePatches", "ground")
        self.assertEqual(figures["cells"], 80 * 24 + 80 * 3)
        self.assertIn("Mesh has 2 geometric", figures["log"])

    def test_near_a_curved_wall(self):
        source = meshes.airfoil(self.folder / "in")
        near = ("--refinePatches", "walls", "--levels", 2)
        _, touching, _ = self.refine(source, "touching", *near)
        _, within, _ = self.refine(source, "within", *near, "--refineDistance", 3)
        self.assertGreater(within["cells"], touching["cells"])

    def test_zones_keep_their_extent(self):
        source = meshes.block(self.folder / "in")
        box = "source boxToCell; box (-2000 -2000 -1) (0 2000 450);"
        openfoam.write_dictionary(
            source,
            "system/topoSetDict",
            f"""actions ({{ name c; type cellSet; action new; {box} }}
              {{ name porous; type cellZoneSet; action new; source setToCellZone; set c; }}
              {{ name f; type faceSet; action new; source boxToFace; box (-1 -2000 -1) (1 2000 450); }}
              {{ name fan; type faceZoneSet; action new; source setsToFaceZone; faceSet f; cellSet c; }}
              {{ name p; type pointSet; action new; source boxToPoint; box (-2000 -2000 -1) (2000 2000 1); }}
              {{ name held; type pointZoneSet; action new; source setToPointZone; set p; }});""",
        )
        openfoam.run("topoSet", source)
        case, figures, _ = self.refine(source, "out")
        for zone, size in (("porous", 180 * 8), ("fan", 30 * 4)):
            self.assertRegex(figures["log"], rf"{zone} +{size} ")
        self.assertRegex((case / "constant/polyMesh/pointZones").read_text(), rf"> {25 * 21}\s")
        self.assertFalse((case / "constant/polyMesh/sets").exists())
        _, figures, _ = self.refine(case, "back", "--levels", 0)
        for zone, size in (("porous", 180), ("fan", 30)):
            self.assertRegex(figures["log"], rf"{zone} +{size} ")

    def test_the_original_is_not_replaced(self):
        source = meshes.block(self.folder / "in")
        self.assert_refused(("refine", source, "-o", source, "--overwrite"), "another case")

    def test_a_flat_file_stays_flat(self):
        points = [(x, y, 0) for y in range(3) for x in range(4)]
        quads = [(i, i + 1, i + 5, i + 4) for i in (0, 1, 2, 4, 5, 6)]
        meshio.write(self.folder / "in.vtu", meshio.Mesh(numpy.array(points, float), [("quad", quads)]))
        self.cli("refine", "in.vtu", "--levels", 2, "-o", "out.vtu")
        mesh = meshio.read(self.folder / "out.vtu")
        self.assertEqual([(block.type, len(block.data)) for block in mesh.cells], [("quad", 96)])
        x, y, _ = mesh.points[mesh.cells[0].data].T
        areas = (x * numpy.roll(y, -1, 0) - y * numpy.roll(x, -1, 0)).sum(0) / 2
        numpy.testing.assert_allclose(areas, 1 / 16)

    def test_other_shapes_are_refused_only_in_the_region(self):
        source = meshes.snappy(self.folder / "in")
        self.assert_refused(("refine", source, "--levels", 3, "-o", "out"), "hexahedr")
        self.refine(source, "out", "--region", "-1001,-801,-1,-700,801,901")
        tetrahedra = meshes.tetrahedra(self.folder / "tetrahedra")
        self.assert_refused(("refine", tetrahedra, "-o", "none"), "hexahedr")

    def test_refined_ground_follows_the_butte_more_closely(self):
        flags = harness.butte_flags("40,44,16", 3000, 1)
        plain = self.report("deform", *flags)
        for name, region in (("low", ("--refinePatches", "bottom")), ("steep", ("--refineSlope", 12))):
            with self.subTest(name):
                fine = self.report("deform", *flags, *region, "--levels", 2, "-o", name)
                figures = openfoam.check_mesh(self.folder / name)
                self.assertTrue(figures["ok"], figures["log"])
                self.assertLess(
                    fine["quality"]["ground_error_rms"], 0.6 * plain["quality"]["ground_error_rms"]
                )
