"""The table of a result whose fields are numbers, or arrays for a batch."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from .arrays import Values

if TYPE_CHECKING:
    import pandas as pd


def frame_of(columns: Mapping[str, Values]) -> pd.DataFrame:
    """A row for each case of the batch."""
    import pandas as pd

    return pd.DataFrame(
        dict(zip(columns, map(np.ravel, np.broadcast_arrays(*columns.values())), strict=True))
    )
