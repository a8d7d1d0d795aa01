"""Imported by a spare kernel while it waits, so that its page need not wait for these imports."""

import gc
from contextlib import suppress
from importlib import import_module

from relwidgets.lessons.pages import PAGES

_LIBRARIES = ["ipywidgets", "bqplot", "anywidget", "pandas", "scipy.special"]

for _name in _LIBRARIES + [f"relwidgets.lessons.{page.name.replace('-', '_')}" for page in PAGES]:
    # A module that fails here fails again on the page that needs it, where the error can be seen.
    with suppress(Exception):
        import_module(_name)

# Modules live for ever. Sparing the collector their objects shortens its pauses during a drag.
gc.collect()
gc.freeze()
