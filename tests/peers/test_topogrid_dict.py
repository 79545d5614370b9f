"""OpenPDAC cases: the dictionary, and its options against plain formulas and checkMesh."""

import re

import harness
import meshes
import numpy as np
import openfoam


def read_points(case):
    text = (case / "constant/polyMesh/points").read_text()
    return np.array([row.split() for row in re.findall(r"\(([-+.\de ]+)\)", text)], float)


def hills(x, y):
    """Bilinear, so that sampling a raster of it is exact."""
    return 300 + 0.12 * x - 0.07 * y + 1e-4 * x * y


def with_conduit(case):
    """A 6 x 6 x 5 block, and 2 x 2 x 4 cells that hang 400 m below its middle."""
    xs, ys = (-900, -300, 300, 900), (-750, -250, 250, 750)
    vertices = " ".join(f"({x} {y} {z})" for z in (-400, 0, 900) for y in ys for x in xs)

    def block(first, layers):
        corners = " ".join(str(first + up + step) for up in (0, 16) for step in (0, 1, 5, 4))
        return f"hex ({corners}) (2 2 {layers}) simpleGrading (1 1 1)"

    blocks = [block(16 + 4 * j + i, 5) for j in range(3) for i in range(3)] + [block(5, 4)]
    openfoam.write_dictionary(
        openfoam.new_case(case),
        "system/blockMeshDict",
        f"vertices ({vertices}); blocks ({' '.join(blocks)}); boundary ();"
        "defaultPatch { name all; type wall; }",
    )
    openfoam.run("blockMesh", case)
    return case


def plain_formulas(points, squash, start, power, sides, vent):
    """The rise and the lean of with_conduit's points, and the top's rise."""
    x, y = np.meshgrid(np.linspace(-900, 900, 7), np.linspace(-750, 750, 7))
    nodes = np.c_[x.ravel(), y.ravel()]
    centres = np.c_[x[1:, 1:].ravel() - 150, y[1:, 1:].ravel() - 125]

    def near(places, values):
        d = np.linalg.norm(places[:, None] - centres, axis=2)
        weights = (d <= 4 * d.min(axis=1, keepdims=True) * (1 + 1e-9)) / d**2
        return weights @ values / weights.sum(axis=1)

    faces = hills(*centres.T)
    z = near(nodes, faces).reshape(7, 7)
    slope_x = (np.diff(z, axis=1)[1:] + np.diff(z, axis=1)[:-1]).ravel() / 600
    slope_y = (np.diff(z, axis=0)[:, 1:] + np.diff(z, axis=0)[:, :-1]).ravel() / 500
    normals = -np.array([slope_x, slope_y]) / np.sqrt(1 + slope_x**2 + slope_y**2)
    sources = np.r_[np.c_[nodes, np.zeros(49)], np.c_[centres, np.full(36, 900)]]
    rises = np.r_[z.ravel(), np.full(36, faces.max())]
    length = np.hypot(900, 750)
    alpha = 5 / length * abs(rises - rises.mean()).max()

    def far(values, c):
        d = np.sqrt((points[:, None] - sources) ** 2 @ [1, 1, c] + 1e-20)
        weights = (length / d) ** 3 + (alpha * length / d) ** 5
        return weights @ values / weights.sum(axis=1)

    height = points[:, 2]
    taper = np.clip((900 - height) / (900 - start * length), 0, 1) ** power
    rise = taper * far(rises, squash) + (1 - taper) * faces.max()
    rise = np.where(height > 1, rise, near(points[:, :2], faces))
    fade = np.minimum(
        np.interp(0.5 - abs(points[:, :2]) / [1800, 1500], sides, [0, 1]),
        np.interp(np.hypot(points[:, 0], points[:, 1]), vent, [0, 1])[:, None],
    )
    lean = np.array([far(np.r_[near(nodes, n), np.zeros(36)], 1) for n in normals]).T
    return rise, lean * fade * (np.maximum(height, 0) * taper)[:, None], faces.max()


