"""Daniels' bundle: wires of equal stiffness side by side, which share a load equally while they hold."""

import math
from functools import partial

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.special import gammaln, ndtr, ndtri, ndtri_exp

from relwidgets._common.arrays import Array, Values, common_shape, plain
from relwidgets._common.checks import between, counts, positive
from relwidgets._common.errors import InputError
from relwidgets._common.logs import logsumexp
from relwidgets._common.roots import bisect
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.families import Normal

from .common_cause import over_common_cause

_MOST_WIRES = 200
_RESOLVED = -6.0, 35.0  # β; beyond, 1 − pf drowns in rounding and pf underflows
_SATURATED = -7.5, 38.0
_V = np.linspace(-38, 9, 1881)  # a wire's own part of u
_CELLS_PER_STD, _MOST_CELLS = 100, 2**22


def bundle_beta(
    strength: Distribution, n: Values, load_per_wire: Values, *, rho: Values = 0.0, ductile: bool = False
) -> Values:
    """β of a bundle of n wires under the fixed load n·`load_per_wire`.

    A brittle wire drops its load when it breaks, so the bundle's strength is the greatest of
    (n − k + 1)·Rₖ, with the strengths in rising order. A ductile wire keeps carrying its strength, and the
    bundle's is their sum.

    Parameters
    ----------
    strength : Distribution
        Of one wire; any of ours that is neither conditional nor a batch. A negative strength counts as
        zero, except in a ductile bundle of normal wires, whose β is the textbook's closed form.
    n : int or array
        The number of wires, up to 200.
    load_per_wire : float or array
        Each wire's share while all hold, in the unit of `strength`.
    rho : float or array
        The correlation of any two strengths in standard normal space, from 0 to 1. Daniels' own is 0.
    ductile : bool
        Whether the wires yield instead of breaking.

    Returns
    -------
    float or ndarray
        Within about 0.001 for a smooth distribution. A β below −6 or above 35 is given as −inf or inf.
        Arrays broadcast.

    Raises
    ------
    InputError
        If an argument is out of its range, or the strength has no scatter.

    References
    ----------
    Daniels (1945).

    Examples
    --------
    Two or five brittle wires are less safe than one bar of the same total area:

    >>> import relwidgets as rw
    >>> from relwidgets.engineering.systems import bundle_beta
    >>> wire = rw.Normal(100, std=10)
    >>> bundle_beta(wire, [1, 2, 5, 10], 70).round(3)
    array([3.   , 2.782, 2.818, 3.155])
    >>> round(bundle_beta(wire, 4, 70, ductile=True), 3)
    6.0
    """
    if not isinstance(strength, Distribution) or strength.shape:
        raise InputError("Give the wires' strength as one distribution, such as Weibull(100, cov=0.1).")
    if not strength.from_u(-8.0) < strength.from_u(8.0):
        raise InputError("The wires' strength has no scatter, so the bundle has no β. Give it some.")
    given = (
        counts(n, "The number of wires", 1, _MOST_WIRES),
        positive(load_per_wire, "The load per wire"),
        between(rho, "The correlation ρ", 0, 1),
    )
    shape = common_shape(*given)
    n, load, rho = (np.broadcast_to(each, shape).ravel() for each in given)
    alone = -strength.to_u(load)
    if ductile and type(strength) is Normal:
        beta = alone * np.sqrt(n / (1 + (n - 1) * rho))
    else:
        conditional = partial(_ductile if ductile else _brittle, strength, n.astype(int), load)
        beta = over_common_cause(lambda *parts: np.clip(conditional(*parts), *_SATURATED), rho, alone)
    lowest, highest = _RESOLVED
    return plain(np.select([beta < lowest, beta > highest], [-np.inf, np.inf], beta).reshape(shape))


def _between(u: Array) -> Array:
    """The normal probability between neighbours along the last axis, from the nearer tail."""
    tail = ndtr(-np.abs(u))
    return np.maximum(np.diff(np.where(u > 0, -tail, tail)) + np.diff(u > 0), 0)


