"""reading cube-1M with two threads, against OpenFOAM; and refusing absurd files"""

import json
import resource
import statistics
import subprocess
import sys
import time

import openfoam
from harness import CLI, ROOT
from measure import THREADS, Figure, process
from part_check import CUBE

sys.path.append(str(ROOT / "tests/formats/foam"))
import test_limits


def openfoam_load(case):
    """The time between checkMesh's lines before and after it builds its polyMesh."""
    words = ["stdbuf", "-oL", "checkMesh", "-noTopology", "-case", case]
    with subprocess.Popen(words, stdout=subprocess.PIPE, env=openfoam.ENVIRONMENT) as child:
        for line in child.stdout:
            if line.startswith(b"Create mesh"):
                began = time.perf_counter()
            elif line.startswith((b"Disabling", b"Time =")):
                seconds = time.perf_counter() - began
                child.kill()
                return seconds
    raise RuntimeError("checkMesh did not load the mesh")


def our_load(case):
    return json.loads(process(CLI, "check", case, *THREADS, "--json").output)["seconds"]["read"]


def refusal(case):
    began = time.perf_counter()
    cap = test_limits.limit(resource.RLIMIT_AS, 2 << 30)
    status = subprocess.run([CLI, "check", case], stderr=subprocess.DEVNULL, preexec_fn=cap)
    return time.perf_counter() - began if status.returncode == 2 else float("inf")


def run(folder):
    for encoding in ("binary", "ascii"):
        case = folder / encoding
        process(CLI, "deform", *CUBE, "--writeFormat", encoding, "-o", case)
        rounds = [(openfoam_load(case), our_load(case)) for _ in range(5)]
        peer, ours = map(statistics.median, zip(*rounds))
        detail = f"{peer:.2f} s / {ours:.3f} s"
        yield Figure(f"{encoding}: OpenFOAM's load time / ours", peer / ours, detail, at_least=3)
    slowest = max((refusal(make(folder / name)), name) for name, (make, *_) in test_limits.ABSURD.items())
    yield Figure("slowest refusal of an absurd polyMesh, s", *slowest, at_most=1)
