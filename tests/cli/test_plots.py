"""The files of --plots."""

import csv
import subprocess
import xml.etree.ElementTree as xml

from harness import SMALL_VOLCANO, Case
from PIL import Image


class Plots(Case):
    def table(self, name):
        with open(self.folder / "plots" / name, encoding="utf-8", newline="") as file:
            headings, *rows = csv.reader(file)
        return headings, [[float(text) if text else None for text in row] for row in rows]

    def test_a_histogram_counts_every_cell_once(self):
        report = self.report("deform", *SMALL_VOLCANO, "--plots", "plots")
        headings, rows = self.table("non_orthogonality-histogram.csv")
        self.assertEqual(headings[2:], ["Before: Cells", "After: Cells"])
        self.assertEqual(rows[0][2], report["mesh"]["cells"])
        self.assertEqual(sum(row[3] for row in rows), report["mesh"]["cells"])
        low, high, *_ = [row for row in rows if row[3] > 0][-1]
        self.assertTrue(low <= report["quality"]["max_non_orthogonality"] <= high * (1 + 1e-9))
        _, rows = self.table("first_layer_height-histogram.csv")
        self.assertEqual(sum(row[3] for row in rows), 16 * 14)

    def test_profiles_of_a_graded_box_are_its_layers(self):
        box = ("--extent", "0,0,2,3", "--cells", "2,3,3", "--height", "7", "--grading", "4")
        self.cli("deform", *box, "-o", "box")
        self.cli("check", "box", "--plots", "plots")
        for name in ("volume-by-height.csv", "volume-by-wall-distance.csv"):
            layers = [row for row in self.table(name)[1] if row[1] is not None]
            for (place, volume), expected in zip(layers, [(0.5, 1), (2, 2), (5, 4)], strict=True):
                self.assertAlmostEqual(place, expected[0], delta=0.04)
                self.assertAlmostEqual(volume, expected[1], places=5)

    def test_the_ground_profile_follows_a_sloping_plane(self):
        rows = "\n".join(" ".join(str(100 + 2 * column) for column in range(12)) for _ in range(12))
        header = "ncols 12\nnrows 12\nxllcorner 0\nyllcorner 0\ncellsize 10\n"
        (self.folder / "slope.asc").write_text(header + rows + "\n")
        box = ("--extent", "10,10,110,110", "--cells", "7,6,3", "--groundSampling", "exact")
        self.cli("deform", "--dem", "slope.asc", *box, "--plots", "plots")
        _, rows = self.table("ground-profile.csv")
        self.assertEqual((rows[0][0], rows[-1][0]), (10, 110))
        for x, terrain, ground in rows:
            self.assertAlmostEqual(terrain, 99 + 0.2 * x, places=6)
            self.assertAlmostEqual(ground, terrain, places=6)

    def test_each_format_opens(self):
        self.cli("deform", *SMALL_VOLCANO, "--plots", "plots")
        stem = self.folder / "plots" / "skewness-histogram"
        picture = Image.open(stem.with_suffix(".png")).convert("RGB")
        bars = sum(blue > red + 100 for red, _, blue in picture.getdata())
        self.assertGreater(bars, picture.width * picture.height / 20)
        self.assertTrue(xml.parse(stem.with_suffix(".svg")).getroot().tag.endswith("svg"))
        text = subprocess.check_output(["pdftotext", stem.with_suffix(".pdf"), "-"], text=True)
        for phrase in ("Skewness", "Cells", "Limit 4", "Before", "After"):
            self.assertIn(phrase, text)

    def test_a_failed_solve_leaves_the_steps_before_it(self):
        scour = ("--mesh", "synthetic:scour", "--boundaryData", "synthetic:scour", "--dataPatch", "bed")
        deep = ("--method", "displacementLaplacian", "--scourDepth", 10, "--steps", 48)
        done = self.cli("deform", *scour, *deep, "--plots", "plots", status=2)
        self.assertRegex(done.stderr, r"did not converge.*plotted in plots\n\Z")
        _, rows = self.table("non_orthogonality-by-time.csv")
        self.assertEqual(rows[1][0], 3 / 48)
        self.assertGreater(max(row[1] for row in rows[1:] if row[1] is not None), 80)
        self.assertLess(rows[-1][0], 3)

    def test_a_folder_that_cannot_be_made_is_named(self):
        (self.folder / "taken").write_text("")
        self.assert_refused(["deform", *SMALL_VOLCANO, "--plots", "taken/plots"], "taken")
