"""What code outside the model may ask of a `Problem` beyond its public interface."""

from collections.abc import Callable
from typing import Any

import numpy as np

from relwidgets._common.arrays import Array, Values, plain
from relwidgets._common.doubt import Doubt
from relwidgets._common.errors import InputError

from .addresses import typed_addresses
from .correlation import pearson_correlation
from .distributions.base import Distribution
from .limit_state.stand_in import StandIn
from .marginal import families_of, has_moments, marginal, moments_of
from .misreadings import CONDITION
from .problem import Problem
from .space import Space


def require_problem(problem: object, method: str) -> None:
    if not isinstance(problem, Problem):
        raise InputError(f"{method} takes a Problem, not a {type(problem).__name__}.")


def require_single(problem: Problem, method: str) -> None:
    require_problem(problem, method)
    if problem.shape:
        raise InputError(f"{method} takes one problem, but these parameters form a batch. Give numbers.")


def require_random(problem: Problem, method: str, *, single: bool = False) -> None:
    """Refuse all but a problem with a random variable. With `single`, a batch is refused too."""
    require_problem(problem, method)
    if not problem.laws:
        raise InputError("The problem has only constants. Give at least one variable a distribution.")
    if single:
        require_single(problem, method)


def space_of(problem: Problem) -> Space:
    return problem._space


def mixing_of(problem: Problem) -> Array | None:
    """A, such that z = A·u has the correlations of normal space; None if the variables are independent."""
    return problem._space.mixing


def used_names(problem: Problem) -> frozenset[str]:
    """All that g depends on, by name or through the distribution of another variable."""
    return problem._space.used


def parameters_of(problem: Problem) -> dict[str, str]:
    """The numbers that were typed and can be swept, by address, with a plain name."""
    labels = {name: name for name in problem.constants}
    for name in problem.laws:
        labels |= typed_addresses(name, problem.variables[name])
    return labels


def marginal_of(problem: Problem, name: str) -> Distribution:
    """A random variable's distribution on its own, to show it and for its moments."""
    if name not in problem._space.conditionals:
        return problem.laws[name]
    require_single(problem, f"The distribution of {name} on its own")
    return marginal(problem._space, name)


def means_of(problem: Problem) -> dict[str, Values]:
    """The random variables' means, and the constants. For one that has no mean, its median."""
    space = problem._space
    means = {name: law.mean for name, law in space.at_medians.items()}
    for family in families_of(space):
        found = dict(zip(family, moments_of(space, family).means, strict=True))
        means |= {n: plain(found[n]) for n in family if n in space.conditionals and has_moments(space, n)}
    return space.constants | means


def covariance_of(problem: Problem, method: str = "This method") -> tuple[Array, Array, Array | None]:
    """The random variables' means, stds and matrix of Pearson correlations, with the batch's axes last.

    The matrix is None if they are independent, and NaN in those rows of a batch where it is impossible.
    """
    space, axes = problem._space, {name: axis for axis, name in enumerate(problem.laws)}
    means, stds = np.zeros((2, len(axes), *problem.shape))
    for axis, (name, law) in enumerate(space.at_medians.items()):
        means[axis] = law.mean
        if has_moments(space, name):
            stds[axis] = law.std
        elif name in space.used:
            raise InputError(
                f"{method} needs a mean and a variance, and the distribution of {name} has none. Use FORM."
            )
    if space.mixing is None and not space.conditionals:
        return means, stds, None
    matrix = np.multiply.outer(np.eye(len(axes)), np.ones(problem.shape))
    for family in families_of(space):
        (found, covariance), block = moments_of(space, family), [axes[name] for name in family]
        spreads = np.sqrt(np.einsum("ii...->i...", covariance))
        products = spreads[:, None] * spreads
        matrix[np.ix_(block, block)] = covariance / np.where(products > 0, products, 1)
        for name in space.conditionals.keys() & family:
            means[axes[name]], stds[axes[name]] = found[family.index(name)], spreads[family.index(name)]
    for (a, b), rho in problem.correlation.items():
        if a in axes and b in axes and np.any(rho):
            if problem.correlation_kind == "spearman":
                rho = pearson_correlation(problem.laws[a], problem.laws[b], rho)
            matrix[axes[a], axes[b]] = matrix[axes[b], axes[a]] = rho
    return means, stds, matrix if space.mixing is None else matrix + 0 * space.mixing[0, 0]


def notes_of(problem: Problem) -> tuple[str, ...]:
    """What every result of this problem must say first."""
    doubts = problem.doubts
    if stand_in := stand_in_of(problem):
        return (*doubts, *stand_in.notes)
    is_said = any("must hold" in doubt for doubt in doubts)
    return (*doubts, CONDITION) if problem._space.limit_state.is_condition and not is_said else doubts


def stood_in(problem: Problem, stand_in: StandIn) -> Problem:
    """With a surrogate for its g, and with the doubts about the true one."""
    return with_limit_state(problem, stand_in).with_doubts(*problem.doubts)


def stand_in_of(problem: Problem) -> StandIn | None:
    """Its limit state, if that is a surrogate."""
    return problem.limit_state if isinstance(problem.limit_state, StandIn) else None


def added_doubts(problem: Problem) -> tuple[Doubt, ...]:
    """Those from `with_doubts`, which its limit state and variables would not raise again."""
    return problem._given_doubts


def with_limit_state(problem: Problem, limit_state: str | Callable[..., Any]) -> Problem:
    """Another g over the same variables, whose correlations need not be mapped again."""
    return problem._with_limit_state(limit_state)


def rows_of(problem: Problem, rows: Array | slice) -> Problem:
    """These rows of the flattened batch, as a batch of one dimension."""
    return problem._select(rows)
