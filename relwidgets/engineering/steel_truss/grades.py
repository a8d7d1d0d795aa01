"""One grade of steel, many reliabilities: the grade fixes a fractile, and leaves the scatter open."""

from __future__ import annotations

from dataclasses import dataclass

from relwidgets._common.arrays import Values, common_shape, plain
from relwidgets._common.checks import finite, positive, require
from relwidgets._common.frames import frame_of, pd
from relwidgets._common.results import Result
from relwidgets.engineering.probability import pf_from_beta
from relwidgets.model.distributions.families import Normal

_FRACTILE = 1.645  # 95 % of the steel is stronger than its grade


@dataclass(frozen=True, repr=False)
class Grade(Result):
    """Steel that just meets its grade, under a fixed stress. Each field is a batch if an argument was.

    Attributes
    ----------
    strength : Normal
        The distribution of its yield strength, in MPa.
    beta, pf : float
        Against yielding.
    """

    strength: Normal
    beta: Values
    pf: Values

    def to_frame(self) -> pd.DataFrame:
        """A row for each steel: its CoV, its mean strength, β and pf."""
        return frame_of(
            {"cov": self.strength.cov, "mean": self.strength.mean, "beta": self.beta, "pf": self.pf}
        )

    def _summary(self) -> list[str]:
        return ["Steel that just meets its grade, under a fixed stress"]


def grade(cov: Values, *, characteristic: Values = 255.0, stress: Values = 242.0) -> Grade:
    """The reliability of a steel that just meets its grade, and so has the mean characteristic/(1 − 1.645·V).

    Parameters
    ----------
    cov : float or array_like
        V, the CoV of its yield strength, which is normal.
    characteristic : float or array_like
        The grade: that strength's 5 % fractile, in MPa.
    stress : float or array_like
        The fixed stress, in MPa.

    Returns
    -------
    Grade

    Raises
    ------
    InputError
        If V is not between 0 and 1/1.645.

    Examples
    --------
    >>> from relwidgets.engineering.steel_truss import grade
    >>> grade([0.03, 0.06, 0.09]).beta.round(2).tolist()
    [3.26, 2.41, 2.13]
    """
    cov, stress = positive(cov, "The CoV of the strength"), finite(stress, "The stress")
    characteristic = positive(characteristic, "The characteristic strength")
    common_shape(cov, characteristic, stress)
    require(_FRACTILE * cov < 1, cov, "With a CoV of {} no normal steel meets a grade. Keep it below 0.6.")
    strength = Normal(characteristic / (1 - _FRACTILE * cov), cov=cov)
    beta = plain((strength.mean - stress) / strength.std)
    return Grade(strength, beta, pf_from_beta(beta))
