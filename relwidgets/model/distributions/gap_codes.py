"""Numbers that stand for a gap, such as 99.0 or -1, known by how implausible they are beside the rest.

A value at either end of the sample is set against the others, under whichever usual tail is kindest to
it. Several are set aside at once, since one code would otherwise hide the next.
"""

import math
import re
from collections.abc import Callable
from functools import lru_cache
from itertools import product

import numpy as np
from scipy.special import stdtr

from relwidgets._common.arrays import Array

from .families.extreme import GUMBEL_STD

_REMEMBERED = 1000  # values in a sample whose result is kept
_MOST_CODES = 5  # different ones, at each end
# A value is suspect if honest samples would give its like more seldom than this:
_SO_FAR_OUT = 1e-3
_JUST_THIS_CODE = 5e-4
_ONLY_NEGATIVE = 0.015

_Tail = Callable[[float], float]  # the probability of a value above this one


def implausible(values: Array) -> list[float]:
    """The different values that hardly belong with the others, in rising order."""
    if values.size <= _REMEMBERED:  # a page fits several distributions to one record
        return list(_remembered(values.astype(float).tobytes()))
    return _implausible(values)


@lru_cache(maxsize=8)
def _remembered(content: bytes) -> list[float]:
    return _implausible(np.frombuffer(content))


def _implausible(values: Array) -> list[float]:
    values = values[np.abs(values) < 1e100]
    if values.size < 3:
        return []
    levels, counts = np.unique(values, return_counts=True)
    if (levels < 0).sum() > max(int((levels > 0).sum()), _MOST_CODES):  # such as compression
        return [0 - value for value in reversed(implausible(-values))]
    found = _spikes(levels, counts)
    for below, above in product(_cuts(levels), _cuts(-levels[::-1])):
        end = levels.size - above
        if not 0 < below + above <= end - below:
            continue
        rest = np.repeat(levels[below:end], counts[below:end])
        aside = [*reversed(range(below)), *range(end, levels.size)]
        if rest.size > 1 and all(_is_stray(float(levels[i]), int(counts[i]), rest) for i in aside):
            found.update(levels[aside].tolist())
    return sorted(found)


def looks_like_code(value: float) -> bool:
    """Whether somebody may have chosen it: a run of one digit, -1, or the end of a binary range."""
    if re.fullmatch(r"-?(?:(\d)\1\1+|99|9{3,}\d)|-[19]|-(\d)\2|-10{3,}", f"{value:.10g}".replace(".", "")):
        return abs(value) > 9 or value == round(value)
    return abs(value) >= 255 and any(math.log2(abs(value) + short) % 8 in (0, 7) for short in (0, 1, 2))


def resolution(values: Array) -> float:
    """The step to which the values were rounded, or else the least distance between two."""
    levels = np.unique(values)
    for scale in (1, 10, 100, 1e3, 1e4, 1e5, 1e6):
        scaled = levels * scale
        if np.all(np.abs(scaled - np.rint(scaled)) < 1e-6) and 0.5 < np.abs(scaled).max() < 1e15:
            step = np.gcd.reduce(np.rint(scaled).astype(np.int64))
            return float(step / scale) if levels.size > 1 else 1 / scale
    return float(np.diff(levels).min(initial=np.abs(levels).max() or 1))


def _cuts(levels: Array) -> list[int]:
    """How many of the lowest levels might be set aside: none, or those below a wide gap or below zero."""
    gaps = np.diff(levels)
    usual = np.sort(gaps)[: max(gaps.size - 2 * _MOST_CODES, (gaps.size + 1) // 2)].sum() / 20
    is_cut = (gaps > usual) | ((levels[:-1] < 0) & (levels[1:] >= 0))
    return [0, *(np.flatnonzero(is_cut[:_MOST_CODES]) + 1).tolist()]


def _spikes(levels: Array, counts: Array) -> set[float]:
    """A code within the range of the measurements shows only by coming again and again."""
    if levels.size < 10:
        return set()
    second, first = np.argsort(counts)[-2:]
    stands_out = counts[first] >= 3 * counts[second] + 2
    return {float(levels[first])} if stands_out and looks_like_code(levels[first]) else set()


def _is_stray(value: float, count: int, rest: Array) -> bool:
    """Whether `count` times this value is implausible beside the sorted rest."""
    coded, std = looks_like_code(value), rest.std(ddof=1)
    distance, is_only_negative = (
        min(abs(value - rest[0]), abs(value - rest[-1])),
        coded and value < 0 <= rest[0],
    )
    if distance < 0.75 * std and not is_only_negative:  # the usual case, and quickly seen
        return False
    levels, high = np.unique(rest), value > rest[-1]
    if levels.size == 1 and not coded:
        return False
    step = resolution(levels[-8:] if high else levels[:8])
    spread = math.hypot(std, step / 2)
    outward, size = (value if high else -value), rest.size + count
    tails = _tails(rest, step, spread, high=high, positive=value > 0)
    beyond = size * max(tail(outward - step / 2) for tail in tails)
    hits = size * max(tail(outward - step / 2) - tail(outward + step / 2) for tail in tails)
    if is_only_negative:
        other_negatives = size * tails[0](step / 2) - hits
        if min(hits, 1) ** count * math.exp(-max(other_negatives, 0)) < _ONLY_NEGATIVE:
            return True
    if distance < 0.75 * spread + step:
        return False
    repeats = count * levels.size // rest.size  # coarse or doubled records repeat every value
    again = min(hits, 1) ** max(repeats - 1, 0)
    if coded or value == 0:
        return hits * again < _JUST_THIS_CODE or beyond < _SO_FAR_OUT
    return beyond < _SO_FAR_OUT or beyond * again < _SO_FAR_OUT / 1000


def _tails(rest: Array, step: float, spread: float, *, high: bool, positive: bool) -> list[_Tail]:
    """The usual outer tails, as functions of the value above the rest, or of minus the one below."""
    sign = 1 if high else -1
    centre = sign * float(rest.mean())
    tails = [_normal_tail(centre, spread, rest.size)]
    above_zero = rest[rest > 0]
    if high or rest[0] < 0:
        tails.append(_gumbel_tail(centre, spread, rest.size))
    if positive and rest[0] >= 0 and above_zero.size > 1:  # lognormal above, and Weibull below
        logs = np.log(above_zero)
        middle, log_spread, n = float(logs.mean()), logs.std(ddof=1), logs.size
        if high and n >= 20:  # the smallest values of rain or waves say nothing of the largest
            middle, n = float(np.median(logs)), n // 2
            log_spread = math.sqrt(np.mean((logs[-n:] - middle) ** 2))
        log_spread = math.hypot(log_spread, min(step / 2 / above_zero.mean(), 1))
        of_log = (_normal_tail if high else _gumbel_tail)(sign * middle, log_spread, n)
        tails.append(lambda x: of_log(sign * math.log(max(sign * x, 1e-300))))
    return tails


def _normal_tail(centre: float, spread: float, n: int) -> _Tail:
    """For a further value, when the centre and the spread come from only n."""
    return lambda x: float(stdtr(n - 1, (centre - x) / (spread * math.sqrt(1 + 1 / n))))


def _gumbel_tail(centre: float, spread: float, n: int) -> _Tail:
    """An exponential tail with an uncertain scale falls as a power; the exponent is from simulation."""
    power = 0.8 * (n - 1)
    return lambda x: (1 + max((x - centre) * GUMBEL_STD / spread + np.euler_gamma, 0) / power) ** -power
