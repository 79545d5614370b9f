"""Usage: seeds_project.py FOLDER"""

import pathlib
import sys

pathlib.Path(sys.argv[1], "seed").write_text(
    "# comment\n[Warpbench]\nversion=1\ndem=../a b.tif\nmesh=case\ncells=(4 5 6)\nextent=0,0,1e3,2.5\n"
    "raiseTop=off\ngroundSampling=Exact\ngroundPatch=(a|b), c\nL=auto\nalpha=0.25\n[View]\nmorph=1\n"
)
