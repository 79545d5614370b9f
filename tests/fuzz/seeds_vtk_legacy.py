"""First inputs for the legacy VTK reader. Usage: seeds_vtk_legacy.py FOLDER"""

from vtk_seeding import samples, write


def seeds():
    yield from map(samples.legacy, samples.SOLIDS.values())
    for binary in (False, True):
        yield samples.legacy_attributes(binary)
        yield from samples.legacy_grids(binary).values()
        for version in ("3.0", "5.1"):
            yield samples.legacy(samples.MIXED, binary, version)
            yield samples.legacy(samples.FLAT, binary, version)
            yield samples.polydata(binary, version)


write(seeds(), ".vtk")
