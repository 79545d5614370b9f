"""Usage: seeds_parts.py FOLDER. Each seed is a case in two parts, joined as targets.c splits it."""

import pathlib
import re
import sys
import tempfile

import decomposed
import meshes

NAMES = ("points", "faces", "owner", "neighbour", "boundary", "pointProcAddressing", "faceProcAddressing", "cellProcAddressing")

for collated in (False, True):
    with tempfile.TemporaryDirectory() as folder:
        case = decomposed.split(meshes.cyclic(folder, "2 2 1"), (2, 1, 1), collated)
        files = []
        for store in ("processor0", "processor1", "processors2"):
            paths = [case / store / "constant/polyMesh" / name for name in NAMES]
            files += [path.read_bytes() if path.exists() else b"" for path in paths]
    if not collated:
        files = [re.sub(rb"(?s)/\*.*?}|//[^\n]*", b"", data) for data in files]
    pathlib.Path(sys.argv[1], f"seed{int(collated)}").write_bytes(b"\n#FILE\n".join(files))
