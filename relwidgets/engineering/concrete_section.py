"""A singly reinforced rectangular section in bending, at the moment when its concrete crushes.

Strengths are in MPa, sizes in mm and moments in N·m; h is the effective depth. The steel is
elastic, then plastic without a strain limit. Concrete takes no tension.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from relwidgets._common.arrays import Array, Values, common_shape, plain
from relwidgets._common.checks import count, finite, one_of, positive
from relwidgets._common.errors import InputError
from relwidgets._common.frames import frame_of, pd
from relwidgets._common.quadrature import gauss_legendre
from relwidgets._common.results import Frozen, Result

__all__ = [
    "MODELS", "STRENGTH_LIMITS", "Section", "SectionProfile", "concrete_stress", "section", "section_profile",
]  # fmt: skip

#: The section models, which `section` explains.
MODELS = ("simple", "compatible", "nonlinear")
#: The highest mean fc, in MPa, for which each model holds: EN 1992 has no curve beyond C90/105, nor this
#: stress block and crushing strain beyond C50/60. The functions leave these limits to you.
STRENGTH_LIMITS: Mapping[str, int] = Frozen({"simple": 58, "compatible": 58, "nonlinear": 98})

_STEEL_MODULUS = 200_000
_CRUSHING_STRAIN = 0.0035
# The parabola–rectangle block: its peak over fc, its mean over its peak, and its centroid over its depth.
_PEAK, _FILL, _CENTROID = 0.85, 0.81, 0.416
_PLATEAU_STRAIN = 0.002
# A normal fc reaches zero and below, where the formulas divide by zero or turn safe again.
_WEAKEST = 0.1


@dataclass(frozen=True, repr=False)
class Section(Result):
    """A section's state when its concrete crushes. Each field is an array if an argument was.

    Attributes
    ----------
    xi : float
        ξ, the depth of the neutral axis over the effective depth.
    moment : float
        The moment of resistance, in N·m.
    force : float
        The force in the steel, and in the concrete alike, in N.
    lever_arm : float
        The distance between those two forces, in mm.
    top_strain, steel_strain : float
        The shortening of the top fibre and the stretch of the steel, as ratios.
    steel_stress : float
        In MPa.
    yields : bool
        Whether the steel yields. Where it does not, the simple model is outside its range.
    """

    xi: Values
    moment: Values
    force: Values
    lever_arm: Values
    top_strain: Values
    steel_strain: Values
    steel_stress: Values
    yields: Values

    def to_frame(self) -> pd.DataFrame:
        """A column for each field, and a row for each section."""
        return frame_of(vars(self))

    def _summary(self) -> list[str]:
        return ["The section when its concrete crushes"]


@dataclass(frozen=True)
class SectionProfile:
    """Strain and concrete stress from the top fibre down to the steel. Compression is positive.

    Attributes
    ----------
    section : Section
        The state that they belong to.
    depth : ndarray
        In mm below the top: even steps over the compressed zone, and last the steel's depth.
    strain, stress : ndarray
        At each depth; the stress is in MPa.
    """

    section: Section
    depth: Array
    strain: Array
    stress: Array


def check_model(model: str) -> None:
    one_of(model, MODELS, "section model")


def _curve(fc: Values) -> tuple[Values, Values, Values]:
    """k, εc1 and εcu1 of EN 1992-1-1, 3.1.5 and table 3.1, with fc in the place of fcm."""
    fcm = np.clip(fc, _WEAKEST, STRENGTH_LIMITS["nonlinear"])
    peak_strain = np.minimum(0.7e-3 * fcm**0.31, 2.8e-3)
    crushing = np.minimum(2.8e-3 + 27e-3 * np.square(np.square((98 - fcm) / 100)), _CRUSHING_STRAIN)
    return 1.05 * 22_000 * (fcm / 10) ** 0.3 * peak_strain / fcm, peak_strain, crushing


def _relative_stress(eta: Values, k: Values) -> Values:
    """EN 1992-1-1, expression 3.14."""
    return eta * (k - eta) / (1 + (k - 2) * eta)


def _block(model: str, fc: Values) -> tuple[Values, Values, Values]:
    """The compressed zone's mean stress over fc, its centroid over its depth, and its top strain."""
    if model != "nonlinear":
        return _PEAK * _FILL, _CENTROID, _CRUSHING_STRAIN
    k, peak_strain, crushing = _curve(fc)
    top = crushing / peak_strain
    # The closed form of these integrals is 0/0 at k = 2, which is an ordinary concrete.
    area = moment = 0.0
    for height, weight in zip(*gauss_legendre(12), strict=True):
        part = weight * _relative_stress(height * top, k)
        area, moment = area + part, moment + (1 - height) * part
    return area, moment / area, crushing


def _equilibrium(model: str, fs: Values, fc: Values, As: Values, h: Values, b: Values) -> tuple[Values, ...]:
    """ξ, the force, the lever arm and the top strain, without checks of the arguments.

    The top strain is known, so the block's shape does not depend on its depth, and the neutral axis
    follows without iteration: from a linear equation if the steel yields, else from a quadratic.
    """
    mean_stress, centroid, top_strain = _block(model, fc)
    capacity = mean_stress * np.maximum(fc, _WEAKEST) * b * h
    xi = fs * As / capacity
    if model != "simple":
        xi = np.minimum(xi, 2 / (1 + np.sqrt(1 + 4 * capacity / (As * _STEEL_MODULUS * top_strain))))
    return xi, capacity * xi, h * (1 - centroid * xi), top_strain


