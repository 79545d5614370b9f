"""What can be known of the Flatpak without building it."""

import json
import unittest

from harness import ROOT

PATH = ROOT / "flatpak/io.github.warpbench.Warpbench.json"
MANIFEST = json.loads(PATH.read_text())
PINS = {"archive": ("sha256", r"\A[0-9a-f]{64}\Z"), "git": ("commit", r"\A[0-9a-f]{40}\Z")}


class Flatpak(unittest.TestCase):
    def test_every_source_but_our_own_is_pinned(self):
        *others, own = MANIFEST["modules"]
        self.assertEqual([(PATH.parent / source["path"]).resolve() for source in own["sources"]], [ROOT])
        for module in others:
            self.assertNotIn("modules", module)
            for source in module["sources"]:
                member, form = PINS[source["type"]]
                self.assertRegex(source[member], form)
                self.assertRegex(source["url"], r"\Ahttps://")

    def test_neither_the_program_nor_its_build_has_the_network(self):
        self.assertNotIn("network", PATH.read_text())

    def test_it_has_the_desktop_files_name(self):
        self.assertIn(f"Exec={MANIFEST['command']} ", (ROOT / f"data/{MANIFEST['id']}.desktop").read_text())
