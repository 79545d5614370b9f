"""Moving-mesh cases for OpenFOAM's moveMesh, and the points and fields that either side writes."""

import pathlib
import re

import numpy as np
import openfoam

# The least cycles, as a wall's huge diffusivity makes the first residual look converged.
CONVERGED = """solvers { "cell.*" {
    solver GAMG; smoother GaussSeidel; tolerance 1e-11; relTol 0; minIter 40; } }"""


def write_field(case, name, boundary):
    scalar = name[-1] in "xyz"
    dimensions = "0 1 -1 0 0 0 0" if "MotionU" in name else "0 1 0 0 0 0 0"
    openfoam.write_dictionary(
        case,
        f"0/{name}",
        f"dimensions [{dimensions}]; internalField uniform {0 if scalar else '(0 0 0)'};\n"
        f"boundaryField {{\n{boundary}\n}}",
    )
    path = pathlib.Path(case, "0", name)
    kind = "pointScalarField" if scalar else "pointVectorField"
    path.write_text(path.read_text().replace("class dictionary", f"class {kind}"))


def set_motion(case, solver, boundary, entries="diffusivity uniform;", steps=1, end=1, **schemes):
    """Makes a case's mesh move. `boundary` holds the conditions of the solver's point field."""
    component = re.search(r"component (\w)", entries)
    name = "pointMotionU" if solver.startswith("velocity") else "pointDisplacement"
    write_field(case, name + (component[1] if component else ""), boundary)
    files = {
        "constant/dynamicMeshDict": f"""dynamicFvMesh dynamicMotionSolverFvMesh;
            motionSolverLibs (fvMotionSolvers); motionSolver {solver}; {entries}""",
        "system/controlDict": f"""startFrom startTime; startTime 0; stopAt endTime; endTime {end};
            deltaT {end / steps!r}; writeControl timeStep; writeInterval {steps};
            writeFormat binary; writePrecision 15;""",
        "system/fvSchemes": f"""ddtSchemes {{}} divSchemes {{}} snGradSchemes {{}}
            gradSchemes {{ default {schemes.get("gradient", "Gauss linear")}; }}
            laplacianSchemes {{ default Gauss linear {schemes.get("laplacian", "corrected")}; }}
            interpolationSchemes {{ default linear; }}""",
        "system/fvSolution": CONVERGED,
    }
    for path, body in files.items():
        openfoam.write_dictionary(case, path, body)
    return pathlib.Path(case)


def numbers(path, components=3):
    """Each list of a file, ASCII or binary, as an array."""
    data = pathlib.Path(path).read_bytes()
    binary = re.search(rb"format\s+binary", data)
    lists, place = [], data.index(b"}")
    while found := re.compile(rb"\s(\d+)\s*\(").search(data, place):
        size = int(found[1]) * components
        if binary:
            values = np.frombuffer(data, float, size, found.end())
            place = found.end() + 8 * size
        else:
            place = data.index(b"\n)", found.end())
            values = np.array(data[found.end() : place].translate(None, b"()").split(), float)
        lists.append(values.reshape(-1, components) if components > 1 else values)
    return lists


def points(case, time="constant"):
    return numbers(pathlib.Path(case, str(time), "polyMesh/points"))[0]


def times(case):
    """The names of the time folders that hold points, in order."""
    folders = (path.parents[1].name for path in pathlib.Path(case).glob("*/polyMesh/points"))
    return sorted((name for name in folders if name != "constant"), key=float)


def move_mesh(case, utility="moveMesh"):
    """The points that OpenFOAM ends with."""
    openfoam.run(utility, case, "-noFunctionObjects")
    return points(case, times(case)[-1])


def gap(ours, theirs, original):
    """The largest distance between two sets of moved points, over the largest displacement."""
    return np.linalg.norm(ours - theirs, axis=1).max() / np.linalg.norm(theirs - original, axis=1).max()


def write_stl(path, triangles):
    facets = "".join(
        "facet normal 0 0 0\nouter loop\n"
        + "".join("vertex {} {} {}\n".format(*corner) for corner in triangle)
        + "endloop\nendfacet\n"
        for triangle in triangles
    )
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"solid surface\n{facets}endsolid surface\n")
