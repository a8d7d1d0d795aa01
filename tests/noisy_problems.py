"""Limit states with rounding, noise and ripples, for the tests and for benchmarks/calls.py.

Each model is a response against its limit. FORM's treatment of noise was developed on DEVELOPMENT.
SET_ASIDE was fixed before that, and run only afterwards.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from relwidgets import Gumbel, Lognormal, Normal, Problem, Uniform, Weibull

SMOOTH_PART = "a + 2*b + 2*c + d - 5*e - 5*f"
RIPPLED = Problem(
    f"{SMOOTH_PART} + 0.1*(sin(100*a) + sin(100*b) + sin(100*c) + sin(100*d))",
    dict.fromkeys("abcd", Lognormal(120, std=8)) | {"e": Lognormal(50, std=10), "f": Lognormal(40, std=8)},
)
QUADRATIC = Problem("a^2 - a*b + 10", {"a": Normal(1, std=1), "b": Lognormal(1, cov=1)}, {("a", "b"): 0.5})


class Counted:
    """A problem as a Python function that counts the points it is given. It may refuse arrays."""

    def __init__(self, problem, *, arrays=False):
        self.calls = 0

        def g(**x):
            self.calls += max(map(np.size, x.values())) if arrays else 1
            return problem.evaluate(x if arrays else {name: float(value) for name, value in x.items()})

        kind = problem.correlation_kind
        self.problem = Problem(g, problem.variables, problem.correlation, correlation_kind=kind)


class Model(NamedTuple):
    response: Callable[..., float]
    limit: float | str  # a number, or the name of a variable
    variables: dict
    correlation: dict | None = None

    def problem(self, spoil=lambda response, limit: limit - response):
        def g(**x):
            x = {name: float(value) for name, value in x.items()}
            limit = x.pop(self.limit) if isinstance(self.limit, str) else self.limit
            return spoil(self.response(**x), limit)

        return Problem(g, self.variables, self.correlation)


def digits(count):
    return lambda response, limit: limit - float(f"{response:.{count}g}")


def digits_of_g(count):
    return lambda response, limit: float(f"{limit - response:.{count}g}")


def scatter(share, seed=0):
    rng = np.random.default_rng(seed)
    return lambda response, limit: limit - response * (1 + share * rng.standard_normal())


def spoilers():
    return {
        **{f"response to {count} digits": digits(count) for count in (8, 7, 6, 5, 4, 3)},
        **{f"g to {count} digits": digits_of_g(count) for count in (8, 5, 3)},
        "4 decimals": lambda response, limit: limit - round(response, 4),
        "float32": lambda response, limit: limit - float(np.float32(response)),
        **{f"random, {share:g}": scatter(share) for share in (1e-6, 1e-4, 1e-3)},
        "ripple": lambda response, limit: (
            limit - response * (1 + 1e-3 * math.sin(3e3 * math.log(response**2)))
        ),
    }


def _sway(H, E, Ic, Ib):
    ratio = Ib / 6 / (Ic / 4)
    return H * 4**3 / (24 * E * Ic) * (4 + 6 * ratio) / (1 + 6 * ratio)


def _truss(E1, E2, A1, A2, P1, P2, P3, P4, P5, P6):
    chords = (36 * (P1 + P6) + 100 * (P2 + P5) + 140 * (P3 + P4)) / (E1 * A1)
    return chords + 2**0.5 * (2 * (P1 + P6) + 6 * (P2 + P5) + 10 * (P3 + P4)) / (E2 * A2)


_FRAME = {"H": Gumbel(4e4, cov=0.25), "E": Lognormal(2.1e11, cov=0.05)}
_FRAME |= {"Ic": Lognormal(8e-5, cov=0.08), "Ib": Lognormal(1.2e-4, cov=0.08)}
_TRUSS = {n: Lognormal(m, cov=0.1) for n, m in {"E1": 2.1e11, "E2": 2.1e11, "A1": 2e-3, "A2": 1e-3}.items()}
_TRUSS |= {f"P{i}": Gumbel(5e4, std=7.5e3) for i in range(1, 7)}
_U = Normal(0, std=1)

DEVELOPMENT = {
    "frame": Model(_sway, 0.022, _FRAME),
    "truss": Model(_truss, 0.12, _TRUSS),
    "stress": Model(
        lambda M, W: M / W,
        "fy",
        {"fy": Lognormal(300, cov=0.07), "M": Gumbel(1.2e8, cov=0.2), "W": Normal(8e5, cov=0.04)},
    ),
    "parabola": Model(lambda a, b: 5 + (a + b) / 2**0.5 - 0.1 * (a - b) ** 2, 7.5, {"a": _U, "b": _U}),
}

SET_ASIDE = {
    "cantilever": Model(
        lambda X, Y, E, w, t: 4e6 / (E * w * t) * math.hypot(Y / t**2, X / w**2),
        2.6,
        {"X": Normal(500, std=100), "Y": Normal(1000, std=100), "E": Normal(2.9e7, cov=0.05)}
        | {"w": Normal(2.6, cov=0.02), "t": Normal(3.7, cov=0.02)},
    ),
    "oscillator": Model(
        lambda m, c, t, F: abs(2 * F / c * math.sin(math.sqrt(c / m) * t / 2)),
        "r",
        {"m": Normal(1, std=0.05), "c": Normal(1.1, std=0.1), "t": Normal(1, std=0.2)}
        | {"F": Normal(0.7, std=0.15), "r": Normal(1.5, std=0.15)},
    ),
    "settlement": Model(
        lambda Cc, e, p, q: 4 * Cc / (1 + e) * math.log10(1 + q / p),
        0.11,
        {"Cc": Lognormal(0.4, cov=0.25), "e": Lognormal(1.2, cov=0.15)}
        | {"p": Normal(180, cov=0.05), "q": Gumbel(25, cov=0.2)},
        {("Cc", "e"): 0.6},
    ),
    "wave force": Model(
        lambda H, T, C: C * H**2 / T,
        9.0,
        {
            "H": Weibull(2.5, cov=0.5),
            "T": Lognormal("4 + 2*sqrt(H)", cov=0.1),
            "C": Uniform.between(0.8, 1.4),
        },
    ),
    "column": Model(
        lambda P, E, e: e / (1 - P / (0.01 * E)),
        0.09,
        {"P": Gumbel(700, cov=0.15), "E": Lognormal(2e5, cov=0.06), "e": Normal(0.03, std=0.008)},
    ),
}
