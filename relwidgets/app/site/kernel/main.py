"""Runs a notebook's cells, and carries its widgets' messages. The other end is loader/worker.js."""

import ast
import json
import os
import sys
import warnings
from collections.abc import Callable, Sequence
from types import ModuleType
from typing import Any

from . import shell
from .importing import Fetcher, open_special, put_off


def start(page: str, host: Any) -> str:
    """Gives the ids of the widgets that the cells display. `host` has the functions of worker.js."""
    plan = json.loads(page)
    os.environ |= {"JUPYTER_WIDGETS_ECHO": "0", "MPLBACKEND": "agg"}
    warnings.filterwarnings("ignore", "FigureCanvasAgg is non-interactive")
    sys.meta_path.insert(0, Fetcher(plan["archives"], lambda name: host.fetch(name).to_bytes()))
    shell.install()
    steps: list[Callable[[], Any]] = [
        lambda: __import__("numpy"),
        open_special,
        lambda: _connect(host),
        lambda: __import__("relwidgets.widgets"),
        lambda: _run(plan),
    ]
    for done, step in enumerate(steps):
        host.progress(done / len(steps))
        step()
    return json.dumps(shell.shown)


def _connect(host: Any) -> None:
    import comm

    class Comm(comm.BaseComm):
        def publish_msg(
            self, msg_type: str, data: Any = None, metadata: Any = None, buffers: Any = None, **_: Any
        ) -> None:
            message = {"type": msg_type, "id": self.comm_id, "data": data, "metadata": metadata}
            host.send(json.dumps(message, default=_plain), [memoryview(b).tobytes() for b in buffers or ()])

    comm.create_comm = Comm
    with put_off("pandas"), put_off("bqplot.plotting_widgets"):  # only dates and the radar chart need pandas
        import bqplot  # noqa: F401
    from ipywidgets import Output

    from relwidgets.widgets.runtime import turns

    Output.__enter__, Output.__exit__ = shell.enter_output, shell.exit_output
    assert isinstance(turns.TURNS, turns.EventLoop)
    turns.TURNS.is_wanted_elsewhere = host.isMessageWaiting


def _plain(value: Any) -> Any:
    """What JSON does not know: NumPy's numbers, and dates."""
    return value.tolist() if hasattr(value, "tolist") else value.isoformat()


def _run(plan: dict[str, Any]) -> None:
    os.makedirs(folder := f"/notebooks/{plan['folder']}", exist_ok=True)
    os.chdir(folder)
    sys.path.insert(0, folder)
    module = sys.modules["__main__"] = ModuleType("__main__")
    vars(module)["display"] = shell.display
    for number, code in enumerate(plan["cells"], start=1):
        tree, name = ast.parse(code), f"cell {number}"
        last = tree.body[-1] if tree.body and not code.rstrip().endswith(";") else None
        if isinstance(last, ast.Expr):
            tree.body.pop()
        exec(compile(tree, name, "exec"), vars(module))
        if isinstance(last, ast.Expr):
            shell.display(eval(compile(ast.Expression(last.value), name, "eval"), vars(module)))


def receive(comm_id: str, data: str, buffers: Sequence[Any]) -> None:
    """A widget's message from the page."""
    import comm

    if target := comm.get_comm_manager().comms.get(comm_id):
        content = {"comm_id": comm_id, "data": json.loads(data)}
        target.handle_msg({"content": content, "buffers": [buffer.to_memoryview() for buffer in buffers]})
