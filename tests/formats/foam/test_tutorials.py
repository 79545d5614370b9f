"""OpenFOAM's example meshes read, match checkMesh's figures, and are written back the same.

A quick few run by default. With WARPBENCH_ALL_TUTORIALS set, so does every shipped mesh, every
blockMesh tutorial that needs no other step, and more that other utilities make."""

import os
import re
import shutil
import unittest

import harness
import openfoam

BLOCK = ("blockMesh",)
SNAPPY = ("blockMesh", "surfaceFeatureExtract", "snappyHexMesh -overwrite")

QUICK = {
    "finiteArea/sphereSurfactantFoam/sphereTransport": (),
    "incompressible/pimpleFoam/laminar/movingCone": BLOCK,  # a wedge
    "DNS/dnsFoam/boxTurb16": BLOCK,  # cyclic
    "incompressible/SRFSimpleFoam/mixer": BLOCK,  # cyclic, turned
    "incompressible/boundaryFoam/boundaryLaunderSharma": BLOCK,  # one-dimensional
    "multiphase/interFoam/laminar/sloshingCylinder": BLOCK,  # every patch empty
    "incompressible/pimpleFoam/RAS/TJunctionFan": ("blockMesh", "topoSet", "createBaffles -overwrite"),
}

MORE = {
    "mesh/snappyHexMesh/flange": SNAPPY,
    "incompressible/simpleFoam/windAroundBuildings": SNAPPY,
    "incompressible/simpleFoam/rotorDisk": SNAPPY,
    "lagrangian/reactingParcelFoam/filter": ("blockMesh", "topoSet", "createBaffles -overwrite"),
}


def all_tutorials():
    found = dict(QUICK)
    for path in sorted(openfoam.EXAMPLES.rglob("polyMesh/points*")):
        found[str(path.parent.relative_to(openfoam.EXAMPLES))] = ()
    for path in sorted(openfoam.EXAMPLES.rglob("system/blockMeshDict*")):
        if path.name in ("blockMeshDict", "blockMeshDict.gz"):
            found.setdefault(str(path.parents[1].relative_to(openfoam.EXAMPLES)), BLOCK)
    return {**found, **MORE}


def report_of(log):
    """checkMesh's log without the lines that name the run."""
    return re.sub(r"(?s)\A.*?Mesh stats", "", log)


class Tutorials(harness.Case):
    def make(self, name, steps):
        case = self.folder / "case"
        openfoam.copy_example(name, case / "constant/polyMesh" if name.endswith("polyMesh") else case)
        if name.endswith("flange"):
            shutil.copy(openfoam.EXAMPLES / "resources/geometry/flange.stl.gz", case / "constant/triSurface")
        for fields in case.glob("0*"):
            shutil.rmtree(fields) if fields.is_dir() else fields.unlink()
        openfoam.new_case(case, "binary")
        try:
            for step in steps:
                openfoam.run(*step.split()[:1], case, *step.split()[1:])
        except RuntimeError as failure:
            if name in QUICK or name in MORE:
                raise
            raise unittest.SkipTest("blockMesh cannot make it alone") from failure
        return case

    def compare(self, name, steps):
        case = self.make(name, steps)
        theirs = openfoam.check_mesh(case, "-allGeometry")
        invalid = "negative_volumes" in theirs or "wrong_pyramids" in theirs
        ours = self.report("convert", case, "-o", "written", status=int(invalid))
        # With every patch empty, checkMesh has no direction to measure in, and prints -1.
        if theirs["max_aspect_ratio"] == -1:
            del theirs["max_aspect_ratio"]
        # A right angle's cosine hides the square root of round-off, some 1e-6 degrees.
        floors = {"max_non_orthogonality": 2e-5, "mean_non_orthogonality": 2e-5, "max_skewness": 1e-9, "min_determinant": 1e-14}
        for figure, value in {**ours["mesh"], **ours["quality"]}.items():
            if figure in theirs:
                margin = max(1e-6 * abs(theirs[figure]), floors.get(figure, 0))
                self.assertAlmostEqual(value, theirs[figure], delta=margin, msg=figure)
        again = openfoam.check_mesh(openfoam.new_case(self.folder / "written"), "-allGeometry")
        self.assertEqual(report_of(again["log"]), report_of(theirs["log"]))


for _name, _steps in (all_tutorials() if os.environ.get("WARPBENCH_ALL_TUTORIALS") else QUICK).items():
    setattr(Tutorials, "test_" + re.sub(r"\W", "_", _name), lambda self, n=_name, s=_steps: self.compare(n, s))
