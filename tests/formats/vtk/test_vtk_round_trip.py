"""What VTK has no place for comes back from Warpbench's own files."""

import itertools
import re

import meshes
import openfoam
import vtk_case
import vtk_samples as samples

FORMS = list(itertools.product(("out.vtk", "out.vtu"), ("ascii", "binary")))
PARTS = ("points", "owner", "neighbour", "boundary", "cellZones", "faceZones", "pointZones")

TOPO_SET = """actions (
    { name c; type cellSet; action new; source boxToCell; box (-2e3 -2e3 0) (0 2e3 900); }
    { name left; type cellZoneSet; action new; source setToCellZone; set c; }
    { name p; type pointSet; action new; source cellToPoint; set c; option all; }
    { name corners; type pointZoneSet; action new; source setToPointZone; set p; }
    { name f; type faceSet; action new; source boxToFace; box (-1 -2e3 0) (1 2e3 400); }
    { name gate; type faceZoneSet; action new; source setsToFaceZone; faceSet f; cellSet c;
      flip true; }
    { name g; type faceSet; action new; source boxToFace; box (499 -2e3 0) (501 2e3 400); }
    { name fence; type faceZoneSet; action new; source setToFaceZone; faceSet g; });"""
BAFFLES = """internalFacesOnly true; baffles { fence { type faceZone; zoneName fence;
    patches { master { name fore; type wall; } slave { name aft; type wall; } } } }"""


class RoundTrip(vtk_case.Case):
    def as_case(self, name):
        words = ("-o", "again", "--overwrite", "--writeFormat", "ascii")
        notices = self.report("convert", name, *words)["notices"]
        files = (self.folder / "again/constant/polyMesh").iterdir()
        return {path.name: path.read_text() for path in files if path.is_file()}, notices

    def test_patches_zones_and_baffles(self):
        sides = """south { type cyclic; neighbourPatch north; faces ((0 1 5 4)); }
                   north { type cyclic; neighbourPatch south; faces ((3 7 6 2)); }
                   unused { type wall; inGroups (spare); faces (); }"""
        case = meshes.block(self.folder / "case", "4 3 2", sides=sides)
        openfoam.write_dictionary(case, "system/topoSetDict", TOPO_SET)
        openfoam.write_dictionary(case, "system/createBafflesDict", BAFFLES)
        openfoam.run("topoSet", case)
        openfoam.run("createBaffles", case, "-overwrite")
        expected, _ = self.as_case(case)
        self.assertIn("aft", expected["boundary"])
        for name, encoding in FORMS:
            with self.subTest(name=name, encoding=encoding):
                self.cli("convert", case, "-o", name, "--overwrite", "--writeFormat", encoding)
                for path in (self.folder / "again/constant/polyMesh").glob("*Zones"):
                    path.unlink()
                files, notices = self.as_case(name)
                self.assertEqual(notices, [])
                for part in PARTS:
                    self.assertEqual(files[part], expected[part], part)
                # Cyclic faces must start at the same points as before.
                faces = [re.findall(r"4\(.*", each["faces"])[-58:] for each in (files, expected)]
                self.assertEqual(*faces)

    def test_cell_order_fields_and_names(self):
        name = 'a <b> & "é" 5%20'
        tower = [(10, (6, 7, 9, 12))]
        grid = samples.Grid(samples.PAIR.points + [(0, 0, 9)], samples.MIXED.cells[:1] + tower)
        xml = samples.Xml()
        field = xml.array(name, "Float64", [0.1, 0.2, 1e-300, 1 / 3], 2)
        expected = self.read("in.vtu", xml.file(xml.piece(grid, cell_data=field))).arrays
        self.assertEqual(expected["cell_index"], [1, 0])
        self.assertEqual(expected[name], [1e-300, 1 / 3, 0.1, 0.2])
        for out, encoding in FORMS:
            self.cli("convert", "in.vtu", "-o", out, "--overwrite", "--writeFormat", encoding)
            seen = self.read(out).arrays
            self.assertEqual(seen.keys(), expected.keys())
            for array in (name, "cell_index", "rank", "height", "Points", "warpbench_labels"):
                self.assertEqual(seen[array], expected[array], array)

    def test_a_flat_mesh_keeps_its_patches(self):
        expected = self.read("in.vtk", samples.legacy(samples.FLAT)).arrays
        for name, encoding in FORMS:
            self.cli("convert", "in.vtk", "-o", name, "--overwrite", "--writeFormat", encoding)
            seen = self.read(name)
            self.assertEqual(seen.arrays, expected)
            self.assertNotIn("no longer fit", seen.notices)

    def test_renumbered_cells_fall_back_to_the_feature_angle(self):
        case = meshes.block(self.folder / "case", "2 1 1")
        self.cli("convert", case, "-o", "out.vtk", "--writeFormat", "ascii")
        self.assertIn(("ground", "wall", "2"), self.patches("out.vtk"))
        text = (self.folder / "out.vtk").read_bytes()
        swapped = re.sub(rb"(CELLS .*\n)(.*\n)(.*\n)", rb"\1\3\2", text)
        self.assertIn("no longer fit", self.read("out.vtk", swapped).notices)
        self.assertIn("bottom", [name for name, *_ in self.patches("out.vtk")])
