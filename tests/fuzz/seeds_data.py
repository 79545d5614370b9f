"""Writes small folders of boundary data, each as one file in the order that targets.c gives."""

import gzip
import pathlib
import struct
import sys

SEPARATOR = b"\n#FILE\n"
SQUARE = b"// corners\n4\n(\n(0 0 0)\n(1 0 0)\n(0 1 0)\n(1 1 0.01)\n)\n"
LINE = b"((0 0 0) (1 1 1) (1 1 1) (2 2 2))"
LATTICE = b"3((0 0 0) (1 1 0) (2 2 1))"
TURNED = b"6((0 0 0) (1 -2 1) (1 2 2) (0.6 0.8 0) (-0.8 0.6 0) (0 0 1))"
BINARY = b'FoamFile { format binary; arch "LSB;label=32;scalar=64"; }\n4(%b)'
VECTORS = (b"4{(0 0 1)}", BINARY % struct.pack("<12d", *range(12)), gzip.compress(SQUARE))
SCALARS = (b"4(1 2 3 4)", BINARY % struct.pack("<4d", *range(4)), b"4{2};")
SEEDS = {
    "nearest": (b"scalar 1;", b"", SQUARE, *SCALARS, LINE),
    "inverse": (b"interpolationType inverseDist;", b"", SQUARE, *VECTORS, LINE),
    "planar": (b"interpolationType planar; timeInterpolation cubic;", b"", SQUARE, *VECTORS, LINE),
    "lattice-nearest": (b"inputType structured; intOutsideBounds no;", LATTICE, b"", *VECTORS),
    "trilinear": (b"inputType structured; interpolationType trilinear;", TURNED, b"", *VECTORS),
    "lattice-inverse": (
        b"inputType structured; interpolationType inverseDist; inverseDistRadius 2; scalar 1;",
        *(TURNED, b"", *SCALARS),
    ),
}

if __name__ == "__main__":
    for name, parts in SEEDS.items():
        (pathlib.Path(sys.argv[1]) / name).write_bytes(SEPARATOR.join(parts))
