"""The error of a resistance model, from tests, by EN 1990, annex D."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets._common.doubt import doubts_among
from relwidgets._common.errors import InputError
from relwidgets._common.formats import format_number
from relwidgets._common.frames import pd
from relwidgets._common.results import Result
from relwidgets.engineering.measured import Measured, doubts_in, positive_series
from relwidgets.model.distributions.families import Lognormal

_FEW_TESTS = 30


class Specimen(NamedTuple):
    name: str
    column: str  # the one that was removed
    tested: float  # Rdyn, kN
    predicted: float


# Table 6 of the article on column loss, which gathers them from three test series.
SPECIMENS = (
    Specimen("FS-1", "central", 68.98, 53.00),
    Specimen("ND", "central", 165.44, 157.85),
    Specimen("WD", "central", 199.72, 192.51),
    Specimen("ND-P", "central", 170.035, 157.44),
    Specimen("ND-1", "corner", 10.04, 11.23),
    Specimen("WD-1", "corner", 17.57, 19.48),
    Specimen("ND-2", "corner", 14.02, 16.55),
    Specimen("WD-2", "corner", 25.49, 25.65),
    Specimen("ND-3", "corner", 20.96, 23.00),
    Specimen("WD-3", "corner", 34.15, 32.85),
)


@dataclass(frozen=True, repr=False, eq=False)
class ModelError(Result):
    """The error θR of a resistance model, as `model_error` estimates it.

    Attributes
    ----------
    tested, predicted : array
        The resistances re and rt of each test.
    bias : float
        b, the least-squares slope of re against rt through the origin.
    cov : float
        V, the scatter around that line.
    log_errors : array
        Δ = ln(re/(b·rt)) of each test.
    notes : tuple of str
        Any doubts about the data, and a warning if there are fewer than 30 tests.
    """

    tested: Array
    predicted: Array
    bias: float
    cov: float
    log_errors: Array
    notes: tuple[str, ...]

    @property
    def law(self) -> Lognormal:
        """θR, lognormal with the mean b and the CoV V. It keeps any doubt about the tests."""
        return Lognormal(self.bias, cov=self.cov).with_doubts(*doubts_among(self.notes))

    @property
    def line(self) -> tuple[Array, Array]:
        """The ends of re = b·rt, as rt and re."""
        predicted = np.array([0, 1.05 * self.predicted.max()])
        return predicted, self.bias * predicted

    def to_frame(self) -> pd.DataFrame:
        """A row for each test."""
        columns = {"tested": self.tested, "predicted": self.predicted, "log_error": self.log_errors}
        return pd.DataFrame(columns, index=pd.RangeIndex(1, len(self.tested) + 1, name="test"))

    def _summary(self) -> list[str]:
        return [f"Model error: b = {format_number(self.bias)}, V = {format_number(self.cov)}", *self.notes]


def model_error(tested: Measured | None = None, predicted: Measured | None = None) -> ModelError:
    """Estimate a resistance model's error from tests: b = Σ re·rt/Σ rt² and V = √(exp(s²Δ) − 1).

    Parameters
    ----------
    tested, predicted : sequence of float, or a table's column, optional
        The resistances re and rt of at least two tests, in one unit. Without them, the ten `SPECIMENS`.

    Returns
    -------
    ModelError

    Raises
    ------
    InputError
        If the lengths differ, a value is not positive, or a pair is over a hundred times apart.

    References
    ----------
    EN 1990, annex D.

    Examples
    --------
    >>> from relwidgets.engineering import column_loss
    >>> error = column_loss.model_error([105, 220, 290], [100, 200, 300])
    >>> round(error.bias, 2), round(error.cov, 2)
    (1.01, 0.07)
    """
    if tested is None and predicted is None:
        tested, predicted = [s.tested for s in SPECIMENS], [s.predicted for s in SPECIMENS]
    re = positive_series(tested, "the tested resistances", 2)
    rt = positive_series(predicted, "the predicted resistances", 2)
    if len(re) != len(rt):
        raise InputError(f"There are {len(re)} tests but {len(rt)} predictions. Give one for each test.")
    log_ratios = np.log(re) - np.log(rt)
    if np.abs(log_ratios).max() > math.log(100):
        row = int(np.argmax(np.abs(log_ratios)))
        raise InputError(
            f"Test {row + 1} gave {re[row]:g} where {rt[row]:g} was predicted, over a hundred times apart. "
            "Check the columns and their units."
        )
    bias = float(np.average(re / rt, weights=(rt / rt.max()) ** 2))
    log_errors = log_ratios - math.log(bias)
    cov = math.sqrt(math.expm1(log_errors.var(ddof=1)))
    few = f"b and V rest on only {len(re)} tests. Their own uncertainty is not included."
    notes = (*doubts_in(tested, predicted), *([few] if len(re) < _FEW_TESTS else []))
    return ModelError(re, rt, bias, cov, log_errors, notes)
