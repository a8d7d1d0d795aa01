"""The dynamic resistance that follows from a quasi-static load–deflection curve."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from relwidgets._common.arrays import Array, read_only
from relwidgets._common.checks import one_positive, within
from relwidgets._common.errors import InputError
from relwidgets._common.formats import format_number
from relwidgets._common.frames import pd
from relwidgets._common.results import Result
from relwidgets.engineering.measured import Measured, doubts_in, series

STEPS = np.linspace(0, 1, 401)  # of the deflection, in a curve that comes from a formula


@dataclass(frozen=True, repr=False, eq=False)
class EnergyBalance(Result):
    """A sudden load that comes to rest where its work equals the energy stored, from `LoadCurve.balance`.

    All values are in the curve's units.

    Attributes
    ----------
    deflection : float
        δ, at which the load comes to rest.
    resistance : float
        Rdyn, the size of that load.
    static_load : float
        P at δ.
    work : float
        ∫P from 0 to δ.
    area : float
        The size of each of the two bands.
    x, load : array
        The curve up to δ, with a point added wherever it crosses Rdyn.
    below, above : array
        Over `x`, the band from Rdyn down to `below` is the work that turns into motion, and the band
        up to `above` is the work that stops it.
    notes : tuple of str
        The curve's notes, and a warning if Rdyn was higher at a smaller deflection.
    """

    deflection: float
    resistance: float
    static_load: float
    work: float
    area: float
    x: Array
    load: Array
    below: Array
    above: Array
    notes: tuple[str, ...]

    def to_frame(self) -> pd.DataFrame:
        """P and the sudden load, with a row for each point of `x`."""
        return pd.DataFrame({"deflection": self.x, "load": self.load, "resistance": self.resistance})

    def _details(self) -> None:
        return None

    def _summary(self) -> list[str]:
        figures = map(format_number, (self.resistance, self.deflection, self.static_load))
        return ["Rdyn = {} at δ = {}, where P = {}".format(*figures), *self.notes]


@dataclass(frozen=True, repr=False, eq=False)
class Drop(Result):
    """How far a given load drops when it is applied all at once, from `LoadCurve.drop`.

    All values are in the curve's units.

    Attributes
    ----------
    load : float
        The sudden load.
    deflection : float
        δ, at which it first comes to rest; infinite if the curve ends before that.
    static_deflection : float
        Where P first reaches the load, which would hang there if lowered gently; infinite if nowhere.
    x, below, above : array
        As for an `EnergyBalance`, up to δ or to the end of the curve.
    notes : tuple of str
        The curve's notes.
    """

    load: float
    deflection: float
    static_deflection: float
    x: Array
    below: Array
    above: Array
    notes: tuple[str, ...]

    @property
    def stops(self) -> bool:
        """Whether the load comes to rest before the curve ends."""
        return math.isfinite(self.deflection)

    def to_frame(self) -> pd.DataFrame:
        """The edges of the two bands, with a row for each point of `x`."""
        return pd.DataFrame({"deflection": self.x, "below": self.below, "above": self.above})

    def _details(self) -> None:
        return None

    def _summary(self) -> list[str]:
        end = f"stops at δ = {format_number(self.deflection)}" if self.stops else "is not stopped"
        return [f"A sudden load of {format_number(self.load)} {end}", *self.notes]


@dataclass(frozen=True, init=False, eq=False)
class LoadCurve:
    """A quasi-static load–deflection curve P(δ), and the sudden load that it can stop.

    The curve is straight between its points, and may be in any units.

    Parameters
    ----------
    deflection : sequence of float, or a table's column
        2 to 100,000 values of δ in rising order. A repeated one is a sudden drop or rise. If the first
        is above zero, the origin is added.
    load : sequence of float, or a table's column
        P at each.

    Attributes
    ----------
    dynamic : array
        The dynamic resistance Rdyn(δ) = (1/δ)·∫P at each point.
    notes : tuple of str
        Any doubts about the data, and remarks on how it was taken.

    Raises
    ------
    InputError
        If the lengths differ, a value is missing, δ is negative or falls, or no δ or no P is positive.

    Examples
    --------
    >>> from relwidgets.engineering import column_loss
    >>> curve = column_loss.LoadCurve([0, 20, 60, 150], [0, 80, 90, 140])
    >>> round(curve.balance().resistance, 1)
    97.0
    """

    deflection: Array
    load: Array
    dynamic: Array
    notes: tuple[str, ...]

    def __init__(self, deflection: Measured, load: Measured) -> None:
        x, y = _checked_points(series(deflection, "the deflections", 2), series(load, "the loads", 2))
        notes: list[str] = [*doubts_in(deflection, load)]
        if x[0] > 0:
            x, y = np.r_[0.0, x], np.r_[0.0, y]
            notes.append("The curve does not start at δ = 0, so a straight line joins it to the origin.")
        if y.min() < 0:
            notes.append("Some loads are negative. They count as work given back.")
        work = np.r_[0.0, np.cumsum(np.diff(x) * (y[1:] + y[:-1]) / 2)]
        dynamic = np.divide(work, x, out=y.copy(), where=x > 0)
        vars(self).update(
            deflection=read_only(x), load=read_only(y), dynamic=read_only(dynamic), notes=tuple(notes)
        )

    def to_frame(self) -> pd.DataFrame:
        """P and Rdyn at each point."""
        return pd.DataFrame({"deflection": self.deflection, "load": self.load, "dynamic": self.dynamic})

    @classmethod
    def linear(cls, load: float = 200.0, deflection: float = 1.2) -> Self:
        """A straight line from the origin. Rdyn = P/2.

        Parameters
        ----------
        load, deflection : float
            Its end point.
        """
        return cls(one_positive(deflection, "The deflection") * STEPS, one_positive(load, "The load") * STEPS)

    @classmethod
    def cubic(cls, load: float = 200.0, deflection: float = 1.2) -> Self:
        """P ∝ δ³, as in an elastic cable. Rdyn = P/4.

        Parameters
        ----------
        load, deflection : float
            Its end point.
        """
        return cls(
            one_positive(deflection, "The deflection") * STEPS, one_positive(load, "The load") * STEPS**3
        )

    @classmethod
    def elastic_plastic(cls, load: float = 200.0, deflection: float = 1.2, *, ductility: float = 4.0) -> Self:
        """A line up to the yield load Py, and then a plateau. At its end, Rdyn = Py·(1 − 1/(2μ)).

        Parameters
        ----------
        load, deflection : float
            Py, and the deflection at the end.
        ductility : float
            μ, that deflection over the one at yield; at least 1.
        """
        ductility = within(ductility, "The ductility", 1, 1e6)
        steps = np.union1d(STEPS, [1 / ductility])
        shape = np.minimum(steps * ductility, 1)
        return cls(one_positive(deflection, "The deflection") * steps, one_positive(load, "The load") * shape)

    @classmethod
    def tie(cls, force: float = 500.0, deflection: float = 1.2, *, span: float = 6.0) -> Self:
        """A rigid-plastic tie over two spans, loaded between them: P = 2·N·δ/√(L² + δ²).

        Parameters
        ----------
        force : float
            N, the force in the tie.
        deflection : float
            δ at the end of the curve.
        span : float
            L, each of the two spans, in the unit of δ.
        """
        x = one_positive(deflection, "The deflection") * STEPS
        return cls(
            x, 2 * one_positive(force, "The tie force") * x / np.hypot(one_positive(span, "The span"), x)
        )

    def balance(self, deflection: float | None = None) -> EnergyBalance:
        """The sudden load that comes to rest at a deflection, and the two equal areas that show it.

        Parameters
        ----------
        deflection : float, optional
            From 0 to the end of the curve, which is the default.

        Returns
        -------
        EnergyBalance
        """
        last = float(self.deflection[-1])
        end = last if deflection is None else within(deflection, "The deflection", 0, last)
        inside = max(int(np.searchsorted(self.deflection, end)), 1)
        around = slice(inside - 1, inside + 1)
        static = float(np.interp(end, self.deflection[around], self.load[around]))
        x, y = np.r_[self.deflection[:inside], end], np.r_[self.load[:inside], static]
        work = float(np.trapezoid(y, x))
        resistance = work / end if end else static

        x, y = _with_crossings(x, y, resistance)
        below, above = np.minimum(y, resistance), np.maximum(y, resistance)

        notes = self.notes
        peak = int(np.argmax(self.dynamic[:inside]))
        if self.dynamic[peak] > resistance + 1e-9 * abs(resistance):
            notes += (
                f"The curve softens: Rdyn was higher, {format_number(self.dynamic[peak])}, at δ = "
                f"{format_number(self.deflection[peak])}. A sudden load up to that stops there or sooner.",
            )
        area = float(np.trapezoid(above - resistance, x))
        return EnergyBalance(end, resistance, static, work, area, x, y, below, above, notes)

    def drop(self, load: float) -> Drop:
        """Where a sudden load comes to rest: the first δ at which its work has all been absorbed.

        Parameters
        ----------
        load : float
            Its size, in the unit of P.

        Returns
        -------
        Drop

        Examples
        --------
        A spring is pressed twice as far as by the same load at rest:

        >>> from relwidgets.engineering import column_loss
        >>> drop = column_loss.LoadCurve.linear(200, 1.2).drop(50)
        >>> round(drop.static_deflection, 6), round(drop.deflection, 6)
        (0.3, 0.6)
        """
        load = one_positive(load, "The sudden load")
        x, y = _with_crossings(self.deflection, self.load, load)
        held = np.flatnonzero(y >= load)
        static = float(x[held[0]]) if held.size else math.inf
        # The energy of motion only rises or only falls between two of these points.
        moving = np.r_[0.0, np.cumsum(np.diff(x) * (load - (y[1:] + y[:-1]) / 2))]
        stopped = np.flatnonzero((moving <= 1e-12 * load * x) & (x > 0) & (y >= load))
        rest = math.inf
        if stopped.size:
            last = stopped[0] - 1
            step, excess, energy = x[last + 1] - x[last], y[last] - load, moving[last]
            slope = (y[last + 1] - y[last]) / step if step else 0.0
            divisor = excess + math.sqrt(max(excess**2 + 2 * slope * energy, 0))
            further = min(2 * energy / divisor, step) if energy > 0 and divisor > 0 else 0.0
            rest = float(x[last] + further)
            x, y = np.r_[x[: last + 1], rest], np.r_[y[: last + 1], y[last] + slope * further]
        return Drop(load, rest, static, x, np.minimum(y, load), np.maximum(y, load), self.notes)


def _with_crossings(x: Array, y: Array, level: float) -> tuple[Array, Array]:
    """With a point wherever the curve crosses a level, the bands are drawn and measured exactly."""
    excess = y - level
    at = np.flatnonzero(np.sign(excess[:-1]) * np.sign(excess[1:]) < 0)
    crossings = x[at] + (x[at + 1] - x[at]) * excess[at] / (excess[at] - excess[at + 1])
    return np.insert(x, at + 1, crossings), np.insert(y, at + 1, level)


def _checked_points(x: Array, y: Array) -> tuple[Array, Array]:
    if len(x) != len(y):
        raise InputError(f"There are {len(x)} deflections but {len(y)} loads. Give one load for each.")
    for values, what in ((x, "deflection"), (y, "load")):
        if values.max() <= 0:
            raise InputError(
                f"No {what} is above zero. Count {what}s as positive in the direction of the fall."
            )
        if np.abs(values).max() > 1e100:
            raise InputError(f"A {what} is above 1e100. Correct it, or use larger units.")
    if x[0] < 0:
        raise InputError(f"The first deflection is {x[0]:g}. Start the curve at zero or above.")
    if (np.diff(x) < 0).any():
        row = int(np.argmax(np.diff(x) < 0)) + 1
        raise InputError(
            f"Deflection {row + 1} is {x[row]:g}, less than the {x[row - 1]:g} before it. Give the loading "
            "branch alone, in rising order of deflection, and check that the two columns are not swapped."
        )
    return x, y
