"""OpenFOAM's own moving-mesh tutorials, as they are shipped, against its converged solvers."""

import shutil

import harness
import moving
import openfoam


class Tutorials(harness.Case):
    def assert_arrives(self, case, utility="moveMesh"):
        report = self.report("deform", case, "-o", "out")
        self.assertIsNone(report["timeline"]["first_invalid_time"])
        solution = case / "system/fvSolution"
        solution.write_text(solution.read_text() + 'solvers { "cellDisplacement.*" { minIter 10; } }')
        control = case / "system/controlDict"
        control.write_text(control.read_text() + f"writeInterval {len(report['timeline']['steps'])}; #remove functions\n")
        theirs = moving.move_mesh(case, utility)
        self.assert_close(float(moving.times(case)[-1]), report["parameters"]["time"], 1e-6)
        gap = moving.gap(moving.points(self.folder / "out"), theirs, moving.points(case))
        print(f"# {case.name}: {gap:.2g} of the largest displacement")
        self.assertLess(gap, 0.02)
        return report

    def test_snake_river_canyon(self):
        case = openfoam.copy_example("mesh/moveDynamicMesh/SnakeRiverCanyon", self.folder / "canyon")
        openfoam.run("blockMesh", case)
        self.assertEqual(self.assert_arrives(case)["parameters"]["method"], "displacementSBRStress")

    def test_moving_cone(self):
        case = openfoam.copy_example("incompressible/pimpleFoam/laminar/movingCone", self.folder / "cone")
        openfoam.run("blockMesh", case)
        self.assertEqual(self.assert_arrives(case)["parameters"]["snGradScheme"], "uncorrected")

    def test_relative_motion(self):
        both = openfoam.copy_example("mesh/moveDynamicMesh/relativeMotion", self.folder / "relative")
        for words in (["blockMesh"], *([name, "-overwrite"] for name in ("snappyHexMesh", "renumberMesh", "createPatch"))):
            openfoam.run(words[0], both / "box_snappyHexMesh", *words[1:])
        case = both / "box2D_moveDynamicMesh"
        openfoam.run("extrudeMesh", case)
        shutil.copytree(case / "0.orig", case / "0", dirs_exist_ok=True)
        self.assert_arrives(case, "moveDynamicMesh")
