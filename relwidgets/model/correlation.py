"""The Nataf model: from the variables' correlations to those of their standard normal images."""

import math
from collections.abc import Iterable, Mapping
from functools import cache

import numpy as np
from numpy.polynomial import hermite_e

from relwidgets._common.arrays import Array, Values, plain
from relwidgets._common.checks import finite, require
from relwidgets._common.errors import InputError, suggestion
from relwidgets._common.quadrature import gauss_hermite
from relwidgets._common.roots import newton

from .distributions.base import Distribution

KINDS = ("pearson", "spearman")
Pairs = Mapping[tuple[str, str], Values]
_TERMS = 40
_ROUNDING = 1e-4  # by how much a coefficient may be moved to make a matrix possible
_LEAST_ROOT = 1e-14  # keeps a singular matrix invertible


def require_variables(names: Iterable[str], variables: Mapping[str, object], opening: str) -> None:
    for name in names:
        if name not in variables:
            raise InputError(f"{opening} {name!r}, which is no variable. {suggestion(name, variables)}")


def checked_pairs(pairs: object, variables: Mapping[str, object]) -> dict[tuple[str, str], Values]:
    if not isinstance(pairs, Mapping):
        raise InputError('Give correlations by pairs of names, as in {("R", "E"): 0.3}.')
    checked: dict[tuple[str, str], Values] = {}
    for pair, value in pairs.items():
        if not isinstance(pair, tuple) or len(pair) != 2 or pair[0] == pair[1]:
            raise InputError(f'The correlation key {pair!r} must be two different names, as in ("R", "E").')
        require_variables(pair, variables, "A correlation names")
        what = f"The correlation of {pair[0]} and {pair[1]}"
        rho = finite(value, what)
        require(abs(rho) < 1, rho, f"{what} is {{}}. It must lie between −1 and 1; for ±1, use one variable.")
        if pair[::-1] in checked and not np.array_equal(checked[pair[::-1]], rho):
            raise InputError(f"{what} is given twice, with different values. Keep one.")
        if pair[::-1] not in checked:
            checked[pair] = rho
    return checked


def mixing_matrix(
    laws: Mapping[str, Distribution], pairs: Pairs, kind: str, batch: tuple[int, ...]
) -> Array | None:
    """A, of shape (n, n, *batch), such that z = A·u has the Nataf correlations; None if independent.

    A is the symmetric square root, not Cholesky's, so nothing depends on the variables' order.
    An impossible problem is refused, or in a batch gets a matrix of NaN.
    """
    live = {pair: rho for pair, rho in pairs.items() if pair[0] in laws and pair[1] in laws and np.any(rho)}
    if not live:
        return None
    # Only the block of the correlated variables is decomposed; the rest of A is the identity.
    tied = {name for pair in live for name in pair}
    axes = {name: axis for axis, name in enumerate(laws) if name in tied}
    index = {name: i for i, name in enumerate(axes)}
    given = np.broadcast_to(np.eye(len(axes)), (*batch, len(axes), len(axes))).copy()
    normal = given.copy()
    for (a, b), rho in live.items():
        rho = np.where((laws[a].std == 0) | (laws[b].std == 0), 0.0, rho)
        if kind == "spearman":
            mapped = _from_spearman(rho)
        else:
            mapped = normal_correlation(laws[a], laws[b], rho, refuse_as=None if batch else f"{a} and {b}")
        for matrix, entry in ((given, rho), (normal, mapped)):
            matrix[..., index[a], index[b]] = matrix[..., index[b], index[a]] = entry
    if not batch and not _is_possible(*np.linalg.eigh(given)):
        raise InputError(
            "The correlations contradict each other: their matrix, as given, is not positive definite. "
            "Weaken one of them."
        )
    roots, vectors = np.linalg.eigh(np.nan_to_num(normal))
    possible = _is_possible(roots, vectors) & np.isfinite(normal).all(axis=(-2, -1))
    if not batch and not possible:
        raise InputError(
            "The correlations are valid as given, but after the Nataf mapping to normal space their matrix "
            "is not positive definite. Weaken one of them, or choose less skewed laws."
        )
    roots = np.sqrt(np.where(possible[..., None], np.maximum(roots, _LEAST_ROOT), np.nan))
    block = (vectors * roots[..., None, :]) @ np.swapaxes(vectors, -2, -1)
    mixing = np.multiply.outer(np.eye(len(laws)), np.where(possible, 1.0, np.nan))
    mixing[np.ix_(*[list(axes.values())] * 2)] = np.moveaxis(block, (-2, -1), (0, 1))
    return mixing


