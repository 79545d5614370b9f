"""Inverse distance from 1,000,000 data points onto 100,000 wall points"""

import statistics

from harness import BUILD
from measure import Figure, process


def run(folder):
    program = BUILD / "tests/bench/time-data"
    runs = [map(float, process(program, folder).output.split()) for _ in range(3)]
    ours, scan, difference = map(statistics.median, zip(*runs, strict=True))
    detail = f"{scan:.0f} s (scaled from 1,000 targets), {ours:.3f} s"
    yield Figure("full scan over reading, tree and sampling", scan / ours, detail, at_least=100)
    yield Figure("largest difference from the scan", difference, at_most=1e-9)
