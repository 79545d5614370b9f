"""STL as terrain, and the written ground as VTK and meshio see it."""

import gzip
import pathlib
import struct

import grounds
import harness
import meshio
import numpy
from grounds import NORTH, WEST, plane
from vtkmodules.vtkIOGeometry import vtkSTLReader

CANYON = pathlib.Path(
    "/usr/share/doc/openfoam-examples/examples/mesh/moveDynamicMesh/SnakeRiverCanyon"
    "/constant/triSurface"
)


def sheet(height, west=WEST, south=NORTH - 300, east=WEST + 400, north=NORTH):
    plan = ((west, south), (east, south), (east, north), (west, north))
    a, b, c, d = ((x, y, height(x, y)) for x, y in plan)
    return [(a, b, c), (a, c, d)]


def text(triangles):
    facet = "facet normal 0 0 0\nouter loop\n" + "vertex {} {} {}\n" * 3 + "endloop\nendfacet\n"
    facets = "".join(facet.format(*sum(triangle, ())) for triangle in triangles)
    return f"solid a\n{facets}endsolid a\n".encode()


class Reading(grounds.Case):
    def put(self, content):
        (self.folder / "surface").write_bytes(content)
        return "surface"

    def test_a_plane_comes_back_to_its_very_edge(self):
        self.assert_plane(self.put(gzip.compress(text(sheet(plane)))), margin=1e-9, extent=None)

    def test_topmost_of_several_solids(self):
        below = text(sheet(lambda x, y: 5))
        self.assert_plane(self.put(below + text(sheet(plane)) + below), margin=1e-9)

    def test_binary_that_starts_with_solid(self):
        facets = (struct.pack("<12fH", 0, 0, 1, *sum(each, ()), 0) for each in sheet(plane))
        content = b"solid a".ljust(80) + struct.pack("<I", 2) + b"".join(facets)
        self.assert_plane(self.put(content), "only to 0.5 m", margin=1e-4)

    def test_gap(self):
        halves = sheet(plane, east=WEST + 199) + sheet(plane, west=WEST + 201)
        self.assert_plane(self.put(text(halves)), "in gaps", margin=0.05)

    def test_canyon(self):
        if not CANYON.exists():
            self.skipTest("openfoam-examples is not installed")
        points = numpy.loadtxt(CANYON / "AcrossCyn.XYZ.gz")
        heights = {(x, y): z for x, y, z in points.tolist()}
        # The surface's northings were rounded to six digits, which moved it a metre south.
        for name, shift in (("AcrossCyn.XYZ.gz", 0), ("AcrossRiver.stl.gz", 1)):
            self.assert_plane(
                CANYON / name,
                extent=(659531, 4751331 - shift, 662231, 4754331 - shift),
                truth=numpy.vectorize(lambda x, y: heights[round(x), round(y) + shift]),
            )


class Writing(harness.Case):
    def assert_peers_read(self, count):
        reader = vtkSTLReader()
        reader.SetFileName(str(self.folder / "out.stl"))
        reader.Update()
        self.assertEqual(reader.GetOutput().GetNumberOfCells(), count)
        with numpy.errstate(over="ignore"):
            mesh = meshio.read(self.folder / "out.stl")
        a, b, c = mesh.points[mesh.cells_dict["triangle"].T]
        self.assertEqual((numpy.cross(b - a, c - a)[:, 2] > 0).sum(), count)
        return mesh.points

    def test_binary(self):
        self.cli("deform", *harness.SMALL_VOLCANO, "-o", "out.stl")
        self.assertEqual((self.folder / "out.stl").stat().st_size, 84 + 50 * 448)
        self.assert_peers_read(448)

    def test_utm_coordinates_are_not_rounded(self):
        box = ("--extent", "500000.1,4800000.1,500100,4800100", "--cells", "3,2,2", "--height", 9)
        notices = "\n".join(self.report("deform", *box, "-o", "out.stl")["notices"])
        self.assertRegex(notices, r"(?s)bottom as the ground.*as text")
        self.assertEqual(self.assert_peers_read(12)[:, 1].min(), 4800000.1)
