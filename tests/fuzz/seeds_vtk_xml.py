"""First inputs for the VTK XML reader. Usage: seeds_vtk_xml.py FOLDER"""

import pathlib
import subprocess
import sys
import tempfile

import harness

sys.path.insert(0, str(harness.ROOT / "tests/formats/vtk"))
import vtk_samples as samples


def seeds():
    yield from map(samples.vtu, [samples.FLAT, *samples.SOLIDS.values()])
    for encoding in samples.ENCODINGS:
        yield samples.vtu(samples.MIXED, *encoding)
    for form in ("ascii", "raw"):
        yield samples.vtu(samples.MIXED, form, shared_faces=True)
        yield samples.vtu_in_pieces(form)
        for kind in samples.XML_GRIDS.values():
            yield samples.xml_grid(kind, form)


def own_files():
    """Only Warpbench's own files hold patches."""
    with tempfile.TemporaryDirectory() as folder:
        source, output = pathlib.Path(folder, "in.vtk"), pathlib.Path(folder, "out.vtu")
        for grid in (samples.MIXED, samples.FLAT):
            source.write_bytes(samples.legacy(grid))
            for encoding in ("ascii", "binary"):
                words = ["convert", source, "-o", output, "--overwrite", "--writeFormat", encoding]
                subprocess.run([harness.CLI, *words], check=True, capture_output=True)
                yield output.read_bytes()


for number, seed in enumerate([*seeds(), *own_files()]):
    assert len(seed) < 8192
    pathlib.Path(sys.argv[1], f"seed-{number}").write_bytes(seed)
