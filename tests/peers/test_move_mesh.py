"""OpenFOAM's moveMesh judges our versions of its solvers, conditions and schemes."""

import shutil

import harness
import meshes
import moving
import numpy as np
import openfoam

# The ground tips and shifts, so that no two of its points move alike.
TIPPING = """type solidBodyMotionDisplacement; solidBodyMotionFunction multiMotion;
    a { solidBodyMotionFunction linearMotion; velocity (30 -20 60); }
    b { solidBodyMotionFunction rotatingMotion; origin (0 0 0); axis (1 2 0); omega 0.08; }"""
FIXED = "type fixedValue; value uniform (0 0 0);"
SWINGING = "axis (1 2 0); origin (100 0 -300); angle0 0; amplitude 0.1; omega 1; value uniform (0 0 0);"
DIFFUSIVITIES = (
    "uniform",
    "inverseDistance (ground)",
    "inverseFaceDistance 1(ground)",
    "inversePointDistance (ground)",
    "inverseVolume",
    "directional (1 20 3)",
    "file gamma",
    'quadratic inverseDistance ("gr.*")',
    "exponential 0.004 inverseFaceDistance (ground)",
)


def boundary(ground, sides="type zeroGradient;", top=FIXED):
    constraints = " ".join(f"{kind} {{ type {kind}; }}" for kind in ("empty", "wedge", "cyclic", "symmetryPlane"))
    return f'".*" {{ {sides} }} ground {{ {ground} }} top {{ {top} }} {constraints}'


class Judged(harness.Case):
    def box(self, **options):
        return meshes.block(self.folder / "case", "7 6 8", grading=4, **options)

    def assert_agrees(self, case, share=1e-3, utility="moveMesh", flags=()):
        for name in moving.times(case):
            shutil.rmtree(case / name)
        self.cli("deform", case, *flags, "--allowInvalid", "-o", "out", "--overwrite")
        ours = moving.points(self.folder / "out")
        self.assertLess(moving.gap(ours, moving.move_mesh(case, utility), moving.points(case)), share)


class Solvers(Judged):
    def assert_with_each_diffusivity(self, solver, conditions, entries="", more=()):
        case = self.box()
        count = int(openfoam.check_mesh(case)["log"].split("internal faces:")[1].split()[0])
        values = " ".join(str(1 + face % 7) for face in range(count))
        (case / "constant/gamma").write_text(
            f"""FoamFile {{ version 2.0; format ascii; class surfaceScalarField; object gamma; }}
            dimensions [0 0 0 0 0 0 0]; internalField nonuniform List<scalar> {count}({values});
            boundaryField {{ ".*" {{ type calculated; value uniform 2; }} }}"""
        )
        for model in (*DIFFUSIVITIES, *more):
            with self.subTest(model):
                self.assert_agrees(moving.set_motion(case, solver, conditions, f"diffusivity {model}; {entries}"))

    def scalar(self):
        values = " ".join(str(40 + 9 * (i % 5)) for i in range(8 * 7))
        ground = f"type fixedValue; value nonuniform List<scalar> 56({values});"
        return boundary(ground, "type slip;", "type fixedValue; value uniform 0;")

    def test_displacement_laplacian(self):
        self.assert_with_each_diffusivity("displacementLaplacian", boundary(TIPPING))

    def test_displacement_component_laplacian(self):
        entries = "component z; applyPointLocation false;"
        self.assert_with_each_diffusivity("displacementComponentLaplacian", self.scalar(), entries)

    def test_velocity_laplacian(self):
        conditions = boundary(f"type angularOscillatingVelocity; {SWINGING}", "type slip;")
        self.assert_with_each_diffusivity("velocityLaplacian", conditions, more=["motionDirectional (1.8 1 0)"])

    def test_velocity_component_laplacian(self):
        self.assert_with_each_diffusivity("velocityComponentLaplacian", self.scalar(), "component y;")

    def test_displacement_sbr_stress(self):
        self.assert_with_each_diffusivity("displacementSBRStress", boundary(TIPPING, "type slip;"))

    def test_solid_body_displacement_laplacian(self):
        body = "solidBodyMotionFunction oscillatingRotatingMotion; origin (9 0 0); amplitude (2 -1 3); omega 1;"
        self.assert_with_each_diffusivity("solidBodyDisplacementLaplacian", boundary(TIPPING), body)


