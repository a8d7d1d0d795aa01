"""What a site needs from other projects: pinned files, checked against their sums and cached."""

import hashlib
import json
import os
import re
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from http.client import HTTPException
from pathlib import Path
from typing import Any, NamedTuple
from urllib.request import urlopen

from relwidgets._common.errors import InputError
from relwidgets.data.destination import write_whole

RELEASES = "https://cdn.jsdelivr.net/"  # where Pyodide, ipywidgets and KaTeX publish for browsers
_PATIENCE = 60  # seconds without a byte
_LARGEST = 200_000_000  # bytes; far more than any pinned file


class Pin(NamedTuple):
    sha256: str
    name: str
    place: str  # below RELEASES


def _read_pins() -> dict[str, Pin]:
    lines = Path(__file__).with_name("pins.txt").read_text(encoding="utf-8").splitlines()
    pins = (Pin(*line.split()) for line in lines if not line.startswith("#"))
    return {pin.name: pin for pin in pins}


PINS = _read_pins()
PYODIDE = PINS["pyodide.mjs"].place.split("/")[1].partition("@")[2]


def canonical(name: str) -> str:
    """A distribution's name, as PEP 503 spells it."""
    return re.sub(r"[-_.]+", "-", name).lower()


def _cache_folder() -> Path:
    usual = {"win32": os.environ.get("LOCALAPPDATA"), "darwin": "~/Library/Caches"}.get(sys.platform)
    base = os.environ.get("XDG_CACHE_HOME") or usual or "~/.cache"
    return Path(base).expanduser() / "relwidgets" / f"runtime-{PYODIDE}"


@dataclass
class Runtime:
    """A folder of pinned files. With a `source`, it is a cache that fetches what it lacks."""

    folder: Path
    source: str | None = None
    tell: Callable[[str], None] = lambda line: None

    def read(self, pin: Pin) -> bytes:
        path = self.folder / pin.name
        if path.is_file():
            content = path.read_bytes()
            if hashlib.sha256(content).hexdigest() == pin.sha256:
                return content
            if self.source is None:
                raise InputError(f"{path} has the wrong SHA-256 sum. Replace it by {RELEASES}{pin.place}.")
        elif self.source is None:
            raise InputError(
                f"The runtime folder {self.folder} lacks {pin.name}, from {RELEASES}{pin.place}."
            )
        content = self._download(pin)
        self.folder.mkdir(parents=True, exist_ok=True)
        write_whole(path, content)
        return content

    def _download(self, pin: Pin) -> bytes:
        url = f"{self.source}{pin.place}"
        self.tell(f"Fetching {pin.name}")
        try:
            with urlopen(url, timeout=_PATIENCE) as reply:
                content = reply.read(_LARGEST)
        except (OSError, HTTPException) as error:
            raise InputError(
                f"Could not download {url}: {getattr(error, 'reason', error)}. "
                "Check the network, or give a copy of the runtime with --runtime FOLDER."
            ) from None
        if hashlib.sha256(content).hexdigest() != pin.sha256:
            raise InputError(
                f"The download of {url} has the wrong SHA-256 sum, so it was not used. "
                "It may have broken off, or a proxy may have changed it. Try again."
            )
        return content

    @cached_property
    def packages(self) -> Mapping[str, Any]:
        """Those that Pyodide has built for the browser, by their canonical names."""
        listed = json.loads(self.read(PINS["pyodide-lock.json"]))["packages"]
        return {canonical(name): package for name, package in listed.items()}

    def wheel(self, name: str) -> Pin:
        file = self.packages[name]["file_name"]
        return Pin(self.packages[name]["sha256"], file, f"pyodide/v{PYODIDE}/full/{file}")


def runtime_in(folder: Path | None, tell: Callable[[str], None]) -> Runtime:
    """The user's own folder, which is only read, or else the cache."""
    if folder is not None and not folder.is_dir():
        raise InputError(
            f"{folder} is no folder. Name a copy of the runtime, or leave out --runtime to fetch it."
        )
    return Runtime(_cache_folder(), RELEASES, tell) if folder is None else Runtime(folder)
