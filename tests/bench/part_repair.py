"""repair optimise on butte-250k against WindNinja's recipe in OpenFOAM"""

import json

import moving
import openfoam
from harness import CLI, butte_flags
from measure import THREADS, Figure, process, typical, write_flat_box

STEPS = 50


def write_recipe(case, flags):
    """SBR stress with quadratic inverseDistance, and the ground snapped to an STL in 50 steps."""
    write_flat_box(case, flags)
    surface = ("--groundSampling", "exact", "--shiftMinZToZero", "--cells", "243,268,1")
    report = process(CLI, "deform", *flags, *surface, "--writeFormat", "ascii", "--json", "-o", case / "constant/triSurface/ground.stl")
    speed = json.loads(report.output)["terrain"]["dzTop"] / (STEPS - 5)
    conditions = f"""top {{ type fixedValue; value uniform (0 0 0); }}
        "(west|east)" {{ type fixedNormalSlip; n (1 0 0); }} "(south|north)" {{ type fixedNormalSlip; n (0 1 0); }}
        bottom {{ type surfaceDisplacement; value uniform (0 0 0); velocity ({speed} {speed} {speed});
            projectMode fixedNormal; projectDirection (0 0 1); geometry {{ ground.stl {{ type triSurfaceMesh; }} }} }}"""
    moving.set_motion(case, "displacementSBRStress", conditions, "diffusivity quadratic inverseDistance (bottom);", STEPS, STEPS)
    solver = "solver GAMG; smoother GaussSeidel; tolerance 1e-8; relTol 0;"
    openfoam.write_dictionary(case, "system/fvSolution", f'solvers {{ "cellDisplacement.*" {{ {solver} }} }}')


def run(folder):
    flags = butte_flags("80,88,36", 3300, 1)
    case = folder / "recipe"
    write_recipe(case, flags)
    peer = process("moveMesh", "-case", case, env=openfoam.ENVIRONMENT)
    theirs = json.loads(process(CLI, "check", case / str(STEPS), "--json").output)["quality"]
    words = (CLI, "deform", *flags, "--groundSampling", "exact", "--repair", "optimise", *THREADS, "--json", "-o", folder / "out", "--overwrite")
    ours = typical([process(*words) for _ in range(3)])
    judged = openfoam.check_mesh(folder / "out")
    yield Figure("the recipe's time / ours", peer.seconds / ours.seconds, f"{peer.seconds:.0f} s / {ours.seconds:.1f} s", at_least=10)
    detail = f"the recipe {theirs['max_non_orthogonality']:.1f}; {'Mesh OK' if judged['ok'] else 'FAILED checkMesh'}"
    yield Figure("checkMesh's non-orthogonality", judged["max_non_orthogonality"] if judged["ok"] else 180, detail, at_most=28)
    yield Figure("ground error, m", json.loads(ours.output)["quality"]["ground_error_max"], at_most=0.1)
