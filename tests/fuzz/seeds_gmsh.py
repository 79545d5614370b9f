"""Writes small .msh files of each variant into the folder that is given."""

import pathlib
import subprocess
import sys
import tempfile

import harness

SOLID = """
Point(1) = {0, 0, 0, 9};
Extrude {1, 0, 0} {Point{1}; Layers{1};}
Extrude {0, 1, 0} {Curve{1}; Layers{1}; %s}
Extrude {0, 0, 1} {Surface{5}; Layers{1}; %s}
Physical Surface("floor") = {5};
Physical Surface(7) = {5, 27};
Physical Volume("air") = {1};
Physical Volume("all of it") = {1};
"""
FLAT = """
Point(1) = {0, 0, 0, 9};
Extrude {1, 0, 0} {Point{1}; Layers{2};}
Extrude {0, 1, 0} {Curve{1}; Layers{1};}
Physical Curve("inlet") = {1};
Physical Surface("plate") = {5};
"""
SHAPES = {
    "hexahedron": SOLID % ("Recombine;", "Recombine;"),
    "prisms": SOLID % ("", "Recombine;"),
    "tetrahedra": SOLID % ("", ""),
    "flat": FLAT,
}
OPTIONS = {"plain": [], "parametric": ["-save_parametric"], "parts": ["-part", "2"]}
PARTIAL_FIELD = b'$NodeData\n1\n"t"\n1\n0.5\n3\n0\n1\n2\n1 nan\n2 4\n$EndNodeData\n'


def run(*words):
    subprocess.run(words, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def main(corpus, scratch):
    for shape, text in SHAPES.items():
        geometry = scratch / "shape.geo"
        geometry.write_text(text)
        for version in ("msh22", "msh41"):
            for encoding, binary in (("ascii", []), ("binary", ["-bin"])):
                for option, flags in OPTIONS.items():
                    if option == "plain" or shape == "flat":
                        path = scratch / f"{shape}-{version}-{encoding}-{option}.msh"
                        run("gmsh", geometry, "-3", "-format", version, *binary, *flags, "-o", path)
        plain = scratch / f"{shape}-msh41-ascii-plain.msh"
        for encoding in ("ascii", "binary"):
            ours = scratch / f"{shape}-ours-{encoding}.msh"
            run(harness.CLI, "convert", plain, "--writeFormat", encoding, "-o", ours)
        (scratch / f"{shape}-field.msh").write_bytes(plain.read_bytes() + PARTIAL_FIELD)
    for path in scratch.glob("*.msh"):
        if path.stat().st_size < 8000:
            (corpus / path.name).write_bytes(path.read_bytes())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(pathlib.Path(sys.argv[1]), pathlib.Path(folder))
