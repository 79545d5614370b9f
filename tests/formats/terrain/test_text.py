"""ESRI ASCII grids, XYZ tables, and archives."""

import gzip
import random
import zipfile

import grounds
from grounds import NORTH, WEST, centres, plane

HEADER = f"ncols 40\nnrows 30\nxllcorner {WEST}\nyllcorner {NORTH - 300}\ncellsize 10\n"
BODY = "".join(" ".join(map(repr, row)) + "\n" for row in plane(*centres()).tolist())
ESRI = HEADER + BODY
POINTS = [(x, y, plane(x, y)) for x, y in zip(*(axis.ravel().tolist() for axis in centres()))]


def table(form, points=POINTS):
    return "".join(form.format(*point) for point in points)


class Text(grounds.Case):
    def put(self, content, name="dem.txt"):
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def zip(self, members):
        with zipfile.ZipFile(self.folder / "dem.zip", "w", zipfile.ZIP_DEFLATED) as file:
            for name, content in members.items():
                file.writestr(name, content)
        return "dem.zip"

    def test_esri_forms(self):
        centred = f"ncols 40\nnrows 30\nxllcenter {WEST + 5}\nyllcenter {NORTH - 295}\ncellsize 10\n"
        for content in (
            "\ufeff" + ESRI.upper().replace("\n", "\r\n"),
            ESRI.replace(".", ","),
            ESRI.encode("utf-16"),
            centred + BODY.rstrip(),
        ):
            self.assert_plane(self.put(content), margin=1e-9)

    def test_esri_voids(self):
        values = BODY.split()
        values[500:502] = ["NaN", "-1"]
        dem = self.put(HEADER + "NODATA_value -1\n" + " ".join(values))
        self.assert_plane(dem, "filled 2 no-data", margin=0.01)

    def test_esri_keeps_its_system(self):
        self.put(grounds.system("EPSG:3857").ExportToWkt(["FORMAT=WKT1_ESRI"]), "dem.prj")
        self.assert_plane(self.put(ESRI), "Mercator")
        self.assert_plane(self.put(gzip.compress(ESRI.encode()), "dem.asc.gz"), "Mercator")

    def test_broken_esri(self):
        self.assert_dem_refused(self.put(ESRI[:-200]), "cut short")
        self.assert_dem_refused(self.put(ESRI + "1\n"), "more than the 1,200")
        self.assert_dem_refused(self.put(HEADER + "x" + BODY), "line 6", "expected a number")
        self.assert_dem_refused(self.put(HEADER + "1,000 " + BODY), "points and commas")

    def test_xyz_forms(self):
        for content in (
            table("{} {} {}\n", random.Random(1).sample(POINTS, len(POINTS))),
            "\ufeffNorthing,Easting,Height\r\n" + table("{1},{0},{2}\r\n"),
            table("{};{};{}\n").replace(".", ","),
        ):
            self.assert_plane(self.put(content), margin=1e-9)

    def test_xyz_with_missing_points(self):
        dem = self.put(table("{} {} {}\n", POINTS[:500] + POINTS[503:]))
        self.assert_plane(dem, "filled 3 no-data", margin=0.01)

    def test_broken_xyz(self):
        whole = table("{} {} {}\n")
        self.assert_dem_refused(self.put("#REF!" + whole), "line 1:")
        self.assert_dem_refused(self.put(whole + "500005 4799995"), "line 1201")
        self.assert_dem_refused(self.put(whole + "500005 4799995 1"), "two elevations")
        self.assert_dem_refused(self.put(whole + "500008.3 4799991.2 1"), "regular grid")

    def test_archives(self):
        tiff = (self.folder / self.raster(plane(*centres()))).read_bytes()
        self.assert_plane(self.put(gzip.compress(tiff), "dem.tif.gz"))
        self.assert_plane(self.zip({"in/a.tif": tiff, "readme.txt": "Heights."}))
        self.assert_plane(self.zip({"a.asc": ESRI}))
        self.assert_dem_refused(self.zip({"a.tif": tiff, "b.asc": ESRI}), "a.tif, b.asc")
        self.assert_dem_refused(self.zip({"readme.txt": "Heights."}), "no elevation model")
        self.assert_dem_refused(self.put(gzip.compress(tiff)[:-6], "cut.gz"), "cut short")

    def test_inflation_bombs(self):
        bomb = ESRI.encode().ljust(48 << 20)
        self.assert_dem_refused(self.put(gzip.compress(bomb, 4), "dem.gz"), "inflates")
        self.assert_dem_refused(self.zip({"a.asc": bomb}), "inflates")
