"""Importing as little as possible: in a browser, each module must be fetched and compiled."""

import importlib
import io
import site
import sys
import zipfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from importlib.util import find_spec, module_from_spec
from types import ModuleType
from typing import Any


class Fetcher:
    """A finder that only unpacks a module's archive, for the usual ones to find it."""

    def __init__(self, archives: Mapping[str, str], fetch: Callable[[str], bytes]) -> None:
        self._waiting, self._fetch = dict(archives), fetch

    def find_spec(self, name: str, *_: object) -> None:
        if archive := self._waiting.get(name):
            with zipfile.ZipFile(io.BytesIO(self._fetch(archive))) as files:
                for file in files.namelist():  # shared libraries have a place of their own
                    files.extract(file, "/" if file.startswith("/") else site.getsitepackages()[0])
            self._waiting = {module: other for module, other in self._waiting.items() if other != archive}
            importlib.invalidate_caches()


@contextmanager
def put_off(name: str) -> Iterator[None]:
    """An import of this module from within gives a stand-in, which imports it when it is used."""

    def on_use(attribute: str) -> Any:
        if attribute.startswith("__"):
            raise AttributeError(attribute)
        if sys.modules.get(name) is stand_in:
            del sys.modules[name]
        return getattr(importlib.import_module(name), attribute)

    stand_in = sys.modules[name] = ModuleType(name)
    vars(stand_in)["__getattr__"] = on_use
    try:
        yield
    finally:
        if sys.modules.get(name) is stand_in:
            del sys.modules[name]


def _opened(name: str) -> ModuleType:
    """A package whose parts can be imported. Its own __init__ waits until another name is asked of it."""
    spec = find_spec(name)
    assert spec and spec.loader
    loader, package = spec.loader, module_from_spec(spec)

    def on_use(attribute: str) -> Any:
        if attribute.startswith("__") and attribute != "__all__":
            raise AttributeError(attribute)
        del vars(package)["__getattr__"]
        loader.exec_module(package)
        return getattr(package, attribute)

    vars(package)["__getattr__"] = on_use
    parent, _, own = name.rpartition(".")
    vars(sys.modules[parent])[own] = sys.modules[name] = package
    return package


def open_special() -> None:
    """Give scipy.special its ufuncs at once, and the rest on first use: that loads 190 more modules."""
    _opened("scipy.linalg")  # the ufuncs link to its LAPACK
    special = _opened("scipy.special")
    ufuncs = importlib.import_module("scipy.special._ufuncs")
    vars(special).update({name: getattr(ufuncs, name) for name in ufuncs.__all__}, digamma=ufuncs.psi)
