"""First inputs for the legacy VTK reader. Usage: seeds_vtk_legacy.py FOLDER"""

import pathlib
import subprocess
import sys
import tempfile

import harness

sys.path.insert(0, str(harness.ROOT / "tests/formats/vtk"))
import vtk_samples as samples


def seeds():
    yield from map(samples.legacy, samples.SOLIDS.values())
    for binary in (False, True):
        yield samples.legacy_attributes(binary)
        yield from samples.legacy_grids(binary).values()
        for version in ("3.0", "5.1"):
            yield samples.legacy(samples.MIXED, binary, version)
            yield samples.legacy(samples.FLAT, binary, version)
            yield samples.polydata(binary, version)


def own_files():
    """Only Warpbench's own files hold patches."""
    with tempfile.TemporaryDirectory() as folder:
        source, output = pathlib.Path(folder, "in.vtk"), pathlib.Path(folder, "out.vtk")
        for grid in (samples.MIXED, samples.FLAT):
            source.write_bytes(samples.legacy(grid))
            for encoding in ("ascii", "binary"):
                words = ["convert", source, "-o", output, "--overwrite", "--writeFormat", encoding]
                subprocess.run([harness.CLI, *words], check=True, capture_output=True)
                yield output.read_bytes()


for number, seed in enumerate([*seeds(), *own_files()]):
    assert len(seed) < 8192
    pathlib.Path(sys.argv[1], f"seed-{number}").write_bytes(seed)
