"""warpbench-mpi with one thread a rank: topogrid on butte-10M, and the solvers on cube-1M"""

import json
import re
import statistics
import unittest

import decomposed
import moving
import numpy as np
from harness import CLI, butte_flags
from measure import Figure, process, typical, write_afresh
from part_check import CUBE
from part_methods import DIFFUSIVITY, MOTION, write_motion

PARTS = 4


def write_slabs(case, flags):
    """A box in PARTS slabs along y. Each is written as a box, and given processor patches."""
    given = dict(zip(flags[::2], flags[1::2]))
    west, south, east, north = map(float, given["--extent"].split(","))
    cells = list(map(int, given["--cells"].split(",")))
    cuts = np.linspace(south, north, PARTS + 1)
    for part in range(PARTS):
        given["--extent"] = ",".join(map(str, (west, cuts[part], east, cuts[part + 1])))
        given["--cells"] = f"{cells[0]},{cells[1] // PARTS},{cells[2]}"
        process(CLI, "deform", *(word for pair in given.items() for word in pair), "-o", case / f"processor{part}")
        path = case / f"processor{part}/constant/polyMesh/boundary"
        head, count, start = re.match(r"(.*)    south\n.*?nFaces +(\d+);\s+startFace +(\d+);", path.read_text(), re.DOTALL).groups()
        sides, seams = [], []
        for name, other in (("south", part - 1), ("north", part + 1)):
            inner = 0 <= other < PARTS
            sides.append((name, "type patch;", 0 if inner else int(count)))
            seams += [(f"procBoundary{part}to{other}", f"type processor; myProcNo {part}; neighbProcNo {other};", int(count))] * inner
        # The last slab's north is no seam, and so must come before its south, which is.
        if part == PARTS - 1:
            swap_last_patches(path.parent, int(count))
        lines, first = [], int(start)
        for name, entries, size in sides + seams:
            lines.append(f"{name} {{ {entries} nFaces {size}; startFace {first}; }}\n")
            first += size
        path.write_text(head.replace("6\n(", f"{4 + len(lines)}\n(") + "".join(lines) + ")\n")


def swap_last_patches(mesh, count):
    """In binary files of quadrilaterals, each of which ends with its list and two characters."""
    for name, size in (("faces", 16), ("owner", 4)):
        with open(mesh / name, "r+b") as file:
            file.seek(-2 - 2 * count * size, 2)
            south, north = file.read(count * size), file.read(count * size)
            file.seek(-2 - 2 * count * size, 2)
            file.write(north + south)


def deform(ranks, case, *words):
    command = (*decomposed.mpirun(ranks), decomposed.PROGRAM, "deform", case, *words, "--threads", 1, "--json")
    cost = write_afresh(case.with_name("out"), *command, env=decomposed.ENVIRONMENT)
    report = json.loads(cost.output)
    return cost._replace(megabytes=report["ranks"]["max_megabytes"], output=report)


def run(folder):
    if not decomposed.PROGRAM.exists():
        raise unittest.SkipTest("warpbench-mpi is not built")
    flags = butte_flags("276,276,138", 3000, 20)
    write_slabs(folder / "butte", flags[2:])
    runs = list(zip(*[[deform(ranks, folder / "butte", *flags[:2]) for ranks in (1, 2)] for _ in range(5)]))
    one, two = map(typical, runs)
    yield Figure("topogrid, whole process: 1 rank / 2", one.seconds / two.seconds, f"{one.seconds:.1f} s / {two.seconds:.1f} s", at_least=1.6)
    stages = [{name: statistics.median(cost.output["seconds"][name] for cost in costs) for name in one.output["seconds"]} for costs in runs]
    detail = ", ".join(f"{name} {stages[0][name]:.1f} / {stages[1][name]:.1f} s" for name in stages[0])
    yield Figure("topogrid, deformation: 1 rank / 2", stages[0]["deform"] / stages[1]["deform"], detail, at_least=1.6)
    four = deform(4, folder / "butte", *flags[:2])
    for name, fewer, more in (("1 rank / 2", one, two), ("2 ranks / 4", two, four)):
        detail = f"{fewer.megabytes:.0f} MB / {more.megabytes:.0f} MB"
        yield Figure(f"topogrid, a rank's memory: {name}", fewer.megabytes / more.megabytes, detail, at_least=1.5)

    cube = folder / "cube"
    process(CLI, "deform", *CUBE, "-o", cube)
    write_motion(cube, "0.05 0.02 0.1")
    addresses = decomposed.addressing(decomposed.split(cube, (2, 1, 1)))
    for method in ("displacementLaplacian", "laplacian", "elastic"):
        words = () if method.startswith("disp") else (*MOTION, "--dynamicMeshDict", "", "--method", method, "--diffusivity", DIFFUSIVITY)
        write_afresh(folder / "serial", CLI, "deform", cube, *words)
        cost = deform(2, cube, *words)
        gap = moving.gap(decomposed.points(folder / "out", addresses), moving.points(folder / "serial"), moving.points(cube))
        detail = f"{cost.seconds:.1f} s, {cost.megabytes:.0f} MB a rank, {cost.output['solver']['iterations']} iterations"
        yield Figure(f"{method}, 2 ranks: gap to serial", gap, detail, at_most=1e-4)
