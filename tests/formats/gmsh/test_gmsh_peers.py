"""Gmsh, meshio and OpenFOAM read our .msh files, and we read theirs."""

import re
import subprocess

import harness
import meshio
import numpy
import openfoam

# Three unit cubes: hexahedra, tetrahedra with pyramids above them, and prisms beside them.
SOLID = """
Point(1) = {0, 0, 0, 0.6};
Extrude {1, 0, 0} {Point{1}; Layers{2};}
Extrude {0, 1, 0} {Curve{1}; Layers{2}; Recombine;}
low[] = Extrude {0, 0, 1} {Surface{5}; Layers{2}; Recombine;};
high[] = Extrude {0, 0, 1} {Surface{low[0]};};
strip[] = Extrude {0, -1, 0} {Curve{1}; Layers{2};};
side[] = Extrude {0, 0, 1} {Surface{strip[1]}; Layers{2}; Recombine;};
Physical Surface("ground") = {5, strip[1]};
Physical Surface("screen") = {low[0]};
Physical Surface(40) = {high[0]};
Physical Volume("rock") = {low[1], side[1]};
Physical Volume("air") = {high[1]};
"""
OVERLAP = 'Physical Volume("all") = {low[1], side[1], high[1]};\n'
# Two unit squares that are wound in opposite ways.
FLAT = """
Point(1) = {0, 0, 0, 0.6};
Extrude {1, 0, 0} {Point{1};}
up[] = Extrude {0, 1, 0} {Curve{1}; Layers{2}; Recombine;};
down[] = Extrude {0, -1, 0} {Curve{1};};
Physical Curve("inlet") = {up[0]};
Physical Surface("plate") = {up[1], down[1]};
"""
SOLIDS = {"tetra", "pyramid", "wedge", "hexahedron"}


def count(mesh, kinds):
    return sum(len(block) for block in mesh.cells if block.type in kinds)


