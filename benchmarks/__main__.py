"""Measure relwidgets beside its peers: `python -m benchmarks [numerics] [browser]`."""

import os
import platform
import sys
from importlib import import_module

PARTS = ("numerics", "browser")


def main() -> None:
    parts = sys.argv[1:] or PARTS
    if not set(parts) <= set(PARTS):
        sys.exit(f"Choose from {', '.join(PARTS)}.")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for part in parts:
        import_module(f"benchmarks.{part}").main()


main()
