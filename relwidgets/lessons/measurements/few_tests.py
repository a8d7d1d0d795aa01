"""The tab on the characteristic value of a resistance that is known only from a few tests."""

from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import measurements as ms

from . import state as case

ESTIMATE = "characteristic value"


def _draw_tests(s: w.State) -> list[w.Layer]:
    R, tests = s(case.resistance), s(case.tests)
    x = np.linspace(R.ppf(1e-6), R.isf(1e-4), 101)
    return [
        w.Room(x=R.mean - 5 * R.std),
        *w.filled_curve(x, R.pdf(x), color="resistance", label="true R", opacity=0.12),
        w.Points(tests, 0.06 * R.pdf(R.median) + 0 * tests, size=50, opacity=0.75, label="tests"),
        w.Rule(x=R.ppf(0.05), color="resistance", label="true 5 % value"),
        w.Rule(x=s(case.characteristic).value, color="accent", style="solid", width=3, label=ESTIMATE),
    ]


def _draw_factors(s: w.State) -> list[w.Layer]:
    n = np.arange(3, 31)
    return [
        w.Line(n, ms.fractile_factor(n), color="accent", label="V from the tests"),
        w.Line(n, ms.fractile_factor(n, cov_known=True), color="accent", style="dashed", label="V known"),
        w.Rule(y=ms.fractile_factor(10**9), style="dotted", label="endless tests"),
        w.Points(s.tests, s(case.characteristic).factor),
    ]


def _outcome(s: w.State) -> w.Message:
    found = s(case.characteristic)
    how = (
        f"The {found.n} tests have a mean of {found.mean:.1f} kg/m². V = {found.cov:.3f} and k_{{n}} = "
        f"{found.factor:.2f}. The β above uses the true R, not these tests."
    )
    text = f"Characteristic value R_{{k}} = {w.format_fixed(found.value, 0)} kg/m²."
    return w.Message(text, [" ".join([how, *found.notes])], "warn" if w.doubts_among(found.notes) else "")


def few_tests_tab() -> list[Any]:
    x, y = "breaking load, kg/m²", w.Axis("density", 0)
    return [
        w.Row(
            w.Slider("tests", "Panels tested n", 5, 3, 30, step=1, limits=(3, 1000), whole=True),
            w.Choice("strength_family", "R taken as", ["Normal", "Lognormal"]),
            w.Toggle("known", "CoV V is known"),
        ),
        w.Row(
            w.Plot(_draw_tests, title="Roof panels, tested until they break", x=x, y=y, height=260),
            w.Plot(_draw_factors, title="The price of few tests", x="tests n", y="factor kₙ", height=260),
        ),
        w.Note(_outcome, visible=lambda s: w.is_shown(s, ESTIMATE)),
    ]
