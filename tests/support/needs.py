"""Usage: needs.py BUILD SUITE...

Prints the files that the tests of those suites need built, as Ninja names them.
"""

import json
import pathlib
import sys


def main(build, suites):
    def read(name):
        return json.loads((build / f"meson-info/intro-{name}.json").read_text())

    needed = {
        target
        for test in read("tests")
        if any(suite.partition(":")[2] in suites for suite in test["suite"])
        for target in test["depends"]
    }
    for target in read("targets"):
        if target["id"] in needed:
            print(pathlib.Path(target["filename"][0]).relative_to(build))


if __name__ == "__main__":
    main(pathlib.Path(sys.argv[1]), sys.argv[2:])
