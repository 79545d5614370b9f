"""OpenFOAM and VTK judge what is written of a motion through time."""

import re
import shutil
import xml.etree.ElementTree

import harness
import meshes
import moving
import numpy as np
import openfoam
from test_move_mesh import TIPPING, boundary
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

BOX = ("--extent", "0,0,4,2", "--height", 2, "--cells", "6,4,5", "--grading", 2)


class Exported(harness.Case):
    def case(self):
        case = meshes.block(self.folder / "case", "7 6 8", grading=4)
        return moving.set_motion(case, "displacementLaplacian", boundary(TIPPING, "type slip;"), steps=4)


class Dictionary(Exported):
    TUNED = ("--method", "displacementSBRStress", "--diffusivity", "quadratic inverseFaceDistance (wall)")

    def test_openfoam_arrives_where_the_preview_did(self):
        case = self.case()
        self.cli("deform", case, "-o", "untuned")
        self.cli("deform", case, *self.TUNED, "-o", "preview")
        original = (case / "constant/dynamicMeshDict").read_text()
        self.cli("deform", case, *self.TUNED, "-o", case / "constant/dynamicMeshDict", "--overwrite")
        self.assertEqual((case / "constant/dynamicMeshDict.orig").read_text(), original)
        theirs, start = moving.move_mesh(case), moving.points(case)
        self.assertLess(moving.gap(moving.points(self.folder / "preview"), theirs, start), 2e-3)
        self.assertGreater(moving.gap(moving.points(self.folder / "untuned"), theirs, start), 0.1)

    def test_the_other_layout_reads_back_the_same(self):
        case = self.case()
        self.cli("deform", case, *self.TUNED, "-o", "preview")
        self.cli("deform", case, *self.TUNED, "--dictLayout", "org", "-o", "dynamicMeshDict")
        value = openfoam.run("foamDictionary", self.folder, "-entry", "mover.motionSolver", "-value", "dynamicMeshDict")
        self.assertEqual(value.strip(), "displacementSBRStress")
        shutil.copy(self.folder / "dynamicMeshDict", case / "constant")
        self.cli("deform", case, "-o", "again")
        np.testing.assert_array_equal(moving.points(self.folder / "again"), moving.points(self.folder / "preview"))
        self.cli("deform", case, "-o", "kept/dynamicMeshDict")
        self.assertEqual((self.folder / "kept/dynamicMeshDict").read_text(), (self.folder / "dynamicMeshDict").read_text())

    def test_a_method_that_openfoam_lacks_is_refused(self):
        self.assert_refused(("deform", self.case(), "--method", "elastic", "-o", "dynamicMeshDict"), "no solver for this")


