"""The figures of the theory of systems."""

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering.systems import bundle_beta

from .bounds import two_modes
from .pull import pull_layers


def _modes() -> w.StaticFigure:
    caption = (
        "Two links with ρ = 0.5, whose design points lie 60° apart. A series system fails in either shaded "
        "half-plane, and a parallel system only in the wedge that they share. As ρ grows, the wedge opens."
    )
    x, y = w.Axis("u₁", -2, 6), w.Axis("u₂", -2, 6)
    return w.StaticFigure(two_modes(3, 0.5), caption, x=x, y=y, height=330, equal=True)


def _pull() -> w.StaticFigure:
    caption = (
        "Four wires of 60, 95, 105 and 140 kN. Each drop is a brittle wire breaking. This bundle survives "
        "its weakest wire, but never comes near the sum of the strengths, which ductile wires reach."
    )
    layers = pull_layers(np.array([60.0, 95, 105, 140]))
    return w.StaticFigure(layers, caption, x="stretch, as the force in an unbroken wire, kN", y="force, kN")


def _recovery() -> w.StaticFigure:
    n, colors = np.arange(1, 21), {0.05: "failure", 0.1: "accent", 0.2: "resistance"}
    curves = [
        w.Line(n, bundle_beta(rw.Normal(1, std=cov), n, 1 - 3 * cov), color=color, label=f"V = {cov:g}")
        for cov, color in colors.items()
    ]
    caption = (
        "Independent brittle wires, each with β_{e} = 3. The less their strengths scatter, the smaller "
        "is the reserve that gives them this β_{e}, and the more wires it takes to survive a break."
    )
    layers = [w.Rule(y=3, label="one bar"), *curves]
    return w.StaticFigure(layers, caption, x="number of wires n", y=w.Axis("β of the bundle", 2, 5))


def figure(name: str) -> w.StaticFigure:
    """A figure of the lesson's theory.

    Parameters
    ----------
    name : {"modes", "pull", "recovery"}
        Two modes in u-space, a bundle's force as it is stretched, or a brittle bundle's β over n.
    """
    return w.StaticFigure.named({"modes": _modes, "pull": _pull, "recovery": _recovery}, name)
