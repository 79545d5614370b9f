"""displacementLaplacian on cube-1M against moveMesh, from the same case"""

import json

import moving
from harness import CLI
from measure import THREADS, Figure, process, typical, write_afresh
from part_check import CUBE
from part_methods import move_mesh, write_motion


def run(folder):
    case = folder / "cube"
    process(CLI, "deform", *CUBE, "-o", case)
    for name, displacement in (("lifted", "0 0 0.1"), ("oblique", "0.05 0.02 0.1")):
        write_motion(case, displacement)
        words = (CLI, "deform", case, *THREADS, "--json")
        peer, ours = map(typical, zip(*[(move_mesh(case, folder / "theirs"), write_afresh(folder / "out", *words)) for _ in range(3)]))
        iterations = json.loads(ours.output)["solver"]["iterations"]
        detail = f"{peer.seconds:.2f} s / {ours.seconds:.2f} s, {iterations} iterations"
        yield Figure(f"{name}: moveMesh's time / ours", peer.seconds / ours.seconds, detail, at_least=3)
        detail = f"{peer.megabytes:.0f} MB / {ours.megabytes:.0f} MB"
        yield Figure(f"{name}: moveMesh's memory / ours", peer.megabytes / ours.megabytes, detail, at_least=1)
        gap = moving.gap(moving.points(folder / "out"), moving.points(folder, "theirs"), moving.points(case))
        yield Figure(f"{name}: gap / largest displacement", gap, at_most=1e-3)
