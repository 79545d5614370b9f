"""Usage: seeds_project.py FOLDER"""

import pathlib
import sys

pathlib.Path(sys.argv[1], "seed").write_text(
    "# comment\n[Warpbench]\nversion=1\ndem=../a b.tif\nmesh=case\ncells=(4 5 6)\nextent=0,0,1e3,2.5\n"
    "raiseTop=off\ngroundSampling=Exact\ngroundPatch=(a|b), c\nL=auto\nalpha=0.25\n[View]\nmorph=1\n"
)
pathlib.Path(sys.argv[1], "motion").write_text(
    "[Warpbench]\nversion=1\nmoving=a,b\nrotate=30\ntranslate=0,0,1\nsliding=none\nsteps=3\n"
    'diffusivity=exponential 2 quadratic inverseDistance 2(a "b.*")\n'
)
pathlib.Path(sys.argv[1], "direction").write_text(
    "[Warpbench]\nversion=1\nmethod=viscous\ndrag=1\ndiffusivity=motionDirectional (1 2 0);\n"
)
