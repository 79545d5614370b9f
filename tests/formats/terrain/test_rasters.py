"""Voids, coordinate systems, units and layouts, on a known plane and on real models."""

import grounds
import harness
import numpy
from grounds import NORTH, WEST, centres, plane
from osgeo import gdal, osr

FOOT = 1200 / 3937


def moved(x, y, source, target):
    transformation = osr.CoordinateTransformation(grounds.system(source), grounds.system(target))
    points = numpy.array(transformation.TransformPoints(numpy.c_[x.ravel(), y.ravel()]))
    return points[:, 0].reshape(x.shape), points[:, 1].reshape(x.shape)


class Voids(grounds.Case):
    def holed(self, value):
        values = plane(*centres())
        values[12:15, 18:22] = value
        return values

    def test_a_clean_file_gets_no_notice(self):
        self.assertEqual(self.assert_plane(self.raster(plane(*centres()))), "")

    def test_declared(self):
        dem = self.raster(self.holed(7), edit=lambda file: file.GetRasterBand(1).SetNoDataValue(7))
        self.assert_plane(dem, "filled 12 no-data", margin=0.05)

    def test_nan(self):
        self.assert_plane(self.raster(self.holed(numpy.nan)), "filled 12 no-data", margin=0.05)

    def test_mask(self):
        def mask(file):
            file.CreateMaskBand(gdal.GMF_PER_DATASET)
            file.GetRasterBand(1).GetMaskBand().WriteArray(255 * (self.holed(0) != 0))

        self.assert_plane(self.raster(self.holed(0), edit=mask), "filled 12", margin=0.05)

    def test_undeclared(self):
        for value in (-9999, -32768, -3.4e38):
            dem = self.raster(self.holed(value), kind=gdal.GDT_Float32)
            self.assert_plane(dem, "filled 12", "does not declare", margin=0.05)

    def test_wide_hole_and_a_mesh_within_it(self):
        transform = (WEST - 100, 2, 0, NORTH + 150, 0, -2)
        values = plane(*centres(transform, 300, 300))
        values[40:260, 40:260] = numpy.nan
        dem = self.raster(values, transform)
        around = (WEST - 90, NORTH - 440, WEST + 490, NORTH + 140)
        self.assert_plane(dem, "filled 48,400", margin=4, extent=around)
        self.assert_plane(dem, "wholly within a hole", margin=4)


class Systems(grounds.Case):
    DEGREES = (-111.002, 1e-4, 0, 43.354, 0, -1e-4)

    def in_degrees(self):
        return plane(*moved(*centres(self.DEGREES, 90, 60), "EPSG:4326", "EPSG:32612"))

    def test_degrees(self):
        self.assert_plane(
            self.raster(self.in_degrees(), self.DEGREES, "EPSG:4326"), "zone 12N", margin=2e-3
        )

    def test_degrees_with_an_undeclared_void(self):
        values = self.in_degrees()
        values[22:27, 35:50] = -9999
        self.assert_plane(self.raster(values, self.DEGREES, "EPSG:4326"), "filled 75", margin=0.2)

    def test_degrees_without_a_system(self):
        dem = self.raster(self.in_degrees(), self.DEGREES, None)
        self.assert_plane(dem, "guessed WGS 84", margin=2e-3)

    def test_a_model_on_a_table_is_not_degrees(self):
        transform = (0, 0.01, 0, 0.3, 0, -0.01)
        dem = self.raster(0.1 * centres(transform)[0], transform, None)
        extent = (0.1, 0.1, 0.2, 0.2)
        self.assert_plane(dem, "could be degrees", extent=extent, truth=lambda x, y: 0.1 * x)

    def test_given_system_and_its_ragged_edge(self):
        dem = self.raster(plane(*centres()))
        x, y, z, notices = self.ground(dem, "--demCrs", "EPSG:32610", extent=None)
        error = abs(z - plane(*moved(x, y, "EPSG:32610", "EPSG:32612")))
        self.assertIn("ragged edge", notices)
        self.assertLess(numpy.median(error), 2e-3)
        self.assertLess(error.max(), 12)
        self.assert_dem_refused(dem, "projected", flags=("--demCrs", "EPSG:4326"))

    def test_web_mercator(self):
        self.assert_plane(self.raster(plane(*centres()), crs="EPSG:3857"), "1.3 times", "demCrs")

    def test_feet_both_ways(self):
        transform = tuple(value / FOOT for value in grounds.NORTH_UP)
        values = plane(*centres())
        self.assert_plane(self.raster(values / FOOT, transform, "EPSG:2241"), "guessed US survey")
        dem = self.raster(
            values, transform, "EPSG:2241", edit=lambda file: file.GetRasterBand(1).SetUnitType("m")
        )
        self.assertNotIn("guessed", self.assert_plane(dem, "converted the coordinates"))

    def test_compound_system(self):
        dem = self.raster(plane(*centres()) / FOOT, crs="EPSG:26912+6360")
        self.assert_plane(dem, "converted the elevations")

    def test_scale_offset_and_unit(self):
        def edit(file):
            band = file.GetRasterBand(1)
            band.SetScale(0.25), band.SetOffset(300), band.SetUnitType("ft")

        self.assert_plane(self.raster((plane(*centres()) / 0.3048 - 300) * 4, edit=edit), "from ft")