class Peers(harness.Case):
    def gmsh(self, *words):
        done = subprocess.run(
            ["gmsh", *words], cwd=self.folder, capture_output=True, text=True, timeout=120
        )
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout + done.stderr

    def mesh(self, geometry, *flags):
        (self.folder / "in.geo").write_text(geometry)
        self.gmsh("in.geo", "-3", *flags, "-o", "in.msh")
        return "in.msh"

    def read(self, name):
        return meshio.read(self.folder / name, "gmsh")

    def groups(self, name):
        """The sizes of the patches and zones that we read."""
        self.cli("convert", name, "-o", "case", "--overwrite", "--writeFormat", "ascii")
        files = (self.folder / "case/constant/polyMesh").iterdir()
        text = "".join(path.read_text() for path in files)
        found = re.findall(r"(\w+)\s*\{[^}]*?(?:nFaces|Labels\s+List<label>)\s+(\d+)", text)
        return {name: int(size) for name, size in found}

    def test_each_variant_that_gmsh_writes(self):
        expected = self.groups(self.mesh(SOLID + OVERLAP))
        self.assertLessEqual(SOLIDS, {block.type for block in self.read("in.msh").cells})
        self.assertEqual([expected[name] for name in ("ground", "screen", "rock")], [12, 4, 24])
        self.assertEqual(expected["all"], count(self.read("in.msh"), SOLIDS))
        self.assertIn("surface40", expected)
        for flags in (
            "-format msh22",
            "-format msh22 -bin -save_parametric",
            "-format msh22 -save_parametric -part 2",
            "-bin -save_parametric -save_all",
            "-part 3 -part_ghosts",
            "-bin -part 2",
        ):
            with self.subTest(flags):
                self.assertEqual(self.groups(self.mesh(SOLID + OVERLAP, *flags.split())), expected)
                quality = self.report("check", "in.msh")["quality"]
                self.assert_close(quality["total_volume"], 3, 1e-9)

    def test_check_mesh_accepts_assembled_meshes(self):
        for name, geometry, directions in (("solid", SOLID, 3), ("flat", FLAT, 2)):
            ours = self.report("convert", self.mesh(geometry), "-o", name)
            theirs = openfoam.check_mesh(openfoam.new_case(self.folder / name))
            self.assertTrue(theirs["ok"], theirs["log"])
            self.assertIn("Upper triangular ordering OK", theirs["log"])
            self.assertIn(f"Mesh has {directions} solution", theirs["log"])
            self.assert_close(ours["quality"]["total_volume"], theirs["total_volume"], 1e-9)

    def test_second_order_is_refused(self):
        self.assert_refused(["check", self.mesh(FLAT, "-order", "2")], "in.msh", "second-order")

    def test_gmsh_and_meshio_read_ours(self):
        for geometry, encoding, kinds in (
            (SOLID, "ascii", SOLIDS),
            (SOLID, "binary", SOLIDS),
            (FLAT, "binary", {"triangle", "quad"}),
        ):
            words = ("-o", "out.msh", "--overwrite", "--writeFormat", encoding)
            report = self.report("convert", self.mesh(geometry), *words)
            theirs, ours = self.read("in.msh"), self.read("out.msh")
            numpy.testing.assert_array_equal(ours.points, theirs.points)
            self.assertEqual(count(ours, kinds), count(theirs, kinds))
            self.assertLessEqual(set(theirs.field_data), set(ours.field_data))
            worst = max(block.max() for block in ours.cell_data["non_orthogonality"])
            self.assert_close(worst, report["quality"]["max_non_orthogonality"], 1e-6)
            log = self.gmsh("out.msh", "-save", "-format", "msh41", "-o", "again.msh")
            self.assertNotRegex(log, "Error|Warning")
            notices = self.report("check", "again.msh")["notices"]
            self.assertNotIn("mirrored", "".join(notices))
            self.assertEqual(self.groups("again.msh"), self.groups("in.msh"))

    def test_gmsh_to_foam_reads_ours(self):
        words = ("-o", "out.msh", "--writeFormat", "ascii")
        ours = self.report("convert", self.mesh(SOLID), *words)
        case = openfoam.new_case(self.folder / "theirs")
        openfoam.run("gmshToFoam", case, self.folder / "out.msh")
        theirs = openfoam.check_mesh(case)
        self.assertTrue(theirs["ok"], theirs["log"])
        self.assertEqual(ours["mesh"], {name: theirs[name] for name in ours["mesh"]})
        self.assertRegex(theirs["log"], r"ground +12 ")

    def test_we_read_meshio(self):
        points = numpy.array([[0, 0, 0], [2, 0, 0], [0, 3, 0], [0, 0, 1], [0, 0, -1]]) + 4811267.25
        cells = [("tetra", [[0, 1, 2, 3], [0, 2, 1, 4]])]
        tags = {name: [[1, 1]] for name in ("gmsh:physical", "gmsh:geometrical")}
        for version in ("2.2", "4.1"):
            for binary in (False, True):
                cell_data = {"p": [[0.1, 0.2]], **(tags if version == "2.2" else {})}
                mesh = meshio.Mesh(points, cells, {"u": points / 7}, cell_data)
                meshio.gmsh.write(self.folder / "in.msh", mesh, version, binary)
                report = self.report("convert", "in.msh", "-o", "out.msh", "--overwrite")
                self.assert_close(report["quality"]["total_volume"], 2, 1e-8)
                ours = self.read("out.msh")
                numpy.testing.assert_array_equal(ours.point_data["u"], points / 7)
                numpy.testing.assert_array_equal(ours.cell_data["p"][0], [0.1, 0.2])

    def test_polyhedra_are_refused(self):
        case = openfoam.new_case(self.folder / "case")
        self.cli("convert", self.mesh(SOLID), "-o", case, "--overwrite")
        openfoam.run("polyDualMesh", case, "60", "-overwrite")
        self.assert_refused(["convert", case, "-o", "out.msh"], "out.msh", "polyhedron", ".vtu")
