"""compare, tune and tune --sweep."""

import csv
import shlex

from harness import Case, snapshot

HILL = ("--example", "volcano", "--cells", "8,7,4", "--height", "2400")
BOX = ("--extent", "0,0,1,1", "--height", "1", "--grading", "1", "--cells", "4,4,4")
WORST = "max_non_orthogonality"


def swinging(amplitude):
    """The floor goes out and comes back, so the last mesh is the first."""
    entries = f"type oscillatingDisplacement; amplitude ({amplitude}); omega 3.14159265358979;"
    return (*BOX, "--conditions", f"bottom {{ {entries} }}", "--steps", 8)


class Studies(Case):
    def column(self, name, index):
        with open(self.folder / "plots" / name, encoding="utf-8", newline="") as file:
            return [row[index] for row in csv.reader(file)][1:]

    def test_deform_reproduces_each_row(self):
        report = self.report("compare", *HILL, "--plots", "plots")
        rows = report["methods"]
        self.assertEqual(
            set(report["omitted"]), {"solidBodyDisplacementLaplacian", "surfaceAlignedSBRStress"}
        )
        self.assertEqual(report["best"], min(rows, key=lambda row: round(row[WORST], 4))["method"])
        for row, plotted in zip(rows, self.column("compare-quality.csv", 1), strict=True):
            quality = self.report("deform", *HILL, "--method", row["method"])["quality"]
            self.assertEqual(row[WORST], quality[WORST], row["method"])
            self.assert_close(float(plotted), row[WORST], 1e-8)

    def test_a_turn_is_valid_as_far_as_its_row_says(self):
        turn = (*BOX, "--moving", "bottom", "--rotate", 360, "--origin", "0.5,0.5,0")
        report = self.report("compare", *turn)
        self.assertLessEqual({"topogrid", "velocityComponentLaplacian"}, set(report["omitted"]))
        for row in report["methods"][:2]:
            words = ("deform", *turn, *shlex.split(row["flags"]), "--time")
            self.cli(*words, row["valid_time"])
            self.cli(*words, row["valid_time"] + 1 / 128, status=1)

    def test_a_motion_through_time_is_judged_at_every_step(self):
        words = swinging("0 0 1.2")
        rows = self.report("compare", *words, status=1)["methods"]
        self.assertIn("displacementComponentLaplacian", [row["method"] for row in rows])
        timeline = self.report("deform", *words)["timeline"]
        self.assertEqual(rows[0]["valid_fraction"], timeline["first_invalid_time"] - 1 / 8)
        report = self.report("tune", *swinging("0.2 0 0.1"), "--trials", 6)
        worst = max(step[WORST] for step in report["timeline"]["steps"])
        self.assertGreater(worst, report["quality"][WORST] + 10)
        self.assert_close(report["tuning"]["after"][WORST], worst, 1e-6)

    def test_a_solid_body_motion_has_one_method(self):
        body = "solidBodyMotionFunction linearMotion; velocity (1 0 0);"
        words = ("--method", "solidBodyDisplacementLaplacian", "--solidBodyMotion", body)
        rows = self.report("compare", *BOX, *words, "--steps", 2)["methods"]
        self.assertEqual([row["method"] for row in rows], [words[1]])

    def test_a_method_that_fails_says_why(self):
        text = self.cli("compare", *HILL, "--diffusivity", "inverseDistance (nowhere)").stdout
        self.assertRegex(text, r"\ntopogrid .* valid\n")
        self.assertRegex(text, r"\nlaplacian .* failed: .*nowhere")

    def test_the_winner_is_repeatable_and_its_flags_and_project_give_its_mesh(self):
        tuning = self.report("tune", *HILL, "--trials", 12, "-o", "tuned")["tuning"]
        self.assertEqual(len(tuning["trials"]), 12)
        self.assertLess(tuning["after"][WORST], tuning["before"][WORST] - 1)
        text = self.cli("tune", *HILL, "--trials", 12, "-o", "tuned.warpbench").stdout
        self.assertIn(f"Flags    {tuning['after']['flags']}\n", text)
        self.cli("deform", "tuned.warpbench", "-o", "saved")
        self.cli("deform", *HILL, *shlex.split(tuning["after"]["flags"]), "-o", "flagged")
        for name in ("saved", "flagged"):
            self.assertEqual(*(snapshot(self.folder / n / "constant") for n in ("tuned", name)))
        self.assert_refused(("tune", *HILL, "-o", "tuned.warpbench"), "exists")

    def test_flattening_wins_only_within_the_bound(self):
        tuning = self.report("tune", *HILL)["tuning"]
        own = tuning["before"]["ground_error_rms"]
        self.assertLessEqual(tuning["after"]["ground_error_rms"], own * (1 + 1e-9))
        self.assertLess(min(trial[WORST] for trial in tuning["trials"]), tuning["after"][WORST])
        loose = self.report("tune", *HILL, "--maxGroundError", 1000)["tuning"]["after"]
        self.assertGreater(loose["ground_error_rms"], own)
        tight = self.report("tune", *HILL, "--maxGroundError", own / 2)["tuning"]["after"]
        self.assertLessEqual(tight["ground_error_rms"], own / 2)
        self.assert_refused(("tune", *HILL, "--maxGroundError", 0, "--trials", 2), "maxGroundError")

    def test_an_objective_may_be_one_to_raise(self):
        words = ("--objective", "volume_ratio", "--method", "laplacian", "--trials", 8)
        tuning = self.report("tune", *HILL, *words)["tuning"]
        ratios = [trial["min_volume_ratio"] for trial in tuning["trials"]]
        self.assertGreater(max(ratios), ratios[0])
        self.assertEqual(tuning["after"]["min_volume_ratio"], max(ratios))

    def test_a_sweep_covers_the_slider(self):
        words = ("--sweep", "alpha", "--trials", 5, "--plots", "plots")
        trials = self.report("tune", *HILL, *words)["trials"]
        self.assertEqual([trial["value"] for trial in trials], [0, 0.5, 1, 1.5, 2])
        quality = self.report("deform", *HILL, "--alpha", 0.5)["quality"]
        self.assertEqual(trials[1][WORST], quality[WORST])
        plotted = self.column("non_orthogonality-by-alpha.csv", 2)
        self.assert_close(float(plotted[1]), quality[WORST], 1e-8)

    def test_bad_usage_is_refused(self):
        self.assert_refused(("compare", *BOX), "nothing moves")
        self.assert_refused(("compare", *BOX, "--moving", "wing"), "wing")
        self.assert_refused(("compare", *HILL, "-o", "out"), "no -o")
        self.assert_refused(("deform", *HILL, "--sweep", "alpha"), "option of tune")
        self.assert_refused(("tune", *HILL, "--sweep", "alpah"), "alpha")
        self.assert_refused(("tune", *HILL, "--sweep", "blend"), "one number")
        self.assert_refused(("tune", *HILL, "--sweep", "chi"), "no effect")
