"""Elements that are known only by their β and their correlation."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from relwidgets._common.arrays import Array, Values, common_shape, plain
from relwidgets._common.checks import between, counts
from relwidgets._common.errors import InputError
from relwidgets._common.frames import pd
from relwidgets._common.results import Result
from relwidgets.engineering.probability import beta_over
from relwidgets.solvers.systems.bounds import ditlevsen_bounds, simple_bounds
from relwidgets.solvers.systems.written import MAX_MODES

from .common_cause import over_common_cause

_FARTHEST = 30
_MOST_ELEMENTS = 10**6


def series_beta(beta: Values, n: Values, rho: Values = 0.0) -> Values:
    """β of a series system, which fails when any of its n like elements does, as a chain.

    With the elements' margins jointly normal, 1 − pf = ∫ φ(z)·Φ((β + √ρ·z)/√(1 − ρ))ⁿ dz.

    Parameters
    ----------
    beta : float or array
        Each element's β, from −30 to 30.
    n : int or array
        The number of elements, up to a million.
    rho : float or array
        The correlation of any two elements' margins, from 0 to 1. It is the dot product of their α.

    Returns
    -------
    float or ndarray
        Within 0.0001, however far in the tail. Arrays broadcast.

    References
    ----------
    Dunnett and Sobel (1955).

    Examples
    --------
    >>> from relwidgets.engineering.systems import series_beta
    >>> series_beta(3, n=10, rho=[0, 0.5, 0.9]).round(3)
    array([2.214, 2.291, 2.597])
    """
    return _like_elements(beta, n, rho, sign=1)


def parallel_beta(beta: Values, n: Values, rho: Values = 0.0) -> Values:
    """β of an ideal parallel system, which fails only when all of its n like elements do.

    pf = ∫ φ(z)·Φ(−(β + √ρ·z)/√(1 − ρ))ⁿ dz. A failed element passes no load to the others here. Members
    that share a load are far less safe: see `bundle_beta`.

    Parameters
    ----------
    beta, n, rho
        As in `series_beta`.

    Returns
    -------
    float or ndarray
        Within 0.0001, however far in the tail. Arrays broadcast.

    Examples
    --------
    >>> from relwidgets.engineering.systems import parallel_beta
    >>> parallel_beta(3, n=2, rho=[0, 0.5, 0.9]).round(3)
    array([4.631, 3.769, 3.234])
    """
    return _like_elements(beta, n, rho, sign=-1)


def _like_elements(beta: Values, n: Values, rho: Values, sign: int) -> Values:
    """A parallel system survives as a series system of the opposite margins fails."""
    given = (
        between(beta, "The elements' β", -_FARTHEST, _FARTHEST),
        counts(n, "The number of elements", 1, _MOST_ELEMENTS),
        between(rho, "The correlation ρ", 0, 1),
    )
    shape = common_shape(*given)
    beta, n, rho = (np.broadcast_to(each, shape).ravel() for each in given)

    def in_series(common: Array, own: Array) -> Array:
        return beta_over((sign * beta[:, None] + common) / own, n[:, None])

    return plain(sign * over_common_cause(in_series, rho, sign * beta).reshape(shape) + 0.0)


@dataclass(frozen=True, repr=False)
class SeriesBounds(Result):
    """What `series_bounds` gives. Each pair is the lower and the upper bound on pf.

    Attributes
    ----------
    simple : (float, float)
        The largest of the elements' pf, and their sum. They hold for any dependence.
    ditlevsen : (float, float)
        From each pair of elements, with their margins taken as jointly normal.
    """

    simple: tuple[float, float]
    ditlevsen: tuple[float, float]

    def to_frame(self) -> pd.DataFrame:
        """A row for each kind of bound, with pf and β."""
        pf = np.array([self.simple, self.ditlevsen])
        columns = ["pf from", "pf to", "beta from", "beta to"]
        return pd.DataFrame(np.hstack([pf, 0.0 - ndtri(pf[:, ::-1])]), ["simple", "Ditlevsen"], columns)

    def _summary(self) -> list[str]:
        return ["Bounds for the series system"]


def series_bounds(betas: Values, rho: Values = 0.0) -> SeriesBounds:
    """The simple bounds and Ditlevsen's on the pf of a series system, whose elements may differ.

    Parameters
    ----------
    betas : sequence of float
        One β for each element, of at most 100.
    rho : float or array
        The correlation of any two margins, or the whole matrix of them.

    Returns
    -------
    SeriesBounds

    Raises
    ------
    InputError
        If no elements can have these correlations.

    References
    ----------
    Ditlevsen (1979).

    Examples
    --------
    >>> from relwidgets.engineering.systems import series_bounds
    >>> bounds = series_bounds([3.0, 3.2, 3.5], rho=0.8)
    >>> [f"{pf:.2e}" for pf in (*bounds.simple, *bounds.ditlevsen)]
    ['1.35e-03', '2.27e-03', '1.82e-03', '1.91e-03']
    """
    betas = between(betas, "An element's β", -_FARTHEST, _FARTHEST)
    if np.ndim(betas) != 1 or len(betas) > MAX_MODES:
        raise InputError(f"Give a list with one β for each element, {MAX_MODES} at most, as in [3.0, 3.2].")
    pf, groups = ndtr(-betas), [[element] for element in range(len(betas))]
    return SeriesBounds(simple_bounds(pf, groups), ditlevsen_bounds(pf, _matrix(rho, len(betas)), groups))


def _matrix(rho: Values, n: int) -> Array:
    rho = between(rho, "The correlation ρ", -1, 1)
    matrix = rho if np.ndim(rho) else np.where(np.eye(n), 1.0, rho)
    if matrix.shape != (n, n) or not np.allclose(matrix, matrix.T) or not np.allclose(matrix.diagonal(), 1):
        raise InputError(f"Give ρ as one number, or as a symmetric {n} × {n} matrix with 1 on its diagonal.")
    if np.linalg.eigvalsh(matrix)[0] < -1e-9:
        raise InputError(f"These correlations contradict each other: no {n} elements can have them all.")
    return matrix
