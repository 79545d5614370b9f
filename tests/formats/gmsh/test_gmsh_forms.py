"""Forms of .msh files, ordinary and broken, on a tetrahedron or two."""

import gzip
import math
import resource
import struct

import harness
import meshio

FORMAT = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
NAMES = '$PhysicalNames\n2\n2 1 "a <b> & c"\n3 2 "air"\n$EndPhysicalNames\n'
NODES = "$Nodes\n5\n70 0 0 0\n3 1 0 0\n5000000000 0 1 0\n9 0 0 1\n4 0.5 0.5 1\n$EndNodes\n"
FACE = "2 2 1 1 70 3 5000000000"
CELLS = ["4 2 2 1 70 3 5000000000 9", "4 2 2 1 3 5000000000 9 4"]


def elements(*lines):
    body = "".join(f"{10 * n} {line}\n" for n, line in enumerate(lines, 1))
    return f"$Elements\n{len(lines)}\n{body}$EndElements\n"


def data(section, name, step, *lines):
    body = "".join(f"{line}\n" for line in lines)
    return f'${section}\n1\n"{name}"\n1\n0.0\n3\n{step}\n1\n{len(lines)}\n{body}$End{section}\n'


PLAIN = FORMAT + NAMES + NODES + elements(FACE, *CELLS)


def binary_41(order, size):
    """One tetrahedron, in a byte order and with a size_t as `struct` spells them."""

    def pack(layout, *values):
        return struct.pack(order + layout.replace("S", size), *values)

    corners = (0, 0, 0, 2, 0, 0, 0, 3, 0, 0, 0, 1)
    return b"".join(
        (
            b"$MeshFormat\n4.1 1 %d\n%b\n$EndMeshFormat\n" % (len(pack("S", 0)), pack("i", 1)),
            b"$Nodes\n" + pack("4S3iS4S12d", 1, 4, 2, 8, 3, 1, 0, 4, 2, 4, 6, 8, *corners),
            b"\n$EndNodes\n$Elements\n" + pack("4S3iS5S", 1, 1, 1, 1, 3, 1, 4, 1, 1, 2, 4, 6, 8),
            b"\n$EndElements\n",
        )
    )


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))


