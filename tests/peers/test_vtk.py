"""VTK and meshio read our .vtu files, and VTK agrees on the scaled Jacobian."""

import meshio
import numpy
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter, vtkMeshQuality
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

import harness
import meshes
from harness import SMALL_VOLCANO


def read_grid(path):
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def cell_values(grid, name):
    return vtk_to_numpy(grid.GetCellData().GetArray(name))


def volumes_by_vtk(grid):
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(grid)
    sizes.Update()
    return cell_values(sizes.GetOutput(), "Volume")


def enclosed_volume(points, faces):
    """Positive if the faces look outwards."""
    total = 0
    for face in faces:
        ring = points[face]
        total += numpy.cross(ring, numpy.roll(ring, -1, axis=0)).sum(axis=0) @ ring.mean(axis=0)
    return total / 6


class Vtu(harness.Case):
    def check_file(self, *words):
        """Both readers see every point and cell, in either encoding. Returns what they read."""
        for encoding in ("ascii", "binary"):
            path = self.folder / f"{encoding}.vtu"
            report = self.report(*words, "--writeFormat", encoding, "-o", path)
            grid, mesh = read_grid(path), meshio.read(path)
            self.assertEqual(grid.GetNumberOfPoints(), report["mesh"]["points"])
            self.assertEqual(grid.GetNumberOfCells(), report["mesh"]["cells"])
            self.assertEqual(sum(len(block.data) for block in mesh.cells), report["mesh"]["cells"])
            numpy.testing.assert_array_equal(vtk_to_numpy(grid.GetPoints().GetData()), mesh.points)
            self.assertGreater(volumes_by_vtk(grid).min(), 0)
        return grid, mesh

    def check_flat_faced(self, maker, shapes):
        grid, mesh = self.check_file("convert", maker(self.folder / "case"))
        self.assertEqual({block.type for block in mesh.cells}, shapes)
        numpy.testing.assert_allclose(volumes_by_vtk(grid), cell_values(grid, "volume"), rtol=1e-6)

    def test_hexahedra(self):
        self.check_flat_faced(meshes.graded, {"hexahedron"})

    def test_prisms(self):
        self.check_flat_faced(meshes.prisms, {"wedge"})

    def test_tetrahedra_and_pyramids(self):
        self.check_flat_faced(meshes.pyramids, {"tetra", "pyramid"})

    def test_polyhedra_face_outwards_and_keep_their_fields(self):
        case = meshes.snappy(self.folder / "case")
        grid, mesh = self.check_file("convert", case)
        cells = [faces for block in mesh.cells for faces in block.data]
        volumes = [enclosed_volume(mesh.points, faces) for faces in cells]
        self.assertGreater(min(volumes), 0)
        numpy.testing.assert_allclose(volumes, numpy.hstack(mesh.cell_data["volume"]), rtol=1e-2)
        text = read_grid(self.folder / "ascii.vtu")
        numpy.testing.assert_array_equal(cell_values(text, "volume"), cell_values(grid, "volume"))
        owners = (case / "constant/polyMesh/owner").read_text()
        neighbours = (case / "constant/polyMesh/neighbour").read_text()
        lists = [text.split("(")[-1].split(")")[0].split() for text in (owners, neighbours)]
        n_faces = numpy.bincount(numpy.array(lists[0] + lists[1], dtype=int))
        self.assertEqual(list(n_faces[cell_values(grid, "cell_index")]), list(map(len, cells)))

    def test_displacement_leads_back_to_the_flat_box(self):
        _, mesh = self.check_file("deform", *SMALL_VOLCANO, "--grading", 1)
        flat = mesh.points - mesh.point_data["displacement"]
        levels = numpy.repeat(numpy.linspace(0, 2400, 7), 17 * 15)
        numpy.testing.assert_allclose(flat[:, 2], levels, atol=1e-9)


class ScaledJacobian(harness.Case):
    """Debian 12's VTK has this measure for hexahedra and tetrahedra only."""

    def compare(self, measure, *words, status=0):
        report = self.report(*words, "-o", "out.vtu", status=status)
        grid = read_grid(self.folder / "out.vtu")
        theirs = [measure(grid.GetCell(cell)) for cell in range(grid.GetNumberOfCells())]
        numpy.testing.assert_allclose(cell_values(grid, "scaled_jacobian"), theirs, rtol=1e-6)
        self.assert_close(report["quality"]["min_scaled_jacobian"], min(theirs), 1e-9)

    def test_hexahedra(self):
        self.compare(vtkMeshQuality.HexScaledJacobian, "deform", *SMALL_VOLCANO)

    def test_inverted_hexahedra(self):
        case = meshes.tangled(self.folder / "case")
        self.compare(vtkMeshQuality.HexScaledJacobian, "convert", case, status=1)

    def test_tetrahedra(self):
        case = meshes.tetrahedra(self.folder / "case")
        self.compare(vtkMeshQuality.TetScaledJacobian, "convert", case)
