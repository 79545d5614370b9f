"""butte-10M against butte-1M, on two threads"""

import statistics

from harness import butte_flags
from measure import Figure, deform_case, typical, write_flat_box


def run(folder):
    cases = {
        folder / "small": butte_flags("128,128,64", 3000, 20),
        folder / "large": butte_flags("276,276,138", 3000, 20),
    }
    for case, flags in cases.items():
        write_flat_box(case, flags)
    rounds = [[deform_case(case, flags) for case, flags in cases.items()] for _ in range(5)]
    runs = list(zip(*rounds))

    small, large = (
        statistics.median(cost.output["seconds"]["deform"] for cost in costs) for costs in runs
    )
    yield Figure("deformation time", large / small, f"{large:.2f} s / {small:.3f} s", at_most=12)
    small, large = map(typical, runs)
    detail = f"{large.seconds:.2f} s / {small.seconds:.3f} s"
    yield Figure("whole process time", large.seconds / small.seconds, detail, at_most=12)
    detail = f"{large.megabytes:.0f} MB / {small.megabytes:.0f} MB"
    yield Figure("whole process memory", large.megabytes / small.megabytes, detail, at_most=10)
