"""The base of the Python tests: a scratch folder, and the command line run in it."""

import json
import os
import pathlib
import subprocess
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
BUILD = pathlib.Path(os.environ.get("WARPBENCH_BUILD", ROOT / "build")).resolve()
CLI = BUILD / "src/cli/warpbench-cli"

# Our own that take any motion.
METHODS = ("idw", "laplacian", "spring", "torsional", "elastic", "viscous")

# Flags for a small box on the built-in terrain.
SMALL_VOLCANO = ("--example", "volcano", "--cells", "16,14,6", "--height", "2400")


def real_dem(name):
    """The path of a real elevation model. Skips the test if it is absent."""
    folder = os.environ.get("WARPBENCH_DEMS")
    if not folder or not pathlib.Path(folder, name).exists():
        raise unittest.SkipTest(f"{name} is not in WARPBENCH_DEMS")
    return pathlib.Path(folder, name).resolve()


def butte_flags(cells, height, grading):
    """Flags for a box that covers Big Southern Butte to one pixel inside the raster's edge."""
    west, north, pixel = 332006.522485437686555, 4811267.577529140748084, 30.923611111110358
    extent = (west + pixel, north - 269 * pixel, west + 244 * pixel, north - pixel)
    return (
        *("--dem", real_dem("big_butte_small.tif"), "--extent", ",".join(map(repr, extent))),
        *("--cells", cells, "--height", height, "--grading", grading),
    )


def snapshot(folder):
    """Everything under a folder, hidden or not: each file's bytes, and None for a folder."""
    return {
        str(path.relative_to(folder)): path.read_bytes() if path.is_file() else None
        for path in pathlib.Path(folder).rglob("*")
    }


class Case(unittest.TestCase):
    """Each test has an empty `self.folder`."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="warpbench-test-")
        self.addCleanup(scratch.cleanup)
        self.folder = pathlib.Path(scratch.name)

    def cli(self, *words, status=0, **options):
        """Runs warpbench-cli in the folder, and checks its exit code. Options go to subprocess."""
        done = subprocess.run(
            [CLI, *map(str, words)], cwd=self.folder, capture_output=True, text=True, **options
        )
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done

    def report(self, *words, status=0):
        """The object that the command prints with --json."""
        return json.loads(self.cli(*words, "--json", status=status).stdout)

    def assert_refused(self, words, *phrases, **options):
        """The command exits with 2, says the phrases in one line, and changes no file."""
        before = snapshot(self.folder)
        done = self.cli(*words, status=2, **options)
        self.assertEqual(done.stdout, "")
        self.assertRegex(done.stderr, r"\Awarpbench-cli: .+\n\Z")
        for phrase in phrases:
            self.assertIn(phrase, done.stderr)
        self.assertEqual(snapshot(self.folder), before)

    def assert_close(self, actual, expected, relative, name=None):
        self.assertAlmostEqual(actual, expected, delta=relative * abs(expected), msg=name)
