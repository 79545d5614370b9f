"""refining the lowest quarter of butte-250k against refineHexMesh"""

import json
import shutil

import openfoam
from harness import CLI, butte_flags
from measure import THREADS, Figure, process, typical, write_afresh, write_flat_box

REGION = "-1e9,-1e9,-1,1e9,1e9,825"


def run(folder):
    case = folder / "flat"
    write_flat_box(case, butte_flags("80,88,36", 3300, 1))
    openfoam.select_box(case, REGION)
    words = (CLI, "refine", case, "--region", REGION, *THREADS, "--json")
    ours, peers = [], []
    for _ in range(5):
        shutil.rmtree(folder / "peer", ignore_errors=True)
        shutil.copytree(case, folder / "peer")
        peers.append(process("refineHexMesh", "chosen", "-overwrite", "-case", folder / "peer", env=openfoam.ENVIRONMENT))
        ours.append(write_afresh(folder / "out", *words))
    ours, peer = typical(ours), typical(peers)
    cells = json.loads(ours.output)["mesh"]["cells"]
    theirs = json.loads(process(CLI, "check", folder / "peer", "--json").output)["mesh"]["cells"]
    yield Figure("refineHexMesh's time / ours", peer.seconds / ours.seconds, f"{peer.seconds:.2f} s / {ours.seconds:.2f} s", at_least=3)
    yield Figure("difference in cells", abs(cells - theirs), f"of {cells}", at_most=0)
