"""The fourth-moment method: pf from the Hermite model that has the first four moments of g."""

from __future__ import annotations

import math
from dataclasses import dataclass

from scipy.special import ndtr

from relwidgets._common.errors import InputError
from relwidgets._common.formats import format_fixed, format_probability
from relwidgets._common.frames import pd
from relwidgets._common.results import Result
from relwidgets.model.counting import with_evaluations
from relwidgets.model.distributions.families.hermite import Hermite
from relwidgets.model.problem import Problem
from relwidgets.model.solving import notes_of, require_random, space_of
from relwidgets.solvers.functions import again_if_misled, undefined_cause

from .moments import NEAR, SETTLED, Moments, moments_of

_MOST_VARIABLES = 40
_CUT = f"These moments leave out the tails beyond u = ±{NEAR:g}, where g grows without limit."


@dataclass(frozen=True, repr=False, eq=False)
class FourthMomentResult(Result):
    """What `fourth_moment` gives.

    Attributes
    ----------
    beta, pf : float
        Those of the Hermite model, with pf = Φ(−β); NaN if the method is not `applicable`.
    applicable : bool
        False if g has no four moments, or the model cannot have them. The last note says why.
    mean, std, skewness, kurtosis : float
        Those of g; NaN where they could not be found. A normal g has the kurtosis 3.
    notes : tuple of str
        The problem's doubts, any limit on the moments, then why the method does not apply.
    evaluations : int
        The number of points at which g was called.
    """

    beta: float
    pf: float
    applicable: bool
    mean: float
    std: float
    skewness: float
    kurtosis: float
    notes: tuple[str, ...]
    evaluations: int = 0

    def to_frame(self) -> pd.DataFrame:
        """One row with β, pf and the moments of g."""
        titles = ("beta", "pf", "mean", "std", "skewness", "kurtosis")
        row = {title: getattr(self, title) for title in titles}
        return pd.DataFrame(row, index=pd.Index(["Fourth moment"], name="method"))

    def _summary(self) -> list[str]:
        figures = f"β = {format_fixed(self.beta, 3)}, pf = {format_probability(self.pf, 3)}"
        return [f"Fourth-moment method: {figures if self.applicable else 'not applicable'}", *self.notes]


@with_evaluations
@again_if_misled
def fourth_moment(problem: Problem) -> FourthMomentResult:
    """β from the mean, std, skewness and kurtosis of g, by the Hermite model that has the same four.

    The moments come from a sparse grid in standard normal space, so no random numbers and no design point
    are needed. But four moments say little of a far tail, and β depends on how g is written. So hold it
    against `assess`.

    Parameters
    ----------
    problem : Problem
        A single problem, with at most 40 random variables.

    Returns
    -------
    FourthMomentResult
        With `beta`, `pf`, `applicable`, `notes`, and the four moments of g.

    References
    ----------
    Winterstein (1988).

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.solvers import fourth_moment
    >>> problem = rw.Problem("R - E", {"R": rw.Normal(10, std=1), "E": rw.Gumbel(5, std=1)})
    >>> result = fourth_moment(problem)
    >>> round(result.skewness, 2), round(result.kurtosis, 2), round(result.beta, 1)
    (-0.4, 3.6, 2.9)
    """
    require_random(problem, "The fourth-moment method", single=True)
    if (count := len(problem.laws)) > _MOST_VARIABLES:
        raise InputError(
            f"The fourth-moment method takes at most {_MOST_VARIABLES} random variables, not {count}. "
            "Use FORM or sampling."
        )
    space = space_of(problem).tolerant()
    moments, beta = moments_of(space), math.nan
    figures = moments[:4]
    if not math.isfinite(moments.mean):
        reason = f"g is undefined or infinite for some values, so it has no moments. {undefined_cause(space)}"
    elif moments.std == 0:
        reason = "g is the same at every point of the grid, so it has no shape to model."
    elif not (moments.error <= SETTLED and math.isfinite(moments.kurtosis)):
        reason, figures = _unsettled(moments), (math.nan,) * 4
    else:
        beta, reason = _by_hermite(moments)
    notes = (*notes_of(problem), *[_CUT] * moments.is_cut, *[reason] * bool(reason))
    return FourthMomentResult(beta, float(ndtr(-beta)), not reason, *figures, notes)


def _unsettled(moments: Moments) -> str:
    if moments.wild:
        return (
            f"The moments of g do not settle along {moments.wild}. Its tail is too heavy, or g jumps, or it "
            "divides by something that can be zero."
        )
    return "The moments of g do not settle. Its tails are too heavy, or it is too uneven."


def _by_hermite(moments: Moments) -> tuple[float, str]:
    # A normal g lies on the edge of the model's range, and rounding errors must not push it over.
    skewness, kurtosis = round(moments.skewness, 6), round(moments.kurtosis, 6)
    try:
        model = Hermite(moments.mean, std=moments.std, skewness=skewness, kurtosis=kurtosis)
    except InputError:
        shape = f"skewness {format_fixed(skewness, 3)} with kurtosis {format_fixed(kurtosis, 3)}"
        return math.nan, f"The Hermite model cannot have g's {shape}."
    beta = 0.0 - float(model.to_u(0.0))
    if not math.isfinite(beta):
        return math.nan, "The Hermite model with the moments of g does not reach zero."
    return beta, ""
