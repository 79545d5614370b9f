"""First inputs for the stl target: surfaces, and the text rasters that the same call reads."""

import gzip
import io
import pathlib
import struct
import sys
import zipfile

TRIANGLES = [
    ((0, 0, 1), (10, 0, 2), (10, 8, 3.5)),
    ((0, 0, 1), (10, 8, 3.5), (0, 8, -2)),
    ((2, 2, 9), (4, 2, 9), (14, 5, 9)),
    ((0, 0, 0), (0, 0, 1), (10, 0, 2)),
]


def text(triangles):
    facets = "".join(
        "facet normal 0 0 1\nouter loop\n"
        + "".join("vertex %g %g %g\n" % corner for corner in triangle)
        + "endloop\nendfacet\n"
        for triangle in triangles
    )
    return f"solid a b\n{facets}endsolid a b\n"


def binary(title):
    facets = (struct.pack("<12fH", 0, 0, 1, *sum(triangle, ()), 0) for triangle in TRIANGLES)
    return title.ljust(80) + struct.pack("<I", len(TRIANGLES)) + b"".join(facets)


def zipped(content):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as file:
        file.writestr("ground.stl", content)
    return archive.getvalue()


ESRI = "ncols 3\nnrows 2\nxllcenter 500\nyllcorner 7\ncellsize 2.5\nNODATA_value -1\n1 2 -1\n4 nan 6\n"
XYZ = "".join(f"{y};{x};{x},5\r\n" for x in (100, 110, 130) for y in (500, 520))
SEEDS = {
    "text": text(TRIANGLES).encode(),
    "solids": (text(TRIANGLES[:2]) + text(TRIANGLES[2:])).upper().encode(),
    "utf-16": text(TRIANGLES[:1]).encode("utf-16"),
    "binary": binary(b"ground"),
    "binary-solid": binary(b"solid ground"),
    "gzip": gzip.compress(binary(b""), mtime=0),
    "zip": zipped(text(TRIANGLES[:1])),
    "esri": ESRI.encode(),
    "xyz": ("north;east;z\r\n" + XYZ).encode(),
    "vrt": b'<VRTDataset rasterXSize="2" rasterYSize="2"><VRTRasterBand band="1"><SimpleSource>'
    b'<SourceFilename relativeToVRT="1">input.stl</SourceFilename>'
    b"</SimpleSource></VRTRasterBand></VRTDataset>",
}

for name, content in SEEDS.items():
    pathlib.Path(sys.argv[1], name).write_bytes(content)
