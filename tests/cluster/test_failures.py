"""What goes wrong on one rank ends all of them, with one message and nothing replaced."""

import shutil
import subprocess

import decomposed
import harness
import meshes
import moving

LIFT = ("--moving", "ground", "--translate", "0,0,50")
WRITE = ("deform", "case", *LIFT, "-o", "out", "--overwrite")


class Failures(decomposed.Case):
    def setUp(self):
        super().setUp()
        self.case = meshes.block(self.folder / "case", "12 6 4")
        moving.set_motion(self.case, "displacementLaplacian", '".*" { type fixedValue; value uniform (0 0 0); }')
        decomposed.split(self.case, (3, 1, 1))

    def assert_damage_refused(self, name, damage, *phrases):
        path = self.case / name
        good = path.read_bytes()
        self.assertNotEqual(damage(good), good)
        path.write_bytes(damage(good))
        self.assert_ranks_refuse(3, WRITE, *phrases)
        path.write_bytes(good)

    def test_a_bad_file_on_one_rank(self):
        self.ranks(2, "deform", "case", "-o", "out")
        mesh = "constant/polyMesh"
        self.assert_damage_refused(f"processor2/{mesh}/faces", lambda data: data[:-400], f"processor2/{mesh}/faces")
        self.assert_damage_refused(f"processor0/{mesh}/points", lambda data: b"", f"processor0/{mesh}/points")
        self.assert_damage_refused(f"processor1/{mesh}/boundary", lambda data: data.replace(b"ground", b"floor"), "processor 1 has other patches")
        self.assert_damage_refused("processor1/0/pointDisplacement", lambda data: data[:-300], "processor1/0/pointDisplacement")
        self.assert_damage_refused("processor2/0/pointDisplacement", lambda data: data.replace(b"fixedValue", b"slip"), "processor 2 has other conditions")
        other = (self.case / f"processor0/{mesh}/points").read_bytes()
        self.assert_damage_refused(f"processor2/{mesh}/points", lambda data: other, "does not match", "not of one time")
        shutil.rmtree(self.case / "processor2")
        self.assert_ranks_refuse(2, WRITE, "leads to processor 2, whose folder is missing")

    def test_one_rank_that_cannot_write(self):
        self.ranks(2, "deform", "case", "-o", "out")
        (self.folder / "out/processor2/constant").rename(self.folder / "out/processor2/kept")
        (self.folder / "out/processor2/constant").write_text("a file in the way")
        self.assert_ranks_refuse(3, WRITE, "could not write out", "processor2/constant")

    def test_a_swap_that_fails_is_undone_on_the_others(self):
        self.ranks(2, "deform", "case", "-o", "out")
        shutil.rmtree(self.folder / "out/processor2/constant/polyMesh")
        (self.folder / "out/processor2/constant/polyMesh").write_text("a file in the way")
        self.assert_ranks_refuse(3, WRITE, "could not write out", "processor2/constant/polyMesh")

    def test_a_solve_that_fails(self):
        words = (*WRITE, "--maxIter", 1, "--tolerance", 1e-12)
        self.assert_ranks_refuse(3, words, "did not converge")

    def test_what_is_not_distributed_is_refused_by_name(self):
        for words, phrase in (
            (("--method", "torsional"), "method torsional"),
            (("--repair", "untangle"), "give --repair none"),
            (("--levels", 1), "levels"),
            (("--method", "elastic", "--solver", "direct"), "solver direct"),
            (("--plots", "plots"), "--plots"),
            (("-o", "out.vtu"), "writing .vtu"),
            (("--writeDecomposed", "false"), "writeDecomposed false"),
        ):
            self.assert_ranks_refuse(2, (*WRITE, *words), phrase, "not distributed")
        self.assert_ranks_refuse(2, ("tune", "case"), "tune", "deform and check")
        self.assert_ranks_refuse(2, ("deform", "--example", "volcano"), "making a mesh is not distributed")
        self.assert_ranks_refuse(2, ("deform", meshes.block(self.folder / "whole")), "split it with decomposePar")
        dictionary = self.case / "constant/dynamicMeshDict"
        dictionary.write_text(dictionary.read_text().replace("displacementLaplacian", "displacementSBRStress"))
        self.assert_ranks_refuse(2, WRITE, "method displacementSBRStress")


class Programs(decomposed.Case):
    def test_only_warpbench_mpi_links_mpi_and_hypre(self):
        def needed(program):
            return subprocess.run(["readelf", "--dynamic", program], capture_output=True, text=True, check=True).stdout

        for library in ("libmpi", "libHYPRE"):
            self.assertIn(library, needed(decomposed.PROGRAM))
            self.assertNotIn(library, needed(harness.CLI) + needed(harness.BUILD / "src/app/warpbench"))

    def test_one_rank_prints(self):
        self.assertEqual(self.ranks(2, "--help").stdout.count("Usage:"), 1)
        self.assertRegex(self.ranks(2, "--version").stdout, r"\AWarpbench [\d.]+\n\Z")
