"""Our multigrid on two threads against hypre's BoomerAMG on two ranks, on the same matrices"""

import json
import unittest

import decomposed
from harness import BUILD
from measure import Figure, process

PROGRAM = BUILD / "tests/bench/time-multigrid"


def solve(*words):
    return json.loads(process(*words, env=decomposed.ENVIRONMENT).output)


def run(folder):
    if not PROGRAM.exists():
        raise unittest.SkipTest("MPI and hypre are not built")
    for name in ("cube", "butte"):
        rounds = [(solve(PROGRAM, "ours", name), solve(*decomposed.mpirun(2), PROGRAM, "hypre", name)) for _ in range(5)]
        sides = [sorted(runs, key=lambda run: run["prepare"] + run["solve"])[2] for runs in zip(*rounds)]
        ours, theirs = (side["prepare"] + side["solve"] for side in sides)
        detail = " / ".join("{prepare:.2f} + {solve:.2f} s, {iterations} iterations".format(**side) for side in sides[::-1])
        yield Figure(f"{name}: hypre's time / ours", theirs / ours, detail, at_least=1)
        yield Figure(f"{name}: our error", sides[0]["error"], f"hypre {sides[1]['error']:.1g}", at_most=1e-5)
