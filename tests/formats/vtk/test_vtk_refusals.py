"""Broken and hostile VTK files are refused by name, in little memory."""

import resource
import struct
import zlib

import vtk_case
import vtk_samples as samples
from vtk_samples import MIXED, PAIR


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))


def with_points(compress, data, count=12):
    """A .vtu whose points are these appended bytes."""
    xml = samples.Xml("raw", compress, "UInt64")
    xml.appended = data
    return xml.file(
        f'<Piece NumberOfPoints="{count}" NumberOfCells="1"><Points><DataArray type="Float64" '
        'Name="Points" format="appended" offset="0"/></Points></Piece>'
    )


class Refusals(vtk_case.Case):
    def refuse(self, name, content, *phrases):
        with self.subTest(phrases):
            words = ("check", self.put(name, content))
            self.assert_refused(words, name, *phrases, preexec_fn=cap_memory, timeout=60)

    def refuse_edits(self, name, content, edits):
        for old, new, *phrases in edits:
            self.assertIn(old, content)
            self.refuse(name, content.replace(old, new, 1), *phrases)

    def test_second_order_cells(self):
        for kind, name in ((24, "quadratic tetrahedron"), (72, "Lagrange")):
            grid = samples.Grid(PAIR.points, [(kind, range(10))])
            self.refuse("in.vtu", samples.vtu(grid), name, "first-order")

    def test_broken_legacy_files(self):
        edits = [
            (b"POINTS 12", b"POINTS 700000000", "line 5", "cannot hold"),
            (b"POINTS 12", b"POINTS 99999999999", "line 5", "beyond 32 bits"),
            (b"CELLS 2 18", b"CELLS 2000000000 18", "cell 2 runs past"),
            (b"CELLS 2 18", b"CELLS 2 2000000000", "line 7", "cannot hold"),
            (b"rank 1 2", b"rank 2000000000 2000000000", "cannot hold"),
            (b"rank 1 2 short\n7 8", b"rank 1 1 short\n7", "'rank' has 1 tuples"),
            (b"double\n0 0", b"double\n0 nan", "point 0", "not finite"),
            (b"double\n0 0", b"double\n0 0,5", "line 6", "'0,5'"),
            (b"\n8 0 1", b"\n8 0 12", "cell 0 uses point 12"),
            (b"\n12 12", b"\n12 10", "cell 1 has 8 points"),
            (b"\n12 12", b"\n12 42", "cell 1 is a polyhedron"),
            (b"CELL_DATA 2", b"CELL_DATA 3", "for 3 cells"),
        ]
        self.refuse_edits("in.vtk", samples.legacy(PAIR), edits)
        self.refuse("in.vtk", samples.legacy(PAIR, True)[:-9], "byte", "cut short")

    def test_our_legacy_files_show_where_they_should_end(self):
        self.cli("convert", self.put("in.vtk", samples.legacy(PAIR)), "-o", "out.vtk")
        text = (self.folder / "out.vtk").read_bytes()
        for end in (text.index(b"CELL_DATA"), -1):
            self.refuse("cut.vtk", text[:end], "cut short", "title")

    def test_absurd_grids(self):
        edits = [(b"3 2 2", b"600 600 600", "too large"), (b"3 2 2", b"9999 9999 9999", "32-bit")]
        self.refuse_edits("in.vtk", samples.legacy_grids(False)["STRUCTURED_POINTS"], edits)
        edits = [(b"1 3 0 1 -2", b"1 600 0 600 -600", "too large")]
        self.refuse_edits("in.vti", samples.xml_grid("ImageData"), edits)

    def test_broken_xml_files(self):
        edits = [
            (b'Points="12"', b'Points="700000000"', "holds 36 numbers"),
            (b'Cells="2"', b'Cells="2000000000"', "holds 2 numbers"),
            (b'Cells="2"', b'Cells="-2"', "line 4", "NumberOfCells"),
            (b"\n7 8\n", b"\n7 eight\n", "line 12", "'eight'"),
            (b'"offsets"', b'"other"', "no array 'offsets'"),
            (b"\n34 -1\n", b"\n340 -1\n", "offsets of cell 0"),
            (b"</Cells>", b"</Cell>", "mismatched tag"),
            (b"<Cells>", b"<a>" * 100000, "nested more than 32"),
        ]
        self.refuse_edits("in.vtu", samples.vtu(MIXED), edits)
        self.refuse("in.vtu", samples.vtu(PAIR, "raw")[:-40], "cut short")
        self.refuse_edits("in.vtu", samples.vtu(PAIR, "binary"), [(b"AAAA", b"A!AA", "damaged")])
        self.refuse_edits("in.vtu", samples.vtu(PAIR, "raw", 1), [(b"x\x9c", b"xx", "zlib")])

    def test_what_is_not_read_has_a_remedy(self):
        entity = b'?><!DOCTYPE a [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;&a;">]>'
        edits = [
            (b"ZLib", b"LZ4", "vtkLZ4DataCompressor", "with zlib"),
            (b"ZLib", b"LZMA", "vtkLZMADataCompressor", "with zlib"),
            (b'"Unstr', b'"PUnstr', "PUnstructuredGrid", "Merge Blocks"),
            (b"UnstructuredGrid", b"vtkMultiBlockDataSet", "vtkMultiBlockDataSet", "Merge Blocks"),
            (b"?>", entity, "entity declaration 'a'"),
        ]
        self.refuse_edits("in.vtu", samples.vtu(PAIR, "binary", True), edits)

    def test_absurd_binary_sizes(self):
        self.refuse("in.vtu", with_points(False, struct.pack("<Q", 1 << 62)), "size is wrong")
        self.refuse("in.vtu", with_points(True, struct.pack("<3Q", 1 << 61, 8, 8)), "size is wrong")

    def test_inflation_bombs(self):
        block, count = zlib.compress(bytes(3 << 20)), 1000
        data = struct.pack(f"<{3 + count}Q", count, 3 << 20, 0, *[len(block)] * count)
        self.refuse("in.vtu", with_points(True, data + block * count, count << 17), "100 times")
        understated = struct.pack("<4Q", 1, 288, 0, len(block)) + block
        self.refuse("in.vtu", with_points(True, understated), "damaged zlib")
        spaces = zlib.compress(b" " * (4 << 20), wbits=31) * 800
        for name, text in (("in.vtu.gz", samples.vtu(PAIR)), ("in.vtk.gz", samples.legacy(PAIR))):
            self.refuse(name, zlib.compress(text, wbits=31) + spaces, "100 times")
