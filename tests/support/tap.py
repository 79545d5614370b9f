"""Runs a file of unittest cases and reports them as TAP.

Usage: tap.py FILE [PATTERN]...   A pattern keeps the cases whose names hold it.
The file can import its neighbours and the modules in this folder.
"""

import importlib
import pathlib
import sys
import traceback
import unittest


class TapResult(unittest.TestResult):
    """One line a case, however many subtests it has."""

    def __init__(self):
        super().__init__()
        self.count = 0
        self.reported = None

    def report(self, test, passed, note=""):
        if test is not self.reported:
            self.reported = test
            self.count += 1
            print(f"{'ok' if passed else 'not ok'} {self.count} {test.id()}{note}", flush=True)

    def addSuccess(self, test):
        self.report(test, True)

    def addSkip(self, test, reason):
        self.report(test, True, f" # SKIP {reason}")

    def addError(self, test, err):
        self.errors.append((test, err[1]))
        self.report(test, False)
        print(f"---- {test.id()}", file=sys.stderr)
        traceback.print_exception(*err)

    addFailure = addError
    addExpectedFailure = addError

    def addSubTest(self, test, subtest, err):
        if err is not None:
            self.addError(test, err)
            print(f"in {subtest}", file=sys.stderr)


def main(path, *patterns):
    path = pathlib.Path(path).resolve()
    sys.path.insert(0, str(path.parent))
    loader = unittest.TestLoader()
    loader.testNamePatterns = [f"*{pattern}*" for pattern in patterns] or None
    result = TapResult()
    loader.loadTestsFromModule(importlib.import_module(path.stem)).run(result)
    print(f"1..{result.count}")
    return 0 if result.count > 0 and not result.errors else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
