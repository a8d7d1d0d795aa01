"""The tasks that are worked by hand, which also make up the problem sheets."""

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering.probability import pf_over

from . import drawing
from . import state as case
from .few_tests import ESTIMATE
from .record import LARGEST, LOWER_ROW, OTHERS, TRUTH


def _moments(s: w.State) -> rw.Gumbel:
    """With the mean and the std as the question rounds them."""
    fitted = s(case.fit).distribution
    return rw.Gumbel(round(fitted.mean, 1), std=round(fitted.std, 1))


def _return_value(s: w.State) -> float:
    return s(_moments).isf(1 / s.period)


def _moments_working(s: w.State) -> list[str]:
    snow, y = s(_moments), case.PAPER.isf(1 / s.period)
    return [
        f"b = 0.780 × {snow.std:.1f} = {snow.scale:.2f} kg/m²",
        f"u = {snow.mean:.1f} − 0.577 × {snow.scale:.2f} = {snow.loc:.2f} kg/m²",
        f"F = 1 − 1/{s.period}, so y = −ln(−ln F) = {y:.3f}",
        f"x = {snow.loc:.2f} + {snow.scale:.2f} × {y:.3f} = {s(_return_value):.1f} kg/m²",
    ]


BY_MOMENTS = w.Task(
    "Fit by moments",
    w.Number(
        lambda s: (
            f"The largest snow loads of {s.winters} winters have the mean m = {s(_moments).mean:.1f} and the "
            f"standard deviation s = {s(_moments).std:.1f} kg/m². Fit the Gumbel distribution "
            "F(x) = exp(−exp(−(x − u)/b)), with b = 0.780·s and u = m − 0.577·b. "
            f"Which load has the return period T = {s.period} years, so that F = 1 − 1/T?"
        ),
        _return_value,
        unit="kg/m²",
        tolerance=0.01,
        format=lambda load: f"{load:.0f}",
        slips={
            lambda s: rw.Normal(s(_moments).mean, std=s(_moments).std).isf(1 / s.period): (
                "That is the normal distribution's value. Gumbel's upper tail is longer."
            ),
            lambda s: s(_return_value) + s(_moments).mean - s(_moments).loc: (
                "You started from the mean. The location u lies below it."
            ),
        },
        working=_moments_working,
    ),
    hint="Find b, u and F. Then take logarithms twice to solve for the load: x = u − b·ln(−ln F).",
    why=lambda s: (
        "On Gumbel paper, u is the line's height at y = 0 and b is its slope. Maximum likelihood gives "
        f"{case.level(s.given({'method': 'mle'})):.0f} kg/m² from the same winters. Neither is exact: both "
        "are estimates."
    ),
    setup={"method": "moments", "period": 200},
    controls=["method"],
    hide=[OTHERS, TRUTH, LOWER_ROW],
    conceal=["fit", "return value"],
    vary={"record": range(1, 101), "winters": [20, 25, 30, 40, 50], "period": [50, 100, 200, 500]},
    sketch=drawing.winters,
)


def _exceeded(s: w.State) -> float:
    return 100 * pf_over(1 / s.period, s.life)


ONCE_IN_FIFTY = w.Task(
    "Once in a lifetime?",
    w.Number(
        lambda s: (
            f"A roof is designed for the snow load with a return period of {s.period} years, and stands for "
            f"{s.life} years. The winters are independent. What is the chance that this load is exceeded at "
            "least once?"
        ),
        _exceeded,
        unit="%",
        tolerance=0,
        within=0.6,
        format=lambda share: f"{share:.1f}",
        slips={
            lambda s: (
                100 * s.life / s.period
            ): "Chances of different winters do not add: it may happen twice.",
            lambda s: 100 - s(_exceeded): "That is the chance that it is never exceeded.",
            lambda s: 100 / s.period: "That is the chance in a single winter.",
        },
        working=lambda s: [
            f"Not exceeded in one winter: 1 − 1/{s.period}",
            f"In all {s.life} winters: its {s.life}th power, {1 - s(_exceeded) / 100:.3f}",
            f"Exceeded at least once: 1 − {1 - s(_exceeded) / 100:.3f} = {s(_exceeded):.1f} %",
        ],
    ),
    hint="Find the chance that one winter stays below it, and then that all of them do.",
    why=lambda s: (
        f"That is the area under the curve “{LARGEST}”, right of the {s.period}-year load. A roof should "
        "expect to meet that load, so it needs a margin beyond it."
    ),
    controls=["period", "life"],
    hide=[OTHERS, TRUTH, LOWER_ROW, "paper"],
    conceal=[LARGEST],
    vary={"period": range(20, 255, 5), "life": range(20, 105, 5)},
    sensible=lambda s: s.life / s.period > 0.2 and abs(s(_exceeded) - 50) > 1 and s(_exceeded) < 95,
    sketch=drawing.winters,
)


def _less(s: w.State, factor: float) -> float:
    found = s(case.characteristic)
    return found.mean * (1 - factor * found.cov)


def _tests_working(s: w.State) -> list[str]:
    found = s(case.characteristic)
    std = found.mean * found.cov
    return [
        f"m = {s(case.tests).sum():.0f}/{s.tests} = {found.mean:.1f} kg/m²",
        f"s = √(Σ(x − m)²/{s.tests - 1}) = {std:.1f} kg/m²",
        f"R_{{k}} = {found.mean:.1f} − {found.factor:.3f} × {std:.1f} = {found.value:.0f} kg/m²",
    ]


FEW_TESTS = w.Task(
    "A few tests",
    w.Number(
        lambda s: (
            f"In tests, {s.tests} roof panels broke at {', '.join(f'{x:.0f}' for x in s(case.tests))} "
            "kg/m². Their resistance is taken as normal, and nothing else is known of its scatter. Find the "
            "characteristic (5 %) value R_{k} = m − k_{n}·s, from their mean m and standard deviation s "
            f"(with the divisor n − 1), for k_{{n}} = {s(case.characteristic).factor:.3f}."
        ),
        lambda s: s(case.characteristic).value,
        unit="kg/m²",
        tolerance=0.006,
        format=lambda load: f"{load:.0f}",
        slips={
            lambda s: _less(s, 1.645): "1.645 holds only if the true mean and scatter are known. Use k_{n}.",
            lambda s: _less(s, s(case.characteristic).factor * (1 - 1 / s.tests) ** 0.5): (
                "Divide the sum of squares by n − 1, not by n."
            ),
        },
        working=_tests_working,
    ),
    hint="First the mean, then s = √(Σ(x − m)²/(n − 1)).",
    why=lambda s: (
        f"With 1.645 for k_{{n}} you would have claimed {_less(s, 1.645):.0f} kg/m². The difference pays "
        "for not knowing the true mean and scatter. More tests win it back, and so does knowing the "
        "coefficient of variation V beforehand. Try both, above the plots."
    ),
    setup={"tab": "Few tests", "resistance_cov": 0.15},
    controls=["tests", "known"],
    conceal=[ESTIMATE],
    vary={"record": range(1, 201), "tests": [4, 5, 6], "resistance": [350, 400, 450, 500]},
    sensible=lambda s: 0.1 <= s(case.characteristic).cov <= 0.22,
    sketch=drawing.panel,
)
