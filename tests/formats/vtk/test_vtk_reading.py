"""Every form of VTK file gives the same mesh."""

import gzip
import math

import vtk_case
import vtk_samples as samples
from vtk_samples import FLAT, MIXED, PAIR


class Reading(vtk_case.Case):
    def check(self, name, content, grid):
        seen = self.read(name, content)
        self.assertEqual(seen.cells, len(grid.cells))
        self.assert_close(seen.volume, grid.volume, 1e-12)
        self.assertEqual(seen.arrays["height"], samples.heights(samples.Grid(seen.points, [])))
        order = seen.arrays.get("cell_index", range(seen.cells))
        self.assertEqual(seen.arrays["rank"], [7 + cell for cell in order])
        return seen

    def test_solid_shapes(self):
        for name, grid in samples.SOLIDS.items():
            with self.subTest(name):
                self.check("in.vtk", samples.legacy(grid), grid)

    def test_flat_shapes_go_out_flat(self):
        seen = self.read("in.vtu", samples.vtu(FLAT))
        self.assertEqual(seen.points, FLAT.points)
        self.assertEqual(seen.arrays["types"], [5, 5, 9, 9, 7])
        self.assertEqual(seen.arrays["rank"], samples.ranks(FLAT))
        self.assertEqual(seen.arrays["height"], samples.heights(FLAT))
        volumes = seen.arrays["volume"]
        self.assertEqual([round(volume / volumes[0], 5) for volume in volumes], [1, 1, 2, 2, 4])

    def test_a_box_gets_its_sides_named(self):
        patches = self.patches(self.put("in.vtk", samples.legacy(PAIR)))
        expected = {"bottom": "2", "top": "2", "west": "1", "east": "1", "south": "2", "north": "2"}
        self.assertEqual({name: count for name, _, count in patches}, expected)

    def test_legacy_versions(self):
        for version in ("2.0", "4.2", "5.1"):
            for binary in (False, True):
                with self.subTest(version=version, binary=binary):
                    self.check("in.vtk", samples.legacy(MIXED, binary, version), MIXED)

    def test_legacy_text_as_editors_leave_it(self):
        text = samples.legacy(PAIR)
        forms = {
            "lower case": text.lower(),
            "CRLF and a mark": b"\xef\xbb\xbf" + text.replace(b"\n", b"\r\n"),
            "empty title": text.replace(b"title", b""),
            "no lookup table": text.replace(b"LOOKUP_TABLE default\n", b""),
            "tabs": text.replace(b" ", b" \t"),
            "gzip": gzip.compress(text),
        }
        for name, content in forms.items():
            with self.subTest(name):
                self.check("in.vtk", content, PAIR)
        self.assertIn("may be cut", self.check("in.vtk", text.rstrip(), PAIR).notices)

    def test_legacy_attributes(self):
        for binary in (False, True):
            seen = self.check("in.vtk", samples.legacy_attributes(binary), PAIR)
            self.assertEqual(seen.arrays["a <b>&é"], [10, 32, -3, 4])
            self.assertEqual(seen.arrays["my_VECTORS"], list(range(6)))
            self.assertEqual(seen.arrays["my_NORMALS"], list(range(6)))
            self.assertEqual(seen.arrays["my_TENSORS"], list(range(18)))
            self.assertEqual(seen.arrays["colour"], [0, 1])
            self.assertEqual(seen.arrays["bits"], [0, 1])
            self.assertIn("fields of text were left out", seen.notices)

    def test_structured_grids(self):
        files = [("in.vtk", text) for b in (0, 1) for text in samples.legacy_grids(b).values()]
        files += [(f"in.{end}", samples.xml_grid(kind)) for end, kind in samples.XML_GRIDS.items()]
        for name, content in files:
            with self.subTest(content[:90]):
                seen = self.read(name, content)
                self.assertEqual((seen.points, seen.cells), (PAIR.points, 2))
                self.assert_close(seen.volume, 12, 1e-12)

    def test_a_left_handed_grid_is_not_inside_out(self):
        text = samples.legacy_grids(False)["STRUCTURED_POINTS"].replace(b"1 2 3", b"1 -2 3")
        self.assert_close(self.read("in.vtk", text).volume, 12, 1e-12)

    def test_polydata(self):
        for binary, version in ((False, "3.0"), (True, "5.1")):
            seen = self.read("in.vtk", samples.polydata(binary, version))
            self.assertEqual((seen.arrays["types"], seen.arrays["rank"]), ([9, 5, 5], [8, 9, 9]))

    def test_xml_encodings(self):
        for encoding in samples.ENCODINGS:
            with self.subTest(encoding):
                self.check("in.vtu", samples.vtu(MIXED, *encoding), MIXED)

    def test_polyhedra_with_shared_faces(self):
        for grid in (MIXED, samples.Grid(MIXED.points, MIXED.cells[::-1], 12)):
            self.check("in.vtu", samples.vtu(grid, shared_faces=True), grid)

    def test_every_numeric_type(self):
        for order in "<>":
            xml = samples.Xml("raw", order=order)
            values = {kind: [200 if kind[0] == "U" else -100, 3] for kind in samples.CODES}
            fields = "".join(xml.array(kind, kind, pair) for kind, pair in values.items())
            seen = self.read("in.vtu", xml.file(xml.piece(PAIR, cell_data=fields)))
            self.assertEqual({kind: seen.arrays[kind] for kind in values}, values)

    def test_a_field_may_hold_nan(self):
        seen = self.read("in.vtu", samples.vtu(PAIR).replace(b"\n7 8\n", b"\n-nan -inf\n"))
        self.assertTrue(math.isnan(seen.arrays["rank"][0]))
        self.assertEqual(seen.arrays["rank"][1], -math.inf)

    def test_pieces_are_joined(self):
        seen = self.read("in.vtu", samples.vtu_in_pieces("base64", True))
        self.assertEqual((sorted(seen.points), seen.cells), (sorted(PAIR.points), 2))
        self.assertEqual(seen.arrays["height"], samples.heights(samples.Grid(seen.points, [])))

    def test_ghost_cells_are_left_out(self):
        xml = samples.Xml()
        ghosts = xml.array("vtkGhostType", "UInt8", [1, 0])
        seen = self.read("in.vtu", xml.file(xml.piece(PAIR, cell_data=ghosts)))
        self.assertEqual(seen.arrays["rank"], [8])
        self.assertIn("1 ghost", seen.notices)

    def test_xml_in_other_character_sets(self):
        text = samples.vtu(PAIR).decode().replace("rank", "€ é")
        for encoding in ("UTF-16", "windows-1252"):
            declared = text.replace("?>", f' encoding="{encoding}"?>').encode(encoding)
            self.assertEqual(self.read("in.vtu", declared).arrays["€ é"], [7, 8])

    def test_map_coordinates_keep_their_digits(self):
        points = [(x + 332006.123, y + 4811267.577, z) for x, y, z in PAIR.points]
        text = samples.legacy(samples.Grid(points, PAIR.cells)).replace(b"double", b"float")
        self.assertEqual(self.read("in.vtk", text).points, points)
