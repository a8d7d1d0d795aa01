"""The two floors of the article on column loss: as it reports them, and as a teaching model of our own."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets._common.checks import one_of, within
from relwidgets._common.errors import InputError
from relwidgets._common.formats import format_number, format_probability
from relwidgets._common.frames import frame_of, pd
from relwidgets._common.results import Frozen
from relwidgets._common.roots import bisect, false_position
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.families import Gumbel, Lognormal, Normal
from relwidgets.model.distributions.maximum import maximum_of
from relwidgets.model.problem import Problem

from .energy import STEPS, LoadCurve
from .floor_margin import FloorMargin, Load, Product, margin_of_laws, margin_of_products, pf_of_products


class ReportedFloor(NamedTuple):
    """The article's tables 7 and 8. Loads and resistances are in kPa."""

    title: str
    permanent: float  # Gk
    imposed: float  # Qk
    resistance: Normal
    load: Normal
    margin: Normal
    pf: float
    beta: float

    @property
    def implied_correlation(self) -> float:
        """The ρ of resistance and load at which the margin has the printed std."""
        r, e = self.resistance.std, self.load.std
        return (r**2 + e**2 - self.margin.std**2) / (2 * r * e)


REPORTED: Mapping[str, ReportedFloor] = Frozen(
    {
        "precast": ReportedFloor(
            "Precast floor, 220 mm hollow-core slabs with S240 ties",
            5.84, 2.0, Normal(8.69, std=2.27), Normal(6.29, std=1.29), Normal(2.40, std=1.16), 0.0054, 2.07,
        ),
        "monolithic": ReportedFloor(
            "Monolithic floor, 200 mm flat slab with S500 bars",
            8.0, 3.0, Normal(10.55, std=2.22), Normal(8.48, std=1.70), Normal(2.07, std=0.73), 0.0028, 2.84,
        ),
    }
)  # fmt: skip

_MODEL_ERROR = Lognormal(1.11, cov=0.15)
_LOAD_ERROR = Normal(1, std=0.1)
_TENANCY = 5.0  # years for which a sustained imposed load stays as it is
_STEEL_RANGE = (1.0, 1e5)
_GREATEST_STRAIN = 0.025
_GREATEST_SLAB_STEEL = 2000  # mm²/m; the compression zone is then d/4 deep, the usual limit for yield lines
_UNITS = {"G": "kPa", "Q": "kPa", "fy": "MPa", "fc": "MPa", "Es": "MPa", "L": "m", "δ": "m", "d": "mm"}


def reported_problem(kind: str, *, correlation: float = 0.0) -> Problem:
    """g = R − E in kPa, both normal with the moments that the article reports for a floor.

    Parameters
    ----------
    kind : str
        "precast" or "monolithic".
    correlation : float
        ρ of R and E. The article states none; `REPORTED[kind].implied_correlation` gives the std that
        it prints for the margin.

    Returns
    -------
    Problem
    """
    floor = REPORTED[one_of(kind, REPORTED, "floor")]
    return Problem(
        "R - E",
        {"R": floor.resistance, "E": floor.load},
        {("R", "E"): correlation},
        units={"R": "kPa", "E": "kPa"},
        title=f"{floor.title}: from the reported moments",
    )


def reported_margin(kind: str, *, correlation: float = 0.0) -> FloorMargin:
    """The densities and pf of `reported_problem`.

    Parameters
    ----------
    kind, correlation
        As for `reported_problem`.

    Returns
    -------
    FloorMargin
    """
    laws = reported_problem(kind, correlation=within(correlation, "The correlation", -1, 1)).laws
    return margin_of_laws(laws["R"], laws["E"], correlation)


class _Mechanism(NamedTuple):
    static: str  # the floor load in kPa that holds the deflection δ
    dynamic: str  # its mean from 0 to δ
    variables: Mapping[str, Distribution | float]
    deflection: float
    steel_unit: str


_CHORD = "sqrt(L^2 + δ^2)"
_STRAIN = f"({_CHORD}/L - 1)"
# Hogging and sagging yield lines, each of moment m, in a clamped square of side 2L: q = 24·(m + m)/(2L)².
_PLATEAU = "12*As*fy*max(d - As*fy/(2000*fc), d/2)/(10^6*L^2)"
_MECHANISMS = {
    # Two ties cross over the lost column, and each gives 2·N·δ/√(L² + δ²) to the area L².
    "precast": _Mechanism(
        f"4*As*min(Es*{_STRAIN}, fy)*δ/(1000*L^2*{_CHORD})",
        f"4*As*(fy*{_STRAIN} - fy^2/(2*Es) + max(fy - Es*{_STRAIN}, 0)^2/(2*Es))/(1000*L*δ)",
        {"fy": Lognormal(300, std=30), "Es": 200_000.0},
        1.2,
        "mm²",
    ),
    # The plateau is reached at δ = L/100. The bottom bars also hang as a yielding net in the same pyramid.
    "monolithic": _Mechanism(
        f"{_PLATEAU}*min(100*δ/L, 1) + 3*As*fy*δ/(1000*L*{_CHORD})",
        f"{_PLATEAU}*where(δ < L/100, 50*δ/L, 1 - L/(200*δ)) + 3*As*fy*{_STRAIN}/(1000*δ)",
        {"fy": Lognormal(560, std=30), "fc": Lognormal(33, std=4.8), "d": 170.0},
        0.6,
        "mm²/m",
    ),
}


