"""The second-order reliability method: the limit state as a paraboloid through the design point."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import erfcx, log_ndtr, ndtr, ndtri, ndtri_exp

from relwidgets._common.arrays import Array
from relwidgets._common.formats import format_fixed, format_number, format_probability
from relwidgets._common.frames import pd
from relwidgets._common.results import Result
from relwidgets._common.roots import bisect
from relwidgets.model.counting import with_evaluations
from relwidgets.model.problem import Problem
from relwidgets.model.solving import space_of

from .form import FormResult, solved
from .gradient import batch_size, linearise
from .pieces import near_edge

_STEP = 0.01  # in u; the curvatures come from this step and its double
_HARMLESS_NOISE, _MOST_NOISE = 1e-6, 2.5e-3  # at the most, a curvature errs by about 0.01
_BULK = 2.5  # how far along the limit state, in u, failure is still likely enough to count
_WORK = 2_000_000  # values in one evaluation
_TITLES = {
    "breitung": "Breitung",
    "hohenbichler": "Hohenbichler",
    "tvedt": "Tvedt, three terms",
    "tvedt_integral": "Tvedt, integral",
}


@dataclass(frozen=True, repr=False, eq=False)
class SormResult(Result):
    """What `sorm` gives. A formula's pf is NaN where the curvatures κ are outside its range.

    Attributes
    ----------
    form : FormResult
        The design point.
    beta, pf : float
        By Tvedt's integral, with β = −Φ⁻¹(pf); FORM's own if SORM is not `applicable`.
    applicable : bool
        False if g has a corner at the design point or too much noise, or if some 1 + βκ is not positive.
    curvatures : tuple of float
        The principal ones, ascending. A negative one makes the failure region larger than FORM's.
    notes : tuple of str
        The problem's doubts, then why any formula does not apply.
    breitung : float
        pf = Φ(−β)/√Π(1 + βκ), which is asymptotic for large β.
    hohenbichler : float
        The same with φ(β)/Φ(−β) for β in the product.
    tvedt : float
        Breitung's with two further terms. It needs 1 + (β + 1)·κ > 0.
    tvedt_integral : float
        The exact pf of the paraboloid.
    evaluations : int
        The number of points at which g was called, FORM's included unless its result was passed in.
    """

    form: FormResult
    beta: float
    pf: float
    applicable: bool
    curvatures: tuple[float, ...]
    notes: tuple[str, ...]
    breitung: float = math.nan
    hohenbichler: float = math.nan
    tvedt: float = math.nan
    tvedt_integral: float = math.nan
    evaluations: int = 0

    def to_frame(self) -> pd.DataFrame:
        """pf and β by FORM and by each formula."""
        table = pd.DataFrame(self.to_columns()).set_index("method")
        return table.assign(applicable=table["pf"].notna())

    def to_columns(self) -> dict[str, list[Any]]:
        """The same as lists, "method", "pf" and "beta", for a page: pandas is slow to load in a browser."""
        pf = [self.form.pf, *(getattr(self, name) for name in _TITLES)]
        beta = [self.form.beta, *-ndtri(pf[1:-1]), self.beta if self.applicable else np.nan]
        return {"method": ["FORM", *_TITLES.values()], "pf": pf, "beta": beta}

    def _summary(self) -> list[str]:
        figures = f"β = {format_fixed(self.beta, 4)}, pf = {format_probability(self.pf, 3)}"
        headline = f"SORM: {figures}" if self.applicable else f"SORM: not applicable. FORM stands: {figures}"
        return [headline, *self.notes]


@with_evaluations
def sorm(problem: Problem | FormResult) -> SormResult:
    """FORM's pf corrected for curvature, by the second-order reliability method (SORM).

    The limit state is replaced by the paraboloid that has its curvatures at the design point. Like FORM, it
    sees only that one point.

    Parameters
    ----------
    problem : Problem or FormResult
        A single problem, or a FORM result to choose the design point.

    Returns
    -------
    SormResult
        With `pf`, `beta`, `curvatures`, `applicable`, and pf by four formulas.

    Raises
    ------
    ConvergenceError
        If FORM finds no design point.

    References
    ----------
    Breitung (1984); Tvedt (1990).

    Examples
    --------
    This limit state bends away from the origin, so FORM is too cautious:

    >>> import relwidgets as rw
    >>> U = rw.Normal(0, std=1)
    >>> result = rw.sorm(rw.Problem("3 + 0.1*a^2 - b", {"a": U, "b": U}))
    >>> round(result.curvatures[0], 2), round(result.form.beta, 2), round(result.beta, 2)
    (0.2, 3.0, 3.08)
    """
    first = solved(problem, "SORM")
    beta, noise = first.beta, first._noise
    # Second differences err by noise/step², so they need a wider step than a gradient does.
    step = max(_STEP, first.step, 3 * noise**0.25)
    kappa, smooth = _curvatures(first, step) if noise <= _MOST_NOISE else (np.zeros(len(first.u) - 1), False)

    def refused(reason: str, curvatures: Array) -> SormResult:
        return SormResult(first, beta, first.pf, False, tuple(curvatures.tolist()), (*first.notes, reason))

    space, u = space_of(first.problem), np.array(list(first.u.values()))
    if u.size > 1 and (edged := near_edge(space, u, 2.1 * step)):
        reason = f"The design point is where {edged[0]} turns from absent to present: a corner."
        return refused(reason, kappa * np.nan)
    if not smooth and kappa.size and noise > _HARMLESS_NOISE:
        return refused("The noise in g hides its curvature. Have the model give more digits.", kappa * np.nan)
    if not smooth and kappa.size:
        reason = "g has a corner, a jump or a gap next to the design point, so it has no curvature there."
        return refused(reason, kappa * np.nan)
    least = np.min(1 + beta * kappa, initial=1.0)
    if least <= 1e-6:  # zero, as far as the curvatures are known
        reason = (
            f"1 + βκ = {format_number(round(least, 4))}: the limit state bends towards the origin as "
            "sharply as the β circle or more, so other points of it are as near or nearer. Use sampling."
        )
        return refused(reason, kappa)

    # The formulas are for the side that lies away from the origin: the safe one, if the median fails.
    tails = _asymptotic_tails(beta, kappa) if beta >= 0 else _asymptotic_tails(-beta, -kappa)
    estimates: dict[str, Any] = {name: tail if beta >= 0 else 1 - tail for name, tail in tails.items()}
    notes = first.notes + tuple(
        f"{_TITLES[name]}: not applicable at so strong a curvature."
        for name, pf in estimates.items()
        if math.isnan(pf)
    )
    across = np.sqrt(np.abs(1 - space.z_of_u(np.array(list(first.alpha.values()))) ** 2))
    if atoms := [name for name in near_edge(space, u, _BULK * across) if name in space.used]:
        notes += (
            f"The limit state has a corner where {' or '.join(atoms)} turns from absent to present, which "
            "the paraboloid ignores. Use assess.",
        )
    second = _paraboloid_beta(beta, kappa)
    pf = float(ndtr(-second))
    return SormResult(first, second, pf, True, tuple(kappa.tolist()), notes, tvedt_integral=pf, **estimates)


def _curvatures(first: FormResult, step: float) -> tuple[Array, bool]:
    """The principal curvatures, and whether two step sizes agree on them."""
    u, alpha = (np.array(list(named.values()))[:, None] for named in (first.u, first.alpha))
    n = len(u)
    if n == 1:
        return np.empty(0), True
    tangents = np.linalg.qr(alpha, mode="complete").Q[:, 1:]
    points = np.hstack([u, *(u + k * step * tangents for k in (1, -1, 2, -2))])
    space, size = space_of(first.problem), batch_size(n, _WORK)
    inner = step if first._noise else first.step
    with np.errstate(all="ignore"):
        parts = [linearise(space, points[:, i : i + size], inner)[1] for i in range(0, points.shape[1], size)]
        gradients = np.hstack(parts)
        tilts = np.split(tangents.T @ gradients[:, 1:] / np.hypot.reduce(gradients[:, 0]), 4, axis=1)
        fine, coarse = (tilts[0] - tilts[1]) / (2 * step), (tilts[2] - tilts[3]) / (4 * step)
        if not np.isfinite(fine + coarse).all():
            return np.zeros(n - 1), False
    hessian = (4 * fine - coarse) / 3  # Richardson's extrapolation
    smooth = np.abs(fine - coarse).max() <= 0.01 + first._noise**0.5 + 0.1 * np.abs(fine).max()
    return np.linalg.eigvalsh((hessian + hessian.T) / 2), bool(smooth)


def _asymptotic_tails(beta: float, kappa: Array) -> dict[str, float]:
    """The closed formulas, for β >= 0."""

    def factor(distance: complex) -> float:
        """The real part of Π (1 + distance·κ)^(−1/2)."""
        terms = 1 + complex(distance) * kappa
        return float(np.exp(-0.5 * np.log(terms).sum()).real) if (terms.real > 0).all() else math.nan

    plane = float(ndtr(-beta))
    hazard = math.sqrt(2 / math.pi) / float(erfcx(beta / math.sqrt(2)))  # φ(β)/Φ(−β)
    with np.errstate(all="ignore"):
        breitung = factor(beta)
        second, third = breitung - factor(beta + 1), (beta + 1) * (breitung - factor(beta + 1j))
        tails = {
            "breitung": plane * breitung,
            "hohenbichler": plane * factor(hazard),
            "tvedt": plane * (breitung + (beta - hazard) * (second + third)),
        }
    return {name: tail if 0 <= tail <= 1 else math.nan for name, tail in tails.items()}


def _paraboloid_beta(beta: float, kappa: Array) -> float:
    """−Φ⁻¹ of P(Y − ½·Σ κ·U² >= β), from whichever tail is the smaller."""
    if beta + kappa.sum() / 2 >= 0:
        return 0.0 - float(ndtri_exp(_log_tail(beta, kappa)))
    return float(ndtri_exp(_log_tail(-beta, -kappa)))


def _log_tail(beta: float, kappa: Array) -> float:
    """Tvedt's (1990) inversion of the moment generating function, along a line through its saddle point.

    The integrand is exp(s²/2 − sβ)·Π (1 + sκ)^(−1/2) / s. On that line it hardly oscillates, so a far
    tail loses no digits.
    """
    if not np.any(kappa):
        return float(log_ndtr(-beta))
    branch = -1 / kappa.min() if kappa.min() < -1e-100 else math.inf
    farthest = min(branch, abs(beta) + math.sqrt(kappa.size + 2) + 1)
    ends = bisect(lambda s: s - beta - 1 / s > 0.5 * np.sum(kappa / (1 + s * kappa)), 0.0, farthest, 39)
    saddle = sum(ends) / 2
    # Nodes crowd at the axis as closely as the nearest singularity asks.
    width = min(saddle, branch - saddle, 1.0)
    w, step = np.linspace(0, math.asinh(9 / width), 600, retstep=True)
    s = saddle + 1j * width * np.sinh(w)
    exponent = s * (s / 2 - beta) - np.log(s) - 0.5 * np.log(1 + s[:, None] * kappa).sum(axis=1)
    peak = exponent[0].real
    area = np.trapezoid(np.exp(exponent - peak).real * width * np.cosh(w), dx=step)
    return float(peak + math.log(area / math.pi))
