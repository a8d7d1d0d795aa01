"""Distributions as the engineering models take them: with numbers as their parameters."""

import reprlib
from numbers import Real

from relwidgets._common.checks import single
from relwidgets._common.errors import InputError
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.conditional import Conditional, wrappable
from relwidgets.model.distributions.families import Normal


def without_formulas(distribution: Distribution, what: str) -> Distribution:
    if isinstance(distribution, Conditional):
        parents = ", ".join(distribution.names)
        raise InputError(f"{what} depends on {parents}. Give it plain numbers in place of its formulas.")
    return distribution


def one_distribution(given: object, what: str, *, or_number: bool = False) -> Distribution:
    """Not a batch of them. Where a number is allowed, it becomes a distribution without spread."""
    if or_number and isinstance(given, Real):
        return Normal(single(given, what), std=0)
    try:
        distribution = wrappable(given)
    except InputError:
        wanted = "a distribution, such as Normal(100, std=15)" + ", or a number" * or_number
        raise InputError(f"{what} must be {wanted}, not {reprlib.repr(given)}.") from None
    if without_formulas(distribution, what).shape:
        raise InputError(f"{what} has arrays as parameters. Give plain numbers, one distribution at a time.")
    return distribution
