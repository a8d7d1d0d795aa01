"""From non-normal and dependent variables to standard normal space, one step at a time."""

from collections.abc import Mapping

import numpy as np
from numpy.polynomial import hermite_e

from relwidgets._common.arrays import Array, Values, joint_shape, plain
from relwidgets._common.checks import finite, require, single
from relwidgets._common.errors import InputError
from relwidgets._common.quadrature import gauss_hermite, normal_density
from relwidgets.engineering.given import without_formulas
from relwidgets.model.correlation import normal_correlation, require_variables
from relwidgets.model.distributions.base import Distribution, gaps_of
from relwidgets.model.distributions.families import Hermite, Normal
from relwidgets.model.problem import Problem, checked_variable
from relwidgets.model.solving import require_random, space_of

__all__ = ["equivalent_normal", "hermite_coefficients", "nataf_correlation", "u_of_x"]


def _with_spread(given: object, name: str) -> Distribution:
    distribution = checked_variable(name, given)
    if not isinstance(distribution, Distribution) or np.any(without_formulas(distribution, name).std == 0):
        raise InputError(f"{name} has no spread, and so no place in standard normal space. Give it a std.")
    return distribution


def _image(distribution: Distribution, x: Values, name: str) -> Values:
    """The one u that belongs to x."""
    joint_shape([distribution.shape, np.shape(x)])
    u = distribution.to_u(x)
    require(
        np.isfinite(u), x, f"{name} cannot take the value {{}}, or far too rarely. Choose a likelier one."
    )
    for start, end in gaps_of(distribution):
        atom = distribution.from_u((np.maximum(start, -40) + np.minimum(end, 40)) / 2)
        message = f"{name} takes the value {{}} with a probability of its own, so no single u belongs to it."
        require((x != atom) | (start >= end), x, message)
    return u


def equivalent_normal(distribution: Distribution, x: Values) -> Normal:
    """Rackwitz and Fiessler's normal distribution, which has the same F and the same density at x.

    With u = Φ⁻¹(F(x)), its std is φ(u)/f(x), and its mean x − u·std. It stands in for the distribution
    only near x. Taken at the design point, it leaves FORM's β unchanged.

    Parameters
    ----------
    distribution : Distribution
        Any with a density at x, or a frozen one of `scipy.stats`.
    x : float or array
        The point of contact, in the variable's unit. An array gives a batch.

    Returns
    -------
    Normal
        With the doubts of the distribution.

    Raises
    ------
    InputError
        If the distribution has no density at x, or its parameters are formulas.

    References
    ----------
    Rackwitz and Fiessler (1978).

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.engineering.transformations import equivalent_normal
    >>> normal = equivalent_normal(rw.Gumbel(100, std=20), 160)
    >>> print(f"{normal.mean:.2f} {normal.std:.2f}")
    67.61 40.88
    """
    distribution, x = _with_spread(distribution, "The variable"), finite(x, "The point x")
    u = _image(distribution, x, "The variable")
    with np.errstate(all="ignore"):
        std = plain(np.divide(normal_density(u), distribution.pdf(x)))
    require(np.isfinite(std) & (std > 0), x, "The density at {} is zero or infinite. Choose another point.")
    return Normal(x - u * std, std=std).with_doubts(*distribution.doubts)


def nataf_correlation(first: Distribution, second: Distribution, correlation: float) -> float:
    """The correlation ρ₀ in normal space that gives two variables their own correlation ρ, in Nataf's model.

    A `Problem` does this by itself, so give it ρ and not ρ₀.

    Parameters
    ----------
    first, second : Distribution
        Each on its own; not a batch.
    correlation : float
        Pearson's ρ of the two variables.

    Returns
    -------
    float

    Raises
    ------
    InputError
        If these distributions cannot have that correlation. The message gives the range that they can.

    References
    ----------
    Liu and Der Kiureghian (1986).

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.engineering.transformations import nataf_correlation
    >>> load = rw.Lognormal(10, cov=0.5)
    >>> round(nataf_correlation(load, load, 0.5), 4)
    0.5278
    """
    a, b = (
        _with_spread(first, "The first variable"),
        _with_spread(second, "The second variable"),
    )
    if a.shape or b.shape:
        raise InputError(
            "Nataf's correlation is for two single distributions, not for a batch. Give numbers."
        )
    return float(normal_correlation(a, b, single(correlation, "The correlation"), "the two variables"))


