"""The package's shape: which way imports run, what stays inside a module, and what loads when."""

import ast
import functools
import graphlib
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest
import surface

import relwidgets

ROOT = Path(relwidgets.__file__).parent
LAYERS = ["_common", "model", "data", "solvers", "engineering", "widgets", "lessons", "app"]
NUMERICAL = LAYERS[: LAYERS.index("widgets")]
WIDGET_LIBRARIES = {"ipywidgets", "bqplot", "anywidget"}


def sources(*layers):
    return sorted(path for layer in layers for path in (ROOT / layer).rglob("*.py"))


def module_of(path):
    return ".".join(path.relative_to(ROOT.parent).with_suffix("").parts).removesuffix(".__init__")


@functools.cache
def nodes(path):
    return list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))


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


_EVERY_TAB = """
from importlib import import_module
from relwidgets.app.site.kernel.importing import put_off
with put_off("pandas"), put_off("bqplot.plotting_widgets"):
    import bqplot
from dashboards import tabs, whole
from relwidgets.lessons.pages import PAGES
for name in (page.name.replace("-", "_") for page in PAGES):
    page = import_module(f"relwidgets.lessons.{name}").dashboard()
    for number in range(len(page.tasks)):
        page.open_task(number + 1)
        page.wait(600)
        assert not page.errors, (name, number + 1, page.errors)
    whole(page).reset()
    for title in tabs(page):
        page.wait(600)
        assert not page.errors, (name, title, page.errors)
    page.close()
"""


@pytest.mark.exhaustive
def test_no_task_or_tab_loads_what_takes_a_browser_seconds():
    loaded = loaded_by(f"import sys; sys.path.append({str(Path(__file__).parent)!r}){_EVERY_TAB}")
    heavy = {"pandas", *(f"scipy.{name}" for name in ("optimize", "stats", "spatial", "integrate"))}
    assert loaded & heavy == set()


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


def test_no_modules_import_each_other():
    paths = {module_of(path): path for path in sources(*LAYERS)}

    def home(name):
        return name if name in paths or "." not in name else home(name.rpartition(".")[0])

    needs = {module: {home(name) for name in imports(path)} - {module} for module, path in paths.items()}
    # A package may gather its own modules' names.
    needs = {module: {m for m in used if not module.startswith(f"{m}.")} for module, used in needs.items()}
    try:
        graphlib.TopologicalSorter(needs).prepare()
    except graphlib.CycleError as cycle:
        pytest.fail(" -> ".join(cycle.args[1]))


def is_private(name):
    return name.startswith("_") and not name.startswith("__") and name != "_common"


def defined(path):
    """The functions, fields and attributes that a file defines."""
    for node in nodes(path):
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
            yield node.name
        elif isinstance(node, ast.Name | ast.Attribute) and isinstance(node.ctx, ast.Store):
            yield getattr(node, "id", None) or node.attr
        elif isinstance(node, ast.keyword) and node.arg:
            yield node.arg


@pytest.mark.parametrize("layer", LAYERS)
def test_an_underscore_keeps_a_name_in_its_module_and_a_member_in_its_layer(layer):
    own = {name for path in sources(layer) for name in defined(path)}
    others = {name for path in sources(*LAYERS) for name in defined(path)} - own - {"_dom_classes"}
    faults = [module_of(path) for path in sources(layer) if is_private(path.stem)]
    for path in sources(layer):
        ours = [name for name in imports(path) if name.startswith("relwidgets.")]
        faults += [f"{module_of(path)} imports {n}" for n in ours if any(map(is_private, n.split(".")))]
        used = {node.attr for node in nodes(path) if isinstance(node, ast.Attribute)}
        faults += [f"{module_of(path)} uses .{name}" for name in sorted(used & others) if is_private(name)]
    assert not faults


@pytest.mark.parametrize("path", sources("lessons"), ids=module_of)
def test_a_lesson_uses_only_the_public_interface(path):
    modules = {name: surface.import_module(name) for name in surface.modules()}
    public = {*modules, *(f"{name}.{each}" for name, module in modules.items() for each in module.__all__)}
    used = set(imports(path))
    held = vars(surface.import_module(module_of(path)))
    for node in nodes(path):  # such as w.Slider
        if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
            owner = getattr(held.get(node.value.id), "__name__", "")
            used |= {f"{owner}.{node.attr}"} if owner in modules else set()
    inside = {name for name in used - public if name.startswith("relwidgets.")}
    own = ".".join(module_of(path).split(".")[:3])  # nor may it lean on another lesson, or on a shared module
    home = "relwidgets.lessons." if own == "relwidgets.lessons.index" else f"{own}."
    assert {name for name in inside if not name.startswith(home)} == set()
    assert not [name for name in used if name.startswith("scipy")], "numerics belong in engineering"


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
