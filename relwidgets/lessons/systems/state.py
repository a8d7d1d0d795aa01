"""What all tabs on systems share."""

import math
from typing import Any

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering import systems
from relwidgets.engineering.probability import pf_from_beta

# Each one's name and colour.
SYSTEMS = {
    "series": ("chain", "resistance"),
    "parallel": ("ideal parallel system", "accent"),
    "ductile": ("ductile bundle", "permanent"),
    "brittle": ("brittle bundle", "failure"),
}


def wire(s: w.State) -> rw.Normal:
    return rw.Normal(s.mean, cov=s.cov)


def load(s: w.State) -> float:
    """The force in each element that gives it its β."""
    if s.beta * s.cov >= 1:
        raise rw.InputError("No load is light enough to give so scattered a strength this β. Lower β or V.")
    return float(s(wire).from_u(-s.beta))


def beta_of(s: w.State, system: str, n: Any) -> Any:
    if system in ("brittle", "ductile"):
        return systems.bundle_beta(s(wire), n, s(load), rho=s.rho, ductile=system == "ductile")
    return (systems.series_beta if system == "series" else systems.parallel_beta)(s.beta, n, s.rho)


def system_beta(s: w.State) -> float:
    return float(beta_of(s, s.system, s.n))


def system_pf(s: w.State) -> float:
    beta = s(system_beta)
    return pf_from_beta(beta) if math.isfinite(beta) else float(beta < 0)


def element_pf(s: w.State) -> float:
    return float(pf_from_beta(s.beta))


def typical_strengths(s: w.State) -> np.ndarray:
    """Evenly spaced fractiles of the scatter within one system, in whole kN and in a mixed order."""
    within = rw.Normal(s.mean, std=s(wire).std * math.sqrt(1 - s.rho))
    ranks = np.argsort(np.argsort((np.arange(s.n) * 0.618 + 0.45) % 1))
    return np.maximum(np.round(within.ppf((ranks + 0.5) / s.n)), 1)
