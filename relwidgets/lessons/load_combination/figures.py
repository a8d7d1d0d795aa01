"""The figures of the load-combination lesson's theory."""

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering import load_combination as lc

from .history import steps
from .state import IMPOSED, SNOW

_IMPOSED, _SNOW = lc.Pulses(rw.Gumbel(30, std=12), 5), lc.Pulses(rw.Gumbel(20, std=8), 1)


def _maxima() -> w.StaticFigure:
    x, layers = np.linspace(0, 90, 181), []
    for years, color in ((1, "muted"), (5, "resistance"), (50, SNOW)):
        label = f"{years} winter{'s' * (years > 1)}"
        layers += w.filled_curve(x, _SNOW.maximum(years).pdf(x), color=color, label=label)
    shift = _SNOW.maximum(50).mean - _SNOW.maximum(5).mean
    return w.StaticFigure(
        layers,
        "The greatest snow in 1, 5 and 50 winters. A Gumbel distribution keeps its shape, and ten times as "
        f"many pulses move it by the same amount each time: here {shift:.1f} kN.",
        x=w.Axis("force in the column, kN", 0, 90),
        y=w.Axis("density, 1/kN", 0),
    )


def _cases() -> w.StaticFigure:
    imposed, snow = np.repeat(_IMPOSED.history(20, seed=20), 5), _SNOW.history(20, seed=21)
    (x, floor), (_, total) = steps(imposed), steps(imposed + snow)
    years = np.array([np.argmax(np.where(imposed == imposed.max(), snow, -np.inf)), np.argmax(snow)])
    sums = (imposed + snow)[years]
    return w.StaticFigure(
        [
            w.Band(x, 0, floor, color=IMPOSED, opacity=0.35, label="imposed Q"),
            w.Band(x, floor, total, color=SNOW, opacity=0.35, label="snow S, on top"),
            w.Points(years + 0.5, sums),
            w.Labels(years + 0.5, sums, ["Q leads", "S leads"], align="middle", dy=13),
            w.Room(y=1.15 * total.max()),
        ],
        f"Turkstra's rule looks at two moments only: the worst winter of the heaviest tenant ({sums[0]:.0f} "
        f"kN), and the worst winter of all, whoever is the tenant ({sums[1]:.0f} kN). Adding both maxima "
        f"would give {imposed.max() + snow.max():.0f} kN, which this column never carries.",
        x=w.Axis("time, years", 0, 20),
        y=w.Axis("force in the column, kN", 0),
    )


def figure(name: str) -> w.StaticFigure:
    """A figure of the lesson's theory.

    Parameters
    ----------
    name : {"maxima", "two cases"}
        Which one.
    """
    return w.StaticFigure.named({"maxima": _maxima, "two cases": _cases}, name)
