"""The public names exist, are documented, and load only what they need."""

import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest
import surface

ROOT = Path(__file__).parents[1]


def text_of(pattern):
    return "\n".join(path.read_text(encoding="utf-8") for path in ROOT.glob(pattern))


@pytest.mark.parametrize("package", list(surface.modules()))
def test_each_public_name_exists_and_is_in_the_reference(package):
    """The directive shows the docstrings. A constant needs a `#:` comment, or a place in its module's."""
    assert f".. public-names:: {package}\n" in text_of("docs/reference/*.md")
    module = import_module(package)
    commented = re.findall(r"^#:.*\n(\w+)", text_of("relwidgets/**/*.py"), flags=re.M)
    described = {*commented, *re.findall(r"`(\w+)`", module.__doc__)}
    assert {name for name in module.__all__ if not callable(getattr(module, name))} <= described


def test_a_jupyter_server_does_not_load_numpy_for_the_extension():
    code = "import sys, relwidgets.app.extension; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.parametrize("name", ["form", "fosm", "sorm", "sweep", "assess", "design_points", "monte_carlo"])
def test_a_solvers_name_is_the_function_and_not_its_module(name):
    assert getattr(import_module("relwidgets.solvers"), name) is getattr(import_module("relwidgets"), name)
