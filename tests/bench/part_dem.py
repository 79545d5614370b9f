"""A small mesh on a 20,000 x 20,000 elevation model"""

from harness import CLI
from measure import THREADS, Figure, process

SIDE = 20000
CELLS = ("--cells", "64,64,16")


def run(folder):
    # Made by another process: a child's peak memory starts from its parent's.
    dem = folder / "dem.tif"
    process(
        *("gdal_create", "-q", "-outsize", SIDE, SIDE, "-ot", "Float32", "-burn", 1500),
        *("-a_srs", "EPSG:32612", "-a_ullr", 400000, 4820000, 420000, 4800000),
        *("-co", "COMPRESS=DEFLATE", "-co", "ZLEVEL=1", "-co", "TILED=YES", dem),
    )
    extent = ("--extent", "409000,4809000,411000,4811000")
    cost = process(CLI, "deform", "--dem", dem, *extent, *CELLS, *THREADS)
    yield Figure("whole process, memory in MB", cost.megabytes, f"{cost.seconds:.2f} s", at_most=500)
