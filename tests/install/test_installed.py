"""What `meson install` leaves."""

import functools
import os
import pathlib
import re
import shutil
import subprocess
import tempfile
import time

import decomposed
import desktop
import harness
import manual
import openfoam

ID = "io.github.warpbench.Warpbench"
PROGRAMS = ["warpbench", "warpbench-cli"] + ["warpbench-mpi"] * decomposed.PROGRAM.exists()
STAGE = tempfile.TemporaryDirectory(prefix="warpbench-stage-")


def tearDownModule():
    STAGE.cleanup()


@functools.cache
def files():
    command = ["meson", "install", "-C", harness.BUILD, "--no-rebuild", "--quiet", "--destdir", STAGE.name]
    subprocess.run(command, check=True, stdout=subprocess.PIPE)
    return list(pathlib.Path(STAGE.name).rglob("*"))


def installed(ending):
    (found,) = (path for path in files() if path.match(ending))
    return found


class Installed(harness.Case):
    def output(self, *command, **variables):
        """What a command prints. It must succeed without a warning."""
        environment = {**decomposed.ENVIRONMENT, **variables}
        done = subprocess.run(command, cwd=self.folder, env=environment, capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stderr), (0, ""), done.stdout)
        return done.stdout

    def test_the_desktop_file_is_valid_and_has_its_icon(self):
        self.assertEqual(self.output("desktop-file-validate", installed(f"applications/{ID}.desktop")), "")
        self.assertIn("<svg", installed(f"hicolor/scalable/apps/{ID}.svg").read_text())

    def test_the_metainfo_is_valid_and_of_this_version(self):
        path = installed(f"metainfo/{ID}.metainfo.xml")
        self.output("appstreamcli", "validate", "--no-net", path)
        version = self.output(installed("bin/warpbench-cli"), "--version").split()[-1]
        self.assertIn(f'<release version="{version}"', path.read_text())

    def test_a_project_has_the_type_that_the_window_opens(self):
        shutil.copytree(installed("mime/packages"), self.folder / "mime/packages")
        self.output("update-mime-database", self.folder / "mime", XDG_DATA_HOME=str(self.folder))
        kind = re.search(r":([^:]+):\*\.warpbench", (self.folder / "mime/globs2").read_text())[1]
        self.assertIn(f"MimeType={kind};", installed(f"{ID}.desktop").read_text())

    def test_man_pages_render_every_key_without_warnings(self):
        keys = re.findall(r"^\| `(\w+)`", self.cli("keys").stdout, re.MULTILINE)
        self.assertIn("alpha", keys)
        for name in PROGRAMS:
            page = self.output("groff", "-man", "-ww", "-Tutf8", "-P-cbou", installed(f"man1/{name}.1"))
            for phrase in ("SYNOPSIS", "--example NAME", *(f"--{key} " for key in keys)):
                self.assertIn(phrase, page)

    def complete(self, line):
        words = line.split(" ")
        script = """source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
            [[ $(complete -p "$1") =~ -F\\ ([a-z_]+) ]] && "${BASH_REMATCH[1]}" && echo "${COMPREPLY[@]}" """
        return self.output("bash", "-c", script, installed(f"completions/{words[0]}"), *words).split()

    def test_completion(self):
        for line, expected in {
            "warpbench-cli co": ["compare", "convert"],
            "warpbench-cli deform --overw": ["--overwrite"],
            "warpbench-cli deform --xV": ["--xVent"],
            "warpbench-cli deform --method el": ["elastic"],
            "warpbench-cli deform --allowInvalid ": ["false", "true"],
            "warpbench-cli deform --dem ": [],
            "warpbench-cli tune --sweep alp": ["alpha"],
            "warpbench --example v": ["volcano"],
            "warpbench --pres": ["--present"],
            "warpbench-mpi c": ["check"],
        }.items():
            if line.split()[0] in PROGRAMS:
                self.assertEqual(self.complete(line), expected, line)

    def test_the_library_exports_exactly_the_headers_functions(self):
        declared = set(re.findall(r"\b(wb_\w+)\(", installed("include/warpbench.h").read_text()))
        library = installed("libwarpbench.so.0")
        symbols = map(str.split, self.output("nm", "-D", "--extern-only", "--defined-only", library).splitlines())
        self.assertEqual({name.partition("@")[0] for _, kind, name in symbols if kind != "A"}, declared)
        self.assertIn("soname: [libwarpbench.so.0]", self.output("readelf", "-d", library, LC_ALL="C"))

    def test_the_example_builds_and_runs_as_the_manual_shows(self):
        page = harness.ROOT / "docs/library.md"
        source = pathlib.Path(shutil.copy(harness.ROOT / "examples/fit-terrain.c", self.folder)).read_text()
        self.assertIn(source, page.read_text())
        self.assertLessEqual(len(source.splitlines()), 30)
        manual.hill(self.folder / "hill.tif")
        strict = "-Wall -Wextra -Wconversion -Werror -pedantic fit-terrain.c $(pkg-config --cflags --libs warpbench)"
        commands = [f"cc -std=c99 {strict}", f"c++ -x c++ {strict}", *next(manual.blocks(page))]
        printed = self.output(
            *("bash", "-ec", "\n".join(commands)),
            PKG_CONFIG_LIBDIR=str(installed("pkgconfig")),
            PKG_CONFIG_SYSROOT_DIR=STAGE.name,
            LD_LIBRARY_PATH=str(installed("libwarpbench.so").parent),
        )
        judged = openfoam.check_mesh(self.folder / "hill")
        self.assertTrue(judged["ok"])
        self.assertIn(f"{judged['max_non_orthogonality']:.1f} degrees", printed)

    def test_the_command_lines_work(self):
        self.output(installed("bin/warpbench-cli"), "deform", *harness.SMALL_VOLCANO, "-o", "case")
        self.assertEqual(openfoam.check_mesh(self.folder / "case")["cells"], 16 * 14 * 6)
        if "warpbench-mpi" in PROGRAMS:
            decomposed.split(self.folder / "case", (2, 1, 1))
            report = self.output(*decomposed.mpirun(2), installed("bin/warpbench-mpi"), "check", "case", "--json")
            self.assertRegex(report, r'"valid" ?: true')

    def test_the_window_remembers_its_size(self):
        self.output("glib-compile-schemas", "--strict", "--targetdir", ".", installed("glib-2.0/schemas"))
        here = str(self.folder)
        own = {"GSETTINGS_SCHEMA_DIR": here, "GSETTINGS_BACKEND": "keyfile", "XDG_CONFIG_HOME": here}
        saved = self.folder / "glib-2.0/settings/keyfile"
        saved.parent.mkdir(parents=True)
        saved.write_text("[io/github/warpbench/Warpbench]\nwindow-size=(1300, 700)\n")

        def width(number):
            return int(re.search(r"WIDTH=(\d+)", desktop.xdotool("getwindowgeometry", "--shell", number))[1])

        with desktop.window([installed("bin/warpbench")], "^Warpbench$", env=os.environ | own) as (program, number):
            self.assertAlmostEqual(width(number), 1300, delta=20)
            desktop.xdotool("windowsize", "--sync", number, 1450, 800)
            time.sleep(0.5)

            def close():
                desktop.xdotool("windowfocus", number, "key", "ctrl+q")
                return program.poll() is not None

            desktop.wait_for(close, program)
            self.assertEqual(program.returncode, 0)
        self.assertAlmostEqual(int(re.search(r"window-size=\((\d+)", saved.read_text())[1]), 1450, delta=20)
        self.assertIn("window-maximized=false", saved.read_text())
