"""The first-order second-moment method: g linearised at the means."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from relwidgets._common.arrays import Array, Values, read_only
from relwidgets._common.errors import ConvergenceError
from relwidgets._common.formats import format_fixed, format_number, format_probability
from relwidgets._common.frames import frame_of, pd
from relwidgets._common.results import Result
from relwidgets.model.counting import with_evaluations
from relwidgets.model.problem import Problem
from relwidgets.model.solving import covariance_of, notes_of, require_random, space_of
from relwidgets.solvers.functions import left_out_of_moments

from .noise import in_words, step_for
from .search import noise_at_origin


@dataclass(frozen=True, repr=False, eq=False)
class FosmResult(Result):
    """What `fosm` gives. For a batch every number is an array.

    Attributes
    ----------
    problem : Problem
        The one that was solved.
    beta : float
        `mean` over `std`.
    pf : float
        Φ(−β), which is right only if g is normal.
    mean, std : float
        Those of the linearised g, in its units.
    alpha : mapping
        σ·∂g/∂x by name, scaled to length 1.
    evaluations : int
        The number of points at which g was called; for a batch, in all.
    """

    problem: Problem
    beta: Values
    pf: Values
    mean: Values
    std: Values
    alpha: Mapping[str, Values]
    evaluations: int = 0
    _noise: float = 0.0

    @property
    def notes(self) -> tuple[str, ...]:
        """The problem's doubts, and how its limit state was read where that needs saying."""
        noise = [f"{in_words(self._noise)}. FOSM took wider differences for it."] if self._noise else []
        return (*notes_of(self.problem), *left_out_of_moments(space_of(self.problem)), *noise)

    def to_frame(self) -> pd.DataFrame:
        """A row for each variable or, for a batch, for each problem."""
        if not self.problem.shape:
            return pd.DataFrame({"alpha": dict(self.alpha)}).rename_axis("variable")
        columns = {"beta": self.beta, "pf": self.pf, "mean": self.mean, "std": self.std}
        columns |= {f"alpha_{name}": values for name, values in self.alpha.items()}
        return frame_of(columns)

    def _summary(self) -> list[str]:
        if self.problem.shape:
            found = np.isfinite(self.beta).sum()
            return [f"FOSM: {found} of {self.beta.size} problems have a β", *self.notes]
        ratio = f"{format_number(self.mean, 6)} / {format_number(self.std, 5)}"
        figures = f"β = {ratio} = {format_fixed(self.beta, 4)}, pf = {format_probability(self.pf, 3)}"
        return [f"FOSM: {figures}", *self.notes]


@with_evaluations
def fosm(problem: Problem) -> FosmResult:
    """Cornell's β, by the first-order second-moment method (FOSM): g is linearised at the means.

    Only the means, the standard deviations and the Pearson correlations count; those of conditional
    variables are integrated. Unlike FORM's, this β depends on how g is written.

    Parameters
    ----------
    problem : Problem
        One problem or a batch.

    Returns
    -------
    FosmResult
        With `beta`, `pf`, `alpha`, and the `mean` and `std` of g.

    Raises
    ------
    InputError
        If a variable has no finite variance.
    ConvergenceError
        If g is undefined or has no slope at the means. In a batch that row is NaN instead.

    Examples
    --------
    Two ways to write one failure give two answers:

    >>> import relwidgets as rw
    >>> variables = {"R": rw.Normal(10, std=1.2), "E": rw.Normal(4, std=1.6)}
    >>> [round(rw.fosm(rw.Problem(g, variables)).beta, 2) for g in ("R - E", "R/E - 1")]
    [3.0, 1.44]
    """
    require_random(problem, "FOSM")
    means, stds, correlations = covariance_of(problem, "FOSM")
    with np.errstate(all="ignore"):
        noise = noise_at_origin(space_of(problem))
        mean, slopes, smooth = _linearised(problem, means, stds, step_for(noise))
        length = np.hypot.reduce(slopes, initial=0.0)
        alpha = np.where(smooth, slopes / length, np.nan) + 0.0
        tied = alpha if correlations is None else np.einsum("ij...,j...->i...", correlations, alpha)
        std = length * np.sqrt(np.sum(alpha * tied, axis=0))
        beta = np.where(np.isfinite(mean / std), mean / std, np.nan)
    if not problem.shape and np.isnan(beta):
        cause = "has no slope" if np.isfinite(mean + length) else "is undefined"
        raise ConvergenceError(f"FOSM gives no β, because g {cause} at the means. Use FORM or sampling.")
    named = space_of(problem).by_name(alpha, 0.0)
    return FosmResult(
        problem, _kept(beta), _kept(ndtr(-beta)), _kept(mean), _kept(std), named, _noise=float(np.max(noise))
    )


def _kept(values: Values) -> Values:
    return read_only(np.array(values)) if np.ndim(values) else float(values)


def _linearised(problem: Problem, means: Array, stds: Array, step: Values) -> tuple[Array, Array, Array]:
    """g at the means, σ·∂g/∂x for each variable, and where those slopes stand clear of rounding."""
    n = len(problem.laws)
    offsets = np.hstack([np.zeros((n, 1)), np.eye(n), -np.eye(n)])
    offsets = step * offsets.reshape(n, -1, *[1] * len(problem.shape))
    g = space_of(problem).g_of_x(
        dict(zip(problem.laws, means[:, None] + stds[:, None] * offsets, strict=True))
    )
    g = np.broadcast_to(g, (2 * n + 1, *problem.shape))
    rises = g[1 : n + 1] - g[n + 1 :]
    return g[0], rises * (0.5 / step), np.abs(rises).max(axis=0) > 1e-14 * np.abs(g[0])
