"""Decomposed cases: splitting them with decomposePar, reading their parts, and running ranks."""

import json
import pathlib
import re
import shutil
import subprocess
import unittest

import harness
import numpy as np
import openfoam

PROGRAM = harness.BUILD / "src/cli/warpbench-mpi"

# Ranks run on this machine only, over shared memory and loopback, and yield while they wait.
ENVIRONMENT = {
    **openfoam.ENVIRONMENT,
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_plm": "isolated",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "PMIX_MCA_ptl_tcp_if_include": "lo",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
}


def mpirun(ranks):
    return ["mpirun", "--quiet", "--oversubscribe", "--bind-to", "none", "-np", str(ranks)]


def split(case, parts, collated=False):
    """Runs decomposePar. `parts` is a count along each axis, or one count for cells dealt at random."""
    count = int(np.prod(parts))
    method = "random" if parts == count else "simple"
    shape = " ".join(map(str, np.atleast_1d(parts)))
    openfoam.write_dictionary(
        case,
        "system/decomposeParDict",
        f"numberOfSubdomains {count}; method {method}; simpleCoeffs {{ n ({shape}); }}",
    )
    openfoam.run("decomposePar", case, *(("-fileHandler", "collated") if collated else ()))
    return pathlib.Path(case)


def leave_only_parts(case):
    """Removes the mesh in one piece and the parts' addressing, as after meshing in parallel."""
    shutil.rmtree(pathlib.Path(case, "constant/polyMesh"))
    for path in pathlib.Path(case).glob("processor*/constant/polyMesh/*ProcAddressing"):
        path.unlink()


def blocks(case, inner):
    """The bytes of each part's file, and whether they are binary."""
    files = sorted(pathlib.Path(case).glob(f"processor*/{inner}"), key=lambda path: (len(str(path)), path))
    found = []
    for path in files:
        data = path.read_bytes()
        if b"decomposedBlockData" not in data[:1500]:
            found.append(data)
            continue
        place = data.index(b"}")
        while start := re.compile(rb"// Processor\d+\s+(\d+)\s*\(").search(data, place):
            place = start.end() + int(start[1])
            found.append(data[start.end() : place])
            assert data[place : place + 1] == b")"
    return found, bool(re.search(rb"format\s+binary", found[0][:1500]))


def lists(case, inner, kind, components=1):
    """Each part's list, as an array."""
    arrays = []
    parts, binary = blocks(case, inner)
    for data in parts:
        start = re.compile(rb"(\d+)\s*\(").search(data, data.index(b"}") if b"FoamFile" in data[:1500] else 0)
        if binary:
            values = np.frombuffer(data, kind, int(start[1]) * components, start.end())
        else:
            values = np.array(data[start.end() : data.rindex(b")")].translate(None, b"()").split(), kind)
        arrays.append(values.reshape(-1, components) if components > 1 else values)
    return arrays


def addressing(case):
    return lists(case, "constant/polyMesh/pointProcAddressing", np.int32)


def points(case, addresses, time="constant"):
    """The whole mesh's points. Fails unless those that parts share are the same to the bit."""
    parts = lists(case, f"{time}/polyMesh/points", float, 3)
    whole = np.full((max(map(np.max, addresses)) + 1, 3), np.nan)
    for part, address in zip(parts, addresses, strict=True):
        whole[address] = part
    for part, address in zip(parts, addresses):
        assert whole[address].tobytes() == part.tobytes(), "shared points differ"
    return whole


def check_mesh(case, parts):
    """As openfoam.check_mesh, in parallel."""
    command = [*mpirun(parts), "checkMesh", "-parallel", "-constant"]
    environment = {**ENVIRONMENT, "PWD": str(case)}
    done = subprocess.run(command, cwd=case, env=environment, capture_output=True, text=True, timeout=120)
    return openfoam.read_check(done.stdout + done.stderr)


class Case(harness.Case):
    def setUp(self):
        if not PROGRAM.exists():
            raise unittest.SkipTest("warpbench-mpi is not built")
        super().setUp()

    def ranks(self, count, *words, status=0):
        """Runs warpbench-mpi in the folder. A hang fails the test."""
        command = [*mpirun(count), PROGRAM, *map(str, words)]
        done = subprocess.run(command, cwd=self.folder, env=ENVIRONMENT, capture_output=True, text=True, timeout=120)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done

    def ranks_report(self, count, *words, status=0):
        return json.loads(self.ranks(count, *words, "--json", status=status).stdout)

    def assert_ranks_refuse(self, count, words, *phrases):
        """All ranks end with 2, one says the phrases in one line, and no file changes."""
        files = harness.snapshot(self.folder)
        done = self.ranks(count, *words, status=2)
        self.assertEqual(done.stdout, "")
        self.assertRegex(done.stderr, r"\Awarpbench-mpi: .+\n\Z")
        for phrase in phrases:
            self.assertIn(phrase, done.stderr)
        self.assertEqual(harness.snapshot(self.folder), files)
