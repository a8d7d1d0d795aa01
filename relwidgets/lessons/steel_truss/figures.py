"""The figures of the theory."""

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import steel_truss as st

from . import drawing
from . import state as case


def _section() -> w.StaticFigure:
    looks = {name: {"color": "failure", "width": 4} for name in ("T3", "D6", "B3")}
    caption = (
        "The left half of the truss; the right half mirrors it. Cut the three red members, and take moments "
        "about the ridge, where T3 and D6 meet. Only the force in B3 is left to balance the reaction and "
        "the loads."
    )
    return w.StaticFigure(drawing.half(case.first_roof(), "P", looks), caption)


def _buckling() -> w.StaticFigure:
    slenderness = np.linspace(0, 4, 41)
    struts, members = ("D2", "D4"), st.reliability(case.first_roof()).members
    x, y = ([members[name][figure] for name in struts] for figure in ("slenderness", "phi"))
    layers = [
        w.Line(slenderness, st.buckling_factor(slenderness), color=drawing.COMPRESSION),
        w.Points(x, y, size=60),
        w.Labels(x, y, struts, dx=8, dy=8),
    ]
    caption = (
        "The share φ of its yield load that a bar in compression can carry. D2 and D4 are equally long, but "
        "D4's tube is narrower, so it is more slender and loses more."
    )
    return w.StaticFigure(layers, caption, x="slenderness λ·√(f_{y}/E)", y=w.Axis("φ", 0, 1.1))


def _system() -> w.StaticFigure:
    spacings = np.linspace(4, 8, 5)
    results = [st.reliability(st.roof_truss(spacing=spacing)) for spacing in spacings]
    layers = [
        w.Line(spacings, [r.product_pf for r in results], style="dotted", label="product rule"),
        w.Line(spacings, [r.pf for r in results], color="accent", label="the truss"),
        w.Line(
            spacings,
            [max(r.member_pf.values()) for r in results],
            style="dashed",
            width=1.5,
            label="weakest member",
        ),
    ]
    caption = (
        "The truss's p_{f} lies between two bounds, however heavily it is loaded. The snow that its members "
        "share keeps it near the lower one."
    )
    return w.StaticFigure(layers, caption, x="spacing of the trusses, m", y=w.Axis("annual p_{f}", log=True))


_FIGURES = {"section": _section, "buckling": _buckling, "system": _system}


def figure(name: str) -> w.StaticFigure:
    """A figure of the lesson's theory.

    Parameters
    ----------
    name : {"section", "buckling", "system"}
        The cut that gives the force in B3, the buckling factor, or the system between its bounds.

    Returns
    -------
    StaticFigure
    """
    return w.StaticFigure.named(_FIGURES, name)
