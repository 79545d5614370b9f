"""A decomposed case as one mesh, and its points written back, judged by OpenFOAM."""

import re
import shutil

import decomposed
import harness
import meshes
import moving
import numpy as np
import openfoam

TERRAIN = ("--example", "volcano")


class Reading(harness.Case):
    def mesh_files(self, case):
        """As Warpbench writes them, so that the same mesh gives the same bytes."""
        shutil.rmtree(self.folder / "copy", ignore_errors=True)
        self.cli("convert", case, "-o", "copy", "--writeDecomposed", "false", "--writeFormat", "ascii")
        files = harness.snapshot(self.folder / "copy/constant/polyMesh")
        return {name: data for name, data in files.items() if not name.startswith("sets")}

    def test_the_parts_give_the_mesh_that_was_split(self):
        case = meshes.cyclic(self.folder / "case")
        openfoam.select_box(case, "-700,-500,0,400,350,600")
        actions = """actions ({ name faces; type faceSet; action new; source boxToFace; box (-10 -500 0) (10 350 600); }
            { name gate; type faceZoneSet; action new; source setsToFaceZone; faceSet faces; cellSet left; flip true; }
            { name spots; type pointSet; action new; source cellToPoint; set chosen; option all; });"""
        left = "{ name left; type cellSet; action new; source boxToCell; box (-2000 -900 0) (0 900 900); }"
        openfoam.write_dictionary(case, "system/topoSetDict", actions.replace("actions (", f"actions ({left}"))
        openfoam.run("topoSet", case)
        (case / "constant/polyMesh/sets/faces").unlink()
        (case / "constant/polyMesh/sets/gate").unlink()
        openfoam.run("setsToZones", case)
        expected = self.mesh_files(case)
        self.assertLessEqual({"pointZones", "faceZones", "cellZones"}, set(expected))
        for collated, store in ((False, "processor3"), (True, "processors5")):
            parts = decomposed.split(shutil.copytree(case, self.folder / str(collated)), 5, collated)
            self.assertIn(f"to read the decomposed one, name {parts}/processor", " ".join(self.report("check", parts)["notices"]))
            self.assertEqual(self.mesh_files(parts / store), expected)

    def test_without_addressing_the_join_is_a_mesh_that_openfoam_accepts(self):
        for make in (meshes.cyclic, meshes.tetrahedra):
            case = make(self.folder / make.__name__)
            before = openfoam.check_mesh(case)
            decomposed.leave_only_parts(decomposed.split(case, 7))
            self.mesh_files(case)
            openfoam.new_case(self.folder / "copy")
            after = openfoam.check_mesh(self.folder / "copy")
            self.assertTrue(after["ok"], after["log"])
            self.assertIn("Upper triangular ordering OK", after["log"])
            for name in ("points", "faces", "cells", "max_skewness", "mean_non_orthogonality", "total_volume"):
                self.assertAlmostEqual(after[name], before[name], delta=1e-5 + 1e-9 * before[name], msg=name)

    def test_addressing_of_an_earlier_mesh_does_no_harm(self):
        case = decomposed.split(meshes.block(self.folder / "case"), (3, 1, 1))
        expected = self.report("check", case)
        mesh = "constant/polyMesh"
        for name in ("point", "cell", "face"):
            shutil.copy(case / f"processor0/{mesh}/{name}ProcAddressing", case / f"processor1/{mesh}")
            report = self.report("check", case / "processor0")
            self.assertEqual(report["mesh"], {**expected["mesh"], "parts": 3})
            self.assert_close(report["quality"]["total_volume"], expected["quality"]["total_volume"], 1e-12)

    def test_collated_in_groups_and_in_dictionary_form(self):
        case = decomposed.split(meshes.block(self.folder / "case"), (3, 1, 1), collated=True)
        expected = self.mesh_files(case)
        header = b"FoamFile { format binary; class decomposedBlockData; }\n"
        for path in (case / "processors3/constant/polyMesh").iterdir():
            parts, _ = decomposed.blocks(case, f"constant/polyMesh/{path.name}")
            inner = parts[0][: parts[0].index(b"}") + 1]
            for store, group in (("0-1", parts[:2]), ("2-2", [inner + parts[2]])):
                target = self.folder / f"groups/processors3_{store}/constant/polyMesh" / path.name
                target.parent.mkdir(parents=True, exist_ok=True)
                entries = (b"processor%d List<char> %d(%s);\n" % (i, len(data), data) for i, data in enumerate(group))
                target.write_bytes(header + b"".join(entries))
        self.assertEqual(self.mesh_files("groups"), expected)
        self.cli("deform", "groups", *TERRAIN, "-o", "out")
        self.assertEqual(self.report("check", "out")["quality"]["max_skewness"], self.report("deform", case, *TERRAIN)["quality"]["max_skewness"])
        shutil.rmtree(self.folder / "groups/processors3_2-2")
        self.assert_refused(("check", "groups"), "no folder", "processor 2")

    def test_a_file_that_a_condition_names_is_the_whole_cases(self):
        for collated, name in ((False, "$FOAM_CASE/constant/lift"), (True, "<constant>/lift")):
            case = meshes.block(self.folder / str(collated), "4 3 2")
            lift = f'type uniformFixedValue; uniformValue {{ type tableFile; file "{name}"; }}'
            moving.set_motion(case, "displacementLaplacian", f'".*" {{ type fixedValue; value uniform (0 0 0); }} top {{ {lift} }}')
            (case / "constant/lift").write_text("((0 (0 0 0)) (1 (0 0 20)))")
            expected = self.report("deform", case)["quality"]["total_volume"]
            decomposed.leave_only_parts(decomposed.split(case, (2, 1, 1), collated))
            self.assert_close(self.report("deform", case)["quality"]["total_volume"], expected, 1e-9)

    def test_a_collated_file_cut_or_miscounted(self):
        case = decomposed.split(meshes.block(self.folder / "case", "4 3 2"), (3, 1, 1), collated=True)
        path = case / "processors3/constant/polyMesh/owner"
        good = path.read_bytes()
        last = good.index(b"// Processor2")
        for data, phrase in (
            (good[:-20], "block 2 of this collated file is damaged or cut short"),
            (good[:last], "none for processor 2"),
            (re.sub(rb"(Processor1\s+)\d+", rb"\g<1>12", good), "block 1 of this collated file"),
            (re.sub(rb"(Processor1\s+)\d+", rb"\g<1>999999999999999999", good), "block 1 of this collated file"),
        ):
            path.write_bytes(data)
            self.assert_refused(("check", case / "processors3"), str(path), phrase)


