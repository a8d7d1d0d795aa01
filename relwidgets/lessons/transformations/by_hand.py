"""The tasks on transformations that are worked by hand, and go onto the problem sheets."""

import math

import numpy as np

from relwidgets import widgets as w

from .drawing import breakwater_sketch
from .one_variable import stand_in
from .state import heights, point_u

_ZETA = math.sqrt(math.log(1 + 0.1**2))


def _u(s: w.State) -> float:
    return s(heights).to_u(s.height)


def _density(s: w.State) -> float:
    return s(heights).pdf(s.height)


def _mean_period(s: w.State) -> float:
    return 4 + 2 * math.sqrt(s.height)


def equivalent_normal_task() -> w.Task:
    question = w.Number(
        lambda s: (
            f"At the wave height x = {s.height:g} m, a Gumbel distribution has u = {s(_u):.3f} and the "
            f"density f = {s(_density):#.4g} per m. The equivalent normal has the same u and f there. Its "
            "standard deviation is σ′ = φ(u)/f, with φ(u) = exp(−u²/2)/√(2π). Find its mean, μ′ = x − u·σ′."
        ),
        lambda s: s(stand_in).mean,
        unit="m",
        within=0.04,
        format=w.format_fixed,
        slips={
            lambda s: s(stand_in).std: "That is σ′. One more step gives the mean.",
            lambda s: s.height + s(_u) * s(stand_in).std: "x lies above the mean, so subtract u·σ′ from it.",
            lambda s: s.height - s(_u) / s(stand_in).std: "σ′ is φ(u) over f, and μ′ = x − u·σ′.",
        },
        working=lambda s: [
            f"φ({s(_u):.3f}) = {s(stand_in).std * s(_density):#.4g}",
            f"σ′ = φ(u)/f = {s(stand_in).std:.3f} m",
            f"μ′ = {s.height:g} − {s(_u):.3f} × {s(stand_in).std:.3f} = {w.format_fixed(s(stand_in).mean)} m",
        ],
    )
    return w.Task(
        "The equivalent normal",
        question,
        hint="First φ(u), then σ′, and then μ′ = x − u·σ′.",
        why=lambda s: (
            f"The true mean is {s['H.mean']:g} m. The dashed normal is wider and lies further left, so as to "
            "match the long tail at your point. It is right only there."
        ),
        setup={"H.law": "Gumbel", "H.mean": 3.5, "H.std": 1.2, "height": 5.5},
        controls=["height"],
        conceal=["equivalent normal"],
        vary={
            "H.mean": (np.arange(24, 42, 2) / 10).tolist(),
            "H.std": (np.arange(8, 15) / 10).tolist(),
            "height": np.arange(5, 8.1, 0.25).tolist(),
        },
        sensible=lambda s: 1.2 < s(_u) < 3.3 and abs(s(stand_in).mean - s(stand_in).std) > 0.15,
        sketch=breakwater_sketch,
    )


def rosenblatt_task() -> w.Task:
    question = w.Number(
        lambda s: (
            f"A storm has the wave height H = {s.height:g} m and the period T = {s.period:g} s. Given H, the "
            f"period is lognormal with the mean μ = 4 + 2√H. That is, ln T is normal with the standard "
            f"deviation ζ = {_ZETA:.5f} and the mean λ = ln μ − ζ²/2. Find Rosenblatt’s u of T, which is "
            "(ln T − λ)/ζ. Keep four decimals in the logarithms."
        ),
        lambda s: s(point_u)[1],
        tolerance=0,
        within=0.02,
        format=w.format_fixed,
        slips={
            lambda s: (
                (s.period / s(_mean_period) - 1) / _ZETA
            ): "T is not normal, but ln T is. Work with that.",
            lambda s: (
                math.log(s.period / s(_mean_period)) / _ZETA
            ): "The mean of ln T is not ln μ: take off ζ²/2.",
        },
        working=lambda s: [
            f"μ = 4 + 2√{s.height:g} = {s(_mean_period):.3f} s",
            f"λ = ln μ − ζ²/2 = {math.log(s(_mean_period)) - _ZETA**2 / 2:.4f}",
            f"u = (ln {s.period:g} − λ)/ζ = {w.format_fixed(s(point_u)[1])}",
        ],
    )
    return w.Task(
        "One after the other",
        question,
        hint="Find μ, then λ, and then u. Use the natural logarithm, ln.",
        why=lambda s: (
            "This u says how unusual the period is for a wave of that height. With H = 8 m, the same period "
            f"would be ordinary: u = {w.format_fixed(s.given({'height': 8})(point_u)[1])}. Move H and see."
        ),
        setup={"tab": "Two spaces", "height": 4, "period": 10},
        controls=["height", "period"],
        conceal=["u of the point"],
        vary={"height": np.arange(2, 8.1, 0.25).tolist(), "period": (np.arange(55, 131) / 10).tolist()},
        sensible=lambda s: 1.5 < abs(s(point_u)[1]) < 3.3,
        sketch=breakwater_sketch,
    )
