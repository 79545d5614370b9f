"""Writes one small mesh in any of the forms that OpenFOAM and its relatives use.

The mesh is two stacked prisms on a regular twelve-sided base, so its figures are known."""

import dataclasses
import gzip
import math
import pathlib
import struct

SIDES = 12
RING = [(math.cos(2 * math.pi * i / SIDES), math.sin(2 * math.pi * i / SIDES)) for i in range(SIDES)]
POINTS = [(x, y, z) for z in (0, 1, 3) for x, y in RING]
VOLUME = 9


def _layer(level):
    return [level * SIDES + i for i in range(SIDES)]


def _wall(level):
    low, high = _layer(level), _layer(level + 1)
    return [[low[i], low[(i + 1) % SIDES], high[(i + 1) % SIDES], high[i]] for i in range(SIDES)]


FACES = [_layer(1), _layer(0)[::-1], _layer(2), *_wall(0), *_wall(1)]
OWNER = [0, 0, 1] + [0] * SIDES + [1] * SIDES
BOUNDARY = """4
(
    floor { type wall; inGroups 1(walls); nFaces 1; startFace 1; }
    lid { type patch; nFaces 1; startFace 2; }
    unused { type patch; nFaces 0; startFace 3; }
    side { type wall; nFaces 24; startFace 3; }
)
"""


@dataclasses.dataclass
class Form:
    binary: bool = False
    compact: bool = False
    label: int = 32
    scalar: int = 64
    big_endian: bool = False
    padded: bool = False  # -1 as the neighbour of each boundary face
    counted: bool = True
    between: str = "\n"  # the items of a list
    packed: bool = False

    def header(self, kind, name):
        order = "MSB" if self.big_endian else "LSB"
        return (
            f"FoamFile\n{{\n version 2.0;\n format {'binary' if self.binary else 'ascii'};\n"
            f' arch "{order};label={self.label};scalar={self.scalar}";\n'
            f" class {kind};\n object {name};\n}}\n// * * * //\n"
        ).encode()

    def _text(self, items, between):
        count = len(items) if self.counted else ""
        return f"{count}{between.strip(' ')}({between}{between.join(items)}{between})".encode()

    def _raw(self, count, code, numbers):
        raw = struct.pack(f"{'>' if self.big_endian else '<'}{len(numbers)}{code}", *numbers)
        return f"{count}\n(".encode() + raw + b")" if count else b"0\n"

    def labels(self, values, between=None):
        if self.binary:
            return self._raw(len(values), "i" if self.label == 32 else "q", values)
        return self._text([str(value) for value in values], between or self.between)

    def points(self, points):
        if self.binary:
            return self._raw(len(points), "f" if self.scalar == 32 else "d", sum(points, ()))
        return self._text([f"({x!r} {y!r} {z!r})" for x, y, z in points], self.between)

    def faces(self):
        if self.compact:
            starts = [sum(map(len, FACES[:end])) for end in range(len(FACES) + 1)]
            return self.labels(starts) + b"\n" + self.labels(sum(FACES, []))
        inner = self.between.encode().join(self.labels(face, " ") for face in FACES)
        return f"{len(FACES) if self.counted else ''}\n(\n".encode() + inner + b"\n)"

    def files(self):
        neighbour = [1] + [-1] * (len(FACES) - 1) * self.padded
        kind = "faceCompactList" if self.compact else "faceList"
        zone = b"1\n(\nupper\n{\n type cellZone;\n cellLabels List<label> %s;\n}\n)" % self.labels([1])
        bodies = {
            "points": ("vectorField", self.points(POINTS)),
            "faces": (kind, self.faces()),
            "owner": ("labelList", self.labels(OWNER)),
            "neighbour": ("labelList", self.labels(neighbour)),
            "boundary": ("polyBoundaryMesh", BOUNDARY.encode()),
            "cellZones": ("regIOobject", zone),
        }
        return {name: self.header(kind, name) + body + b"\n" for name, (kind, body) in bodies.items()}

    def write(self, case, inner="constant/polyMesh", edit=lambda name, data: data):
        """`edit` may change each file's bytes, or leave the file out by returning None."""
        folder = pathlib.Path(case, inner)
        folder.mkdir(parents=True, exist_ok=True)
        for name, data in self.files().items():
            data = edit(name, data)
            if data is not None:
                (folder / (name + ".gz" * self.packed)).write_bytes(gzip.compress(data) if self.packed else data)
        return pathlib.Path(case)


def replacing(file, old, new):
    """An edit of one file, in which `old` must occur."""

    def edit(name, data):
        assert name != file or old in data, old
        return data.replace(old, new, 1) if name == file else data

    return edit
