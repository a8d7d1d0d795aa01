"""The figures of the theory."""

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.data import maximum_of
from relwidgets.engineering.steel_truss import SNOW

from .state import LOAD_AXIS, PAPER


def _paper() -> w.StaticFigure:
    y = np.linspace(-1.5, 7, 60)
    chances, normal = PAPER.sf(y), rw.Normal(SNOW.mean, std=SNOW.std)
    layers = [
        w.Line(y, SNOW.isf(chances), color="variable", label="Gumbel"),
        w.Line(y, normal.isf(chances), style="dotted", label="normal, with the same mean and scatter"),
        w.Line([2, 3, 3], SNOW.loc + SNOW.scale * np.array([2, 2, 3]), color="muted", width=1.5),
        w.Points(0, SNOW.loc, color="variable", size=60),
        w.Labels([-0.4, 3.15], SNOW.loc + SNOW.scale * np.array([0.6, 2.3]), ["u", "b"]),
    ]
    caption = (
        "Gumbel paper. A Gumbel distribution is a straight line, with the height u at y = 0 and the slope "
        "b. A shorter tail, such as the normal one, bends down from it, but mostly beyond the dots of a "
        "short record."
    )
    return w.StaticFigure(layers, caption, x="reduced variate y", y=w.Axis(LOAD_AXIS, 0))


def _maxima() -> w.StaticFigure:
    x, life, level = np.linspace(20, 380, 181), maximum_of(SNOW, 50), SNOW.isf(1 / 50)
    beyond = np.linspace(level, x[-1], 80)
    layers = [
        *w.filled_curve(x, SNOW.pdf(x), color="variable", label="one winter", opacity=0.1),
        w.Band(beyond, 0, life.pdf(beyond), color="accent"),
        w.Line(x, life.pdf(x), color="accent", label="largest of 50"),
        w.Rule(x=level, label="50-year load"),
    ]
    caption = (
        "The largest load of 50 winters has the shape of one winter's, moved up by b·ln 50 = "
        f"{life.mean - SNOW.mean:.0f} kg/m². Its peak lies close to the 50-year load, which it usually "
        "exceeds."
    )
    return w.StaticFigure(layers, caption, x=LOAD_AXIS, y=w.Axis("density", 0))


def _prediction() -> w.StaticFigure:
    k = np.linspace(-5, 3, 161)
    known = rw.Normal(0, std=1)
    few = rw.StudentT.from_params(df=3, loc=0, scale=1.25**0.5)
    layers = [
        w.Line(k, known.pdf(k), color="resistance", label="mean and scatter known"),
        w.Line(k, few.pdf(k), color="accent", label="estimated from 4 tests"),
        w.Rule(x=known.ppf(0.05), color="resistance"),
        w.Rule(x=few.ppf(0.05), color="accent"),
    ]
    caption = (
        "Where the next specimen will break. Few tests give a flatter curve with longer tails, so its 5 % "
        f"value (dashed) lies {few.isf(0.05):.2f} standard deviations below the mean, not "
        f"{known.isf(0.05):.2f}."
    )
    return w.StaticFigure(layers, caption, x="(x − m)/s", y=w.Axis("density", 0))


_FIGURES = {"paper": _paper, "maxima": _maxima, "prediction": _prediction}


def figure(name: str) -> w.StaticFigure:
    """A figure of the lesson's theory.

    Parameters
    ----------
    name : {"paper", "maxima", "prediction"}
        Gumbel paper, the largest of fifty winters, or a strength as few tests predict it.

    Returns
    -------
    StaticFigure
    """
    return w.StaticFigure.named(_FIGURES, name)
