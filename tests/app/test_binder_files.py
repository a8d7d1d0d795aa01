import os
import tomllib

from browsing import ROOT
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name


def test_the_pins_satisfy_the_projects_dependencies():
    lines = (ROOT / "binder" / "requirements.txt").read_text().splitlines()
    pairs = (line.split("==") for line in lines if not line.startswith("#"))
    pins = {canonicalize_name(name): version for name, version in pairs}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for needed in map(Requirement, project["dependencies"]):
        assert pins[canonicalize_name(needed.name)] in needed.specifier


def test_the_post_build_step_can_be_run():
    assert os.access(ROOT / "binder" / "postBuild", os.X_OK)
