"""Running a lecturer's own notebook or script, to find the dashboards that it makes."""

import contextlib
import io
import json
import re
import sys
import traceback
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

import ipywidgets
from IPython.core.inputtransformer2 import TransformerManager

from relwidgets._common.errors import InputError
from relwidgets.data.source import decode, quoted, read_source
from relwidgets.widgets.dashboard import Dashboard

_MAX_BYTES = 100_000_000  # a notebook may store its outputs
_PLAIN_CELL_MAGIC = re.compile(r"\A\s*%%(time|capture)\b.*")


class _NoShell:
    """Stands in for IPython, so that `%matplotlib` and `!pip` are passed over."""

    def _pass_over(self, *_: object) -> None:
        return None

    run_line_magic = run_cell_magic = system = getoutput = _pass_over


@contextlib.contextmanager
def opened(path: Path) -> Iterator[tuple[str, list[Dashboard]]]:
    """The file's title and its dashboards. Within, its folder is the working one, as its functions expect."""
    title, cells = _cells(path)
    made: list[Any] = []
    folder, module = path.resolve().parent, ModuleType("__main__")
    vars(module).update(__file__=str(folder / path.name), get_ipython=_NoShell, display=lambda *_, **__: None)
    before = sys.argv, sys.path, sys.modules["__main__"]
    sys.argv, sys.path, sys.modules["__main__"] = [path.name], [str(folder), *sys.path], module
    try:
        with contextlib.chdir(folder), contextlib.redirect_stdout(io.StringIO()):
            ipywidgets.Widget.on_widget_constructed(made.append)
            try:
                for place, code in cells.items():
                    _run(code, place, module)
                # A file in the style of our lessons only defines it.
                if "dashboard" in vars(module) and not any(isinstance(each, Dashboard) for each in made):
                    _run("dashboard()", f"dashboard() of {path.name}", module)
            finally:
                ipywidgets.Widget.on_widget_constructed(None)
            yield title, [each for each in made if isinstance(each, Dashboard) and each.comm is not None]
    finally:
        sys.argv, sys.path, sys.modules["__main__"] = before
        for each in made:
            if isinstance(each, Dashboard):
                each.close()


def _cells(path: Path) -> tuple[str, dict[str, str]]:
    """The first heading, and the code by where it stands."""
    text, _ = decode(read_source(path, _MAX_BYTES))
    if path.suffix.lower() == ".py":
        return path.stem, {path.name: text}
    try:
        cells = [(cell["cell_type"], "".join(cell["source"])) for cell in json.loads(text)["cells"]]
    except (ValueError, TypeError, KeyError, RecursionError):
        raise InputError(f"{quoted(str(path), 200)} is no notebook, or is damaged.") from None
    heading = re.search(r"(?m)^# +(.+)", "\n".join(source for kind, source in cells if kind == "markdown"))
    as_python = TransformerManager().transform_cell
    return heading[1].strip() if heading else path.stem, {
        f"cell {number} of {path.name}": as_python(_PLAIN_CELL_MAGIC.sub("", source))
        for number, (kind, source) in enumerate(cells, start=1)
        if kind == "code"
    }


def _run(code: str, place: str, module: ModuleType) -> None:
    try:
        exec(compile(code, place, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        if isinstance(error, SystemExit) and not error.code:
            return
        lines = [
            frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == place
        ]
        where = f"line {lines[-1]} of {place}" if lines else place
        raise InputError(f"The lesson failed in {where}. {type(error).__name__}: {error}") from None
