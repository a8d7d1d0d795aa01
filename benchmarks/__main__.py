"""Measure relwidgets beside its peers: `python -m benchmarks [numerics] [browser] [tabs]`."""

import argparse
import os
import platform
from importlib import import_module
from pathlib import Path

from relwidgets.lessons.pages import PAGES

PARTS = ("numerics", "browser", "tabs")


def main() -> None:
    parser, names = argparse.ArgumentParser(description=__doc__), [page.name for page in PAGES]
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; by default all")
    parser.add_argument("--pages", nargs="+", choices=names, default=names, metavar="PAGE", help="for tabs")
    parser.add_argument("--site", type=Path, metavar="RUNTIME_FOLDER", help="the tabs of the static site")
    options = parser.parse_args()
    if not set(options.parts) <= set(PARTS):
        parser.error(f"Choose from {', '.join(PARTS)}.")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for part in options.parts or PARTS:
        arguments = (options.pages, options.site) if part == "tabs" else ()
        import_module(f"benchmarks.{part}").main(*arguments)


main()