def _is_possible(roots: Array, vectors: Array) -> Array:
    """Whether a matrix with this spectrum is positive semi-definite, but for rounding.

    Close points of a smooth random field give a singular one, whose least roots come out just below zero.
    """
    return (vectors**2 * np.maximum(-roots, 0)[..., None, :]).sum(axis=-1).max(axis=-1) <= _ROUNDING


def normal_correlation(a: Distribution, b: Distribution, rho: Values, refuse_as: str | None = None) -> Values:
    """The correlation in normal space that gives a and b the Pearson correlation rho, or NaN if none does.

    By Mehler's formula, rho = Σ aₖ·bₖ·ρ₀ᵏ over their Hermite coefficients, and it rises with ρ₀.
    """
    if not (getattr(a, "has_moments", True) and getattr(b, "has_moments", True)):
        raise InputError("A law without a finite variance has no Pearson correlation. Give Spearman's.")
    series = _hermite_coefficients(a) * _hermite_coefficients(b)
    powers = np.arange(1, _TERMS + 1)
    least, most = (series * (-1.0) ** powers).sum(-1), series.sum(-1)
    attainable = ((rho > least) & (rho < most)) | (rho == 0)
    if refuse_as and not attainable:
        raise InputError(
            f"A correlation of {float(rho):g} between {refuse_as} is unattainable with their laws. "
            f"Choose one between {least:.3g} and {most:.3g}."
        )

    def excess(estimate: Array) -> tuple[Array, Array]:
        terms = series * estimate[..., None] ** (powers - 1)
        return np.where(attainable, estimate * terms.sum(-1) - rho, np.nan), terms @ powers

    root = newton(excess, np.asarray(rho + np.zeros(attainable.shape)), -1.0, 1.0, tolerance=1e-13)
    return plain(np.where(rho == 0, 0.0, np.where(attainable, root, np.nan)))


def pearson_correlation(a: Distribution, b: Distribution, spearman: Values) -> Values:
    """The Pearson correlation that a and b have, in the Nataf model, at this rank correlation."""
    powers = np.asarray(_from_spearman(spearman))[..., None] ** np.arange(1, _TERMS + 1)
    return plain(np.nansum(_hermite_coefficients(a) * _hermite_coefficients(b) * powers, axis=-1))


def _from_spearman(rho: Values) -> Values:
    return 2 * np.sin(np.pi * rho / 6)


@cache
def _quadrature() -> tuple[Array, Array]:
    """Nodes, and the weights that project onto the orthonormal Hermite polynomials of degree 1 and up."""
    nodes, weights = gauss_hermite(80)
    norms = np.sqrt([float(math.factorial(k)) for k in range(_TERMS + 1)])
    projection = hermite_e.hermevander(nodes, _TERMS) / norms * weights[:, None]
    return nodes, projection[:, 1:]


def _hermite_coefficients(law: Distribution) -> Array:
    nodes, projection = _quadrature()
    with np.errstate(all="ignore"):
        reduced = (law.from_u(nodes.reshape(-1, *[1] * len(law.shape))) - law.mean) / law.std
        # Some SciPy laws give up at the outermost nodes, whose weights are negligible.
        coefficients = np.tensordot(np.where(np.isfinite(reduced), reduced, 0.0), projection, (0, 0))
        return coefficients / np.linalg.norm(coefficients, axis=-1, keepdims=True)
