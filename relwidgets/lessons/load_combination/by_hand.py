"""The load-combination lesson's two calculations by hand."""

import math

from relwidgets import widgets as w
from relwidgets.engineering.probability import pf_from_beta

from .drawing import problem_sketch
from .rules import fixed_psi
from .state import loads, target

_COVS, _INTERVALS = [0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6], [2, 5, 10]


def _mean(s: w.State, name: str, years: float) -> float:
    return s(loads)[name].maximum(years).mean


def _raised(s: w.State, name: str, pulses: int) -> str:
    one = s(loads)[name].of
    mean = one.mean + 0.78 * one.std * math.log(pulses)
    return f"{one.mean:g} + 0.78 × {one.std:.4g} × ln {pulses} = {mean:.2f}"


def _led_by_imposed(s: w.State) -> float:
    return _mean(s, "Q", s.years) + _mean(s, "S", s.interval)


def _both_maxima(s: w.State) -> float:
    return _mean(s, "Q", s.years) + _mean(s, "S", s.years)


def _reduced(s: w.State, alpha: float) -> float:
    """A Gumbel variable's design value, in units of 0.78·σ above its mean."""
    return -0.577 - math.log(-math.log(pf_from_beta(-alpha * s(target))))


def _design_value(s: w.State, pulses: int, alpha: float) -> float:
    return s.snow * (1 + 0.78 * s.snow_cov * (math.log(pulses) + _reduced(s, alpha)))


def _psi_working(s: w.State) -> list[str]:
    std, cases = s.snow * s.snow_cov, {"Leading": (s.years, 0.7), "Accompanying": (s.interval, 0.28)}
    values = [_design_value(s, *case) for case in cases.values()]
    steps = [
        f"{role}: {s.snow:g} + 0.78 × {std:.4g} × (ln {n} + {_reduced(s, alpha):.2f}) = {value:.1f} kN"
        for (role, (n, alpha)), value in zip(cases.items(), values, strict=True)
    ]
    return [*steps, f"ψ_{{0}} = {values[1]:.1f}/{values[0]:.1f} = {values[1] / values[0]:.3f}"]


MEAN_LOAD = w.Task(
    "The heaviest tenant",
    w.Number(
        lambda s: (
            f"A column's imposed load Q (mean {s.imposed:g} kN, σ = {s.imposed * s.imposed_cov:.4g} kN) is "
            f"renewed with each tenant, every {s.interval} years, and its snow S (mean {s.snow:g} kN, σ = "
            f"{s.snow * s.snow_cov:.4g} kN) every year. The largest of n such Gumbel values has the mean "
            f"μ + 0.78·σ·ln n. Find the mean of Q + S for the heaviest tenant of {s.years} years, in that "
            "tenant's worst winter."
        ),
        _led_by_imposed,
        unit="kN",
        tolerance=0.01,
        format=lambda value: w.format_fixed(value, 1),
        slips={
            _both_maxima: "That is the worst winter of all. The tenant sees only a few winters.",
            lambda s: _mean(s, "Q", s.years) + s.snow: "That is an average winter. Take the tenant's worst.",
            lambda s: _mean(s, "Q", s.years * s.interval) + _mean(s, "S", s.interval): (
                "For Q, n counts the tenants and not the years."
            ),
        },
        working=lambda s: [
            f"Q, {s.years // s.interval} tenants: {_raised(s, 'Q', s.years // s.interval)} kN",
            f"S, {s.interval} winters: {_raised(s, 'S', s.interval)} kN",
            f"Together: {s(_led_by_imposed):.1f} kN",
        ],
    ),
    hint="How many tenants are there in all, and how many winters does one of them see?",
    why=lambda s: (
        f"On average, both maxima would add up to {s(_both_maxima):.1f} kN. Yours is one case of Turkstra's "
        "rule: Q leads, and S accompanies it. In the other case, S leads."
    ),
    setup={"interval": 10},
    controls=[],
    vary={"imposed": range(24, 42, 2), "snow": range(16, 32, 2), "snow_cov": _COVS, "interval": _INTERVALS},
    sketch=problem_sketch,
)

PSI = w.Task(
    "The factor ψ₀",
    w.Number(
        lambda s: (
            f"A winter's snow is Gumbel, with μ = {s.snow:g} kN and σ = {s.snow * s.snow_cov:.4g} kN. Its "
            f"design value over n winters is μ + 0.78·σ·(ln n + k). When the snow is the leading load, all "
            f"{s.years} winters count, and k = {_reduced(s, 0.7):.2f}. When it accompanies the heaviest "
            f"tenant, who stays {s.interval} years, only those winters count, and k = "
            f"{_reduced(s, 0.28):.2f}. Find ψ_{{0}}, the second design value divided by the first."
        ),
        lambda s: s(fixed_psi)["S"],
        tolerance=0.015,
        format=lambda value: w.format_fixed(value, 3),
        slips={
            lambda s: 1 / s(fixed_psi)["S"]: "Divide the other way: ψ_{0} reduces a load.",
            lambda s: _design_value(s, s.years, 0.28) / _design_value(s, s.years, 0.7): (
                "The accompanying snow has only the winters of one tenant."
            ),
        },
        working=_psi_working,
    ),
    hint="Work out both design values, each with its own n and k.",
    why=(
        "A code turns Turkstra's rule into this one factor. It takes k from fixed α, as in the table's last "
        "column. This member's own design points give other ratios, because its α are not the code's."
    ),
    setup={"tab": "Combination rules"},
    controls=[],
    conceal=["table"],
    vary={"snow": range(12, 41), "snow_cov": _COVS, "interval": _INTERVALS},
    sketch=problem_sketch,
)