class Writing(harness.Case):
    def test_in_the_same_decomposition(self):
        for collated, write_format in ((False, "ascii"), (True, "binary"), (True, "ascii")):
            folder = self.folder / f"{collated}-{write_format}"
            case = meshes.block(folder / "case", write_format=write_format)
            self.cli("deform", case, *TERRAIN, "-o", folder / "serial")
            addresses = decomposed.addressing(decomposed.split(case, (3, 1, 1), collated=collated))
            shutil.rmtree(case / "constant")
            self.cli("deform", case, *TERRAIN, "-o", folder / "out")
            np.testing.assert_array_equal(decomposed.points(folder / "out", addresses), moving.points(folder / "serial"))
            self.assertTrue(decomposed.check_mesh(folder / "out", 3)["ok"])

    def test_in_place_only_the_points_change_and_the_old_are_kept(self):
        case = decomposed.split(meshes.block(self.folder / "case"), (2, 1, 1))
        before = harness.snapshot(case)
        report = self.report("deform", case / "processor0", *TERRAIN, "-o", case, "--overwrite")
        self.assertIn("constant/polyMesh as it was", " ".join(report["notices"]))
        after = harness.snapshot(case)
        points = [f"processor{part}/constant/polyMesh/points" for part in range(2)]
        self.assertEqual([name for name in sorted(before) if before[name] != after[name]], points)
        self.assertEqual([after[name + ".orig"] for name in points], [before[name] for name in points])

    def test_another_decomposition_is_not_mixed_in(self):
        decomposed.split(meshes.block(self.folder / "case"), (2, 1, 1))
        decomposed.split(meshes.block(self.folder / "other"), (3, 1, 1))
        self.assert_refused(("deform", "case/processor0", *TERRAIN, "-o", "other", "--overwrite"), "decomposed in another way")

    def test_refined_it_is_written_in_one_piece(self):
        case = decomposed.split(meshes.block(self.folder / "case", "4 4 2"), (2, 1, 1))
        report = self.report("refine", case / "processor0", "-o", "out")
        self.assertIn("in one piece", " ".join(report["notices"]))
        self.assertEqual(list((self.folder / "out").rglob("*Addressing")), [])
        self.assertEqual(openfoam.check_mesh(self.folder / "out")["cells"], 256)