@dataclass(frozen=True)
class Floor:
    """Our model, for teaching and not for design, of a floor that has lost a central column.

    `floor` makes one with its defaults, and gives the units and ranges.

    Attributes
    ----------
    kind, steel, span, deflection, model_error, period
        As for `floor`.
    """

    kind: str
    steel: float
    span: float
    deflection: float
    model_error: Distribution
    period: float = _TENANCY

    def __post_init__(self) -> None:
        one_of(self.kind, _MECHANISMS, "floor")
        within(self.steel, f"The steel in {self.steel_unit}", *_STEEL_RANGE)
        within(self.span, "The span in m", 1, 30)
        within(self.deflection, "The ultimate deflection in m", 0.01, 30)
        within(self.period, "The imposed load's period in years", _TENANCY, 200)
        law = self.model_error
        if not isinstance(law, Distribution) or law.shape or law.mean <= 0:
            raise InputError(
                "The model error must be a distribution with a positive mean, as Lognormal(1.11, cov=0.15)."
            )
        # A narrower one would show the integration's grid as ripples in the density.
        within(law.cov, "The CoV of the model error", 0.02, 1)

    @property
    def steel_unit(self) -> str:
        """The unit of `steel`: mm² for a tie, and mm²/m for a slab."""
        return _MECHANISMS[self.kind].steel_unit

    @property
    def strain(self) -> float:
        """By how much the steel must stretch over a span to reach the ultimate deflection: 0.02 is 2 %."""
        return math.hypot(1, self.deflection / self.span) - 1

    @cached_property
    def problem(self) -> Problem:
        """g = θR·Rdyn − θE·(G + Q) in kPa. Its pf is P(C|DH)."""
        mechanism, reported = _MECHANISMS[self.kind], REPORTED[self.kind]
        variables = {
            "θR": self.model_error,
            **mechanism.variables,
            "θE": _LOAD_ERROR,
            "G": Normal(reported.permanent, cov=0.1),
            "Q": maximum_of(Gumbel(0.2 * reported.imposed, cov=1.1), self.period / _TENANCY),
            "As": self.steel,
            "L": self.span,
            "δ": self.deflection,
        }
        units = {name: unit for name, unit in _UNITS.items() if name in variables} | {"As": self.steel_unit}
        formula = f"θR*({mechanism.dynamic}) - θE*(G + Q)"
        return Problem(formula, variables, units=units, title=f"{reported.title}: our teaching model")

    @property
    def notes(self) -> tuple[str, ...]:
        """Any doubts, what the model rests on, and where it overrates this floor."""
        notes = ["This is a teaching model of our own, as the published figures come without theirs."]
        if math.isclose(self.steel, _sized_steel(self.kind), rel_tol=1e-6):
            notes.append("The steel was sized so that the default floor has the published mean resistance.")
        return (*self.problem.doubts, *notes, *self._flatteries)

    @property
    def _flatteries(self) -> tuple[str, ...]:
        """Where the model is outside its range, and so makes the floor stronger than it is."""
        notes = []
        if self.strain > _GREATEST_STRAIN:
            notes.append(
                f"The steel must stretch by {100 * self.strain:.1f} % over its whole length. Bars bonded "
                "in concrete stretch mostly at the cracks and may break sooner, which the model leaves out."
            )
        if self.kind == "monolithic" and self.steel > _GREATEST_SLAB_STEEL:
            notes.append("With so much steel the concrete crushes early, which the model leaves out.")
        return tuple(notes)

    def to_frame(self) -> pd.DataFrame:
        """The floor's settings, in one row."""
        names = ("kind", "steel", "steel_unit", "span", "deflection", "period")
        error = {"error_mean": self.model_error.mean, "error_cov": self.model_error.cov}
        return frame_of({name: getattr(self, name) for name in names} | error)

    def curve(self) -> LoadCurve:
        """The quasi-static curve at the mean strengths and without the model error, in m and kPa."""
        x = self.deflection * STEPS
        means = {name: law.mean for name, law in self.problem.laws.items()}
        return LoadCurve(x, self._evaluate(_MECHANISMS[self.kind].static, means | {"δ": x}))

    def margin(self) -> FloorMargin:
        """The densities of resistance, load and margin, and pf, by numerical integration."""
        margin = margin_of_products(self._resistance(), _load(self.kind, self.period))
        return replace(margin, notes=(*self.problem.doubts, *self._flatteries))

    def required_steel(self, allowed: float) -> float:
        """The least steel with which P(C|DH), as `margin` integrates it, is at most `allowed`.

        Parameters
        ----------
        allowed : float
            From 1e-8 to 1, as `allowed_probability` gives it.

        Returns
        -------
        float
            The steel in `steel_unit`; at least 1.

        Raises
        ------
        InputError
            If even 100,000 of that unit is not enough.
        """
        allowed, load = within(allowed, "The allowed P(C|DH)", 1e-8, 1), _load(self.kind, self.period)

        def pf(steel: float) -> float:
            return pf_of_products(replace(self, steel=steel)._resistance(), load)

        least, most = _STEEL_RANGE
        if pf(least) <= allowed:
            return least
        if pf(most) > allowed:
            raise InputError(
                f"Even {format_number(most)} {self.steel_unit} of steel leaves P(C|DH) above "
                f"{format_probability(allowed)}. Allow more deflection, or shorten the span."
            )

        def excess(log_steel: Any, *_: object) -> Array:
            return np.log(pf(min(math.exp(log_steel), most)) / allowed + 1e-30)

        # Far from the root it is flat, where only halving gains.
        low, high = np.array(bisect(lambda x: bool(excess(x) <= 0), math.log(least), math.log(most), 7))
        root, _ = false_position(excess, low, excess(low), high, excess(high), tolerance=1e-11)
        return min(math.exp(root) * (1 + 1e-7), most)  # on the safe side of the search's tolerance

    def _evaluate(self, formula: str, values: Mapping[str, Array]) -> Array:
        return Problem(formula, self.problem.variables).evaluate(values)

    def _resistance(self) -> Product:
        laws, formula = self.problem.laws, _MECHANISMS[self.kind].dynamic
        strengths = {name: laws[name] for name in ("fy", "fc") if name in laws}
        product = Product.of(self.model_error, lambda values: self._evaluate(formula, values), strengths)
        return product.thinned()


