"""The figures of the concrete beam's theory."""

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering import concrete_beam as cb
from relwidgets.engineering.concrete_section import section_profile
from relwidgets.engineering.form_by_hand import plane_through
from relwidgets.engineering.probability import pf_from_beta

from .drawing import section_sketch
from .histogram import SHARES, histogram_layers, histogram_of
from .plane import failure_layers


def _section() -> w.StaticFigure:
    means = {name: getattr(value, "mean", value) for name, value in cb.VARIABLES.items()}
    profile = section_profile("simple", **{name: means[name] for name in ("fs", "fc", "As", "h", "b")})
    state = profile.section
    caption = (
        "The section at its mean strengths, as the concrete crushes. The concrete above the dashed neutral "
        f"axis pushes as hard as the steel pulls. That force, times the {state.lever_arm:.0f} mm between "
        f"the two arrows, is M_{{R}} = {state.moment / 1000:.1f} kN·m."
    )
    return w.StaticFigure(section_sketch(profile, means["b"], means["h"]), caption)


def _histogram() -> w.StaticFigure:
    beam = cb.beam_problem()
    mean, std = cb.moments(beam)
    caption = (
        "The histogram of g, on a log scale. A normal distribution with the same mean and std fits the "
        f"bulk, and mean/std is {mean / std:.2f}. But the true lower tail is thicker: left of g = 0 it "
        f"holds {cb.exact_pf(beam) / pf_from_beta(mean / std):.1f} times as much, so β is only "
        f"{cb.exact_beta(beam):.2f}."
    )
    layers = histogram_layers(histogram_of(beam), log=True)
    return w.StaticFigure(layers, caption, x="margin g, kN·m", y=SHARES, height=300)


def _points() -> w.StaticFigure:
    beam = cb.beam_problem()
    first, other = rw.form(beam), rw.design_points(beam)[0]
    plane = plane_through(first, other, reach=9)
    x, y = plane.points.T
    layers = [
        *failure_layers(plane.boundary, plane.failure),
        w.Rule(x=first.beta, label="FORM's plane"),
        w.Line(np.outer(x, [0, 1]), np.outer(y, [0, 1]), color="accent", width=1.5),
        w.Points(x, y, color="failure", label="design point"),
        w.Labels(x, y, ["weak steel", "weak concrete"], dx=8, dy=12),
    ]
    caption = (
        "A cut through u-space. From the means FORM finds weak steel under a heavy load, at β = "
        f"{first.beta:.2f}, and counts only what lies right of its plane. It misses the region of very weak "
        f"concrete, f_{{c}} = {other.design_point['fc']:.1f} MPa, which begins at β = {other.beta:.2f}."
    )
    across, up = w.Axis("u, towards FORM's design point", -2, 8), w.Axis("u, at right angles to that", -2, 7)
    return w.StaticFigure(layers, caption, x=across, y=up, height=330, equal=True)


def figure(name: str) -> w.StaticFigure:
    """A figure of the lesson's theory.

    Parameters
    ----------
    name : {"section", "histogram", "points"}
        The section's strains and stresses, the histogram of g, or the two design points.
    """
    return w.StaticFigure.named({"section": _section, "histogram": _histogram, "points": _points}, name)
