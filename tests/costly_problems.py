"""Six published problems with the number of calls that each may take, for tests and benchmarks/costly.py.

Their pf are from quadrature or long runs in plain NumPy, within 0.5 %.
"""

import math

from benchmark_problems import Case, in_u

from relwidgets import Gumbel, Lognormal, Normal, Problem


def _oscillator(name, force, pf):
    numbers = {"m": (1, 0.05), "c1": (1, 0.1), "c2": (0.1, 0.01), "r": (0.5, 0.05), "t": (1, 0.2), "F": force}
    variables = {key: Normal(mean, std=std) for key, (mean, std) in numbers.items()}
    return Case(name, Problem("3*r - abs(2*F/(c1 + c2)*sin(sqrt((c1 + c2)/m)*t/2))", variables), pf)


def _truss():
    means = {"E1": 2.1e11, "E2": 2.1e11, "A1": 2e-3, "A2": 1e-3}
    variables = {name: Lognormal(mean, cov=0.1) for name, mean in means.items()}
    variables |= {f"P{i}": Gumbel(5e4, std=7.5e3) for i in range(1, 7)}
    formula = (
        "0.12 - (36*(P1 + P6) + 100*(P2 + P5) + 140*(P3 + P4))/(E1*A1)"
        " - sqrt(2)*(2*(P1 + P6) + 6*(P2 + P5) + 10*(P3 + P4))/(E2*A2)"
    )
    return Case("23-bar truss", Problem(formula, variables), 1.52e-3)


def _damped(mp, ms, kp, ks, zp, zs, S0, Fs):
    wp, ws = (kp / mp) ** 0.5, (ks / ms) ** 0.5
    wa, za = (wp + ws) / 2, (zp + zs) / 2
    tuning = za * zs / (zp * zs * (4 * za**2 + ((wp - ws) / wa) ** 2) + ms / mp * za**2)
    square = math.pi * S0 / (4 * zs * ws**3) * tuning * (zp * wp**3 + zs * ws**3) * wp / (4 * za * wa**4)
    return Fs - 3 * ks * square**0.5


_DAMPED = {"mp": (1.5, 0.1), "ms": (0.01, 0.1), "kp": (1, 0.2), "ks": (0.01, 0.2)}
_DAMPED |= {"zp": (0.05, 0.4), "zs": (0.02, 0.5), "S0": (100, 0.1), "Fs": (27.5, 0.1)}
_BRANCHES = "min(3 + 0.1*(x1 - x2)^2 - abs(x1 + x2)/sqrt(2), 6/sqrt(2) - abs(x1 - x2))"

SIX = [
    (in_u("Gayton's hat", "0.5*(x1 - 2)^2 - 1.5*(x2 - 5)^3 - 3", 2, 2.8745e-5), 25),
    (_oscillator("Oscillator", (1, 0.2), 2.860e-2), 45),
    (_oscillator("Oscillator, rare", (0.45, 0.075), 1.52e-8), 65),
    (_truss(), 80),
    (in_u("Four branches", _BRANCHES, 2, 4.4573e-3), 100),
    (
        Case(
            "Damped oscillator",
            Problem(_damped, {k: Lognormal(m, cov=c) for k, (m, c) in _DAMPED.items()}),
            3.78e-7,
        ),
        600,
    ),
]
