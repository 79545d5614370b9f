"""Files that ask for too much are refused, and an export that is cut off harms nothing."""

import gzip
import resource
import signal
import subprocess
import time

import harness
from harness import SMALL_VOLCANO
from polymesh_files import BOUNDARY, Form, replacing


def limit(kind, size):
    return lambda: resource.setrlimit(kind, (size, size))


class Limits(harness.Case):
    def refuse(self, case, *phrases):
        # The timeout only keeps a failure from hanging; the benchmark has the times.
        self.assert_refused(["check", case], *phrases, preexec_fn=limit(resource.RLIMIT_AS, 2 << 30), timeout=60)

    def test_each_absurd_file(self):
        for name, (make, *phrases) in ABSURD.items():
            with self.subTest(name):
                self.refuse(make(self.folder / name), *phrases)


def edited(file, old, new, **form):
    return lambda case: Form(**form).write(case, edit=replacing(file, old, new))


def in_boundary(text, **beside):
    def make(case):
        edited("boundary", b"lid {", b"lid { " + text.encode() + b"\n")(case)
        for name, content in beside.items():
            (case / "constant/polyMesh" / name).write_text(content)
        return case

    return make


def bomb(name, start, filler):
    def make(case):
        Form().write(case, edit=lambda other, data: None if other == name else data)
        member = gzip.compress(filler * ((1 << 24) // len(filler)))
        (case / f"constant/polyMesh/{name}.gz").write_bytes(gzip.compress(start) + member * 250)
        return case

    return make


DOUBLING = "a0 (x x);" + "".join(f"a{i + 1} ($a{i} $a{i});" for i in range(60))
MERGING = "d0 { x 1; }" + "".join(f"d{i + 1} {{ a {{ $d{i}; }} b {{ $d{i}; }} }}" for i in range(50))
FANNING = {f"f{i}": f'#include "f{i + 1}"\n' * 4 if i < 20 else "" for i in range(21)}

ABSURD = {
    "points": (edited("points", b"36\n(", b"2000000000\n("), "points, line", "cannot hold"),
    "binary": (edited("points", b"36\n(", b"400000000\n(", binary=True), "points, line", "cannot hold"),
    "packed": (edited("owner", b"27\n(", b"2000000000\n(", packed=True), "owner.gz", "cannot hold"),
    "beyond32": (edited("faces", b"27\n(", b"99999999999999\n("), "faces, line", "32 bits"),
    "face": (edited("faces", b"12(", b"1900000000("), "faces, line", "cannot hold"),
    "uniform": (edited("neighbour", b"1\n(\n1\n)", b"2000000000{1}"), "neighbour", "limit"),
    "uniform_faces": (edited("faces", b"27\n(", b"(" + b"16000000{1} " * 500), "faces", "repeats"),
    "uniform_zones": (in_boundary("x " + "List<tensor> 16000000{(0 0 0 0 0 0 0 0 0)} " * 99 + ";"), "boundary", "limit"),
    "owner": (edited("owner", b"(\n0\n", b"(\n2000000000\n"), "polyMesh", "cell 2000000000"),
    "patches": (edited("boundary", BOUNDARY.encode()[:3], b"2000000000\n("), "boundary", "2000000000"),
    "nesting": (in_boundary("a {" * 100000), "boundary, line", "nested"),
    "cycle": (in_boundary('#include "one"', one='#include "two"', two='#include "one"'), "two, line 1", "cycle"),
    "includes": (in_boundary('#include "f0"', **FANNING), "polyMesh/f", "included"),
    "doubling": (in_boundary(DOUBLING), "boundary, line", "limit"),
    "merging": (in_boundary(MERGING), "boundary, line", "limit"),
    "device": (in_boundary('#include "/dev/zero"'), "/dev/zero", "regular file"),
    "spaces": (bomb("points", b"36(", b" "), "points.gz", "inflates"),
    "labels": (bomb("owner", b"(", b"0 "), "owner.gz", "inflates"),
}


class Interrupted(harness.Case):
    OUTPUTS = ("case", "mesh.vtu", "mesh.vtk", "mesh.msh", "mesh.stl")
    LARGE = ("deform", "--example", "volcano", "--writeFormat", "ascii", "--overwrite", "-o")

    def visible(self):
        return {name: data for name, data in harness.snapshot(self.folder).items() if ".warpbench-" not in name}

    def interrupt(self, output, how):
        """Stops the program once it has written something, and ends it there."""
        words = [harness.CLI, *self.LARGE, output, "--cells", "250,250,2", "--tolerance", "0.01"]
        with subprocess.Popen(words, cwd=self.folder, stdout=subprocess.DEVNULL) as child:
            while True:
                time.sleep(0.002)
                child.send_signal(signal.SIGSTOP)
                self.assertIsNone(child.poll(), "it finished before it could be interrupted")
                if any(self.is_begun(path) for path in self.folder.rglob("*")):
                    break
                child.send_signal(signal.SIGCONT)
            child.send_signal(how)
            child.send_signal(signal.SIGCONT)
        self.assertEqual(child.returncode, -how)

    @staticmethod
    def is_begun(path):
        return ".warpbench-" in str(path) and path.is_file() and path.stat().st_size > 0

    def test_a_kill_leaves_the_earlier_files_whole(self):
        for output in self.OUTPUTS:
            with self.subTest(output):
                self.setUp()
                self.cli("deform", *SMALL_VOLCANO, "-o", output)
                before = self.visible()
                self.interrupt(output, signal.SIGKILL)
                self.assertEqual(self.visible(), before)

    def test_an_interrupt_leaves_nothing_behind(self):
        self.cli("deform", *SMALL_VOLCANO, "-o", "case")
        before = harness.snapshot(self.folder)
        self.interrupt("case", signal.SIGINT)
        self.assertEqual(harness.snapshot(self.folder), before)

    def test_failed_writes_change_nothing(self):
        for output in self.OUTPUTS:
            self.cli("deform", *SMALL_VOLCANO, "-o", output)
            for extra in ((), ("--writeCompression", "true"))[: 2 if output == "case" else 1]:
                with self.subTest(output, extra=extra):
                    words = [*self.LARGE, output, "--cells", "30,30,6", *extra]
                    self.assert_refused(words, output, "too large", preexec_fn=limit(resource.RLIMIT_FSIZE, 20000))
