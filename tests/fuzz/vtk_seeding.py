"""What the seeds of the two VTK readers share."""

import pathlib
import subprocess
import sys
import tempfile

import harness

sys.path.insert(0, str(harness.ROOT / "tests/formats/vtk"))
import vtk_samples as samples


def own_files(ending):
    """Only Warpbench's own files hold patches."""
    with tempfile.TemporaryDirectory() as folder:
        source, output = pathlib.Path(folder, "in.vtk"), pathlib.Path(folder, "out" + ending)
        for grid in (samples.MIXED, samples.FLAT):
            source.write_bytes(samples.legacy(grid))
            for encoding in ("ascii", "binary"):
                words = ["convert", source, "-o", output, "--overwrite", "--writeFormat", encoding]
                subprocess.run([harness.CLI, *words], check=True, capture_output=True)
                yield output.read_bytes()


def write(seeds, ending):
    """Into the folder that the command line names."""
    for number, seed in enumerate([*seeds, *own_files(ending)]):
        assert len(seed) < 8192
        pathlib.Path(sys.argv[1], f"seed-{number}").write_bytes(seed)
