"""First inputs for the VTK XML reader. Usage: seeds_vtk_xml.py FOLDER"""

from vtk_seeding import samples, write


def seeds():
    yield from map(samples.vtu, [samples.FLAT, *samples.SOLIDS.values()])
    for encoding in samples.ENCODINGS:
        yield samples.vtu(samples.MIXED, *encoding)
    for form in ("ascii", "raw"):
        yield samples.vtu(samples.MIXED, form, shared_faces=True)
        yield samples.vtu_in_pieces(form)
        for kind in samples.XML_GRIDS.values():
            yield samples.xml_grid(kind, form)


write(seeds(), ".vtu")
