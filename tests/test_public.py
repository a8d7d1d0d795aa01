"""The public names exist, are documented, and load only what they need."""

import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[1] / "docs"


@pytest.mark.parametrize(
    ("package", "page"),
    [
        ("relwidgets", "api"),
        ("relwidgets.solvers", "api"),
        ("relwidgets.data", "api"),
        ("relwidgets.widgets", "dashboards"),
    ],
)
def test_each_public_name_exists_and_is_documented(package, page):
    module = import_module(package)
    documented = set(re.findall(r"\w+", (DOCS / f"{page}.md").read_text(encoding="utf-8")))
    assert [name for name in module.__all__ if name not in documented or not hasattr(module, name)] == []


def test_a_jupyter_server_does_not_load_numpy_for_the_extension():
    code = "import sys, relwidgets.app.extension; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.parametrize("name", ["form", "fosm", "sorm", "sweep", "assess", "design_points", "monte_carlo"])
def test_a_solvers_name_is_the_function_and_not_its_module(name):
    assert getattr(import_module("relwidgets.solvers"), name) is getattr(import_module("relwidgets"), name)
