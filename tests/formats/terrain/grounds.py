"""Small rasters of a known plane, and the ground that the command line makes of them."""

import json

import harness
import numpy
from osgeo import gdal, osr

gdal.UseExceptions()

WEST, NORTH = 500000.0, 4800000.0
NORTH_UP = (WEST, 10, 0, NORTH, 0, -10)
INSIDE = (WEST + 50, NORTH - 250, WEST + 350, NORTH - 50)
SMALL = ("--cells", "6,5,2", "--height", "9000")


def plane(x, y):
    return 1000.123456789 + 0.11 * (x - WEST) + 0.07 * (y - NORTH)


def centres(transform=NORTH_UP, width=40, height=30):
    column, row = numpy.meshgrid(numpy.arange(width) + 0.5, numpy.arange(height) + 0.5)
    x0, xc, xr, y0, yc, yr = transform
    return x0 + xc * column + xr * row, y0 + yc * column + yr * row


def system(name):
    made = osr.SpatialReference()
    made.SetFromUserInput(name)
    made.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return made


class Case(harness.Case):
    def raster(self, values, transform=NORTH_UP, crs="EPSG:32612", name="dem.tif", **options):
        """Writes one band or several. `edit` is called with the dataset before it is saved."""
        bands = values.reshape(-1, *values.shape[-2:])
        kind = options.get("kind", gdal.GDT_Float64)
        file = gdal.GetDriverByName("MEM").Create("", *bands.shape[:0:-1], len(bands), kind)
        if transform:
            file.SetGeoTransform(transform)
        if crs:
            file.SetSpatialRef(system(crs))
        for number, band in enumerate(bands, 1):
            file.GetRasterBand(number).WriteArray(band)
        options.get("edit", id)(file)
        driver = gdal.GetDriverByName(options.get("driver", "GTiff"))
        driver.CreateCopy(str(self.folder / name), file)
        return name

    def ground(self, dem, *flags, extent=INSIDE):
        """The x, y and z of the ground, and the notices. Nothing else may be printed or written."""
        before = harness.snapshot(self.folder)
        place = ("--extent", ",".join(map(repr, extent))) if extent else ()
        done = self.cli(
            *("deform", "--dem", dem, *SMALL, *place, "--groundSampling", "exact", *flags),
            *("--writeFormat", "ascii", "--json", "-o", "out.stl"),
        )
        self.assertEqual(done.stderr, "")
        output = self.folder / "out.stl"
        lines = output.read_text().splitlines()
        output.unlink()
        self.assertEqual(harness.snapshot(self.folder), before)
        points = numpy.array([line.split()[1:] for line in lines if "vertex" in line], float)
        return *points.T, "\n".join(json.loads(done.stdout)["notices"])

    def assert_plane(self, dem, *phrases, flags=(), margin=1e-7, extent=INSIDE, truth=plane):
        x, y, z, notices = self.ground(dem, *flags, extent=extent)
        self.assertLess(abs(z - truth(x, y)).max(), margin)
        for phrase in phrases:
            self.assertIn(phrase, notices)
        return notices

    def assert_dem_refused(self, dem, *phrases, flags=(), **options):
        words = ["deform", "--dem", dem, *SMALL, *flags, "-o", "out"]
        self.assert_refused(words, str(dem), *phrases, timeout=60, **options)