class Steps(Judged):
    """Later steps see a skewed mesh, and the explicit terms of the field before."""

    def assert_stepped(self, case, solver, conditions, entries="", **schemes):
        entries = f"diffusivity inverseVolume; {entries}"
        self.assert_agrees(moving.set_motion(case, solver, conditions, entries, steps=4, **schemes), 2e-4)

    def test_schemes(self):
        case = self.box()
        for laplacian in ("corrected", "uncorrected", "orthogonal", "limited corrected 0.1"):
            for solver, gradient in (("displacementLaplacian", "Gauss linear"), ("displacementSBRStress", "leastSquares")):
                with self.subTest(laplacian=laplacian, solver=solver):
                    conditions = boundary(TIPPING.replace("0.08", "0.25"), "type slip;")
                    self.assert_stepped(case, solver, conditions, laplacian=laplacian, gradient=gradient)

    def test_correctors(self):
        conditions = boundary(f"type angularOscillatingVelocity; {SWINGING}".replace("0.1;", "0.25;"))
        self.assert_stepped(self.box(), "velocityLaplacian", conditions, "nNonOrthogonalCorrectors 3;")

    def test_conditions(self):
        case = self.box()
        (case / "constant/table").write_text("3((0 ((0 0 0) (0 0 0))) (0.6 ((9 5 30) (1 2 3))) (1.4 ((0 9 50) (-2 1 0))))")
        (case / "constant/rows").write_text("((0 (0 0 0)) (0.3 (20 0 70)) (0.6 (0 0 0)))")
        body = "type solidBodyMotionDisplacement; solidBodyMotionFunction"
        for ground in (
            "type uniformFixedValue; uniformValue table ((0 (0 0 0)) (0.4 (9 0 60)) (3 (0 30 20)));",
            'type uniformFixedValue; uniformValue tableFile; file "<constant>/rows"; outOfBounds repeat;',
            "type uniformFixedValue; uniformValue { type sine; amplitude 2; frequency 0.2; t0 0.1; scale (5 0 30); level (0 4 0); }",
            "type oscillatingDisplacement; amplitude (10 0 80); omega 2; value uniform (0 0 0);",
            f"type angularOscillatingDisplacement; {SWINGING}",
            f"{body} oscillatingLinearMotion; amplitude (0 20 50); omega 2;",
            f"{body} axisRotationMotion; origin (0 50 0); radialVelocity (3 2 1); value uniform (0 0 0);",
            f"{body} rotatingMotion; origin (0 0 0); axis (0 1 0); omega constant 0.1;",
            f'{body} tabulated6DoFMotion; CofG (50 0 0); timeDataFileName "<constant>/table";',
        ):
            with self.subTest(ground):
                self.assert_stepped(case, "displacementLaplacian", boundary(ground, "type fixedNormalSlip; n (0 1 0);"))
        ground = "type oscillatingVelocity; amplitude (10 0 80); omega 2; value uniform (0 0 0);"
        self.assert_stepped(case, "velocityLaplacian", boundary(ground))

    def test_surface_displacement(self):
        case = self.box()
        corners = [(-1500, -1300, 20), (1500, -1300, 90), (1500, 1300, 30), (-1500, 1300, 110)]
        moving.write_stl(case / "constant/triSurface/hill.stl", [[corners[i - 1], corners[i], (70, 30, 160)] for i in range(4)])
        for mode in ("nearest", "pointNormal", "fixedNormal"):
            with self.subTest(mode):
                ground = f"""type surfaceDisplacement; value uniform (0 0 0); velocity (90 90 120); projectMode {mode};
                    projectDirection (0.1 0 1); geometry {{ hill.stl {{ type triSurfaceMesh; }} }}"""
                self.assert_stepped(case, "displacementSBRStress", boundary(ground))

    def test_frozen_points(self):
        case = self.box()
        labels = " ".join(map(str, np.flatnonzero(np.abs(moving.points(case)[:, 0]) < 200)))
        zones = f"1(ice {{ type pointZone; pointLabels List<label> {len(labels.split())}({labels}); }})"
        (case / "constant/polyMesh/pointZones").write_text(
            f"FoamFile {{ version 2.0; format ascii; class regIOobject; object pointZones; }} {zones}"
        )
        ground = "type uniformFixedValue; uniformValue (5 0 20);"
        self.assert_stepped(case, "displacementLaplacian", boundary(ground), "frozenPointsZone ice;")

    def test_two_dimensions(self):
        case = meshes.block(self.folder / "case", "12 1 8", 10, 1, "ends { type empty; faces ((0 1 5 4) (3 7 6 2)); }")
        ground = f"type angularOscillatingDisplacement; {SWINGING}".replace("(1 2 0)", "(0 1 0)")
        self.assert_stepped(case, "displacementSBRStress", boundary(ground, "type slip;"))

    def test_symmetry_planes(self):
        case = self.box(sides="south { type symmetryPlane; faces ((0 1 5 4)); }")
        self.assert_stepped(case, "displacementSBRStress", boundary(TIPPING))

    def test_cyclic_sides(self):
        case = meshes.cyclic(self.folder / "case")
        ground = f"type angularOscillatingDisplacement; {SWINGING}".replace("(1 2 0)", "(1 0 0)")
        top = "type oscillatingDisplacement; amplitude (150 0 0); omega 1; value uniform (0 0 0);"
        self.assert_stepped(case, "displacementSBRStress", boundary(ground, top=top))

    def test_turned_cyclic_sides(self):
        case = openfoam.new_case(self.folder / "case")
        turn = "type cyclic; transform rotational; rotationAxis (0 0 1); rotationCentre (0 0 0);"
        openfoam.write_dictionary(
            case,
            "system/blockMeshDict",
            f"""vertices ((1 0 0) (2 0 0) (1.6 1.2 0) (0.8 0.6 0) (1 0 1) (2 0 1) (1.6 1.2 1) (0.8 0.6 1));
            blocks (hex (0 1 2 3 4 5 6 7) (5 6 5) simpleGrading (2 1 1)); defaultPatch {{ name sides; type patch; }}
            boundary (ground {{ type wall; faces ((0 3 2 1)); }} top {{ type patch; faces ((4 5 6 7)); }}
                a {{ {turn} neighbourPatch b; faces ((0 1 5 4)); }} b {{ {turn} neighbourPatch a; faces ((3 7 6 2)); }});""",
        )
        openfoam.run("blockMesh", case)
        ground = """type angularOscillatingDisplacement; axis (0 0 1); origin (0 0 0); angle0 0; amplitude 0.1;
            omega 1; value uniform (0 0 0);"""
        self.assert_agrees(moving.set_motion(case, "displacementLaplacian", boundary(ground), steps=3))

    def test_wedge(self):
        case = meshes.wedge(self.folder / "case")
        conditions = f"""wedge {{ type wedge; }} ".*" {{ type zeroGradient; }} head {{ type slip; }}
            liner {{ type oscillatingDisplacement; amplitude (0.1 0.2 0); omega 1; value uniform (0 0 0); }}"""
        self.assert_agrees(moving.set_motion(case, "displacementSBRStress", conditions, steps=4))

    def test_polyhedra(self):
        case = meshes.snappy(self.folder / "case")
        conditions = f'".*" {{ {FIXED} }} ball {{ type oscillatingDisplacement; amplitude (40 0 20); omega 1; value uniform (0 0 0); }}'
        self.assert_agrees(moving.set_motion(case, "displacementSBRStress", conditions, "diffusivity inverseVolume;", steps=2))
