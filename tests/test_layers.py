import ast
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

import relwidgets

ROOT = Path(relwidgets.__file__).parent
LAYERS = ["model", "data", "solvers", "engineering", "widgets", "lessons", "app"]
WIDGET_LIBRARIES = {"ipywidgets", "bqplot", "anywidget"}


def imports(path):
    """Every dotted name that the file imports, inside functions too."""
    package = ".".join(path.relative_to(ROOT.parent).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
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
    banned = WIDGET_LIBRARIES if LAYERS.index(layer) < LAYERS.index("widgets") else set()
    faults = []
    for path in (ROOT / layer).rglob("*.py"):
        for name in imports(path):
            top, inner, *_ = [*name.split("."), None]
            if top in banned or (top == "relwidgets" and inner not in allowed):
                faults.append(f"{path.name} imports {name}")
    assert not faults


def test_a_form_solve_loads_nothing_heavy():
    loaded = loaded_by(
        "import relwidgets as rw\n"
        "variables = {'R': rw.Lognormal(10, cov=0.2), 'E': rw.Gumbel(4, cov=0.2)}\n"
        "rw.form(rw.Problem('R - E', variables, {('R', 'E'): 0.3}))"
    )
    assert "relwidgets.solvers.form" in loaded
    assert not loaded & {*WIDGET_LIBRARIES, "relwidgets.widgets", "scipy.stats", "scipy.optimize", "pandas"}


def test_no_numerical_module_loads_scipy_stats():
    paths = [path for layer in LAYERS[:4] for path in (ROOT / layer).glob("*.py") if path.stem != "__init__"]
    loaded = loaded_by("\n".join(f"import relwidgets.{path.parent.name}.{path.stem}" for path in paths))
    assert not loaded & {*WIDGET_LIBRARIES, "scipy.stats"}
