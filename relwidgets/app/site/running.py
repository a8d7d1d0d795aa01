"""Running a notebook on this computer. Its outputs become the page, and only its widgets run again later."""

import ast
import json
import re
import subprocess
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import nbformat
from IPython.core.inputtransformer2 import TransformerManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError

from relwidgets._common.errors import InputError
from relwidgets.app.serving.kernels import OwnPython

from . import watch
from .kernel.shell import WIDGET

_WATCH = f"__import__('importlib').import_module({watch.__name__!r})"
_HARMLESS_MAGIC = re.compile(
    r"(?m)\A\s*%%(time|capture)\b.*|^\s*(%(matplotlib|config|load_ext|autoreload|pip)\b|!pip\b).*"
)


@dataclass(frozen=True)
class Run:
    """A notebook with its outputs, and what it takes to bring its widgets to life."""

    name: str  # its path in the folder, without the ending
    notebook: Any
    code: Sequence[str] = ()  # the cells up to the last that shows a widget
    stills: Mapping[str, str] = field(default_factory=dict)
    files: Mapping[str, bytes] = field(default_factory=dict)  # of the folder, which those cells read
    modules: frozenset[str] = frozenset()  # all that were loaded by then
    libraries: Sequence[str] = ()  # of widgets

    def imports(self) -> set[str]:
        """The top-level modules that its own code names, in a function too."""
        own: list[str | bytes] = [content for name, content in self.files.items() if name.endswith(".py")]
        named = {module for source in [*self.code, *own] for module in _imported(source)}
        return named | ({"sklearn", "matplotlib"} & self.modules)  # for a budget, and for pandas' plots


def _imported(source: str | bytes) -> Iterator[str]:
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            yield node.module.partition(".")[0]


def shown_widgets(cell: Any) -> list[str]:
    return [out.data[WIDGET]["model_id"] for out in cell.get("outputs", ()) if WIDGET in out.get("data", ())]


def _read(path: Path, label: str) -> Any:
    try:
        notebook = nbformat.read(path, 4)
        for cell in notebook.cells:
            cell.source, cell.cell_type  # noqa: B018
    except Exception as error:  # nbformat raises all kinds
        raise InputError(f"{label} is no notebook, or is damaged: {str(error)[:200]}") from None
    return notebook


def run_notebook(path: Path, root: Path) -> Run:
    label = path.relative_to(root).as_posix()
    notebook = _read(path, label)
    kernel = AsyncKernelManager(kernel_spec_manager=OwnPython())
    client = NotebookClient(notebook, km=kernel, record_timing=False)

    def ask(call: str) -> Any:
        """nbclient runs only what stands in its notebook."""
        notebook.cells.append(cell := nbformat.v4.new_code_cell(f"{_WATCH}.{call}"))
        client.execute_cell(cell, len(notebook.cells) - 1, store_history=False)
        notebook.cells.pop()
        printed = "".join(out.text for out in cell.outputs if out.get("name") == "stdout")
        return printed and json.loads(printed.splitlines()[-1])

    found: dict[str, Any] = {}
    last = place = -1
    try:
        with client.setup_kernel(cwd=str(path.parent), cleanup_kc=True, stderr=subprocess.DEVNULL):
            ask("begin()")
            for place, cell in enumerate(list(notebook.cells)):
                client.execute_cell(cell, place)
                if shown_widgets(cell):
                    last, found = place, ask(f"report({str(root)!a})")
            ids = [each for cell in notebook.cells for each in shown_widgets(cell)]
            stills = dict(zip(ids, ask(f"stills({ids!a})"), strict=True)) if ids else {}
    except CellExecutionError as error:
        raise InputError(f"{label} failed in cell {place + 1}. {error.ename}: {error.evalue}") from None
    except DeadKernelError:
        raise InputError(f"{label} ended its kernel in cell {place + 1}.") from None
    name = label.removesuffix(".ipynb")
    if not found:
        return Run(name, notebook)
    cells = [(at, cell) for at, cell in enumerate(notebook.cells[: last + 1]) if cell.cell_type == "code"]
    code = [_plain_python(cell.source, f"Cell {at + 1} of {label}") for at, cell in cells]
    files = {file: (root / file).read_bytes() for file in found["files"]}
    return Run(name, notebook, code, stills, files, frozenset(found["modules"]), found["libraries"])


def _plain_python(source: str, where: str) -> str:
    plain = _HARMLESS_MAGIC.sub("", source)
    try:
        ast.parse(plain)
    except SyntaxError:
        plain = TransformerManager().transform_cell(plain)
        if "get_ipython()" in plain:
            raise InputError(
                f"{where} has a command of IPython (% or !), and a browser has only Python. Rewrite it."
            ) from None
    return plain
