"""refine, on the cell fields of a .vtu."""

from xml.etree import ElementTree

from harness import Case

SIDE = 6
LAKE = ("--depthField", "h", "--bedField", "zb")
REFINE = ("refine", "in.vtu", "--region", "0,0,-9,3,6,9", "-o", "out.vtu", "--writeFormat", "ascii")


def array(name, numbers, kind="Float64", components=1):
    return (
        f'<DataArray Name="{name}" type="{kind}" NumberOfComponents="{components}" format="ascii">'
        f"{' '.join(map(str, numbers))}</DataArray>"
    )


class Fields(Case):
    def setUp(self):
        super().setUp()
        row, count = SIDE + 1, SIDE * SIDE
        points = [number for j in range(row) for i in range(row) for number in (i, j, 0)]
        cells = [(i, j) for j in range(SIDE) for i in range(SIDE)]
        corners = [j * row + i + step for i, j in cells for step in (0, 1, row + 1, row)]
        beds = [0.3 * j + 0.1 * (i % 2) for i, j in cells]
        parts = [
            f'<Piece NumberOfPoints="{row * row}" NumberOfCells="{count}"><Points>',
            array("Points", points, components=3),
            "</Points><Cells>",
            array("connectivity", corners, "Int32"),
            array("offsets", range(4, 4 * count + 1, 4), "Int32"),
            array("types", [9] * count, "UInt8"),
            "</Cells><CellData>",
            array("U", [n for i, j in cells for n in (i + 0.5, (i + 0.5) ** 2, 0)], components=3),
            array("zb", beds),
            array("h", [max(0.95 - bed, 0) for bed in beds]),
            "</CellData></Piece>",
        ]
        (self.folder / "in.vtu").write_text(
            '<VTKFile type="UnstructuredGrid"><UnstructuredGrid>'
            f"{''.join(parts)}</UnstructuredGrid></VTKFile>"
        )

    def field(self, file, name):
        found = ElementTree.parse(self.folder / file).find(f".//CellData/*[@Name='{name}']")
        return [float(word) for word in found.text.split()]

    def test_fields_reach_the_mesh_and_its_ghosts(self):
        levels = self.report(*REFINE, *LAKE, "--ghosts", "ghosts.vtu")["levels"]
        self.assertEqual(levels["cells_by_interpolation"]["quadratic"], 72)
        flow = self.field("out.vtu", "U")
        self.assertEqual({round(x, 9) for x in flow[::3] if x < 1}, {0.25, 0.75})
        for x, square in zip(flow[::3], flow[1::3], strict=True):
            self.assertAlmostEqual(square, x * x, 10)
        self.assertEqual(self.field("ghosts.vtu", "fineGhost"), [1] * 24 + [0] * 6)
        for file in ("out.vtu", "ghosts.vtu"):
            for depth, bed in zip(self.field(file, "h"), self.field(file, "zb"), strict=True):
                self.assertAlmostEqual(depth, max(0.95 - bed, 0), 12)

        def mass(file, levels):
            return sum(h / 4**n for h, n in zip(self.field(file, "h"), levels, strict=True))

        ratio = mass("out.vtu", self.field("out.vtu", "cellLevel")) / mass("in.vtu", [0] * 36)
        self.assert_close(levels["mass"]["after"] / levels["mass"]["before"], ratio, 1e-12)
        done = self.cli(*REFINE, "--overwrite", "--interpolation", "linear")
        self.assertIn("72 linear", done.stdout)

    def test_fields_that_do_not_suit_are_refused(self):
        self.assert_refused((*REFINE, "--depthField", "h"), "give both")
        self.assert_refused((*REFINE, "--depthField", "U", "--bedField", "zb"), "has zb, h")
        self.assert_refused((*REFINE, "--populationField", "U"), "9, 19 or 27", "has none")
        self.assert_refused((*REFINE, "--ghosts", "ghosts.stl"), ".vtu")