class Forms(harness.Case):
    def save(self, content):
        raw = content.encode() if isinstance(content, str) else content
        (self.folder / "in.msh").write_bytes(raw)
        return "in.msh"

    def convert(self, content):
        """The text that we write for it, and the notices."""
        words = ("-o", "out.msh", "--overwrite", "--writeFormat", "ascii")
        report = self.report("convert", self.save(content), *words)
        return (self.folder / "out.msh").read_text(), "\n".join(report["notices"])

    def test_gaps_in_tags_and_names_as_text(self):
        report = self.report("check", self.save(PLAIN))
        self.assertEqual(report["mesh"], {"points": 5, "faces": 7, "cells": 2})
        self.assert_close(report["quality"]["total_volume"], 1 / 3, 1e-12)
        self.assertIn('2 1 "a <b> & c"', self.convert(PLAIN)[0])

    def test_ordinary_forms_give_the_same(self):
        expected = self.convert(PLAIN)[0]
        forms = {
            "windows": "\ufeff" + PLAIN.replace("\n", "\r\n"),
            "spaces": PLAIN.replace("\n", " \t\n\n  ").rstrip(),
            "gzip": gzip.compress(PLAIN.encode()),
            "unknown": "$Comments\n$Nodes\n$EndComments\n" + PLAIN + "$X\n1\n$EndX\n",
            "names last": FORMAT + NODES + elements(FACE, *CELLS) + NAMES,
            "partitions": PLAIN.replace("4 2 2 1 ", "4 4 2 1 1 3 "),
        }
        for name, content in forms.items():
            with self.subTest(name):
                self.assertEqual(self.convert(content)[0], expected)

    def test_byte_orders_and_sizes(self):
        for order, size in ("<Q", ">Q", "<I", ">I"):
            report = self.report("check", self.save(binary_41(order, size)))
            self.assert_close(report["quality"]["total_volume"], 1, 1e-12)

    def test_names_that_need_mending(self):
        text, notices = self.convert(PLAIN.replace("air", "Höhe").encode("latin-1"))
        self.assertIn('"Höhe"', text)
        self.assertIn("Latin-1", notices)
        text, notices = self.convert(PLAIN.replace("air", 'a "b"'))
        self.assertRegex(text, r'"a _b__\w{6}"')
        self.assertIn("wrote 'a \"b\"' as", notices)

    def test_an_element_in_several_groups(self):
        again = [FACE.replace("2 2 1", "2 2 8"), CELLS[0].replace("4 2 2", "4 2 9")]
        self.save(FORMAT + NAMES + NODES + elements(FACE, *CELLS, *again))
        self.assertEqual(self.report("convert", "in.msh", "-o", "case")["mesh"]["cells"], 2)
        mesh = self.folder / "case/constant/polyMesh"
        self.assertRegex((mesh / "cellZones").read_text(), r"(?s)air.*\b2\s*\(.*volume9.*\b1\s*\(")
        self.assertIn("surface8", (mesh / "faceZones").read_text())
        notices = self.report("convert", "case", "-o", "out.msh")["notices"]
        self.assertIn("'volume9' is written without", "\n".join(notices))

    def test_fields(self):
        _, notices = self.convert(
            PLAIN
            + data("NodeData", "t", 0, "70 1", "3 1", "5000000000 1", "9 1", "4 1")
            + data("NodeData", "t", 1, "4 -inf", "70 2.5")
            + data("NodeData", "t", 1, "9 7", "3 8")
            + data("ElementData", "p", 0, "30 6", "20 5")
            + data("ElementData", "flux", 0, "10 1")
        )
        mesh = meshio.read(self.folder / "out.msh", "gmsh")
        values = [None if math.isnan(value) else value for value in mesh.point_data["t"]]
        self.assertEqual(values, [2.5, 8, None, 7, -math.inf])
        self.assertEqual(list(mesh.cell_data["p"][0]), [5, 6])
        self.assertNotIn("flux", mesh.cell_data)
        for phrase in ("'t' is given more than once", "'t' is NaN", "left out the field 'flux'"):
            self.assertIn(phrase, notices)

    def test_refusals(self):
        surface = elements(FACE, "2 2 1 1 70 3 9")
        for content, *phrases in (
            (PLAIN.replace("2.2", "4"), "line 2", "version 4 of"),
            ("$NOD\n0\n$ENDNOD\n", "version 1 of"),
            ('(0 "Grid")\n(2 3)\n', "Fluent"),
            (PLAIN.replace("20 4 2", "20 11 2"), "second-order", "10-node tetrahedron"),
            (PLAIN.replace("20 4 2", "20 29 2"), "type 29"),
            (PLAIN.replace("9 4\n", "9 44\n"), "line 21", "node 44"),
            (PLAIN.replace("\n4 0.5", "\n3 0.5"), "two nodes have the tag 3"),
            (PLAIN.replace("0.5 0.5", "nan 0.5"), "line 15", "finite"),
            (PLAIN.replace("0.5 0.5", "0,5 0,5"), "line 15", "0,5"),
            (PLAIN.replace("$Elements\n3", "$Elements\n2"), "expected $EndElements"),
            (FORMAT + NODES + elements(*CELLS, CELLS[0]), "three cells"),
            (FORMAT + NODES + surface, "surface mesh", "Physical Volume"),
            (PLAIN + data("NodeData", "t", 0, "71 1"), "node 71"),
        ):
            with self.subTest(phrases):
                self.assert_refused(["check", self.save(content)], "in.msh", *phrases)

    def test_absurd_counts(self):
        version_4 = FORMAT.replace("2.2", "4.1")
        nodes = b"$Nodes\n" + struct.pack("<2Q", 1, 4)
        for count in (2_000_000_000, 10**17):
            for content in (
                PLAIN.replace("$Nodes\n5", f"$Nodes\n{count}"),
                PLAIN.replace("$Elements\n3", f"$Elements\n{count}"),
                PLAIN.replace("$PhysicalNames\n2", f"$PhysicalNames\n{count}"),
                PLAIN.replace("20 4 2", f"20 4 {count}"),
                PLAIN + data("NodeData", "t", 0).replace("\n0\n$End", f"\n{count}\n$End"),
                version_4 + f"$Entities\n0 0 {count} 0\n$EndEntities\n",
                version_4 + f"$Nodes\n1 {count} 1 1\n3 1 0 {count}\n$EndNodes\n",
                binary_41("<", "Q").replace(nodes, nodes[:-8] + struct.pack("<Q", count)),
            ):
                words = ["check", self.save(content)]
                limits = {"preexec_fn": cap_memory, "timeout": 60}
                self.assert_refused(words, "in.msh", "cannot hold", **limits)