def u_of_x(problem: Problem, x: Mapping[str, Values]) -> Array:
    """The point of standard normal space that belongs to these values: the inverse of `Problem.x_of_u`.

    Correlated variables go through Nataf's transformation, and conditional ones through Rosenblatt's.

    Parameters
    ----------
    problem : Problem
        A single problem, not a batch.
    x : dict
        A value for each random variable, by name. Arrays broadcast together.

    Returns
    -------
    ndarray
        Its first axis runs over `problem.laws`.

    Raises
    ------
    InputError
        If a value is missing, or is one that its variable cannot take.

    References
    ----------
    Rosenblatt (1952); Liu and Der Kiureghian (1986).

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.engineering.transformations import u_of_x
    >>> waves = {"H": rw.Weibull(2.66, std=1.39), "T": rw.Lognormal("4 + 2*sqrt(H)", cov=0.1)}
    >>> u_of_x(rw.Problem("90 - H*T", waves), {"H": 4, "T": 9}).round(2)
    array([0.96, 1.23])
    """
    require_random(problem, "The transformation", single=True)
    if not isinstance(x, Mapping):
        raise InputError('Give the values by name, as in {"H": 4, "T": 9}.')
    require_variables(x, problem.variables, "A value is given for")
    for name in problem.laws:
        if name not in x:
            raise InputError(f"The point needs a value for {name!r}. Add it.")
    for name in problem.constants.keys() & x.keys():
        if np.any(x[name] != problem.constants[name]):
            raise InputError(f"{name} is a constant, which has no u. Change it with problem.replace.")
    space = space_of(problem)
    values = {name: finite(x[name], name) for name in problem.laws}
    z = np.empty((len(values), *joint_shape([np.shape(value) for value in values.values()])))
    axes = {name: axis for axis, name in enumerate(values)}
    # Parents first, so that a value is refused under its own name and not under that of what depends on it.
    for name in (*(name for name in values if name not in space.conditionals), *space.conditionals):
        conditional = space.conditionals.get(name)
        own = conditional.at(space.constants | values) if conditional else problem.laws[name]
        z[axes[name]] = _image(_with_spread(own, name), values[name], name)
    return (
        z if space.mixing is None else np.linalg.solve(space.mixing, z.reshape(len(z), -1)).reshape(z.shape)
    )


def hermite_coefficients(skewness: float, kurtosis: float) -> tuple[float, float, float]:
    """κ, c₃ and c₄ in the Hermite model x = μ + κ·σ·[u + c₃·(u² − 1) + c₄·(u³ − 3u)].

    They are those of `relwidgets.Hermite`, which has exactly these moments.

    Parameters
    ----------
    skewness : float
        The third standardised moment.
    kurtosis : float
        The fourth, which is 3 for a normal variable. Any from 3 + 1.8·skewness² to 43 will do.

    Returns
    -------
    tuple of float
        κ, c₃ and c₄.

    Raises
    ------
    InputError
        If no rising cubic of u has these moments.

    References
    ----------
    Winterstein (1988).

    Examples
    --------
    With the moments of a Gumbel distribution:

    >>> from relwidgets.engineering.transformations import hermite_coefficients
    >>> [round(each, 3) for each in hermite_coefficients(1.1395, 5.4)]
    [0.969, 0.174, 0.025]
    """
    moments = {"skewness": single(skewness, "The skewness"), "kurtosis": single(kurtosis, "The kurtosis")}
    u = gauss_hermite(8).nodes
    x = Hermite(0, std=1, **moments).from_u(u)
    series = hermite_e.hermefit(u, x, 3)
    if np.abs(hermite_e.hermeval(u, series) - x).max() > 1e-8:
        raise InputError(
            f"At a kurtosis of {kurtosis:g} the tails are too light for x to be a cubic of u. "
            "rw.Hermite still serves: it makes u a cubic of x."
        )
    return float(series[1]), float(series[2] / series[1]), float(series[3] / series[1])
