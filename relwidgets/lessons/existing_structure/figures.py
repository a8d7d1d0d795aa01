"""The figures of the existing-structure lesson's theory."""

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import existing_structure as es

from .state import LOAD, PRIOR, UNIT


def _likelihoods() -> w.StaticFigure:
    r = np.linspace(30, 140, 441)
    measured = PRIOR.replace(mean=105, std=10)
    return w.StaticFigure(
        [
            w.Line(r, PRIOR.pdf(r) / PRIOR.pdf(PRIOR.mean), color="muted", style="dashed", label="prior"),
            w.Line(r, LOAD.cdf(r) ** 50, color="variable", label="50 years survived"),
            w.Line(r, r >= 80, color="permanent", label="proof load 80"),
            w.Line(r, measured.pdf(r) / measured.pdf(105), color="accent", label="measured 105"),
        ],
        "Three likelihoods and the prior, each scaled to a height of 1. A measurement speaks against high "
        "and low resistances alike. A load that was carried speaks only against low ones.",
        x=f"resistance r, {UNIT}",
        y=w.Axis("likelihood L(r)", 0, 1.05),
    )


def _survival() -> w.StaticFigure:
    years = np.r_[0:5, 5:20:3, 20:101:10]
    betas = [es.exact_beta(es.after_survival(PRIOR, LOAD, years=n), LOAD) for n in years]
    return w.StaticFigure(
        [w.Line(years, betas, color="resistance", width=3)],
        f"The first years teach the most. β for the next year rises from {betas[0]:.2f} when the beam is new "
        f"to {betas[-1]:.2f} after a century, if it does not decay.",
        x="years survived",
        y="β, next year",
    )


def figure(name: str) -> w.StaticFigure:
    """A figure of the lesson's theory.

    Parameters
    ----------
    name : {"likelihoods", "survival"}
        The three kinds of evidence, or β against the years survived.
    """
    return w.StaticFigure.named({"likelihoods": _likelihoods, "survival": _survival}, name)
