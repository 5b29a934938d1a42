# SPDX-License-Identifier: GPL-2.0-only
"""runner.py PREFIX PATTERNS EXCEPTIONS: print "ok" or "not ok" for each."""

import fnmatch
import importlib
import sys
import traceback
from pathlib import Path


def matches(label, patterns):
    return any(fnmatch.fnmatch(label, each) for each in patterns.split())


prefix, wanted, elsewhere = sys.argv[1:]
# The unit's tests have to find the system as it booted. To import all first
# leaves compiled code, so the programs that they start need not compile.
modules = [importlib.import_module(path.stem) for path in sorted(
    Path(__file__).parent.glob("test_*.py"),
    key=lambda path: (path.stem != "test_unit", path.stem))]

for module in modules:
    for name, test in vars(module).copy().items():
        label = f"{module.__name__}/{name}".replace("test_", "")
        if name.startswith("test_") and matches(label, wanted) and (
                not matches(label, elsewhere)):
            try:
                test()
                print(f"ok {prefix}/{label}", flush=True)
            except Exception:
                for line in traceback.format_exc().splitlines():
                    print("#", line)
                print(f"not ok {prefix}/{label}", flush=True)
