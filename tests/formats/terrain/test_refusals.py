"""Remote sources, programs and absurd sizes. Every address here is the test's own listener."""

import gzip
import os
import resource
import select
import socket
import struct

import grounds
from grounds import centres, plane
from osgeo import gdal


def vrt(source, size=(40, 30)):
    return (
        f'<VRTDataset rasterXSize="{size[0]}" rasterYSize="{size[1]}">'
        f"<GeoTransform>{','.join(map(str, grounds.NORTH_UP))}</GeoTransform>"
        '<VRTRasterBand dataType="Float64" band="1"><SimpleSource>'
        f'<SourceFilename relativeToVRT="0">{source}</SourceFilename>'
        "</SimpleSource></VRTRasterBand></VRTDataset>"
    )


class Case(grounds.Case):
    def put(self, name, content):
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name


class Remote(Case):
    def setUp(self):
        super().setUp()
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.addCleanup(self.listener.close)
        self.port = self.listener.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}/dem.tif"
        # A proxy would hide a connection from the listener.
        self.environment = {k: v for k, v in os.environ.items() if "proxy" not in k.lower()}
        self.environment.update(GDAL_HTTP_TIMEOUT="1", GDAL_VRT_ENABLE_PYTHON="YES")

    def refused(self, dem, *phrases, flags=()):
        self.assert_dem_refused(dem, *phrases, flags=flags, env=self.environment)
        self.assertEqual(select.select([self.listener], [], [], 0)[0], [])

    def service(self):
        return self.put(
            "service.xml",
            f"<WCS_GDAL><ServiceURL>{self.url}?</ServiceURL>"
            "<CoverageName>a</CoverageName></WCS_GDAL>",
        )

    def test_local_sources_are_read(self):
        self.put("inner.vrt", vrt(self.raster(plane(*centres()))))
        self.assert_plane(self.put("outer.vrt", vrt("inner.vrt")))

    def test_given_directly(self):
        for dem in (self.url, "/vsicurl/" + self.url, self.service()):
            self.refused(dem, "remote sources are refused")

    def test_as_a_coordinate_system(self):
        self.refused(self.raster(plane(*centres())), "demCrs", flags=("--demCrs", self.url))

    def test_in_a_nested_vrt(self):
        for source in ("/vsicurl/" + self.url, self.service()):
            self.put("inner.vrt", vrt(source))
            self.refused(self.put("outer.vrt", vrt("inner.vrt")), "remote sources are refused")

    def test_where_only_gdal_looks(self):
        # GDAL does follow this route: it leads to a local file.
        self.put("inner.gz", gzip.compress(vrt(self.raster(plane(*centres()))).encode()))
        self.assert_plane(self.put("outer.vrt", vrt("/vsigzip/inner.gz")))
        for source in (
            self.url,
            "/vsicurl/" + self.url,
            "/vsicurl?url=" + self.url,
            "/vsizip//vsicurl_streaming/" + self.url + ".zip/a.tif",
            f'NETCDF:"{self.url}":z',
            f"PG:host=127.0.0.1 port={self.port} dbname=a connect_timeout=1",
            self.service(),
        ):
            self.put("inner.gz", gzip.compress(vrt(source).encode()))
            self.refused(self.put("outer.vrt", vrt("/vsigzip/inner.gz")))

    def test_python_is_not_run(self):
        program = (
            '<VRTDataset rasterXSize="40" rasterYSize="30">'
            '<VRTRasterBand dataType="Float64" band="1" subClass="VRTDerivedRasterBand">'
            "<PixelFunctionType>f</PixelFunctionType>"
            "<PixelFunctionLanguage>Python</PixelFunctionLanguage>"
            "<PixelFunctionCode>def f(*a, **k): open('ran', 'w')</PixelFunctionCode>"
            "</VRTRasterBand></VRTDataset>"
        )
        self.refused(self.put("dem.vrt", program), "Python")
        self.put("inner.gz", gzip.compress(program.encode()))
        self.refused(self.put("outer.vrt", vrt("/vsigzip/inner.gz")))


class Broken(Case):
    def test_sources_that_are_absent_or_circular(self):
        self.assert_dem_refused(self.put("dem.vrt", vrt("absent.tif")), "absent.tif")
        self.assert_dem_refused(self.put("dem.vrt", vrt("dem.vrt")), "refer to one another")

    def test_cut_short(self):
        for name, driver in (("a.bil", "EHdr"), ("b.dat", "ENVI"), ("c.nc", "netCDF")):
            values = plane(*centres())
            path = self.folder / self.raster(values, name=name, driver=driver, kind=gdal.GDT_Float32)
            path.write_bytes(path.read_bytes()[:4000])
            self.assert_dem_refused(name)

    def test_absurd_sizes(self):
        def cap():
            resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))

        def tiff(side):
            tags = {256: side, 257: side, 258: 16, 262: 1, 273: 8, 278: side, 279: 64}
            entries = b"".join(struct.pack("<HHII", tag, 4, 1, n) for tag, n in tags.items())
            return b"II*\0" + struct.pack("<IH", 8, len(tags)) + entries + bytes(99)

        esri = "ncols 2000000000\nnrows 2000000000\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n"
        for name, content in {
            "a.asc": esri,
            "a.vrt": vrt("absent.tif", (2 * 10**9, 2 * 10**9)),
            "a.tif": tiff(2 * 10**9),
            "b.tif": tiff(200000),
            "a.stl": bytes(80) + struct.pack("<I", 4 * 10**9) + bytes(50),
        }.items():
            self.assert_dem_refused(self.put(name, content), preexec_fn=cap)
