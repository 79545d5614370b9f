"""checkMesh confirms what tune gains. The searches are short, to spare time."""

import meshes
import openfoam
from harness import Case, butte_flags

WORST = "max_non_orthogonality"


class Tuning(Case):
    def confirm(self, words, gain):
        tuning = self.report("tune", *words, "-o", "tuned")["tuning"]
        self.assertLess(tuning["after"][WORST], tuning["before"][WORST] - gain)
        figures = openfoam.check_mesh(self.folder / "tuned", "-noTopology")
        self.assertTrue(figures["ok"], figures["log"])
        for name in (WORST, "max_skewness"):
            self.assert_close(tuning["after"][name], figures[name], 1e-5, name)

    def turned(self, degrees):
        return (meshes.airfoil(self.folder / "airfoil"), "--moving", "walls", "--rotate", degrees)

    def test_the_butte(self):
        self.confirm((*butte_flags("80,88,36", 3300, 1), "--trials", 8), 15)

    def test_the_airfoil_with_the_default_method(self):
        self.confirm((*self.turned(80), "--trials", 10), 0.5)

    def test_the_airfoil_with_a_diffusivity(self):
        self.confirm((*self.turned(45), "--method", "elastic", "--trials", 5), 20)
