"""Prints pyproject.toml's dependencies as a requirements file, each at its lower bound."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
for dependency in (*project["dependencies"], *project["optional-dependencies"]["surrogate"]):
    bound = re.match(r"([\w.-]+)>=([\d.]+)", dependency)
    if bound is None:
        raise SystemExit(f"{dependency!r} needs a lower bound, written first: name>=version")
    print(f"{bound[1]}=={bound[2]}")
