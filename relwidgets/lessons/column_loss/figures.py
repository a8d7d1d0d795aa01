"""The figures of the column-loss lesson's theory."""

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import column_loss as cl

from .drawing import event_tree, tie_sketch
from .energy import balance_bands

# One building's story: the fractile of each tenant's sustained load, and the years of brief crowds.
_TENANTS = np.array([0.45, 0.8, 0.3, 0.62, 0.5, 0.38, 0.93, 0.55, 0.27, 0.7])
_CROWDS = np.array([3, 12.5, 17, 28, 33.5, 41, 47])
_LOSS = 22.5


def _chain() -> w.StaticFigure:
    caption = "Only one path ends in a collapse, so its three probabilities multiply."
    return w.StaticFigure(event_tree("in a year", ""), caption)


def _balance() -> w.StaticFigure:
    curve = cl.LoadCurve.elastic_plastic(1, 1, ductility=2)
    at = curve.balance()
    layers = [
        *balance_bands(at.x, at.below, at.resistance, at.above),
        w.Line(curve.deflection, curve.load, color="resistance", width=3, label="static P"),
        w.Line([0, 1], at.resistance, color="variable", label="sudden load"),
    ]
    caption = (
        "A floor that yields halfway to its ultimate deflection. The two areas are equal for a sudden load "
        f"of {at.resistance:.2f} P_{{y}}. Any more, and the floor would still be moving at δ_{{u}}."
    )
    return w.StaticFigure(layers, caption, x=w.Axis("δ / δ_{u}", 0), y=w.Axis("load / P_{y}", 0, 1.1))


def _tie() -> w.StaticFigure:
    caption = "Only the upward parts of the two forces N carry the load, so a straight tie carries nothing."
    return w.StaticFigure(tie_sketch("N", "L", "δ"), caption)


def _load() -> w.StaticFigure:
    present, greatest = (cl.floor("precast", period=years).problem.laws["Q"] for years in (5, 50))
    levels = present.ppf(_TENANTS)
    years, steps = np.arange(0, 55, 5).repeat(2)[1:-1], levels.repeat(2)
    under = levels[(_CROWDS // 5).astype(int)]
    spikes = np.column_stack([under, under + 0.55, under * np.nan]).ravel()
    layers = [
        w.Band(years, 0, steps, color="variable"),
        w.Line(years, steps, color="variable", label="furniture and stores"),
        w.Line(_CROWDS.repeat(3), spikes, color="muted", width=1.5, label="crowds"),
        w.Rule(x=_LOSS, color="failure", label="the column is lost"),
        w.Points(_LOSS, levels[int(_LOSS // 5)], color="failure"),
    ]
    caption = (
        "An imagined floor over fifty years. The loss of the column meets whatever is there on that day, "
        f"{present.mean:.2f} kPa on average. The highest of the ten steps averages {greatest.mean:.2f} kPa."
    )
    return w.StaticFigure(layers, caption, x=w.Axis("years", 0, 50), y=w.Axis("imposed load, kPa", 0))


def _specimens() -> w.StaticFigure:
    error = cl.model_error()
    ratios, places = error.tested / error.predicted, np.arange(len(cl.SPECIMENS))
    corner = np.array([test.column == "corner" for test in cl.SPECIMENS])
    layers = [
        w.Rule(y=1, style="solid", width=1),
        w.Rule(y=error.bias, color="accent", width=2, label="b"),
        w.Points(places[~corner], ratios[~corner], color="resistance", label="central column"),
        w.Points(places[corner], ratios[corner], color="variable", marker="diamond", label="corner column"),
    ]
    caption = (
        f"The ten tests give b = {error.bias:.2f} and V = {error.cov:.3f}. The strongest specimens "
        f"count most in b: the plain mean of the ratios is {ratios.mean():.2f}, and at a corner "
        f"{ratios[corner].mean():.2f}."
    )
    x = w.Axis("specimen", categories=[test.name for test in cl.SPECIMENS])
    return w.StaticFigure(layers, caption, x=x, y=w.Axis("tested / predicted", 0.7, 1.4), width=500)


FIGURES = {"chain": _chain, "balance": _balance, "tie": _tie, "load": _load, "specimens": _specimens}


def figure(name: str) -> w.StaticFigure:
    """A figure of the lesson's theory.

    Parameters
    ----------
    name : {"chain", "balance", "tie", "load", "specimens"}
        The events that lead to a collapse, the energy balance, the forces in a tie, the imposed load in
        time, or the ten tests.

    Returns
    -------
    StaticFigure
    """
    return w.StaticFigure.named(FIGURES, name)
