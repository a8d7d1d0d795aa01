"""The first lesson: one resistance against one load, and what β, α and the design point mean."""

from __future__ import annotations

from .. import widgets as w
from ..engineering import reliability_index as ri
from ..engineering.probability import beta_from_pf
from ..model.text import format_fixed, superscript
from ..solvers.form import form
from ._parts import beside_article, target_beta
from ._reliability_index_levels import levels_page, writings_page
from ._reliability_index_margin import converter_page, design_point_page, margin_page
from ._reliability_index_state import POWERS, member

__all__ = ["comparison", "dashboard"]


def _controls() -> list[w.Group]:
    R, E = ri.margin_problem().laws.values()
    strengths, loads = ("Normal", "Lognormal", "Weibull", "Gamma"), ("Normal", "Lognormal", "Gumbel", "Gamma")
    return [
        w.Variable("R", R, title="Resistance R", laws=strengths, means=(5, 16), color="resistance"),
        w.Variable("E", E, title="Load effect E", laws=loads, means=(2, 9), color="variable"),
        w.Group(
            "Dependence and target",
            w.Slider("rho", "Correlation ρ", 0, -0.8, 0.8, step=0.01, limits=(-0.99, 0.99)),
            target_beta(lowest=1),
        ),
    ]


def dashboard() -> w.Dashboard:
    pages = {
        "Safety margin": margin_page(),
        "Design point": design_point_page(),
        "β and pf": converter_page(),
        "Three ways to write g": writings_page(),
        "Four levels": levels_page(),
    }
    return w.Dashboard(
        _controls(),
        w.Reliability(member, "target"),
        w.Tabs(pages),
        python=lambda s: w.problem_code(s(member)),
        name="reliability-index",
    )


def comparison() -> w.StaticTable:
    """The article's first example and its table of β, beside ours."""
    result = form(ri.margin_problem())
    printed = ("1.28", "2.33", "3.09", "3.72", "4.26", "4.75", "5.20")
    rows = [
        ("β", "2.63", format_fixed(result.beta, 4)),
        ("p_{f}", "0.0043", format_fixed(result.pf, 6)),
        ("α_{R}, in our sign", "0.876", format_fixed(result.alpha["R"], 4)),
        ("α_{E}, in our sign", "−0.482", format_fixed(result.alpha["E"], 4)),
        *(
            (f"β for p_{{f}} = 10{superscript(power)}", beta, format_fixed(beta_from_pf(10.0**power), 4))
            for power, beta in zip(POWERS, printed, strict=True)
        ),
    ]
    return beside_article(rows)
