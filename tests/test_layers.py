"""The package's shape: which way imports run, what stays inside a module, and what loads when."""

import ast
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

import relwidgets

ROOT = Path(relwidgets.__file__).parent
LAYERS = ["_common", "model", "data", "solvers", "engineering", "widgets", "lessons", "app"]
NUMERICAL = LAYERS[: LAYERS.index("widgets")]
WIDGET_LIBRARIES = {"ipywidgets", "bqplot", "anywidget"}


def sources(*layers):
    return sorted(path for layer in layers for path in (ROOT / layer).rglob("*.py"))


def module_of(path):
    return ".".join(path.relative_to(ROOT.parent).with_suffix("").parts).removesuffix(".__init__")


def nodes(path):
    return ast.walk(ast.parse(path.read_text(encoding="utf-8")))


def imports(path):
    """Every dotted name that the file imports, inside functions too."""
    package = ".".join(path.relative_to(ROOT.parent).parts[:-1])
    for node in nodes(path):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def loaded_by(code):
    run = subprocess.run(
        [sys.executable, "-c", f"{code}\nimport sys; print(*sys.modules)"], capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    return set(run.stdout.split())


def test_every_package_is_a_layer():
    assert {path.parent.name for path in ROOT.glob("*/__init__.py")} == set(LAYERS)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_downward(layer):
    allowed = {*LAYERS[: LAYERS.index(layer) + 1], "__version__"}
    banned = WIDGET_LIBRARIES if layer in NUMERICAL else set()
    faults = []
    for path in sources(layer):
        for name in imports(path):
            top, inner, *_ = [*name.split("."), None]
            is_public = layer == "lessons" and (inner is None or inner in relwidgets.__all__)
            if top in banned or (top == "relwidgets" and inner not in allowed and not is_public):
                faults.append(f"{module_of(path)} imports {name}")
    assert not faults


def test_a_form_solve_loads_nothing_heavy():
    loaded = loaded_by(
        "import relwidgets as rw\n"
        "variables = {'R': rw.Lognormal(10, cov=0.2), 'E': rw.Gumbel(4, cov=0.2)}\n"
        "rw.form(rw.Problem('R - E', variables, {('R', 'E'): 0.3}))"
    )
    assert relwidgets.form.__module__ in loaded
    assert not loaded & {*WIDGET_LIBRARIES, "relwidgets.widgets", "scipy.stats", "scipy.optimize", "pandas"}


def test_no_numerical_module_loads_scipy_stats():
    loaded = loaded_by("\n".join(f"import {module_of(path)}" for path in sources(*NUMERICAL)))
    assert not loaded & {*WIDGET_LIBRARIES, "scipy.stats"}
