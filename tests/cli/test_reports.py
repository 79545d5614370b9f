"""What the commands print, write and exit with when the input is sound."""

import re

import harness
import meshes
from harness import SMALL_VOLCANO


class Reports(harness.Case):
    def test_json_has_its_fields(self):
        report = self.report("deform", *SMALL_VOLCANO, "-o", "out")
        self.assertEqual(report["mesh"], {"points": 1785, "faces": 4436, "cells": 1344})
        self.assertEqual(report["parameters"]["cells"], [16, 14, 6])
        self.assertEqual(report["parameters"]["method"], "topogrid")
        self.assert_close(report["parameters"]["L"], (2 * 6000**2 + 2400**2) ** 0.5 / 2, 1e-12)
        self.assertGreater(report["parameters"]["alpha"], 0)
        quality = report["quality"]
        self.assertIs(quality["valid"], True)
        self.assertEqual((quality["negative_volumes"], quality["wrong_pyramids"]), (0, 0))
        for name in (
            "max_non_orthogonality mean_non_orthogonality max_skewness max_aspect_ratio "
            "min_volume total_volume ground_error_rms ground_error_max"
        ).split():
            self.assertGreater(quality[name], 0, name)
        self.assertEqual(set(report["seconds"]), {"read", "deform", "quality", "write"})
        self.assertEqual(report["notices"], [])

    def test_resolved_parameters_give_the_same_points(self):
        parameters = self.report("deform", *SMALL_VOLCANO, "-o", "first")["parameters"]
        flags = [
            f"--{key}={','.join(map(str, value)) if isinstance(value, list) else value}"
            for key, value in parameters.items()
            if value is not None
        ]
        self.cli("deform", *flags, "-o", "second")
        first, second = (self.folder / name / "constant" for name in ("first", "second"))
        self.assertEqual(harness.snapshot(first), harness.snapshot(second))

    def test_check_agrees_with_the_deform_that_wrote_the_mesh(self):
        written = self.report("deform", *SMALL_VOLCANO, "-o", "out")["quality"]
        checked = self.report("check", "out")["quality"]
        for name in ("max_non_orthogonality", "max_skewness", "total_volume"):
            self.assertEqual(checked[name], written[name])
        self.assertIsNone(checked["ground_error_rms"])

    def test_text_report_gives_the_verdict_and_the_output(self):
        done = self.cli("deform", *SMALL_VOLCANO, "-o", "out")
        self.assertRegex(done.stdout, r"(?s)1,344 cells.*Quality +valid.*Wrote +out\n")
        self.assertEqual(done.stderr, "")

    def test_without_an_output_nothing_is_written(self):
        self.cli("deform", *SMALL_VOLCANO)
        self.assertEqual(harness.snapshot(self.folder), {})

    def test_a_flag_beats_the_project(self):
        text = "[Warpbench]\nversion=1\ndem=synthetic:volcano\ncells=8,8,4\nalpha=1\nL=500\n"
        (self.folder / "a.warpbench").write_text(text)
        parameters = self.report("deform", "a.warpbench", "--alpha", 0.25)["parameters"]
        self.assertEqual((parameters["alpha"], parameters["L"]), (0.25, 500))

    def test_the_encoding_follows_the_input(self):
        self.cli("deform", *SMALL_VOLCANO, "-o", "new")
        self.cli("convert", "new", "--writeFormat", "ascii", "-o", "text")
        self.cli("convert", "text", "-o", "copy")
        for name, encoding in (("new", b"binary"), ("copy", b"ascii")):
            points = (self.folder / name / "constant/polyMesh/points").read_bytes()
            self.assertRegex(points, rb"format +" + encoding)

    def test_deforming_in_place_keeps_the_original_points(self):
        mesh = meshes.block(self.folder / "case") / "constant/polyMesh"
        original = (mesh / "points").read_bytes()
        self.cli("deform", "case", "--dem", "synthetic:volcano", "-o", "case", "--overwrite")
        self.assertEqual((mesh / "points.orig").read_bytes(), original)
        self.assertNotEqual((mesh / "points").read_bytes(), original)


class Invalid(harness.Case):
    def test_check_exits_with_1(self):
        meshes.tangled(self.folder / "case")
        self.assertIn("INVALID", self.cli("check", "case", status=1).stdout)

    def test_deform_writes_only_when_allowed(self):
        meshes.tangled(self.folder / "case")
        words = ("deform", "case", "--dem", "synthetic:volcano", "-o", "out")
        self.assertIn("--allowInvalid", self.cli(*words, status=1).stderr)
        self.assertFalse((self.folder / "out").exists())
        self.cli(*words, "--allowInvalid", "true", status=1)
        self.assertIs(self.report("check", "out", status=1)["quality"]["valid"], False)


class Reference(harness.Case):
    def test_the_keys_page_is_current(self):
        page = (harness.ROOT / "docs/keys.md").read_text()
        self.assertEqual(page, self.cli("keys").stdout, "run: warpbench-cli keys > docs/keys.md")

    def test_help_names_every_key(self):
        flags = set(re.findall(r"--(\w+)", self.cli("--help").stdout))
        self.assertLessEqual(set(self.report("deform", *SMALL_VOLCANO)["parameters"]), flags)
