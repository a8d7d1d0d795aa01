"""The partial-factor lesson's two calculations by hand."""

import math
from collections.abc import Sequence

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import partial_factors as pf
from relwidgets.engineering.probability import pf_from_beta

from .alphas import BAND, CODE, FITS
from .drawing import problem_sketch
from .state import chosen_laws

_ALPHAS = pf.CONSERVATIVE
_STEEL = {"fy": "the yield strength", "a": "the section", "θR": "the resistance model"}
_SNOW = {"Q": "the snow", "θq": "the snow model", "θE": "the load effect model"}
_TARGETS = [pf.class_target(name) for name in ("RC1", "RC2", "RC3")]


def _steps(first: float, last: float) -> list[float]:
    return np.arange(first, last + 0.005, 0.01).round(2).tolist()


def _listed(s: w.State, group: dict[str, str]) -> str:
    return ", ".join(f"{words} ({s[f'{n}.mean']:g}, {s[f'{n}.cov']:g})" for n, words in group.items())


def _joined(s: w.State, group: dict[str, str]) -> tuple[float, float, list[str]]:
    """The product's mean and CoV, and the working for them."""
    means, covs = ([s[f"{name}.{field}"] for name in group] for field in ("mean", "cov"))
    mean, cov = math.prod(means), math.hypot(*covs)
    squares = " + ".join(f"{each:g}²" for each in covs)
    return (
        mean,
        cov,
        [f"μ = {' × '.join(f'{m:g}' for m in means)} = {mean:.4f}", f"V = √({squares}) = {cov:.4f}"],
    )


def _factors(s: w.State) -> pf.Factors:
    return pf.design_values(s(chosen_laws), _ALPHAS, s.target).factors


def _with_cov(s: w.State, names: Sequence[str], cov: float) -> pf.Factors:
    """What comes out if the product is given this CoV."""
    return s.given({f"{name}.cov": cov * (name == names[0]) for name in names})(_factors)


def _covs_added(s: w.State, group: dict[str, str]) -> pf.Factors:
    return _with_cov(s, list(group), sum(s[f"{name}.cov"] for name in group))


def _first_alone(s: w.State, group: dict[str, str]) -> pf.Factors:
    return _with_cov(s, list(group), s[f"{next(iter(group))}.cov"])


def _steel_working(s: w.State) -> list[str]:
    (mean, cov, steps), factor = _joined(s, _STEEL), s(_factors).M
    design = f"R_{{d}} = {mean:.4f} × exp(−{_ALPHAS.R:g} × {s.target:g} × {cov:.4f}) = {1 / factor:.3f}"
    return [*steps, design, f"γ_{{M}} = 1/{1 / factor:.3f} = {factor:.3f}"]


def _tail(s: w.State) -> float:
    return -math.log(pf_from_beta(_ALPHAS.Q * s.target))


def _snow_working(s: w.State) -> list[str]:
    (mean, cov, steps), k = _joined(s, _SNOW), -0.449 - 0.778 * math.log(s(_tail))
    return [
        *steps,
        f"k = −0.449 − 0.778 × ln({w.format_number(s(_tail), 3)}) = {k:.3f}",
        f"γ_{{Q}} = {mean:.4f} × (1 + {k:.3f} × {cov:.4f}) = {s(_factors).Q:.2f}",
    ]


_ASIDE = ["β plot", FITS, BAND, CODE]
_ADDED = "CoVs do not add. Add their squares, and take the root."
_ALONE = "V needs all three CoVs, as the root of the sum of their squares."

STEEL_FACTOR = w.Task(
    "A mill's own steel",
    w.Number(
        lambda s: (
            "A resistance, divided by its characteristic value, is the product of three independent "
            f"variables, given as (mean, CoV): {_listed(s, _STEEL)}. With the product's mean μ and CoV "
            "V = √(ΣV_{i}²), its design value is R_{d} = μ·exp(−α_{R}·β·V). Find γ_{M} = 1/R_{d} for a "
            f"fixed α_{{R}} = {_ALPHAS.R:g} and the target β = {s.target:g}."
        ),
        lambda s: s(_factors).M,
        tolerance=0.007,
        format=lambda value: w.format_fixed(value, 3),
        slips={
            lambda s: 1 / s(_factors).M: "That is R_{d}. A resistance is divided by its factor.",
            lambda s: _covs_added(s, _STEEL).M: _ADDED,
            lambda s: _first_alone(s, _STEEL).M: _ALONE,
        },
        working=_steel_working,
    ),
    hint="Multiply the means to get μ. V is the root of the sum of the squared CoVs.",
    why=lambda s: (
        f"By this formula, ordinary steel needs "
        f"{pf.design_values(pf.member_laws(), _ALPHAS, s.target).factors.M:.3f}. "
        "A mill that can show stronger steel with less scatter earns a lower factor at the same β. "
        "That is what makes the factors adjustable."
    ),
    setup={"fy.mean": 1.2, "fy.cov": 0.05},
    controls=[],
    hide=_ASIDE,
    vary={
        "fy.mean": _steps(1.1, 1.2),
        "fy.cov": _steps(0.05, 0.08),
        "θR.mean": [1.0, 1.05, 1.1, 1.15],
        "θR.cov": _steps(0.05, 0.1),
        "target": _TARGETS,
    },
    sensible=lambda s: abs(s(_factors).M - 1) > 0.015,  # so that R_d cannot pass for it
    sketch=problem_sketch,
)

SNOW_FACTOR = w.Task(
    "A site's own snow",
    w.Number(
        lambda s: (
            "The effect of snow, divided by its characteristic value, is the product of three independent "
            f"variables, given as (mean, CoV): {_listed(s, _SNOW)}. Take the product as Gumbel, with mean "
            "μ and CoV V = √(ΣV_{i}²). Find γ_{Q} = μ·(1 + k·V), where k = −0.449 − 0.778·ln p. For "
            f"β = {s.target:g}, p = −ln Φ({-_ALPHAS.Q:g}·β) = {w.format_number(s(_tail), 3)}."
        ),
        lambda s: s(_factors).Q,
        tolerance=0.01,
        format=w.format_fixed,
        slips={lambda s: _covs_added(s, _SNOW).Q: _ADDED, lambda s: _first_alone(s, _SNOW).Q: _ALONE},
        working=_snow_working,
    ),
    hint="Multiply the means, and combine the CoVs by their squares. ln p is negative, so k is positive.",
    why=lambda s: (
        f"It is far above the usual {s.gamma_q:g}: the design value lies deep in the snow's long tail. "
        f"You needed no FORM for it, because you took α_{{Q}} as {w.format_fixed(_ALPHAS.Q, 1)}: the "
        "lowest dotted line, of the “conservative” set."
    ),
    setup={"Q.mean": 0.95, "Q.cov": 0.23},
    controls=[],
    hide=_ASIDE,
    vary={
        "Q.mean": _steps(0.9, 1.1),
        "Q.cov": _steps(0.19, 0.23),
        "θq.cov": _steps(0.15, 0.2),
        "target": _TARGETS,
    },
    sketch=problem_sketch,
)