class Layouts(grounds.Case):
    def test_oblong_south_up_and_rotated(self):
        for transform in (
            (WEST, 10, 0, NORTH, 0, -25),
            (WEST, 10, 0, NORTH - 300, 0, 10),
            (WEST - 350, 20, 8, NORTH, 8, -20),
        ):
            self.assert_plane(self.raster(plane(*centres(transform)), transform))

    def test_pixel_is_point(self):
        def edit(file):
            file.SetMetadataItem("AREA_OR_POINT", "Point")

        self.assert_plane(self.raster(plane(*centres()), edit=edit))

    def test_no_georeference(self):
        dem = self.raster(centres((0, 1, 0, 30, 0, -1))[1], None, None)
        self.assert_plane(dem, "no georeference", extent=(2, 2, 9, 9), truth=lambda x, y: y)

    def test_bands_and_subdatasets(self):
        values = numpy.array([plane(*centres()) + 50, plane(*centres())])
        dem = self.raster(values)
        self.assert_plane(dem, "band 1 of 2", truth=lambda x, y: plane(x, y) + 50)
        self.assert_plane(dem, "band 2 of 2", flags=("--demBand", 2))
        self.assert_dem_refused(dem, "has 2", flags=("--demBand", 3))
        dem = self.raster(values, name="dem.nc", driver="netCDF")
        self.assert_plane(dem, "subdataset 2 of 2", flags=("--demBand", 2))

    def test_colour_picture(self):
        dem = self.raster(numpy.ones((3, 9, 9)), name="a.png", driver="PNG", kind=gdal.GDT_Byte)
        self.assert_dem_refused(dem, "picture")

    def test_edge_is_clamped_for_one_pixel(self):
        dem = self.raster(plane(*centres()))
        self.assert_plane(dem, extent=(WEST - 9, NORTH - 90, WEST + 90, NORTH - 9), margin=1.6)
        extent = f"{WEST - 11},{NORTH - 90},{WEST + 90},{NORTH - 9}"
        self.assert_dem_refused(dem, "partly off", "xVent", flags=("--extent", extent))

    def test_terrain_above_a_fixed_top(self):
        words = ["deform", self.raster(plane(*centres())), "--cells", "4,4,2", "--height", 500]
        self.assert_refused([*words, "--raiseTop", "false", "-o", "out"], "top")


class RealModels(grounds.Case):
    def real(self, name, *flags):
        return self.ground(harness.real_dem(name), *flags, extent=None)[2:]

    def test_butte(self):
        z, notices = self.real("big_butte_small.tif", "--cells", "40,40,2")
        self.assertTrue(1527 <= z.min() < 1550 and 2200 < z.max() <= 2301, (z.min(), z.max()))
        self.assertEqual(notices, "")

    def test_valid_with_default_settings(self):
        for name in ("mackay.tif", "tiny.tif"):
            self.assertTrue(self.report("deform", harness.real_dem(name))["quality"]["valid"])

    def test_degrees_with_zeros(self):
        self.assertRegex(self.real("geog.tif")[1], r"(?s)UTM zone 12N.*zeros")

    def test_some_no_data(self):
        z, notices = self.real("some_nodata.tif", "--cells", "74,92,2")
        self.assertIn("filled 10 no-data", notices)
        self.assertGreaterEqual(z.min(), 1733)

    def test_only_no_data(self):
        self.assert_dem_refused(harness.real_dem("nodata.tif"), "nothing but no-data")

    def test_no_system(self):
        self.assertIn("read as metres", self.real("no_srs.tif")[1])
