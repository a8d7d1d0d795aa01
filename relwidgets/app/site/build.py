"""`relwidgets site`: from a folder of notebooks to a folder of plain files."""

import hashlib
import json
import re
from collections.abc import Callable, Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

import nbformat
from jupyter_core.paths import jupyter_path

from relwidgets._common.errors import InputError
from relwidgets.data.folders import Folder
from relwidgets.widgets.theme import static

from .licences import licences
from .packages import archives, our_packages, with_imports, zipped
from .pages import page_html, title_of
from .running import Run, run_notebook
from .runtime import PINS, Runtime
from .watch import is_own

_HERE = Path(__file__).parent
_AT_THE_START = (
    *("numpy", "scipy", "contourpy", "comm", "traitlets", "traittypes", "ipywidgets", "bqscales", "bqplot"),
    *("scipy.linalg", "anywidget", "psygnal", "typing_extensions", "relwidgets"),
)
# Few pages ever ask for these, so they are kept for use offline only once one has.
_SELDOM = re.compile(r"/scipy\.(?!linalg)|/KaTeX_(Cal|Frak|Sans|Scr|Type)")


def build_site(out: Path, notebooks: Path, runtime: Runtime, tell: Callable[[str], None]) -> None:
    """Nothing in `out` changes until every file is ready."""
    folder = Folder(out, ".relwidgets-site")
    root = notebooks.resolve()
    paths = _notebooks_in(root, notebooks)
    files = {_pinned(name): runtime.read(pin) for name, pin in PINS.items() if "/licenses/" not in pin.place}
    packages = our_packages(runtime)  # a fault of the runtime shows before the long work
    runs = []
    for path in paths:
        tell(f"Running {path.relative_to(root).as_posix()}")
        runs.append(run_notebook(path, root))
    if "index" not in (run.name for run in runs):
        runs.append(_listing(runs))
    imports = {module: f"{run.name}.ipynb" for run in runs for module in run.imports()}
    packages = with_imports(packages, imports, runtime)

    def add(name: str, content: bytes) -> str:
        """Under a name that changes with the content, so that a browser may keep it for good."""
        stem, _, ending = name.rpartition(".")
        path = f"runtime/{stem}-{hashlib.sha256(content).hexdigest()[:10]}.{ending}"
        files[path] = content
        return path

    modules: dict[str, str] = {}
    for name, names, content in archives(packages):
        modules |= dict.fromkeys(names, add(f"{name}.zip", content))
    sources = {f"rwkernel/{path.name}": path.read_bytes() for path in _HERE.glob("kernel/*.py")}
    common = {
        "archives": modules,
        "kernel": add("kernel.zip", zipped(sources)),
        "worker": add("worker.js", (_HERE / "loader" / "worker.js").read_bytes()),
        "pyodide": _pinned("pyodide.mjs").removesuffix("pyodide.mjs"),
        "require": _pinned("require.js"),
        "manager": _pinned("libembed-amd.js"),
    }

    def plan(run: Run) -> dict[str, Any]:
        own = add("files.zip", zipped(run.files)) if run.files else None
        if run.files:
            tell(f"Publishing what {run.name}.ipynb reads: {', '.join(run.files)}")
        libraries = {"anywidget", "bqplot", "bqscales", *run.libraries}
        return common | {
            "cells": run.code,
            "folder": run.name.rpartition("/")[0],
            "files": own,
            "early": [common["kernel"], *[own] * bool(own), *(modules[name] for name in _AT_THE_START)],
            "widgets": {
                name: add(f"{name.replace('/', '-')}.js", _script_of(name, run)).removesuffix(".js")
                for name in sorted(libraries)
                if not name.startswith("@jupyter-widgets/")
            },
        }

    style = static("colors.css", "page.css", "text.css").encode() + (_HERE / "site.css").read_bytes()
    sheets = [_pinned("katex.min.css"), add("site.css", style)]
    loader = add("page.js", (_HERE / "loader" / "page.js").read_bytes())
    scripts = [_pinned("katex.min.js"), _pinned("auto-render.min.js"), loader]
    for run in runs:
        parts = {"plan": run.code and plan(run), "sheets": sheets, "scripts": scripts}
        page = page_html(run, root, [other.name for other in runs], **parts)
        files[f"{run.name}.html"] = page.encode(errors="replace")
    files["licences.txt"] = licences(packages, runtime).encode()
    files |= {"offline.js": _service_worker(files), ".nojekyll": b""}
    earlier = (path.relative_to(out).as_posix() for path in (*out.glob("runtime/**/*"), *out.rglob("*.html")))
    folder.replace(folder.earlier(files, sorted({*files, *earlier})), files)
    tell(f"Wrote {len(runs)} pages to {out}. To try them: python -m http.server -b 127.0.0.1 -d {out}")


def _notebooks_in(root: Path, given: Path) -> list[Path]:
    if not root.is_dir():
        raise InputError(f"{given} is no folder. Name the one that holds your notebooks.")
    found = [
        path
        for path in sorted(root.rglob("*.ipynb"))
        if is_own(path, root) and not any(part.startswith(".") for part in path.relative_to(root).parts)
    ]
    if not found:
        raise InputError(f"There is no notebook in {given}.")
    return found


def _listing(runs: Sequence[Run]) -> Run:
    links = "".join(f'<li><a href="{quote(run.name)}.ipynb">{escape(title_of(run))}</a></li>' for run in runs)
    cell = nbformat.v4.new_markdown_cell(f"# Pages\n\n<ul>{links}</ul>")
    return Run("index", nbformat.v4.new_notebook(cells=[cell]))


def _pinned(name: str) -> str:
    """Its place in the site. The files of one release lie as they do there, since they name each other."""
    release, inner = re.findall(r"([\w-]+@[\d.]+)/(?:dist/)?(.*)", PINS[name].place)[0]
    return f"runtime/{release.replace('@', '-')}/{inner}"


def _script_of(library: str, run: Run) -> bytes:
    for folder in jupyter_path("nbextensions"):
        if (path := Path(folder, library, "index.js")).is_file():
            return path.read_bytes()
    raise InputError(f"{run.name}.ipynb shows a widget of {library}, which has no script for a plain page.")


def _service_worker(files: Mapping[str, bytes]) -> bytes:
    version = hashlib.sha256(b"".join(files[name] for name in sorted(files))).hexdigest()[:16]
    kept = sorted(
        (quote(name) for name in files if not _SELDOM.search(name)), key=lambda n: n.endswith(".zip")
    )
    head = f"const SITE = {json.dumps({'version': version, 'files': kept})};\n"
    return head.encode() + (_HERE / "loader" / "offline.js").read_bytes()
