"""Small VTK files in every encoding, made without VTK. The fuzzer's seeds are these too."""

import base64
import dataclasses
import itertools
import struct
import zlib
from xml.sax.saxutils import quoteattr

CODES = {"Int8": "b", "UInt8": "B", "Int16": "h", "UInt16": "H", "Int32": "i", "UInt32": "I"}
CODES |= {"Int64": "q", "UInt64": "Q", "Float32": "f", "Float64": "d"}


@dataclasses.dataclass
class Grid:
    points: list
    cells: list  # of (VTK's type, points); a polyhedron has faces in place of points
    volume: float = None


def flatten(rows):
    return [value for row in rows for value in row]


def ends(rows):
    return list(itertools.accumulate(map(len, rows)))


def face_stream(faces):
    return [len(faces), *flatten([len(face), *face] for face in faces)]


def lattice(nx, ny, nz):
    return [(x, 2 * y, 3 * z) for z in range(nz) for y in range(ny) for x in range(nx)]


def prism(kind, ring, area):
    points = [(x, y, z) for z in (0, 2) for x, y in ring]
    return Grid(points, [(kind, range(len(points)))], 2 * area)


LEFT = (0, 1, 4, 3, 6, 7, 10, 9)
RIGHT_FACES = [(1, 4, 5, 2), (7, 8, 11, 10), (1, 2, 8, 7), (4, 10, 11, 5), (1, 7, 10, 4)]
RIGHT_FACES += [(2, 5, 11), (2, 11, 8)]
PAIR = Grid(lattice(3, 2, 2), [(12, LEFT), (12, [point + 1 for point in LEFT])], 12)
MIXED = Grid(PAIR.points, [(42, RIGHT_FACES), (12, LEFT)], 12)
SOLIDS = {
    "tetrahedron": Grid(lattice(2, 2, 2), [(10, (0, 1, 2, 4))], 1),
    "pyramid": Grid(lattice(2, 2, 2), [(14, (0, 1, 3, 2, 4))], 2),
    "wedge": Grid(lattice(2, 2, 2), [(13, (0, 2, 1, 4, 6, 5))], 3),
    "voxel": Grid(lattice(2, 2, 2), [(11, range(8))], 6),
    "pentagonal": prism(15, [(0, 0), (2, 0), (2, 1), (1, 2), (0, 1)], 3),
    "hexagonal": prism(16, [(0, 0), (1, -1), (2, 0), (2, 1), (1, 2), (0, 1)], 4),
    "hexahedra": PAIR,
    "polyhedron": MIXED,
}
FLAT = Grid(
    lattice(6, 2, 1),
    [(5, (0, 1, 7)), (5, (0, 7, 6)), (9, (1, 2, 8, 7)), (8, (2, 3, 8, 9))]
    + [(7, (3, 4, 5, 11, 10, 9))],
)


def heights(grid):
    """The point field `height` of every sample."""
    return [x + 10 * y + 100 * z for x, y, z in grid.points]


def ranks(grid):
    """The cell field `rank` of every sample."""
    return [7 + cell for cell in range(len(grid.cells))]


def numbers(values, code, binary):
    if binary:
        return struct.pack(f">{len(values)}{code}", *values) + b"\n"
    return " ".join(map(str, values)).encode() + b"\n"


def legacy_header(dataset, binary=False, version="3.0"):
    encoding = "BINARY" if binary else "ASCII"
    return f"# vtk DataFile Version {version}\ntitle\n{encoding}\nDATASET {dataset}\n".encode()


def legacy_points(points, binary):
    return b"POINTS %d double\n" % len(points) + numbers(flatten(points), "d", binary)


def legacy_rows(word, rows, binary, version):
    if version < "5":
        values = flatten([len(row), *row] for row in rows)
        return b"%s %d %d\n" % (word, len(rows), len(values)) + numbers(values, "i", binary)
    text = b"%s %d %d\nOFFSETS vtktypeint64\n" % (word, len(rows) + 1, ends(rows)[-1])
    text += numbers([0, *ends(rows)], "q", binary) + b"CONNECTIVITY vtktypeint32\n"
    return text + numbers(flatten(rows), "i", binary)


