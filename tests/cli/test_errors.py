"""Bad usage and bad input: exit code 2, one clear message, and nothing written."""

import os
import resource
import signal
import subprocess
import time

import harness
from harness import SMALL_VOLCANO

FLAT_BOX = ("--extent", "0,0,900,900", "--cells", "6,6,4")


class Usage(harness.Case):
    def test_no_command(self):
        self.assert_refused([], "deform")

    def test_unknown_command(self):
        self.assert_refused(["bend"], "'bend'")

    def test_nothing_to_deform(self):
        self.assert_refused(["deform", "-o", "out"], "--dem", "--extent")

    def test_an_empty_option_is_refused(self):
        for words in (["--plots", ""], ["--plots="], ["-o", ""]):
            self.assert_refused(["check", "absent", *words], "needs a value")

    def test_a_mesh_region_is_pointed_to_its_folder(self):
        self.assert_refused(["check", "case", "--region", "heater"], "CASE/constant/heater")

    def test_unknown_example(self):
        self.assert_refused(["deform", "--example", "glacier", "-o", "out"], "glacier", "volcano")

    def test_unknown_key_gets_a_hint(self):
        self.assert_refused(["deform", *SMALL_VOLCANO, "--alpah", 1, "-o", "out"], "'alpha'")

    def test_parameters_out_of_range(self):
        for key, value in [
            ("interpRelRadius", "0.5"),
            ("alpha", "-1"),
            ("L", "0"),
            ("cells", "0,4,4"),
            ("cells", "90000,90000,90000"),
            ("extent", "5,0,1,1"),
        ]:
            with self.subTest(key=key, value=value):
                self.assert_refused(["deform", *SMALL_VOLCANO, f"--{key}", value, "-o", "out"], key)

    def test_terrain_above_a_top_that_stays(self):
        words = ["deform", *SMALL_VOLCANO, "--height", 100, "--raiseTop", "false", "-o", "out"]
        self.assert_refused(words, "above the mesh's top", "raiseTop")

    def test_convert_needs_an_output(self):
        self.assert_refused(["convert", "case"], "-o OUT")


class Input(harness.Case):
    def flat_case(self, encoding="ascii"):
        self.cli("deform", *FLAT_BOX, "--writeFormat", encoding, "-o", encoding)
        return self.folder / encoding / "constant/polyMesh"

    def test_missing_input(self):
        for words in (["deform", "-o", "out"], ["convert", "-o", "out"], ["check"]):
            self.assert_refused([*words, "absent"], "absent", "No such file")

    def test_missing_dem(self):
        self.assert_refused(["deform", "--dem", "absent.tif", "-o", "out"], "absent.tif", "No such")

    def test_broken_dem(self):
        (self.folder / "broken.tif").write_bytes(b"II*\0" + bytes(range(200)))
        self.assert_refused(["deform", "broken.tif", "-o", "out"], "broken.tif", "elevation model")

    def test_truncated_dem(self):
        whole = harness.real_dem("big_butte_small.tif").read_bytes()
        (self.folder / "half.tif").write_bytes(whole[: len(whole) // 2])
        self.assert_refused(["deform", "half.tif", "-o", "out"], "half.tif")

    def test_missing_mesh_file(self):
        (self.flat_case() / "owner").unlink()
        self.assert_refused(["convert", "ascii", "-o", "out"], "owner")

    def test_truncated_mesh_file(self):
        for encoding in ("ascii", "binary"):
            faces = self.flat_case(encoding) / "faces"
            faces.write_bytes(faces.read_bytes()[:-900])
            self.assert_refused(["convert", encoding, "-o", "out"], "polyMesh/faces")

    def test_bad_number_is_reported_with_its_line(self):
        points = self.flat_case() / "points"
        lines = points.read_text().splitlines()
        lines[39] = "(1 oops 3)"
        points.write_text("\n".join(lines))
        self.assert_refused(["convert", "ascii", "-o", "out"], "points", "line 40", "oops")

    def test_mesh_off_the_dem_gets_a_remedy_that_works(self):
        words = ["deform", *SMALL_VOLCANO, "--extent", "10000,20000,12000,22000", "-o", "out"]
        self.assert_refused(words, "off the elevation model", "xVent -11000 and yVent -21000")
        self.cli(*words, "--xVent", -11000, "--yVent", -21000)

    def test_mesh_partly_off_the_dem(self):
        self.flat_case()
        words = ["deform", "ascii", "--dem", "synthetic:volcano", "--xVent", 2700, "-o", "out"]
        self.assert_refused(words, "partly off")

    def test_unknown_patch_lists_the_known_ones(self):
        self.flat_case()
        words = ["deform", "ascii", "--dem", "synthetic:volcano", "--groundPatch", "floor"]
        self.assert_refused([*words, "-o", "out"], "floor", "bottom")


def fill_the_disk():
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))


class Output(harness.Case):
    def test_existing_output_needs_overwrite(self):
        for name in ("case", "mesh.vtu"):
            self.cli("deform", *FLAT_BOX, "-o", name)
            self.assert_refused(["deform", *SMALL_VOLCANO, "-o", name], name, "--overwrite")
            before = harness.snapshot(self.folder)
            self.cli("deform", *SMALL_VOLCANO, "-o", name, "--overwrite")
            self.assertNotEqual(harness.snapshot(self.folder), before)

    def test_output_below_a_file(self):
        (self.folder / "file").write_text("")
        self.assert_refused(["deform", *SMALL_VOLCANO, "-o", "file/out"], "file/out")

    def test_failed_write_leaves_nothing_new(self):
        for name in ("case", "mesh.vtu", "new/folders/case"):
            words = ["deform", *SMALL_VOLCANO, "-o", name]
            self.assert_refused(words, name, "too large", preexec_fn=fill_the_disk)

    def test_failed_write_leaves_the_old_mesh_whole(self):
        for name in ("case", "mesh.vtu"):
            self.cli("deform", *FLAT_BOX, "-o", name)
            words = ["deform", *SMALL_VOLCANO, "-o", name, "--overwrite"]
            self.assert_refused(words, name, "too large", preexec_fn=fill_the_disk)


class Endings(harness.Case):
    """Synthetic boundary data lie in a temporary folder, which no ending may leave behind."""

    SCOUR = ("--mesh", "synthetic:scour", "--boundaryData", "synthetic:scour", "--dataPatch", "bed")

    def start(self, steps, stdout):
        words = [harness.CLI, "deform", *self.SCOUR, "--steps", str(steps), "--json"]
        environment = {**os.environ, "TMPDIR": str(self.folder)}
        program = subprocess.Popen(words, stdout=stdout, stderr=subprocess.DEVNULL, env=environment)
        self.addCleanup(program.wait)
        self.addCleanup(program.kill)
        return program

    def assert_ends(self, program, status):
        self.assertEqual(program.wait(60), status)
        self.assertEqual(os.listdir(self.folder), [])

    def test_an_interrupt(self):
        program = self.start(100000, subprocess.DEVNULL)
        while not os.listdir(self.folder) and program.poll() is None:
            time.sleep(0.01)
        program.send_signal(signal.SIGINT)
        self.assert_ends(program, -signal.SIGINT)

    def test_a_reader_that_has_gone(self):
        reading, writing = os.pipe()
        os.close(reading)
        self.addCleanup(os.close, writing)
        self.assert_ends(self.start(4, writing), -signal.SIGPIPE)

    def test_a_report_that_cannot_be_written(self):
        with open("/dev/full", "wb") as full:
            self.assert_ends(self.start(4, full), 2)
