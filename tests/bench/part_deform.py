"""butte-1M on two threads, against the plain loop on one"""

import json
import shlex

from harness import BUILD, butte_flags
from measure import THREADS, Figure, deform_case, process, typical, write_flat_box


def run(folder):
    flags = butte_flags("128,128,64", 3000, 20)
    program = BUILD / "tests/bench/time-topogrid"
    times = json.loads(process(program, shlex.join(map(str, flags + THREADS))).output)
    plain, deformation = times["plain"], times["deformation"]
    yield Figure("error / relief", times["error"], at_most=1e-4)
    detail = f"{plain:.0f} s / {deformation:.3f} s"
    yield Figure("plain loop / deformation", plain / deformation, detail, at_least=500)
    for key in ("L", "alpha"):
        detail = f"{deformation:.3f} s / {times[key]:.4f} s"
        ratio = deformation / times[key]
        yield Figure(f"deformation / change of {key}", ratio, detail, at_least=20)

    write_flat_box(folder / "flat", flags)
    whole = typical([deform_case(folder / "flat", flags) for _ in range(5)])
    detail = f"{plain:.0f} s / {whole.seconds:.3f} s"
    yield Figure("plain loop / whole process", plain / whole.seconds, detail, at_least=150)
    yield Figure("whole process, MB", whole.megabytes, at_most=400)