def legacy(grid, binary=False, version="3.0"):
    rows = [face_stream(row) if kind == 42 else row for kind, row in grid.cells]
    text = legacy_header("UNSTRUCTURED_GRID", binary, version) + legacy_points(grid.points, binary)
    text += legacy_rows(b"CELLS", rows, binary, version) + b"CELL_TYPES %d\n" % len(rows)
    text += numbers([kind for kind, _ in grid.cells], "i", binary)
    text += b"CELL_DATA %d\nFIELD FieldData 1\nrank 1 %d short\n" % (len(rows), len(rows))
    text += numbers(ranks(grid), "h", binary)
    text += b"POINT_DATA %d\nSCALARS height float\nLOOKUP_TABLE default\n" % len(grid.points)
    return text + numbers(heights(grid), "f", binary)


def legacy_attributes(binary):
    """PAIR with each kind of attribute on its cells."""
    text = legacy(PAIR, binary) + b"CELL_DATA 2\nSCALARS a%20%3Cb%3E%26%C3%A9 int 2\n"
    text += b"LOOKUP_TABLE mine\n" + numbers([10, 32, -3, 4], "i", binary)
    text += b"METADATA\nCOMPONENT_NAMES\n\nsecond\nINFORMATION 1\n"
    text += b"NAME L2_NORM_RANGE LOCATION vtkDataArray\nDATA 2 0 1\n\n"
    text += b"LOOKUP_TABLE mine 1\n" + numbers([0, 0, 1, 1], "B", binary)
    for word, width in ((b"VECTORS", 3), (b"NORMALS", 3), (b"TENSORS", 9)):
        text += b"%s my_%s double\n" % (word, word) + numbers(range(2 * width), "d", binary)
    text += b"COLOR_SCALARS colour 1\n" + numbers([0, 255 if binary else 1], "B", binary)
    text += b"FIELD more 2\nwords 1 2 string\n" + (b"\xc1a\xc0\n" if binary else b"a\n\n\n")
    return text + b"bits 1 2 bit\n" + (b"\x40\n" if binary else b"0 1\n")


def legacy_grids(binary):
    """PAIR's points as each kind of structured grid."""
    size = b"DIMENSIONS 3 2 2\n"
    axes = b"".join(
        b"%c_COORDINATES %d float\n" % (axis, len(along)) + numbers(along, "f", binary)
        for axis, along in zip(b"XYZ", ([0, 1, 2], [0, 2], [0, 3]))
    )
    bodies = {
        "STRUCTURED_GRID": legacy_points(PAIR.points, binary),
        "RECTILINEAR_GRID": axes,
        "STRUCTURED_POINTS": b"SPACING 1 2 3\nORIGIN 0 0 0\n",
    }
    return {name: legacy_header(name, binary) + size + body for name, body in bodies.items()}


def polydata(binary=False, version="3.0"):
    """A line, a quadrilateral and a strip of two triangles, which are cells 0, 1 and 2."""
    text = legacy_header("POLYDATA", binary, version) + legacy_points(lattice(3, 2, 1), binary)
    text += legacy_rows(b"POLYGONS", [(0, 1, 4, 3)], binary, version)
    text += legacy_rows(b"TRIANGLE_STRIPS", [(1, 2, 4, 5)], binary, version)
    text += legacy_rows(b"LINES", [(0, 1)], binary, version)
    return text + b"CELL_DATA 3\nSCALARS rank int\n" + numbers([7, 8, 9], "i", binary)


