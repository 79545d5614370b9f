"""Writing into the case that a mesh came from, when that has regions or was deformed before."""

import shutil

import harness
import meshes

LIFT = ("--moving", "ground", "--translate", "0,0,50", "--overwrite")


class OwnCase(harness.Case):
    def setUp(self):
        super().setUp()
        self.case = meshes.block(self.folder / "case", "4 3 2")
        for region in ("air", "solid"):
            shutil.copytree(self.case / "constant/polyMesh", self.case / f"constant/{region}/polyMesh")

    def test_a_region_goes_back_to_its_own_folder(self):
        for output in ("case", "case/constant/air", "case/constant/air/polyMesh"):
            before = harness.snapshot(self.case)
            self.cli("deform", "case/constant/air", *LIFT, "-o", output)
            after = harness.snapshot(self.case)
            changed = {name for name in after if name.startswith("constant") and before.get(name) != after[name]}
            self.assertIn("constant/air/polyMesh/points", changed)
            self.assertTrue(all(name.startswith("constant/air/polyMesh/") for name in changed), changed)
            self.assertIn(before["constant/air/polyMesh/points"], after.values())

    def test_another_meshs_folder_is_no_case(self):
        for series in ((), ("--writeSeries",)):
            self.assert_refused(("deform", "case/constant/air", *LIFT, *series, "-o", "case/constant/solid"), "name a case")

    def test_the_regions_are_mentioned(self):
        self.assertIn("the case also has regions", " ".join(self.report("check", "case")["notices"]))

    def test_a_second_run_is_told_of_the_first(self):
        terrain = ("deform", "case", "--example", "volcano")
        self.cli(*terrain, "-o", "case", "--overwrite")
        self.assertIn("points.orig", " ".join(self.report("check", "case")["notices"]))
        self.assert_refused(terrain, "no flat ground", "points.orig")
