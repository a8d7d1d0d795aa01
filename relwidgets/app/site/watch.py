"""Runs inside a notebook's kernel while a site is built, to learn what the page will need in a browser."""

import json
import os
import sys
from pathlib import Path
from typing import Any

_opened: set[str] = set()


def is_own(path: Path, root: Path) -> bool:
    """Whether it is a file of the lecturer's folder, and not of a Python environment that lies there."""
    if not path.is_relative_to(root) or not path.is_file():
        return False
    folders = (root / folder for folder in path.relative_to(root).parents[:-1])
    return not any((folder / "pyvenv.cfg").exists() or (folder / "conda-meta").exists() for folder in folders)


def begin() -> None:
    def hear(event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and isinstance(arguments[0], str | os.PathLike):
            _opened.add(os.path.abspath(arguments[0]))

    sys.dont_write_bytecode = True
    sys.addaudithook(hear)


def report(root: str) -> None:
    """Print the files below `root` that were read so far, the modules, and the widgets' libraries."""
    modules = list(sys.modules.items())
    paths = {*_opened, *(str(getattr(module, "__dict__", {}).get("__file__")) for _, module in modules)}
    files = [Path(path).relative_to(root).as_posix() for path in paths if is_own(Path(path), Path(root))]
    widgets = _widgets().values()
    found = {
        "files": sorted(file for file in files if not file.endswith(".pyc")),
        "modules": [name for name, _ in modules],
        "libraries": sorted({widget._model_module for widget in widgets}),
    }
    print(json.dumps(found))


def stills(ids: list[str]) -> None:
    """Print the still picture of each of these widgets."""
    from relwidgets.widgets.still_page import still_html

    print(json.dumps([still_html(_widgets()[each]) if each in _widgets() else "" for each in ids]))


def _widgets() -> dict[str, Any]:
    module = sys.modules.get("ipywidgets.widgets.widget")
    return dict(vars(module)["_instances"]) if module else {}
