"""The licences of everything that a site hands out."""

import json
from collections.abc import Iterable

from .packages import Package
from .runtime import PINS, PYODIDE, Runtime


def licences(packages: Iterable[Package], runtime: Runtime) -> str:
    def text(name: str) -> str:
        content = runtime.read(PINS[name])
        return json.loads(content)["licenseText"] if name.endswith(".json") else content.decode()

    by_name = {package.name: package for package in packages}
    parts = {
        f"Pyodide {PYODIDE}, unchanged; its source is at https://github.com/pyodide/pyodide": text(
            "MPL-2.0.json"
        ),
        "Python, within Pyodide": text("Python-2.0.1.json"),
        "Emscripten, within Pyodide: copyright the Emscripten authors\n"
        "RequireJS: copyright jQuery Foundation and other contributors": text("MIT.json"),
        "The HTML manager of ipywidgets, and the libraries within it": (
            f"{by_name['ipywidgets'].licence}\n\n{text('embed.js.LICENSE.txt')}"
        ),
        "The fonts of Font Awesome Free, by Fonticons, Inc.": text("OFL-1.1.json"),
        "KaTeX": text("katex-LICENSE"),
        **{f"{name} {package.version}": package.licence for name, package in by_name.items()},
    }
    return "".join(
        f"{'=' * 80}\n{title}\n{'=' * 80}\n\n{terms.strip()}\n\n" for title, terms in parts.items()
    )