class Xml:
    """Makes one file. `form` is ascii, binary, raw or base64, of which the last two append."""

    def __init__(self, form="ascii", compress=False, header="UInt32", order="<"):
        self.form, self.compress, self.header, self.order = form, compress, header, order
        self.appended = b""

    def pack(self, kind, values):
        return struct.pack(f"{self.order}{len(values)}{CODES[kind]}", *values)

    def encode(self, data):
        if not self.compress:
            return [self.pack(self.header, [len(data)]) + data]
        blocks = [zlib.compress(data[at : at + 48]) for at in range(0, len(data), 48)]
        sizes = [len(blocks), 48, len(data) % 48, *map(len, blocks)]
        return [self.pack(self.header, sizes), b"".join(blocks)]

    def array(self, name, kind, values, components=1):
        tag = f'<DataArray type="{kind}" Name={quoteattr(name)} NumberOfComponents="{components}"'
        if self.form == "ascii":
            return f'{tag} format="ascii">\n{" ".join(map(str, values))}\n</DataArray>\n'
        parts = self.encode(self.pack(kind, values))
        data = b"".join(parts if self.form == "raw" else map(base64.b64encode, parts))
        if self.form == "binary":
            return f'{tag} format="binary">\n{data.decode()}\n</DataArray>\n'
        self.appended += data
        return f'{tag} format="appended" offset="{len(self.appended) - len(data)}"/>\n'

    def points(self, points):
        return f'<Points>\n{self.array("Points", "Float32", flatten(points), 3)}</Points>\n'

    def piece(self, grid, shared_faces=False, cell_data=""):
        rows = [sorted(set(flatten(row))) if kind == 42 else row for kind, row in grid.cells]
        faces = [row if kind == 42 else [] for kind, row in grid.cells]
        arrays = {"connectivity": flatten(rows), "offsets": ends(rows)}
        if any(faces) and shared_faces:
            listed = flatten(faces)[::-1]
            arrays |= {"face_connectivity": flatten(listed), "face_offsets": ends(listed)}
            arrays["polyhedron_to_faces"] = range(len(listed))[::-1]
            arrays["polyhedron_offsets"] = ends(faces)
        elif any(faces):
            streams = [face_stream(row) if row else [] for row in faces]
            arrays["faces"] = flatten(streams)
            arrays["faceoffsets"] = [end if row else -1 for end, row in zip(ends(streams), faces)]
        return (
            f'<Piece NumberOfPoints="{len(grid.points)}" NumberOfCells="{len(rows)}">\n'
            f'<PointData>\n{self.array("height", "Float64", heights(grid))}</PointData>\n'
            f'<CellData>\n{self.array("rank", "Int16", ranks(grid))}{cell_data}</CellData>\n'
            f"{self.points(grid.points)}<Cells>\n"
            + "".join(self.array(name, "Int64", values) for name, values in arrays.items())
            + self.array("types", "UInt8", [kind for kind, _ in grid.cells])
            + "</Cells>\n</Piece>\n"
        )

    def file(self, body, kind="UnstructuredGrid", attributes=""):
        order = "LittleEndian" if self.order == "<" else "BigEndian"
        compressor = ' compressor="vtkZLibDataCompressor"' if self.compress else ""
        text = (
            f'<?xml version="1.0"?>\n<VTKFile type="{kind}" byte_order="{order}" '
            f'header_type="{self.header}"{compressor}>\n<{kind}{attributes}>\n{body}</{kind}>\n'
        ).encode()
        if self.appended:
            text += b'<AppendedData encoding="%s">\n _' % self.form.encode()
            text += self.appended + b"\n</AppendedData>\n"
        return text + b"</VTKFile>\n"


ENCODINGS = [("ascii", False, "UInt32", "<")] + list(
    itertools.product(("binary", "raw", "base64"), (False, True), ("UInt32", "UInt64"), "<>")
)


def vtu(grid, *encoding, shared_faces=False):
    xml = Xml(*encoding)
    return xml.file(xml.piece(grid, shared_faces))


def vtu_in_pieces(*encoding):
    """PAIR, with each cell in a piece of its own and an empty piece between."""
    xml = Xml(*encoding)
    halves = [Grid([PAIR.points[p] for p in row], [(12, range(8))]) for _, row in PAIR.cells]
    return xml.file('<Piece NumberOfPoints="0" NumberOfCells="0"/>\n'.join(map(xml.piece, halves)))


def xml_grid(kind, *encoding):
    """PAIR's points as a StructuredGrid, a RectilinearGrid or ImageData."""
    xml = Xml(*encoding)
    body = xml.points(PAIR.points) if kind == "StructuredGrid" else ""
    if kind == "RectilinearGrid":
        axes = [xml.array("", "Float64", along) for along in ([0, 1, 2], [0, 2], [0, 3])]
        body = f"<Coordinates>\n{''.join(axes)}</Coordinates>\n"
    image = ' Origin="-1 0 6" Spacing="1 2 3"' if kind == "ImageData" else ""
    return xml.file(f'<Piece Extent="1 3 0 1 -2 -1">\n{body}</Piece>\n', kind, image)


XML_GRIDS = {"vts": "StructuredGrid", "vtr": "RectilinearGrid", "vti": "ImageData"}
