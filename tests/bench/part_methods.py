"""laplacian and elastic on cube-1M against moveMesh; previews on the airfoil"""

import json
import shutil
import statistics

import meshes
import moving
import openfoam
from harness import BUILD, CLI, METHODS
from measure import THREADS, Figure, process, typical
from part_check import CUBE

DIFFUSIVITY = "inverseFaceDistance (bottom)"
MOTION = ("--moving", "bottom", "--translate", "0,0,0.1", "--sliding", "west,east,south,north")


def write_motion(case, displacement="0 0 0.1"):
    """The same motion for moveMesh: one step of displacementLaplacian, by GAMG to 1e-8."""
    conditions = f"""".*" {{ type zeroGradient; }} top {{ type fixedValue; value uniform (0 0 0); }}
        bottom {{ type fixedValue; value uniform ({displacement}); }}"""
    moving.set_motion(case, "displacementLaplacian", conditions, f"diffusivity {DIFFUSIVITY};")
    solver = "solver GAMG; smoother GaussSeidel; tolerance 1e-8; relTol 0;"
    openfoam.write_dictionary(case, "system/fvSolution", f'solvers {{ "cellDisplacement.*" {{ {solver} }} }}')


def move_mesh(case, keep_as):
    cost = process("moveMesh", "-case", case, env=openfoam.ENVIRONMENT)
    shutil.rmtree(keep_as, ignore_errors=True)
    (case / "1").rename(keep_as)
    return cost


def deform(method, *mesh):
    flags = (*MOTION, "--method", method, "--diffusivity", DIFFUSIVITY, *THREADS, "--json")
    cost = process(CLI, "deform", *mesh, *flags)
    return cost._replace(output=json.loads(cost.output))


def run(folder):
    case = folder / "cube"
    process(CLI, "deform", *CUBE, "-o", case)
    write_motion(case)
    files = (case, "--dynamicMeshDict", "", "-o", folder / "out", "--overwrite")
    rounds = [(move_mesh(case, folder / "theirs"), deform("laplacian", *files), deform("elastic", *files)) for _ in range(3)]
    peer, *ours = map(typical, zip(*rounds))
    for method, cost, factor in zip(("laplacian", "elastic"), ours, (2, 1)):
        detail = f"{peer.seconds:.2f} s / {cost.seconds:.2f} s"
        yield Figure(f"moveMesh's time / {method}'s", peer.seconds / cost.seconds, detail, at_least=factor)
        yield Figure(f"{method}: memory, MB", cost.megabytes, f"moveMesh {peer.megabytes:.0f}", at_most=3000)
        large = cost.output["solver"]["iterations"]
        small = deform(method, *CUBE, "--cells", "46,46,47").output["solver"]["iterations"]
        yield Figure(f"{method}: iterations, 1M / 100k cells", large / small, f"{large} / {small}", at_most=1.5)

    airfoil = meshes.airfoil(folder / "airfoil")
    for method in METHODS:
        flags = f"--mesh {airfoil} --moving walls --threads 2 --method {method}"
        output = process(BUILD / "tests/bench/time-preview", flags).output
        first, *changes = (1000 * float(line) for line in output.split())
        yield Figure(f"airfoil, {method}: a new angle, ms", statistics.median(changes), f"first {first:.0f}", at_most=30)