LEANING = """orthogonalCorrection on; dist_rel1 0.05; dist_rel2 0.3; distC1 100; distC2 600;
    coeffVertDeformation 0.4;"""


class OpenPdacCase(harness.Case):
    def make(self, entries, maker=with_conduit):
        self.case = maker(self.folder / "case")
        raster = self.case / "constant/DEM/hills.asc"
        raster.parent.mkdir()
        x, y = np.meshgrid(np.arange(-1100, 1101, 200), np.arange(1100, -1101, -200))
        header = "ncols 12\nnrows 12\nxllcorner 498800\nyllcorner 3998800\ncellsize 200"
        np.savetxt(raster, hills(x, y), header=header, comments="", fmt="%.1f")
        self.write(entries)
        return read_points(self.case)

    def write(self, entries):
        common = "rasterFile hills.asc; xVent 5e5; yVent 4e6;\n"
        openfoam.write_dictionary(self.case, "system/topoGridDict", common + entries)

    def deform(self, *flags):
        self.result = self.report("deform", "case", "-o", "out", "--overwrite", *flags)
        return read_points(self.folder / "out")

    def assert_accepted(self):
        checked = openfoam.check_mesh(self.folder / "out")
        self.assertTrue(checked["ok"], checked["log"])
        return checked["log"]

    def test_version_13_follows_the_formulas(self):
        flat = self.make(
            LEANING
            + """deform true; noDeformCoeff 0.2; noDeformExp 1.5; expFactor 2; smoothing true;
            flattenBottom yes; flattenBottomX 100; flattenBottomY -50; flattenBottomExp 3;
            zNeg (-150 -250); dxNeg 2(30 10); dyNeg (0 -40); shiftMinZToZero true; saveSTL on;"""
        )
        rise, shift, _ = plain_formulas(flat, 0.4, 0.2, 1.5, [0.05, 0.3], [100, 600])
        depth = np.maximum(-flat[:, 2], 0)
        rise += (1 - (1 - depth / 400) ** 3) * (hills(100, -50) - rise)
        shift[:, 0] += np.interp(depth, [0, 150, 250], [0, 30, 10])
        shift[:, 1] += np.interp(depth, [0, 150, 250], [0, 0, -40])
        expected = flat + np.c_[shift, rise]
        expected[:, 2] -= expected[:, 2].min()
        np.testing.assert_allclose(self.deform("--tolerance", 0), expected, atol=1e-4)
        self.assertIn("not acted on in topoGridDict: expFactor", self.result["notices"])
        self.assertEqual([self.result["parameters"][key] for key in ("repair", "stopOnQualityDeg")], ["optimise", 85])
        surface = (self.folder / "out/constant/triSurface/ground.stl").read_text()
        self.assertEqual(surface.count("endfacet"), 2 * 32)
        self.assert_accepted()

        error = self.result["quality"]["ground_error_max"]
        moved = self.deform("--threads", 1)
        np.testing.assert_allclose(moved, expected, atol=0.05)
        np.testing.assert_array_equal(self.deform("--threads", 3), moved)
        self.assertLess(self.deform("--shiftMinZToZero", "false")[:, 2].min(), -50)
        self.assertAlmostEqual(self.result["quality"]["ground_error_max"], error)

    def test_version_12_widens(self):
        flat = self.make(LEANING + "expFactor 1.3; exp_shape 2; dzVert 100;")
        rise, lean, top = plain_formulas(flat, 0.4, 0.5, 1, [0.05, 0.3], [100, 600])
        leaning = flat + np.c_[lean, rise]
        for flags, share in (
            ((), (leaning[:, 2] - top - 100) / 800),
            (("--dzVert", 0), flat[:, 2] / (900 + top - rise)),
        ):
            expected = leaning.copy()
            expected[:, :2] *= 1 + 0.3 * np.maximum(share, 0)[:, None] ** 2
            np.testing.assert_allclose(self.deform("--tolerance", 0, *flags), expected, atol=1e-4)

    def test_precedence(self):
        flat = self.make("interpRelRadius 2; nIter 5;")
        (self.folder / "p.warpbench").write_text("[Warpbench]\nversion=1\nmesh=case\nxVent=500010\n")
        for flags, vent in (((), 500010), (("--xVent", 500020), 500020)):
            report = self.report("deform", "p.warpbench", *flags)
            keys = report["parameters"]
            self.assertEqual((keys["xVent"], keys["interpRelRadius"]), (vent, 2))
            self.assertIs(keys["blend"], True)
            self.assertIn("not acted on in topoGridDict: nIter", report["notices"])
        (self.case / "constant/DEM/hills.asc").rename(self.folder / "other.asc")
        self.assert_refused(["deform", "case"], "constant/DEM/hills.asc")
        self.assertGreater(self.deform("--dem", "other.asc")[:, 2].max(), 1200)
        self.write("deform no;")
        np.testing.assert_array_equal(self.deform(), flat)

    def test_bad_entries(self):
        self.make("rasterFile hills.asc\nraiseTop no;\nexpFactor 2;")
        notices = " ".join(self.report("deform", "case", "--method", "idw")["notices"])
        self.assertIn("semicolon", notices)
        self.assertIn("idw does not act on topogrid's expFactor", notices)
        for entries, phrase in (
            ("zNeg (-1 -2); dxNeg (1); dyNeg (1 2);", "dxNeg needs as many numbers as zNeg"),
            ("zNeg (-2 -1); dxNeg (1 2); dyNeg (1 2);", "runs downwards"),
            ("zNeg (a); dxNeg (1); dyNeg (1);", "line 3: 'zNeg' should be a list"),
            ("expFactor 2; dzVert 900;", "dzVert is 900 m"),
            ("flattenBottom on; flattenBottomX 5e5;", "off the terrain"),
            ("interpRelRadius 0;", "line 3: interpRelRadius cannot be '0'"),
        ):
            self.write(entries)
            self.assert_refused(["deform", "case"], phrase)
        self.assertEqual(self.report("check", "case")["notices"], [])

    SIDEWAYS = "orthogonalCorrection on; dist_rel1 0; dist_rel2 0.01; expFactor 1.2;"

    def test_two_dimensional_mesh_stays_so(self):
        sides = "frontAndBack { type empty; faces ((0 1 5 4) (3 7 6 2)); }"
        flat = self.make(self.SIDEWAYS, lambda case: meshes.block(case, "8 1 4", 10, sides=sides))
        moved = self.deform()
        np.testing.assert_array_equal(moved[:, 1], flat[:, 1])
        self.assertAlmostEqual(moved[:, 0].max(), 1200)
        self.assertIn("All edges aligned with or perpendicular", self.assert_accepted())

    def test_cyclic_sides_stay_matched(self):
        self.make(self.SIDEWAYS, meshes.cyclic)
        np.testing.assert_allclose(self.deform().max(axis=0)[:2], [1000, 960])
        self.assertIn("does not widen", " ".join(self.result["notices"]))
        self.assertRegex(self.assert_accepted(), r"Coupled point location match .* OK")

    def test_wedge_stays_on_its_planes(self):
        def wedge(case):
            openfoam.write_dictionary(
                openfoam.new_case(case),
                "system/blockMeshDict",
                """vertices ((0 0 0) (1000 -40 0) (1000 40 0) (0 0 900) (1000 -40 900) (1000 40 900));
                blocks (hex (0 1 2 0 3 4 5 3) (6 1 4) simpleGrading (1 1 1));
                boundary (back { type wedge; faces ((0 1 4 3)); }
                          front { type wedge; faces ((0 3 5 2)); }
                          rest { type wall; faces ((0 2 1 0) (3 4 5 3) (1 2 5 4)); });""",
            )
            openfoam.run("blockMesh", case)
            return case

        self.make(self.SIDEWAYS, wedge)
        moved = self.deform()
        np.testing.assert_allclose(abs(moved[:, 1]), 0.04 * moved[:, 0], atol=1e-9)
        self.assertAlmostEqual(moved[:, 0].max(), 1200)
        self.assert_accepted()
