"""Includes point the way that docs/architecture.md says."""

import functools
import graphlib
import re
import unittest

import harness

SOURCE = harness.ROOT / "src"

# What each folder outside the core may use besides it.
OUTER = {"api": set(), "app": {"render", "plot"}, "cli": {"plot", "cluster"}, "render": set(), "plot": set(), "cluster": set()}


def tiers():
    """For each of the core's folders, its place in the manual's order."""
    manual = (harness.ROOT / "docs/architecture.md").read_text()
    sentence = re.search(r"includes point one way:(.*?)\.\s", manual, re.DOTALL)[1]
    return {name: place for place, tier in enumerate(sentence.split("then")) for name in re.findall(r"`(\w+)`", tier)}


def folder_of(path):
    parts = path.resolve().relative_to(SOURCE.resolve()).parts
    return parts[1] if parts[0] == "core" else parts[0]


@functools.cache
def crossings():
    """Each include of another folder's header: the two folders, and where it is."""
    found = []
    for path in sorted(SOURCE.rglob("*.[ch]")):
        own = path.relative_to(SOURCE)
        for name in re.findall(r'^#\s*include "(.+?)"', path.read_text(), re.MULTILINE):
            places = (base / name for base in (path.parent, SOURCE / own.parts[0], SOURCE / "core", SOURCE))
            # A header that is in none of them is made by the build.
            header = next((place for place in places if place.exists()), path)
            if folder_of(header) != folder_of(path):
                found.append((folder_of(path), folder_of(header), f"{own} includes {name}"))
    return found


class Includes(unittest.TestCase):
    def test_the_order_names_every_folder_of_the_core(self):
        self.assertEqual(set(tiers()), {folder_of(path) for path in SOURCE.glob("core/*/**/*.c")})

    def test_none_points_against_the_order(self):
        core = tiers()

        def allowed(user, used):
            if user in core:
                return used in core and core[used] >= core[user]
            return used in core or used in OUTER[user]

        self.assertEqual([place for user, used, place in crossings() if not allowed(user, used)], [])

    def test_folders_of_one_tier_make_no_cycle(self):
        order = graphlib.TopologicalSorter()
        for user, used, _ in crossings():
            order.add(user, used)
        order.prepare()