def _brittle(strength: Distribution, n: Array, load: Array, common: Array, own: Array) -> Array:
    """The bundle fails if, for every k, at least k wires are too weak for the share that k − 1 breaks leave.

    Daniels' recursion for that alternates in sign, and loses the tail. This one carries the number of weak
    wires from share to share, and only adds.
    """
    most = int(n.max())
    left = np.maximum(n[:, None] - np.arange(most), 1)  # a smaller bundle idles at its last share
    shares = strength.to_u((n * load)[:, None] / left)
    u = (np.insert(shares, 0, -np.inf, axis=1)[:, None] - common[..., None]) / own[..., None]
    rates = n[:, None, None] * _between(u)
    # weak[j]: n^j/j! times the chance that j given wires are weak, and enough at each share so far.
    weak = np.zeros((*common.shape, most + 1))
    weak[..., 0] = 1
    for k in range(most):
        size = most + 1 - k
        added = np.ones((*common.shape, size))
        np.cumprod(rates[..., k, None] / np.arange(1, size), axis=-1, out=added[..., 1:])
        padded = np.concatenate([np.zeros_like(added[..., 1:]), weak[..., k:]], axis=-1)
        windows = sliding_window_view(padded, size, axis=-1)[..., 1:, :]
        weak[..., k + 1 :] = np.einsum("...ji,...i->...j", windows, added[..., ::-1].copy())
    all_weak = weak[np.arange(n.size), :, n]
    return -ndtri(np.minimum(all_weak * np.exp(gammaln(n + 1) - n * np.log(n))[:, None], 1))


def _ductile(strength: Distribution, n: Array, load: Array, common: Array, own: Array) -> Array:
    return np.vectorize(partial(_beta_of_sum, strength), otypes=[float])(
        n[:, None], load[:, None], common, own
    )


def _beta_of_sum(strength: Distribution, n: int, load: float, common: float, own: float) -> float:
    """By convolution on a lattice. Tilting by exp(−θx) first moves the tail clear of the FFT's rounding."""

    def v_of(x: Values) -> Values:
        return (strength.to_u(x * load) - common) / own

    if n == 1:
        return float(-v_of(1.0))
    # In loads per wire. One wire above 2n holds the bundle alone, so its exact strength is of no account.
    x = np.clip(strength.from_u(common + own * _V) / load, 0, 2 * n)
    if not x[0] < 1 < x[-1]:
        return math.copysign(math.inf, x[0] - 1)
    theta, weights = _tilted(x)
    low, high = x[weights > 1e-16 * weights.max()][[0, -1]]
    if not n * high > n > n * low:
        return math.copysign(math.inf, low - 1)
    std = math.sqrt(weights @ (x - weights @ x) ** 2)
    step = max(std / _CELLS_PER_STD, n * (high - low) / _MOST_CELLS)
    at = low + step * np.arange(math.ceil((high - low) / step) + 1)
    masses = _between(np.concatenate([[-np.inf], v_of(at[:-1] + step / 2), [np.inf]]))
    with np.errstate(divide="ignore"):
        logs = np.log(masses) - theta * (at - 1)
    scale, size = logsumexp(logs), 1 << (n * at.size).bit_length()
    sums = np.fft.irfft(np.fft.rfft(np.exp(logs - scale), size) ** n, size)
    edge = n * (1 - low) / step  # the load's place on the lattice of the sum
    short = edge - np.arange(min(math.ceil(edge) + 1, size))
    tail = sums[: short.size] @ (np.clip(short + 0.5, 0, 1) * np.exp(-theta * step * short))
    return float(-ndtri_exp(min(n * scale + math.log(max(tail, 1e-300)), 0.0)))


def _tilted(x: Array) -> tuple[float, Array]:
    """The θ ≥ 0 that brings the mean of x down to 1, and the weights of its values then."""

    def weights(theta: float) -> Array:
        logs = -(_V**2) / 2 - theta * (x - 1)
        relative = np.exp(logs - logs.max())
        return relative / relative.sum()

    theta = math.sinh(bisect(lambda t: weights(math.sinh(t)) @ x < 1, 0.0, 40.0, 18)[0])
    return theta, weights(theta)


def pull_curve(strengths: Values, *, ductile: bool = False) -> tuple[Array, Array]:
    """The force in one given bundle as it is stretched. Its peak is the bundle's strength.

    Parameters
    ----------
    strengths : sequence of float
        Of each wire, in any order.
    ductile : bool
        Whether the wires yield instead of breaking.

    Returns
    -------
    stretch, force : ndarray
        The corners of the curve, up to where the last wire gives. The stretch is measured by the force that
        it puts into a sound wire, so both have the unit of `strengths`.

    Examples
    --------
    >>> from relwidgets.engineering.systems import pull_curve
    >>> [float(pull_curve([110, 60, 100], ductile=each)[1].max()) for each in (False, True)]
    [200.0, 270.0]
    """
    strengths = positive(strengths, "A wire's strength")
    if np.ndim(strengths) != 1:
        raise InputError("Give a list with one strength for each wire, as in [110, 60, 100].")
    rising = np.sort(strengths)
    others = rising * np.arange(rising.size)[::-1]
    if ductile:
        return np.append(0.0, rising), np.append(0.0, others + np.cumsum(rising))
    return np.append(0.0, np.repeat(rising, 2)), np.append(0.0, np.column_stack([others + rising, others]))
