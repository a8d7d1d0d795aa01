"""The one place where a page says whether its target is met."""

import math
from typing import Literal

from scipy.special import ndtri

from relwidgets._common.formats import format_fixed
from relwidgets._common.target import reaches

from .readouts import Metric

# How far a β can be trusted: it is exact or checked, its check is still to come, or it is in doubt.
Standing = Literal["sound", "pending", "doubtful"]


class _Met(Metric):
    def _withheld(self) -> Metric:
        return Metric("", "Target undecided", "an entry was refused", tone="warn")


def target_metric(
    beta: float,
    target: float,
    basis: str = "β",
    *,
    interval: tuple[float, float] | None = None,
    standing: Standing = "sound",
) -> Metric:
    """The headline's word on the target. It is green only if a sound β reaches it, sampling error and all.

    Parameters
    ----------
    beta, target : float
        They are compared by `reaches`.
    basis : str
        Names the β in the caption.
    interval : (float, float), optional
        The 95 % interval of pf, if it was sampled.
    standing : {"sound", "pending", "doubtful"}
        Whether β is exact or checked, still awaits its check, or is in doubt, which decides nothing.
    """
    wanted = format_fixed(target)
    if standing == "doubtful" or math.isnan(beta):
        return Metric("", "Target undecided", f"no sound β to hold against {wanted}", tone="warn")
    lowest, highest = (beta, beta) if interval is None else (-ndtri(interval[1]), -ndtri(interval[0]))
    if reaches(min(lowest, beta), target):
        if standing == "pending":
            return _Met("", "Target met", f"{basis} ≥ {wanted}, not yet checked")
        return _Met("", "Target met", f"{basis} ≥ {wanted}", tone="good")
    if reaches(max(highest, beta), target):
        return Metric("", "Too close to call", f"{basis} ≈ {wanted}, within sampling error", tone="warn")
    return Metric("", "Target not met", f"{basis} < {wanted}", tone="bad")