@lru_cache(maxsize=16)
def _load(kind: str, period: float) -> Load:
    laws = floor(kind, period=period).problem.laws
    loads = {name: laws[name] for name in ("Q", "G")}
    return Load.of(Product.of(_LOAD_ERROR, lambda values: np.add(values["G"], values["Q"]), loads))


def floor(
    kind: str,
    *,
    steel: float | None = None,
    span: float = 6.0,
    deflection: float | None = None,
    model_error: Distribution = _MODEL_ERROR,
    period: float = _TENANCY,
) -> Floor:
    """Our teaching model of a floor on a square grid of columns, one of which is suddenly lost.

    The limit state is g = θR·Rdyn − θE·(G + Q) in kPa, with the loads of the article's floor. Rdyn is
    the mean of the quasi-static curve up to the ultimate deflection.

    Parameters
    ----------
    kind : str
        "precast", which hangs on two crossing ties, or "monolithic", a flat slab that forms yield
        lines and hangs on its bottom bars.
    steel : float, optional
        The mm² of each tie, or the mm²/m of each face and direction of the slab; from 1 to 100,000.
        The default is sized so that, with the other defaults, the mean of θR·Rdyn is the article's.
    span : float
        The spacing of the columns in m, from 1 to 30.
    deflection : float, optional
        The ultimate deflection in m, from 0.01 to 30. By default 1.2 if precast and 0.6 if monolithic.
    model_error : Distribution
        θR, with a positive mean and a CoV from 0.02 to 1.
    period : float
        Q is the greatest sustained imposed load in so many years, from 5 to 200. The load is renewed every
        5 years, so the default is its value at a point in time, which is what a lost column meets.

    Returns
    -------
    Floor

    Raises
    ------
    InputError
        If the kind is unknown, or a value is out of its range.

    Examples
    --------
    >>> from relwidgets.engineering import column_loss
    >>> floor = column_loss.floor("precast")
    >>> round(floor.margin().pf, 2), round(floor.required_steel(0.01), -1)
    (0.08, 3060.0)
    """
    usual = _MECHANISMS[one_of(kind, _MECHANISMS, "floor")].deflection
    steel = _sized_steel(kind) if steel is None else steel
    return Floor(kind, steel, span, usual if deflection is None else deflection, model_error, period)


@cache
def _sized_steel(kind: str) -> float:
    # No root search: the resistance is almost proportional to the steel, so scaling settles at once.
    steel = 1000.0
    for _ in range(8):
        steel *= REPORTED[kind].resistance.mean / floor(kind, steel=steel)._resistance().mean
    return steel
