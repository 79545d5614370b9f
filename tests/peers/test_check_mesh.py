"""Our quality figures equal checkMesh's, and each program reads what the other writes."""

import harness
import meshes
import openfoam
from harness import SMALL_VOLCANO

COUNTS = ("points", "faces", "cells")
FAULTS = ("negative_volumes", "wrong_pyramids")
ALWAYS = (
    "max_non_orthogonality mean_non_orthogonality max_skewness max_aspect_ratio min_volume "
    "min_face_flatness min_determinant"
).split()
ONLY_IF_VALID = ["max_volume", "total_volume"]


class Quality(harness.Case):
    def compare(self, case, valid=True):
        ours = self.report("check", case, status=0 if valid else 1)
        theirs = openfoam.check_mesh(case, "-allGeometry")
        self.assertEqual(ours["mesh"], {name: theirs[name] for name in COUNTS})
        for name in FAULTS:
            self.assertEqual(ours["quality"][name], theirs.get(name, 0), name)
        for name in ALWAYS + (ONLY_IF_VALID if valid else []):
            with self.subTest(name):
                # A determinant that should be 0 is round-off in both programs.
                floor = 1e-15 if name == "min_determinant" else 0
                margin = max(1e-6 * abs(theirs[name]), floor)
                self.assertAlmostEqual(ours["quality"][name], theirs[name], delta=margin)
        return theirs

    def deformed(self, maker, *flags):
        flat = maker(self.folder / "flat")
        self.cli("deform", flat, "--dem", "synthetic:volcano", *flags, "-o", "deformed")
        return self.folder / "deformed"

    def test_airfoil(self):
        self.compare(meshes.airfoil(self.folder / "case"))

    def test_tank(self):
        self.compare(meshes.tank(self.folder / "case"))

    def test_snappy_hex_mesh(self):
        theirs = self.compare(meshes.snappy(self.folder / "case"))
        self.assertRegex(theirs["log"], r"polyhedra: +[1-9]")

    def test_tetrahedra_and_pyramids(self):
        self.compare(meshes.pyramids(self.folder / "case"))

    def test_invalid_mesh(self):
        theirs = self.compare(meshes.tangled(self.folder / "case"), valid=False)
        self.assertGreater(theirs["negative_volumes"], 0)

    def test_deformed_graded_block(self):
        self.compare(self.deformed(meshes.graded))

    def test_deformed_cyclic_block(self):
        self.compare(self.deformed(meshes.cyclic))

    def test_deformed_two_dimensional_block(self):
        self.compare(self.deformed(meshes.two_dimensional))


ENCODINGS = [(encoding, packed) for encoding in ("ascii", "binary") for packed in (False, True)]


class Files(harness.Case):
    def test_openfoam_reads_each_of_our_encodings(self):
        for encoding, packed in ENCODINGS:
            name = f"{encoding}-{packed}"
            flags = ("--writeFormat", encoding, "--writeCompression", packed)
            ours = self.report("deform", *SMALL_VOLCANO, *flags, "-o", name)["quality"]
            theirs = openfoam.check_mesh(self.folder / name)
            self.assertTrue(theirs["ok"], theirs["log"])
            self.assert_close(theirs["total_volume"], ours["total_volume"], 1e-10)

    def test_we_read_each_of_its_encodings(self):
        for encoding, packed in ENCODINGS:
            case = self.folder / f"{encoding}-{packed}"
            meshes.block(case, write_format=encoding, compress=packed)
            volume = self.report("check", case)["quality"]["total_volume"]
            self.assert_close(volume, 2000 * 1600 * 900, 1e-12)

    def test_zones_survive_conversion(self):
        self.cli("convert", meshes.prisms(self.folder / "case"), "--writeFormat=binary", "-o", "out")
        theirs = openfoam.check_mesh(self.folder / "out")
        self.assertRegex(theirs["log"], rf"\n +air +{theirs['cells']:.0f} ")
