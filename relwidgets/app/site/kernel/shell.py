"""As much of IPython as widgets need. The real one takes longer to load than the rest of a page."""

import base64
import io
import sys
import traceback
from collections.abc import Callable
from contextlib import ExitStack, redirect_stdout
from types import ModuleType
from typing import Any

WIDGET = "application/vnd.jupyter.widget-view+json"
_FORMATS = {"html": "text/html", "markdown": "text/markdown", "latex": "text/latex", "svg": "image/svg+xml"}

shown: list[str] = []  # the widgets that the cells displayed. Their other outputs are on the page already.
_catching: list[tuple[Any, ExitStack]] = []  # the Output widgets whose `with` we are in


class _Shown:
    """IPython.display's HTML and the like."""

    def __init__(self, kind: str, data: str) -> None:
        setattr(self, f"_repr_{kind}_", lambda: data)


class _Printer(io.TextIOBase):
    def write(self, text: str) -> int:
        _catching[-1][0].append_stdout(text)
        return len(text)


def _bundle(thing: Any) -> dict[str, Any]:
    if hasattr(thing, "model_id"):
        return {WIDGET: {"version_major": 2, "version_minor": 0, "model_id": thing.model_id}}
    if hasattr(thing, "savefig"):
        thing.savefig(picture := io.BytesIO(), format="png", bbox_inches="tight")
        return {"image/png": base64.b64encode(picture.getvalue()).decode()}
    made = {kind: getattr(thing, f"_repr_{name}_", lambda: None)() for name, kind in _FORMATS.items()}
    return {"text/plain": repr(thing)} | {kind: data for kind, data in made.items() if data is not None}


def display(*things: Any, **_: Any) -> None:
    for thing in things:
        if hasattr(thing, "_ipython_display_"):
            thing._ipython_display_()
        elif _catching:
            _catching[-1][0].outputs += (
                {"output_type": "display_data", "data": _bundle(thing), "metadata": {}},
            )
        elif hasattr(thing, "model_id"):
            shown.append(thing.model_id)


def clear_output(wait: bool = False) -> None:
    if _catching:
        _catching[-1][0].outputs = ()


def enter_output(output: Any) -> None:
    _catching.append((output, stack := ExitStack()))
    stack.enter_context(redirect_stdout(_Printer()))


def exit_output(output: Any, kind: Any, error: BaseException | None, trace: Any) -> bool:
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        display(*map(pyplot.figure, pyplot.get_fignums()))
        pyplot.close("all")
    _catching.pop()[1].close()
    if isinstance(error, Exception):
        output.append_stderr("".join(traceback.format_exception_only(error)))
    return isinstance(error, Exception)


def _later(kind: str, form: str = "{}") -> Callable[..., _Shown]:
    return lambda data="", **_: _Shown(kind, form.format(data))


def install() -> None:
    """Put the stand-in in IPython's place."""
    shows = {name: _later(name.lower()) for name in ("HTML", "Markdown", "Latex", "SVG")}
    shows |= {"Math": _later("latex", "${}$"), "Image": _later("image"), "Code": _later("code")}
    modules: dict[str, dict[str, Any]] = {
        "IPython": {"get_ipython": lambda: None, "__path__": []},
        "IPython.display": {"display": display, "clear_output": clear_output, **shows},
        "IPython.core": {"__path__": []},
        "IPython.core.interactiveshell": {"InteractiveShell": None},
    }
    for name, members in modules.items():
        vars(sys.modules.setdefault(name, ModuleType(name))).update(members)
        if "." in name:
            setattr(sys.modules[name.rpartition(".")[0]], name.rpartition(".")[2], sys.modules[name])