def nonlinear_resistance(fs: Values, fc: Values, As: Values, h: Values, b: Values) -> Values:
    _, force, lever_arm, _ = _equilibrium("nonlinear", fs, fc, As, h, b)
    return force * lever_arm / 1000


_CAPACITY = f"{_FILL}*{_PEAK}*max(fc, {_WEAKEST})*b*h"
_XI_YIELDING = f"fs*As/({_CAPACITY})"
_XI_ELASTIC = f"2/(1 + sqrt(1 + 4*{_CAPACITY}/({_STEEL_MODULUS}*{_CRUSHING_STRAIN}*As)))"
_XI = f"min({_XI_YIELDING}, {_XI_ELASTIC})"
# Each model's moment for a limit state. Where it can be, it is a formula, so that a problem can be saved.
RESISTANCES: Mapping[str, str | Callable[..., Values]] = {
    "simple": f"fs*As*h/1000*(1 - {_CENTROID}*{_XI_YIELDING})",
    "compatible": f"{_CAPACITY}*h/1000*{_XI}*(1 - {_CENTROID}*{_XI})",
    "nonlinear": nonlinear_resistance,
}


def section(model: str, *, fs: Values, fc: Values, As: Values, h: Values, b: Values) -> Section:
    """The state of a section when its concrete crushes, for numbers or arrays.

    Parameters
    ----------
    model : {"simple", "compatible", "nonlinear"}
        "simple" takes the steel to yield, under a parabola–rectangle stress block, so that
        ξ = fs·As/(0.81·0.85·fc·b·h) and the moment is fs·As·h·(1 − 0.416·ξ). "compatible" has the same
        block, but finds the steel's stress from its strain, with Es = 200 GPa and a crushing strain of
        3.5 ‰. "nonlinear" finds it so too, with the stress–strain curve and crushing strain of EN 1992.
    fs : float or array_like
        The steel's yield strength, in MPa.
    fc : float or array_like
        The concrete's strength, in MPa. Less than 0.1 counts as 0.1, since a normal distribution reaches
        zero. `STRENGTH_LIMITS` has each model's upper end.
    As : float or array_like
        The steel's area, in mm².
    h, b : float or array_like
        The effective depth and the width, in mm.

    Returns
    -------
    Section

    Raises
    ------
    InputError
        If the model is unknown, or an argument other than `fc` is not positive.

    References
    ----------
    EN 1992-1-1, 3.1.5 and table 3.1.

    Examples
    --------
    >>> from relwidgets.engineering.concrete_section import section
    >>> state = section("compatible", fs=600, fc=30, As=254, h=193, b=120)
    >>> round(state.xi, 3), round(state.moment), state.yields
    (0.319, 25515, True)
    """
    check_model(model)
    fc = finite(fc, "fc")
    fs, As, h, b = (positive(v, name) for name, v in {"fs": fs, "As": As, "h": h, "b": b}.items())
    shape = common_shape(fs, fc, As, h, b)
    xi, force, lever_arm, top_strain = _equilibrium(model, fs, fc, As, h, b)
    steel_strain = top_strain * (1 - xi) / xi
    numbers = (xi, force * lever_arm / 1000, force, lever_arm, top_strain, steel_strain, force / As)
    xi, moment, force, lever_arm, top, strain, stress = (plain(np.broadcast_to(v, shape)) for v in numbers)
    return Section(xi, moment, force, lever_arm, top, strain, stress, strain * _STEEL_MODULUS >= fs)


def concrete_stress(model: str, strain: Values, fc: Values) -> Values:
    """A model's stress–strain curve of concrete.

    Parameters
    ----------
    model : str
        One of `MODELS`, as in `section`.
    strain : float or array_like
        The shortening, as a ratio.
    fc : float or array_like
        The concrete's strength, in MPa.

    Returns
    -------
    float or ndarray
        The compressive stress in MPa; zero in tension and after crushing.
    """
    check_model(model)
    strain, fc = finite(strain, "The strain"), finite(fc, "fc")
    common_shape(strain, fc)
    if model == "nonlinear":
        k, peak_strain, crushing = _curve(fc)
        relative = _relative_stress(np.clip(strain, 0, crushing) / peak_strain, k)
    else:
        crushing = _CRUSHING_STRAIN
        relative = _PEAK * (1 - (1 - np.clip(strain / _PLATEAU_STRAIN, 0, 1)) ** 2)
    return plain(np.where(strain > crushing, 0.0, relative * np.maximum(fc, _WEAKEST)))


def section_profile(
    model: str, *, fs: float, fc: float, As: float, h: float, b: float, points: int = 41
) -> SectionProfile:
    """One section's strain and stress over its depth, for a drawing.

    Parameters
    ----------
    model, fs, fc, As, h, b
        As in `section`, but not arrays.
    points : int
        The number of depths, from 3 to 10,000.

    Returns
    -------
    SectionProfile
    """
    state = section(model, fs=fs, fc=fc, As=As, h=h, b=b)
    if np.ndim(state.xi):
        raise InputError("A profile shows one section. Give numbers, not arrays.")
    zone = np.linspace(0, min(state.xi, 1), count(points, "The number of points", 3, 10_000) - 1)
    relative_depth = np.append(zone, 1.0)
    strain = state.top_strain * (1 - relative_depth / state.xi)
    return SectionProfile(state, h * relative_depth, strain, concrete_stress(model, strain, fc))
