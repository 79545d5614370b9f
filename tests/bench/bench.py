"""Usage: bench.py [PART]...

Each file part_NAME.py beside this one is a part. Its `run(folder)` gets a scratch folder and yields
a measure.Figure for each target. Exits with 1 if a target is missed.
"""

import importlib
import os
import pathlib
import sys
import tempfile
import unittest


def run_part(name):
    """Prints the part's figures, and returns how many miss their targets."""
    part = importlib.import_module(f"part_{name}")
    print(f"\n{name}: {part.__doc__.splitlines()[0]}", flush=True)
    missed = 0
    with tempfile.TemporaryDirectory(prefix="warpbench-bench-") as folder:
        try:
            for figure in part.run(pathlib.Path(folder)):
                print(figure, flush=True)
                missed += not figure.met
        except unittest.SkipTest as reason:
            print(f"  skipped: {reason}")
    return missed


def main(names):
    files = pathlib.Path(__file__).parent.glob("part_*.py")
    known = sorted(file.stem.removeprefix("part_") for file in files)
    if not set(names) <= set(known):
        print(f"usage: scripts/bench [PART]...; the parts are {', '.join(known)}", file=sys.stderr)
        return 2
    print(f"{os.cpu_count()} cores, load {os.getloadavg()[0]:.2f}")
    return 1 if sum(run_part(name) for name in names or known) else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
