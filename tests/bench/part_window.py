"""the window on butte-1M with two threads, under Xvfb"""

import collections
import statistics

from harness import BUILD, ROOT, butte_flags
from measure import THREADS, Figure, process


def run(folder):
    program = (ROOT / "scripts/with-display", BUILD / "tests/bench/time-window")
    flags = (*butte_flags("128,128,64", 3000, 20), *THREADS)
    values = collections.defaultdict(list)
    for line in process(*program, folder / "exported", *flags).output.splitlines():
        name, value = line.split()
        values[name].append(float(value))

    def milliseconds(name, choose=statistics.median):
        return 1000 * choose(values[name])

    for key, target in (("L", 30), ("alpha", 30), ("interpRelRadius", 150)):
        detail = f"slowest {milliseconds(key, max):.0f} ms"
        yield Figure(f"{key} to new vertices, ms", milliseconds(key), detail, at_most=target)
    slowest = milliseconds("superseded", max)
    yield Figure("a superseded job stops, slowest, ms", slowest, at_most=50)
    for phase in ("loading", "changing", "exporting"):
        longest = milliseconds(f"turn_{phase}")
        yield Figure(f"longest callback while {phase}, ms", longest, at_most=50)
    yield Figure("opening the export dialog, ms", milliseconds("dialog"), at_most=50)
    yield Figure("drawing in 2 idle seconds, ms", milliseconds("idle"), at_most=0)

    times = [milliseconds(name) for name in ("frame", "quarter_frame")]
    triangles = [values[f"{name}_triangles"][0] for name in ("frame", "quarter_frame")]
    detail = "{:.0f} ms for {:.0f} triangles / {:.0f} ms for {:.0f}"
    detail = detail.format(times[0], triangles[0], times[1], triangles[1])
    yield Figure("a frame, with four times the cells", times[0] / times[1], detail, at_most=2)
