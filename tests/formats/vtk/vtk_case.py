"""What the tests of VTK's formats share."""

import re
import types
from xml.etree import ElementTree

import harness


class Case(harness.Case):
    def put(self, name, content):
        (self.folder / name).write_bytes(content)
        return name

    def read(self, name, content=None):
        """Warpbench's report on a file, and the arrays of the text .vtu that it makes of it."""
        if content is not None:
            self.put(name, content)
        words = ("-o", "seen.vtu", "--overwrite", "--writeFormat", "ascii")
        report = self.report("convert", name, *words)
        root = ElementTree.parse(self.folder / "seen.vtu")
        arrays = {
            array.get("Name"): [float(word) for word in array.text.split()]
            for array in root.iter("DataArray")
        }
        return types.SimpleNamespace(
            arrays=arrays,
            points=list(zip(*[iter(arrays["Points"])] * 3)),
            cells=report["mesh"]["cells"],
            volume=report["quality"]["total_volume"],
            notices="\n".join(report["notices"]),
        )

    def patches(self, name):
        """Each patch's name, type and number of faces, once the file is made a case."""
        self.cli("convert", name, "-o", "patches", "--overwrite")
        text = (self.folder / "patches/constant/polyMesh/boundary").read_text()
        return re.findall(r"(\S+)\s*\{\s*type\s+(\w+);[^}]*nFaces\s+(\d+)", text)
