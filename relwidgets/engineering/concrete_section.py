"""A singly reinforced rectangular section in bending, at the moment when its concrete crushes.

Strengths are in MPa, sizes in mm and moments in N·m; h is the effective depth. The steel is
elastic, then plastic without a strain limit. Concrete takes no tension.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from relwidgets._common.arrays import Array, Values, common_shape, plain
from relwidgets._common.checks import count, finite, one_of, positive
from relwidgets._common.errors import InputError
from relwidgets._common.frames import frame_of, pd
from relwidgets._common.results import Result

__all__ = ["MODELS", "Section", "concrete_stress", "section"]

MODELS = ("simple", "compatible", "nonlinear")

_STEEL_MODULUS = 200_000
_CRUSHING_STRAIN = 0.0035
# The parabola–rectangle block: its peak over fc, its mean over its peak, and its centroid over its depth.
_PEAK, _FILL, _CENTROID = 0.85, 0.81, 0.416
_PLATEAU_STRAIN = 0.002
# A normal fc reaches zero and below, where the formulas divide by zero or turn safe again.
_WEAKEST = 0.1
_STRONGEST = 98  # EN 1992 has no curve beyond C90/105
_STRONGEST_BLOCK = 58  # nor this block and crushing strain beyond C50/60

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


@dataclass(frozen=True, repr=False)
class Section(Result):
    """The ultimate state. Each field is an array if an argument was."""

    xi: Values  # the depth of the neutral axis over h
    moment: Values  # N·m
    force: Values  # N, in the steel and in the concrete alike
    lever_arm: Values  # mm
    top_strain: Values
    steel_strain: Values
    steel_stress: Values
    yields: Values  # false where the simple model is outside its range

    def to_frame(self) -> pd.DataFrame:
        """A column for each field, and a row for each section."""
        return frame_of(vars(self))

    def _summary(self) -> list[str]:
        return ["The section when its concrete crushes"]


@dataclass(frozen=True)
class SectionProfile:
    """Strain and concrete stress from the top fibre down to the steel. Compression is positive."""

    section: Section
    depth: Array
    strain: Array
    stress: Array


def _check_model(model: str) -> None:
    one_of(model, MODELS, "section model")


def _curve(fc: Values) -> tuple[Values, Values, Values]:
    """k, εc1 and εcu1 of EN 1992-1-1, 3.1.5 and table 3.1, with fc in the place of fcm."""
    fcm = np.clip(fc, _WEAKEST, _STRONGEST)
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
    for height, weight in zip((_NODES + 1) / 2, _WEIGHTS / 2, strict=True):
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


def section(model: str, *, fs: Values, fc: Values, As: Values, h: Values, b: Values) -> Section:
    """The ultimate state by one of `MODELS`.

    "simple" takes the steel to yield. "compatible" has the same stress block, but finds the steel's
    stress from its strain. "nonlinear" does so too, with the curve of EN 1992-1-1, 3.1.5.
    """
    _check_model(model)
    fc = finite(fc, "fc")
    fs, As, h, b = (positive(v, name) for name, v in {"fs": fs, "As": As, "h": h, "b": b}.items())
    shape = common_shape(fs, fc, As, h, b)
    xi, force, lever_arm, top_strain = _equilibrium(model, fs, fc, As, h, b)
    steel_strain = top_strain * (1 - xi) / xi
    numbers = (xi, force * lever_arm / 1000, force, lever_arm, top_strain, steel_strain, force / As)
    xi, moment, force, lever_arm, top, strain, stress = (plain(np.broadcast_to(v, shape)) for v in numbers)
    return Section(xi, moment, force, lever_arm, top, strain, stress, strain * _STEEL_MODULUS >= fs)


def concrete_stress(model: str, strain: Values, fc: Values) -> Values:
    """The model's stress at a compressive strain; zero in tension and after crushing."""
    _check_model(model)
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
    """One section's strain and stress for a drawing: points over the compressed zone, then the steel's."""
    state = section(model, fs=fs, fc=fc, As=As, h=h, b=b)
    if np.ndim(state.xi):
        raise InputError("A profile shows one section. Give numbers, not arrays.")
    zone = np.linspace(0, min(state.xi, 1), count(points, "The number of points", 3, 10_000) - 1)
    relative_depth = np.append(zone, 1.0)
    strain = state.top_strain * (1 - relative_depth / state.xi)
    return SectionProfile(state, h * relative_depth, strain, concrete_stress(model, strain, fc))
