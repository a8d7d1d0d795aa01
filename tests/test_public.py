"""The public names exist, are documented, and load only what they need."""

import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest
import surface

REFERENCE = Path(__file__).parents[1] / "docs" / "reference"


@pytest.mark.parametrize("package", list(surface.modules()))
def test_each_public_name_exists_and_is_in_the_reference(package):
    """The directive shows the docstrings. A constant has none, so the page itself must say what it is."""
    pages = [path.read_text(encoding="utf-8") for path in REFERENCE.rglob("*.md")]
    (page,) = (text for text in pages if f".. public-names:: {package}\n" in text)
    module = import_module(package)
    constants = [name for name in module.__all__ if not callable(getattr(module, name))]
    assert [name for name in constants if f"`{name}`" not in page] == []


def test_a_jupyter_server_does_not_load_numpy_for_the_extension():
    code = "import sys, relwidgets.app.extension; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.parametrize("name", ["form", "fosm", "sorm", "sweep", "assess", "design_points", "monte_carlo"])
def test_a_solvers_name_is_the_function_and_not_its_module(name):
    assert getattr(import_module("relwidgets.solvers"), name) is getattr(import_module("relwidgets"), name)
