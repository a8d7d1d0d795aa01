"""pandas, loaded on first use so that a script that only solves starts quickly, and a result's table."""

from __future__ import annotations

from collections.abc import Mapping
from importlib import import_module
from typing import TYPE_CHECKING

import numpy as np

from .arrays import Values

__all__ = ["frame_of", "pd"]


class _Pandas:
    def __getattr__(self, name: str) -> object:
        if name.startswith("__"):  # asked by tools that inspect a module
            raise AttributeError(name)
        return getattr(import_module("pandas"), name)


if TYPE_CHECKING:
    import pandas as pd
else:
    pd = _Pandas()


def frame_of(columns: Mapping[str, Values]) -> pd.DataFrame:
    """A row for each case of a batch, from columns that are numbers or arrays."""
    flat = map(np.ravel, np.broadcast_arrays(*columns.values()))
    return pd.DataFrame(dict(zip(columns, flat, strict=True)))
