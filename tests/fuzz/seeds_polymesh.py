"""Usage: seeds_polymesh.py FOLDER. Each seed is a mesh's files, joined as targets.c splits them."""

import pathlib
import sys

sys.path.append(str(pathlib.Path(__file__).parents[1] / "formats/foam"))
from polymesh_files import Form

FORMS = (
    Form(),
    Form(between=" ", counted=False, padded=True),
    Form(compact=True),
    Form(binary=True, compact=True),
    Form(binary=True, label=64, scalar=32, big_endian=True),
)
FACE_ZONES = b"1(cut { type faceZone; faceLabels 2(0 5); flipMap List<bool> 2{0}; })"
CYCLIC = b"""(a { type cyclic; neighbourPatch b; nFaces 1; startFace 1; }
b { type cyclic; neighbourPatch a; nFaces 1; startFace 2; } c { type empty; nFaces 12; startFace 3; }
d { type wedge; nFaces 12; startFace 15; })"""

for number, form in enumerate(FORMS):
    files = form.files()
    if number == 1:
        files["boundary"] = CYCLIC
    pathlib.Path(sys.argv[1], f"seed{number}").write_bytes(b"\n#FILE\n".join([*files.values(), FACE_ZONES]))
