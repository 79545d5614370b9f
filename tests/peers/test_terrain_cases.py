"""Meshes fitted to terrain pass checkMesh, and the standard cases have their known values."""

import harness
import meshes
import openfoam


class Accepted(harness.Case):
    def assert_accepted(self, *words):
        report = self.report("deform", *words, "-o", "out")
        theirs = openfoam.check_mesh(self.folder / "out")
        self.assertTrue(theirs["ok"], theirs["log"])
        return report, theirs

    def assert_accepted_on_volcano(self, maker):
        flat = maker(self.folder / "flat")
        return self.assert_accepted(flat, "--dem", "synthetic:volcano", "--xVent", 1700)[1]

    def test_volcano_example(self):
        self.assert_accepted("--example", "volcano")

    def test_tetrahedra_with_a_conduit(self):
        self.assert_accepted_on_volcano(meshes.conduit)

    def test_polyhedra(self):
        self.assert_accepted_on_volcano(meshes.snappy)

    def test_two_dimensional_mesh_stays_so(self):
        log = self.assert_accepted_on_volcano(meshes.two_dimensional)["log"]
        self.assertIn("All edges aligned with or perpendicular to non-empty directions", log)

    def test_cyclic_sides_stay_matched(self):
        log = self.assert_accepted_on_volcano(meshes.cyclic)["log"]
        self.assertRegex(log, r"Coupled point location match .* OK")

    def test_one_layer(self):
        self.assert_accepted("--example", "volcano", "--cells", "30,30,1")

    def test_butte_with_no_other_input(self):
        self.assert_accepted(harness.real_dem("big_butte_small.tif"))

    def assert_known(self, report, length, alpha, dz_top):
        self.assertAlmostEqual(report["parameters"]["L"], length, places=4)
        self.assertAlmostEqual(report["parameters"]["alpha"], alpha, places=6)
        self.assertAlmostEqual(report["terrain"]["dzTop"], dz_top, places=4)

    def test_butte_250k_has_its_known_values(self):
        report, theirs = self.assert_accepted(*harness.butte_flags("80,88,36", 3300, 1))
        self.assert_known(report, 5831.8069, 0.372226, 2291.6821)
        for figures in (report["quality"], theirs):
            self.assertAlmostEqual(figures["max_non_orthogonality"], 33.6736, places=4)
            self.assertAlmostEqual(figures["max_skewness"], 0.42300, places=5)
        self.assertAlmostEqual(report["quality"]["ground_error_rms"], 7.4, places=1)
        self.assertAlmostEqual(report["quality"]["ground_error_max"], 53, places=0)

    def test_butte_1m_has_its_known_values(self):
        report = self.report("deform", *harness.butte_flags("128,128,64", 3000, 20))
        self.assert_known(report, 5791.1546, 0.378028, 2294.7539)
