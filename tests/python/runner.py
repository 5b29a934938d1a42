# SPDX-License-Identifier: GPL-2.0-only
"""runner.py PREFIX PATTERN: print "ok" or "not ok" for each test."""

import fnmatch
import importlib
import sys
import traceback

# The first has to find the system as it booted.
MODULES = ("unit", "luma", "adafruit", "command", "text", "image", "status")

prefix, pattern = sys.argv[1:]
for module in MODULES:
    names = vars(importlib.import_module(f"test_{module}")).copy()
    for name, test in names.items():
        label = f"{module}/{name.removeprefix('test_')}"
        if name.startswith("test_") and fnmatch.fnmatch(label, pattern):
            try:
                test()
                print(f"ok {prefix}/{label}", flush=True)
            except Exception:
                for line in traceback.format_exc().splitlines():
                    print("#", line)
                print(f"not ok {prefix}/{label}", flush=True)
