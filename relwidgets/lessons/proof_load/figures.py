"""The figures of the proof-load lesson's theory."""

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import proof_load as pl

from .gost import CASE_AXIS, code_bars
from .plan import capacity_layers
from .state import FIRST_COV, MODEL_COV, format_factor


def _capacity() -> w.StaticFigure:
    plan = pl.plan(n=3, cov=FIRST_COV)
    capacity = plan.capacity()
    return w.StaticFigure(
        capacity_layers(plan, 1),
        f"A batch that only just meets class RC2, with V = {FIRST_COV:.2f}. A share {capacity.cdf(1):.4f} of "
        "its units is weaker than Q_{d}, far too few to be seen in a test. A share "
        f"{capacity.cdf(plan.factor):.2f} is weaker than Q_{{c}}, so three of its units all pass only "
        f"{100 * plan.pass_probability(capacity):.0f} % of the time.",
        x="load / Q_{d}",
        y=w.Axis("density", 0, hidden=True),
    )


def _tails() -> w.StaticFigure:
    normal = pl.plan(n=3, cov=FIRST_COV)
    factor = normal.test_load(1)
    free = pl.plan(n=3, reliability=pl.proven_reliability(3, factor))
    load, ends = np.linspace(0.6, 2.6, 81), [1, factor]
    layers: list[w.Layer] = [
        w.Rule(x=1, color="permanent", style="solid", width=2, label="Q_{d}"),
        w.Rule(x=factor, color="variable", style="solid", width=2, label="Q_{c}"),
    ]
    for plan, color, label in ((normal, "accent", "normal"), (free, "ink", "distribution-free")):
        layers.append(w.Line(load, plan.capacity().cdf(load), color=color, label=label))
        layers.append(w.Points(ends, plan.capacity().cdf(ends), color=color))
    return w.StaticFigure(
        layers,
        f"One test, two conclusions. Three passes at C = {factor:.2f} fix the right-hand point. If the "
        f"capacity is normal, a share of at most {1 - normal.reliability:.4f} then fails under the design "
        f"load. With no distribution known, it may be as much as {1 - free.reliability:.2f}.",
        x="load / Q_{d}",
        y=w.Axis("share of units that fail", 1e-4, 1, log=True),
    )


def _code() -> w.StaticFigure:
    table = pl.gost_comparison(model_cov=MODEL_COV)
    least, most = map(format_factor, (table.needed.min(), table.needed.max()))
    return w.StaticFigure(
        code_bars(table),
        f"GOST 8829 asks for C from {table.gost.min():g} to {table.gost.max():g}, by the grade of steel that "
        f"yields, or the concrete that crushes. With a model error of {MODEL_COV:g}, class RC2 needs {least} "
        f"to {most}.",
        x=w.Axis("load factor C for one unit", 0),
        y=CASE_AXIS,
    )


FIGURES = {"capacity": _capacity, "tails": _tails, "code": _code}


def figure(name: str) -> w.StaticFigure:
    """A figure of the lesson's theory.

    Parameters
    ----------
    name : {"capacity", "tails", "code"}
        The batch that only just complies, the step from the test load down to the design load, or the
        factors of GOST 8829 beside those needed.
    """
    return w.StaticFigure.named(FIGURES, name)
