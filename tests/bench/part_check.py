"""check on cube-1M with two threads, against checkMesh -noTopology"""

import openfoam
from harness import CLI
from measure import THREADS, Figure, process, typical

CUBE = ("--extent", "0,0,1,1", "--height", "1", "--cells", "100,100,100", "--grading", "1")


def run(folder):
    for encoding in ("binary", "ascii"):
        case = folder / encoding
        process(CLI, "deform", *CUBE, "--writeFormat", encoding, "-o", case)
        rounds = [
            (
                process("checkMesh", "-noTopology", "-case", case, env=openfoam.ENVIRONMENT),
                process(CLI, "check", case, *THREADS),
            )
            for _ in range(5)
        ]
        peer, ours = map(typical, zip(*rounds))
        detail = f"{peer.seconds:.2f} s / {ours.seconds:.3f} s"
        ratio = peer.seconds / ours.seconds
        yield Figure(f"{encoding}: checkMesh's time / ours", ratio, detail, at_least=4)
        detail = f"{peer.megabytes:.0f} MB / {ours.megabytes:.0f} MB"
        ratio = peer.megabytes / ours.megabytes
        yield Figure(f"{encoding}: checkMesh's memory / ours", ratio, detail, at_least=2)
