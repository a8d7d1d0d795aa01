"""What all tabs of the lesson on transformations share."""

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering.transformations import u_of_x

PAIR = ("H", "T")
FAMILIES = ("Normal", "Weibull", "Gumbel", "Lognormal")  # of H
HEIGHT = rw.Weibull(2.66, std=1.39)
PERIOD = rw.Lognormal(7.14, std=1.14)  # over all heights, with the moments that the conditional one gives
POINT_LIMITS = (0.05, 40)
PUSH = 10  # kN/m, for each metre of height and second of period


def breakwater(height: rw.Distribution, resistance: float, rho: float | None = None) -> rw.Problem:
    """Nataf's model if there is a ρ, and otherwise T given H. A normal or Gumbel H can be negative."""
    period = rw.Lognormal("4 + 2*sqrt(max(H, 0))", cov=0.1) if rho is None else PERIOD
    variables, correlation = {"H": height, "T": period, "R": resistance}, {PAIR: rho} if rho else None
    return rw.Problem(f"R - {PUSH}*H*T", variables, correlation, units={"H": "m", "T": "s", "R": "kN/m"})


def heights(s: w.State) -> rw.Distribution:
    return s(w.distribution_of, "H")


def problem_with(s: w.State, height: rw.Distribution) -> rw.Problem:
    return breakwater(height, s.R, s.rho if s.dependence == "nataf" else None)


def problem(s: w.State) -> rw.Problem:
    return problem_with(s, s(heights))


def beta(s: w.State) -> float:
    return s(w.form_of, problem).beta


def push(s: w.State) -> float:
    return PUSH * s.height * s.period


def point_u(s: w.State) -> np.ndarray:
    return u_of_x(s(problem), {"H": s.height, "T": s.period})


def placed(**values: float) -> dict[str, float]:
    """The point's controls, within their limits and short enough for their boxes."""
    return {key: round(float(np.clip(value, *POINT_LIMITS)), 2) for key, value in values.items()}
