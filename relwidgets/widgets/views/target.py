"""The target's slider, the figures that are held against it, and the one place that says if it is met."""

import math
from functools import partial
from typing import Literal

from scipy.special import ndtr, ndtri

from relwidgets._common.formats import format_fixed, format_probability
from relwidgets._common.target import reaches
from relwidgets.widgets.controls.slider import Slider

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
        return Metric("", "Too close to call", f"{basis} may be above or below {wanted}", tone="warn")
    return Metric("", "Target not met", f"{basis} < {wanted}", tone="bad")


def beta_metrics(
    beta: float,
    caption: str = "reliability index",
    *,
    pf: float | None = None,
    pf_caption: str = "probability of failure",
    ceiling: float = math.inf,
) -> list[Metric]:
    """The headline's β and pf, for a β that you compute yourself. `target_metric` usually follows them.

    Parameters
    ----------
    beta : float
        It may be infinite, and then shows as a dash.
    caption, pf_caption : str
        The words under β, and under pf.
    pf : float, optional
        By default Φ(−β).
    ceiling : float
        The largest β that your method resolves. From there on, β is shown as a bound.
    """
    return [
        Metric("β", min(beta, ceiling), caption, format=partial(format_fixed, ceiling=ceiling)),
        Metric("p_{f}", float(ndtr(-beta)) if pf is None else pf, pf_caption, format=format_probability),
    ]


def target_slider(
    value: float = 3.8, low: float = 2, high: float = 5.5, *, label: str = "Target β"
) -> Slider:
    """The usual slider of the target β. Its key is "target".

    Parameters
    ----------
    value, low, high : float
        The first value and the range. Any target from 0 to 8 may be typed.
    label : str
        The text beside it.
    """
    return Slider("target", label, value, low, high, step=0.05, limits=(0, 8))