class Series(Exported):
    def assert_openfoam_repeats(self, *words):
        shutil.rmtree(self.folder / "out", ignore_errors=True)
        self.cli("deform", *words, "--writeSeries", "-o", "out")
        out = self.folder / "out"
        last = moving.times(out)[-1]
        ours = moving.points(out, last)
        self.cli("deform", out, "-o", "reopened", "--overwrite")
        self.assertLess(moving.gap(moving.points(self.folder / "reopened"), ours, moving.points(out)), 1e-9)
        for name in moving.times(out):
            shutil.rmtree(out / name)
        self.assertLess(moving.gap(ours, moving.move_mesh(out), moving.points(out)), 2e-3)
        self.assertEqual(moving.times(out)[-1], last)

    def test_a_tuned_case(self):
        tuned = ("--diffusivity", "inverseDistance (ground)", "--snGradScheme", "limited", "--limitCoeff", 0.2)
        self.assert_openfoam_repeats(self.case(), *tuned, "--steps", 3, "--free", "sides")

    def test_motions_from_keys(self):
        rigid = (*BOX, "--moving", "bottom", "--translate", "0.1,0,0.3", "--free", "west,east,south,north", "--steps", 3)
        heave = "bottom { type oscillatingDisplacement; amplitude (0 0 0.4); omega 1; }"
        for words in (
            (*rigid, "--rotate", 5, "--axis", "0,1,0", "--method", "displacementSBRStress"),
            (*rigid, "--method", "velocityLaplacian"),
            (*rigid, "--method", "displacementComponentLaplacian"),
            (*rigid, "--method", "solidBodyDisplacementLaplacian", "--solidBodyMotion", "solidBodyMotionFunction linearMotion; velocity (1 0 0);"),
            (*BOX, "--conditions", heave, "--sliding", "west,east,south,north", "--steps", 3, "--method", "velocityLaplacian"),
            (*harness.SMALL_VOLCANO, "--method", "displacementLaplacian"),
        ):
            with self.subTest(words):
                self.assert_openfoam_repeats(*words)

    def test_openfoam_reads_the_fields_and_the_fluxes_match_its_volumes(self):
        case = meshes.wedge(self.folder / "case")
        flags = ("--moving", "piston", "--translate", "0.3,0,0", "--sliding", "liner", "--method", "laplacian", "--steps", 2)
        for encoding in ("ascii", "binary"):
            self.cli("deform", case, *flags, "--writeSeries", "--writeFormat", encoding, "-o", encoding)
            out = self.folder / encoding
            self.assertEqual(moving.times(out), ["0.5", "1"])
            log = openfoam.run("checkMesh", out, "-noZero")
            self.assertEqual(log.count("Mesh OK"), log.count("Checking geometry"))
            volumes = [float(found) for found in re.findall(r"Total volume = (\S+)\. ", log)][-2:]
            boundary_flux = sum(values.sum() for values in moving.numbers(out / "1/meshPhi", 1)[1:])
            self.assert_close(0.5 * boundary_flux, volumes[1] - volumes[0], 1e-10)
            velocity = moving.numbers(out / "1/meshVelocity")[0]
            np.testing.assert_allclose(velocity, (moving.points(out, 1) - moving.points(out, 0.5)) / 0.5, atol=1e-14)
            log = openfoam.run("foamFormatConvert", out, "-noConstant")
            self.assertRegex(log, r"Reading surfaceScalarField +: meshPhi")
            self.assertRegex(log, r"Reading pointVectorField +: meshVelocity")

    def test_vtk_reads_each_file(self):
        case = self.case()
        self.cli("deform", case, "--writeInterval", 1, "-o", "a & b.pvd")
        listed = xml.etree.ElementTree.parse(self.folder / "a & b.pvd").findall("Collection/DataSet")
        self.assertEqual([float(item.get("timestep")) for item in listed], [0, 0.25, 0.5, 0.75, 1])
        before = moving.points(case)
        for item in listed:
            reader = vtkXMLUnstructuredGridReader()
            reader.SetFileName(str(self.folder / item.get("file")))
            reader.Update()
            grid = reader.GetOutput()
            points = vtk_to_numpy(grid.GetPoints().GetData()).copy()
            self.cli("deform", case, "--time", item.get("timestep"), "-o", "one", "--overwrite")
            np.testing.assert_array_equal(points, moving.points(self.folder / "one"))
            np.testing.assert_allclose(vtk_to_numpy(grid.GetPointData().GetArray("meshVelocity")), 4 * (points - before), atol=1e-9)
            self.assertGreater(vtk_to_numpy(grid.GetCellData().GetArray("volume")).min(), 0)
            before = points

    def test_an_invalid_step_on_the_way_writes_nothing(self):
        words = ("deform", *BOX, "--sliding", "west,east,south,north", "--method", "laplacian", "--chi", 0, "--steps", 4, "-o", "out.pvd")
        heave = ("--conditions", "bottom { type oscillatingDisplacement; amplitude (0 0 2.5); omega 3; }")
        self.assertIn("invalid at time 0.5 s", self.cli(*words, *heave, status=1).stderr)
        self.assertEqual(harness.snapshot(self.folder), {})
        self.assertEqual(self.report(*words, *heave, "--allowInvalid")["timeline"]["first_invalid_time"], 0.5)

    def test_overwriting_deletes_nothing_else(self):
        case = self.case()
        self.cli("deform", case, "--writeSeries", "-o", "out")
        (self.folder / "out/1/notes").write_text("mine")
        self.assert_refused(("deform", case, "--writeSeries", "-o", "out"), "exists already")
        self.cli("deform", case, "--writeSeries", "--writeCompression", "-o", "out", "--overwrite")
        self.assertEqual((self.folder / "out/1/notes").read_text(), "mine")
        self.assertEqual([path.name for path in (self.folder / "out/1/polyMesh").iterdir()], ["points.gz"])
        self.assert_refused(("deform", case, "--writeSeries", "-o", case, "--overwrite"), "another folder")
