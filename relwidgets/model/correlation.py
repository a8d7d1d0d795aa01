"""The Nataf model: from the variables' correlations to those of their standard normal images."""

import math
from collections.abc import Iterable, Mapping
from functools import cache

import numpy as np
from numpy.polynomial import hermite_e
from scipy.special import ndtr

from relwidgets._common.arrays import Array, Values, plain
from relwidgets._common.checks import finite, require
from relwidgets._common.errors import InputError, suggestion
from relwidgets._common.quadrature import gauss_hermite
from relwidgets._common.roots import newton

from .distributions.base import Distribution, gaps_of
from .distributions.conditional import Conditional
from .distributions.windows import finite_or_zero, is_heavy, nodes_for

KINDS = ("pearson", "spearman")
Pairs = Mapping[tuple[str, str], Values]
_TERMS = 40
_MANY_TERMS = 120  # for an atom or a heavy tail, whose series fall slowly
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
    for name in axes:
        if isinstance(law := laws[name], Conditional):
            raise InputError(
                f"{name} depends on {', '.join(law.names)} through its parameters, so it cannot have a "
                "correlation too. Put that dependence into its formulas, or remove the correlation."
            )
    index = {name: i for i, name in enumerate(axes)}
    given = np.broadcast_to(np.eye(len(axes)), (*batch, len(axes), len(axes))).copy()
    normal = given.copy()
    for (a, b), rho in live.items():
        rho = np.where((laws[a].std == 0) | (laws[b].std == 0), 0.0, rho)
        to_normal = _from_ranks if kind == "spearman" else normal_correlation
        mapped = to_normal(laws[a], laws[b], rho, None if batch else f"{a} and {b}")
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
            "is not positive definite. Weaken one of them, or choose less skewed distributions."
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
    """The correlation in normal space that gives a and b the Pearson correlation rho, or NaN if none does."""
    if not (a.has_moments and b.has_moments):
        raise InputError(
            "A distribution without a finite variance has no Pearson correlation. Give Spearman's."
        )
    return _solved(*_series(a, b), rho, refuse_as)


def pearson_correlation(a: Distribution, b: Distribution, spearman: Values) -> Values:
    """The Pearson correlation that a and b have, in the Nataf model, at this rank correlation."""
    return plain(np.nan_to_num(_summed(_series(a, b)[0], _from_ranks(a, b, spearman))))


def _from_ranks(a: Distribution, b: Distribution, rho: Values, refuse_as: str | None = None) -> Values:
    """From Spearman's. The values of an atom are tied, and share their mean rank as they do in a sample."""
    if not gaps_of(a) and not gaps_of(b):
        return 2 * np.sin(np.pi * rho / 6)
    return _solved(*_product(_rank_coefficients(a), _rank_coefficients(b)), rho, refuse_as)


def _summed(series: Array, normal: Values) -> Array:
    """By Mehler's formula, rho = Σ aₖ·bₖ·ρ₀ᵏ over the two variables' Hermite coefficients."""
    return (series * np.asarray(normal)[..., None] ** np.arange(1, series.shape[-1] + 1)).sum(-1)


def _solved(series: Array, rest: Values, rho: Values, refuse_as: str | None) -> Values:
    """The ρ₀ at which the rising series is rho. The terms left out add up to `rest` at most."""
    powers = np.arange(1, series.shape[-1] + 1)
    reach = (_ROUNDING / np.maximum(rest, _ROUNDING)) ** (1 / (powers[-1] + 1))
    least, most = _summed(series, -reach), _summed(series, reach)
    attainable = ((rho > least) & (rho < most)) | (rho == 0)
    if refuse_as and not attainable:
        or_close = ", or too near the limit to be computed" * bool(reach < 1)
        raise InputError(
            f"A correlation of {float(rho):g} between {refuse_as} is unattainable with their "
            f"distributions{or_close}. Choose one between {least:.3g} and {most:.3g}."
        )

    def excess(estimate: Array) -> tuple[Array, Array]:
        terms = series * estimate[..., None] ** (powers - 1)
        return np.where(attainable, estimate * terms.sum(-1) - rho, np.nan), terms @ powers

    root = newton(
        excess, np.asarray(rho * reach + np.zeros(attainable.shape)), -reach, reach, tolerance=1e-13
    )
    return plain(np.where(rho == 0, 0.0, np.where(attainable, root, np.nan)))


def _series(a: Distribution, b: Distribution) -> tuple[Array, Values]:
    if not any(gaps_of(law) or is_heavy(law) for law in (a, b)):
        return _hermite_coefficients(a) * _hermite_coefficients(b), 0.0
    return _product(_value_coefficients(a), _value_coefficients(b))


def _product(first: Array, second: Array) -> tuple[Array, Values]:
    """The series, and by Cauchy–Schwarz a bound on the rest of it."""
    left_out = (np.maximum(1 - np.square(each).sum(-1), 0) for each in (first, second))
    return first * second, np.sqrt(math.prod(left_out))


def _value_coefficients(law: Distribution) -> Array:
    with np.errstate(all="ignore"):
        u, weights = nodes_for(law)
        return _projected(u, weights * finite_or_zero((law.transform(u) - law.mean) / law.std))


def _rank_coefficients(law: Distribution) -> Array:
    with np.errstate(all="ignore"):
        u, weights = nodes_for(law)
        ranks = ndtr(u) - 0.5
        for start, end in gaps_of(law):
            ranks = np.where((u > start) & (u < end), (ndtr(start) + ndtr(end) - 1) / 2, ranks)
        return _projected(u, weights * ranks / np.sqrt((weights * ranks**2).sum(axis=0)))


def _projected(u: Array, weighted: Array) -> Array:
    """Onto the orthonormal Hermite polynomials, by their recurrence."""
    coefficients, before, polynomial = [], np.ones_like(u), u
    for degree in range(1, _MANY_TERMS + 1):
        coefficients.append(np.einsum("i...,i...->...", weighted, polynomial))
        before, polynomial = polynomial, (u * polynomial - degree**0.5 * before) / (degree + 1) ** 0.5
    return np.stack(coefficients, axis=-1)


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
        coefficients = np.tensordot(finite_or_zero(reduced), projection, (0, 0))
        return coefficients / np.linalg.norm(coefficients, axis=-1, keepdims=True)
