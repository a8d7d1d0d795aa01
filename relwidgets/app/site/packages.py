"""The Python packages of a site, as archives that the browser fetches when they are first imported."""

import io
import re
import sys
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

from relwidgets._common.errors import InputError

from .runtime import Runtime, canonical

# What relwidgets imports in a browser. These name far more as their requirements, such as all of IPython.
# Pure Python comes from this computer, so that a widget's Python matches its JavaScript.
_INSTALLED = (
    *("relwidgets", "ipywidgets", "traitlets", "comm", "anywidget", "psygnal", "typing-extensions"),
    *("bqplot", "bqscales", "traittypes", "openpyxl", "et-xmlfile", "tomli-w"),
)
_COMPILED = ("numpy", "scipy", "pandas", "contourpy", "python-dateutil", "six")
_STOOD_IN_FOR = {"ipython", "ipykernel"}
_NEVER_IMPORTED = re.compile(
    r"(^|/)(tests|__pycache__)/|extension/.*(?<!\.py)$"
    r"|\.(pyi|pxd|pyx|h|c|a|f90|map)$|\.dist-info/(?!METADATA$)"
)
_NOT_FOR_A_PAGE = re.compile(r"relwidgets/(app|notebooks|lessons/index)/|bqplot/map_data/(?!World)")
_COMPILED_CODE = (".so", ".pyd", ".dylib", ".dll")
_IS_LICENCE = re.compile(r"(?i)\.dist-info/(licenses/|(licen[cs]e|copying|notice)[^/]*$)")
# SciPy is half of the download, and a page needs little of it at first.
_SCIPY_PART = re.compile(r"scipy/(?!special/|_)(\w+)/")


@dataclass(frozen=True)
class Package:
    name: str
    version: str
    files: Mapping[str, bytes]

    @property
    def licence(self) -> str:
        """Its licence files or, if it has none, what its metadata says."""
        texts = [text for name, text in self.files.items() if _IS_LICENCE.search(name)]
        facts = b"\n".join(text for name, text in self.files.items() if name.endswith(".dist-info/METADATA"))
        texts = texts or re.findall(rb"(?m)^(?:License|Classifier: License|Author).*", facts)
        return b"\n\n".join(texts).decode(errors="replace")


def our_packages(runtime: Runtime) -> list[Package]:
    return [*map(_installed, _INSTALLED), *(_compiled(name, runtime) for name in _COMPILED)]


def with_imports(packages: Iterable[Package], imports: Mapping[str, str], runtime: Runtime) -> list[Package]:
    """`imports` gives, for a top-level module, the notebook that names it."""
    found = {package.name: package for package in packages}
    in_pyodide = {module: name for name, package in runtime.packages.items() for module in package["imports"]}

    def add(name: str, notebook: str) -> None:
        if name in found or name in _STOOD_IN_FOR:
            return
        if name in runtime.packages:
            found[name], needed = _compiled(name, runtime), runtime.packages[name]["depends"]
        else:
            found[name] = _installed(name)
            if any(file.suffix in _COMPILED_CODE for file in metadata.files(name) or ()):
                raise InputError(
                    f"{notebook} needs {name}, which holds compiled code that Pyodide has not built for "
                    "the browser. Use it only in cells after the last widget, or serve that notebook."
                )
            needed = _requirements(name)
        for other in needed:
            add(canonical(other), notebook)

    providers = metadata.packages_distributions()
    for module, notebook in imports.items():
        if module not in sys.stdlib_module_names:
            for name in [in_pyodide[module]] if module in in_pyodide else providers.get(module, ()):
                add(canonical(name), notebook)
    return list(found.values())


def _requirements(name: str) -> Iterator[str]:
    """Those that are installed, without the extras. The others are for another system."""
    for line in metadata.requires(name) or ():
        required = re.split(r"[^\w.-]", line)[0]
        if "extra" not in line.partition(";")[2] and any(metadata.distributions(name=required)):
            yield required


def _installed(name: str) -> Package:
    distribution = metadata.distribution(name)
    paths = {file.as_posix(): Path(str(file.locate())) for file in distribution.files or ()}
    if name == "relwidgets":  # an editable install lists no source
        root = Path(__file__).parents[2]
        paths = {file: path for file, path in paths.items() if ".dist-info/" in file}
        paths |= {path.relative_to(root.parent).as_posix(): path for path in root.rglob("*")}
    files = {
        file: path.read_bytes()
        for file, path in paths.items()
        if path.is_file() and not file.startswith("..") and path.suffix not in (".pyc", *_COMPILED_CODE)
    }
    return Package(name, distribution.version, files)


def _compiled(name: str, runtime: Runtime) -> Package:
    with zipfile.ZipFile(io.BytesIO(runtime.read(runtime.wheel(name)))) as wheel:
        files = {file: wheel.read(file) for file in wheel.namelist() if not file.endswith("/")}
    if runtime.packages[name]["install_dir"] == "dynlib":
        files = {f"/usr/lib/{file}": content for file, content in files.items()}
    return Package(name, runtime.packages[name]["version"], files)


def archives(packages: Iterable[Package]) -> Iterator[tuple[str, list[str], bytes]]:
    """Each archive's name, the modules whose import calls for it, and its content."""
    for package in packages:
        parts: dict[str, dict[str, bytes]] = {}
        for file, content in package.files.items():
            if not _NEVER_IMPORTED.search(file) and not _NOT_FOR_A_PAGE.match(file):
                part = _SCIPY_PART.match(file)
                parts.setdefault(f"scipy.{part[1]}" if part else package.name, {})[file] = content
        for name, files in parts.items():
            tops = {file.partition("/")[0].removesuffix(".py") for file in files}
            modules = sorted(filter(str.isidentifier, tops)) if name == package.name else [name]
            yield name, modules, zipped(files)


def zipped(files: Mapping[str, bytes]) -> bytes:
    """The same files give the same bytes, so that a browser keeps them when a site is built again."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name in sorted(files):
            archive.writestr(zipfile.ZipInfo(name), files[name], zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
