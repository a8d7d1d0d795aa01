"""From measurements to the numbers of a design, and how far a few measurements can be trusted.

`characteristic_value` and `design_value` are for a strength that is known from a few tests. `refits` and
`record_reliability` are for a load that is known from a short record; `relwidgets.fit` fits that record.
"""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relwidgets._common import checks
from relwidgets._common.arrays import Values, common_shape, plain
from relwidgets._common.doubt import Doubt
from relwidgets._common.errors import InputError
from relwidgets._common.formats import format_fixed, format_number, format_probability
from relwidgets._common.frames import pd
from relwidgets._common.results import Result
from relwidgets.data.fitting.estimators import FITTED, METHODS, estimate, is_possible, law_with
from relwidgets.data.fitting.results import Fit
from relwidgets.model.distributions.base import Distribution, is_positive
from relwidgets.model.distributions.families import Normal, StudentT, family_named
from relwidgets.model.distributions.sample_doubts import doubts_about
from relwidgets.solvers.approximate.form import form

from .measured import Measured, positive_series
from .probability import beta_from_pf, pf_from_beta
from .reliability_index import margin_cdf, margin_problem

__all__ = [
    "Fractile", "RecordReliability", "characteristic_value", "design_value", "fractile_factor",
    "record_reliability", "refits",
]  # fmt: skip

Family = type[Distribution] | str
_LEAST_COV = 0.1  # that annex D advises for a CoV which is taken from the tests
_MOST_DRAWN = 5_000_000
_REACH = 1e-20  # the least pf that the quadrature resolves


def fractile_factor(n: Values, probability: Values = 0.05, *, cov_known: bool = False) -> Values:
    """The factor kn by which a low fractile lies below the mean of n tests, in standard deviations.

    It is t·√(1 + 1/n), where t is Student's fractile with n − 1 degrees of freedom, or the normal one if
    the scatter is known beforehand. One more specimen then falls below mean − kn·s with that probability.

    Parameters
    ----------
    n : int or array
        The number of tests: at least 2, or 1 if the CoV is known.
    probability : float or array
        From 1e-9 to 0.5. With 0.05 this is kn of table D1, and with 0.001 it is kd,n of table D2.
    cov_known : bool
        Whether the CoV is known from earlier experience, and not estimated from these tests.

    References
    ----------
    EN 1990:2002, annex D. Its tables lie up to 1 % below the formula.

    Examples
    --------
    >>> from relwidgets.engineering import measurements
    >>> measurements.fractile_factor([3, 5, 10, 30]).round(2).tolist()
    [3.37, 2.34, 1.92, 1.73]
    """
    n = checks.counts(n, "The number of tests", 1 if cov_known else 2, 10**9)
    probability = checks.between(probability, "The probability of a lower value", 1e-9, 0.5)
    common_shape(n, probability)
    standard = Normal(0, std=1) if cov_known else StudentT.from_params(df=n - 1, loc=0, scale=1)
    return plain(standard.isf(probability) * np.sqrt(1 + 1 / n))


@dataclass(frozen=True, repr=False, eq=False)
class Fractile(Result):
    """A low value of a strength, as `characteristic_value` and `design_value` estimate it from tests.

    Attributes
    ----------
    value : float
        In the unit of the tests.
    probability : float
        That one more specimen is weaker.
    factor : float
        kn; see `fractile_factor`.
    n : int
        The number of tests.
    mean : float
        Of the tests.
    cov : float
        The CoV that was used: the known one, or else that of the tests.
    notes : tuple of str
        Any doubts about the data or the result, and then other remarks.
    """

    value: float
    probability: float
    factor: float
    n: int
    mean: float
    cov: float
    notes: tuple[str, ...]

    def to_frame(self) -> pd.DataFrame:
        """One row, with all the numbers."""
        return pd.DataFrame([{name: value for name, value in vars(self).items() if name != "notes"}])

    def _details(self) -> None:
        return None

    def _summary(self) -> list[str]:
        return [
            f"The {100 * self.probability:g} % value is {format_number(self.value)}",
            f"n = {self.n}, mean {format_number(self.mean)}, CoV {format_number(self.cov, 3)}, "
            f"kn = {format_fixed(self.factor)}",
            *self.notes,
        ]


def characteristic_value(
    tests: Measured,
    family: Family = "Normal",
    *,
    cov: float | None = None,
    least_cov: float = 0.0,
    probability: float = 0.05,
) -> Fractile:
    """The characteristic value of a strength from a few tests: mean·(1 − kn·V).

    For a lognormal strength it is exp(m − kn·s), with the mean m and the std s of the logarithms.

    Parameters
    ----------
    tests : sequence of float, or a table's column
        The measured strengths, all positive: at least 3, or 1 if the CoV is known.
    family : {"Normal", "Lognormal"}
        The strength's distribution, by name or as the class.
    cov : float, optional
        The CoV V, if it is known from earlier experience. Without it, V is estimated from the tests.
    least_cov : float
        An estimated V is raised to this. Annex D advises 0.1, and a note says so if V is below that.
    probability : float
        That one more specimen is weaker; at most 0.5.

    Returns
    -------
    Fractile

    Raises
    ------
    InputError
        If there are too few tests, one is not positive, or all are equal and no CoV is given.

    References
    ----------
    EN 1990:2002, D7.2.

    Examples
    --------
    >>> from relwidgets.engineering import measurements
    >>> cores = [31.2, 36.8, 28.4, 39.5, 34.1]  # MPa
    >>> print(f"{measurements.characteristic_value(cores).value:.1f}")
    23.7
    >>> print(f"{measurements.characteristic_value(cores, 'Lognormal', cov=0.13).value:.1f}")
    26.7
    """
    kind = _family(family, ("Normal", "Lognormal"), "rule in annex D for the family")
    values = positive_series(tests, "the tests", 3 if cov is None else 1)
    probability = checks.single(probability, "The probability of a lower value")
    factor = fractile_factor(values.size, probability, cov_known=cov is not None)
    mean, logs = float(values.mean()), np.log(values)
    notes: list[str] = [*(doubts_about(tests, values))]
    if cov is None:
        found = values.std(ddof=1) / mean if kind is Normal else math.sqrt(math.expm1(logs.var(ddof=1)))
        used = max(float(found), _checked_cov(least_cov, "The least CoV"))
        if used < _LEAST_COV:
            notes.append(
                f"The tests' CoV is only {format_number(found, 2)}. Unless it is known to be so low, "
                f"annex D advises taking {_LEAST_COV:g}."
            )
    else:
        used = _checked_cov(cov, "The known CoV")
    if used < 1e-12:
        raise InputError("The CoV is 0, which no real strength has. Give a cov from earlier experience.")
    if kind is Normal:
        value = mean * (1 - factor * used)
    else:
        value = math.exp(logs.mean() - factor * math.sqrt(math.log1p(used**2)))
    if value <= 0:
        text = "So few and so scattered tests vouch for no strength at all."
        notes.insert(0, Doubt(f"{text} Test more specimens, or take the strength as lognormal."))
    return Fractile(value, probability, factor, values.size, mean, used, tuple(notes))


def _family(family: Family, known: Collection[str], what: str) -> type[Distribution]:
    name = family_named(family) if isinstance(family, str) else getattr(family, "__name__", None)
    return FITTED[checks.one_of(name or family, known, what)]


def _checked_cov(cov: object, what: str) -> float:
    return float(checks.fraction(checks.single(cov, what), what))


def design_value(
    tests: Measured,
    family: Family = "Normal",
    *,
    cov: float | None = None,
    least_cov: float = 0.0,
    probability: float = 0.001,
) -> Fractile:
    """The design value of a strength straight from tests, without a partial factor: mean·(1 − kd,n·V).

    It covers only the scatter of the tests. Multiply it by a conversion factor for whatever tells
    a specimen from the structure, such as its size and the load's duration.

    Parameters
    ----------
    tests, family, cov, least_cov
        As for `characteristic_value`. Without `cov`, table D2 begins at 4 tests.
    probability : float
        That one more specimen is weaker: Φ(−αR·β). The default is that of table D2, for αR·β near 0.8 × 3.8.

    Returns
    -------
    Fractile

    References
    ----------
    EN 1990:2002, D7.3.

    Examples
    --------
    >>> from relwidgets.engineering import measurements
    >>> print(f"{measurements.design_value([31.2, 36.8, 28.4, 39.5, 34.1], cov=0.13).value:.1f}")
    19.0
    """
    return characteristic_value(tests, family, cov=cov, least_cov=least_cov, probability=probability)


def refits(
    source: Distribution,
    n: int,
    family: Family | None = None,
    *,
    method: str = "mle",
    records: int = 400,
    seed: int = 0,
) -> Distribution:
    """Draw many records of n values, and fit each. Their scatter is the statistical uncertainty of one fit.

    Parameters
    ----------
    source : Distribution
        The records are drawn from it. Give a fitted one for a parametric bootstrap.
    n : int
        The length of each record, at least 3.
    family : class or str, optional
        The family to fit, as in `relwidgets.fit`; by default that of the source.
    method : {"mle", "moments"}
        Maximum likelihood, or the record's mean and standard deviation.
    records : int
        How many; at most 5,000,000 values in all.
    seed : int
        Picks the records.

    Returns
    -------
    Distribution
        A batch, with a row for each record that the family can be fitted to. A `Problem` accepts it.

    Raises
    ------
    InputError
        If the family fits fewer than half of the records.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.engineering import measurements
    >>> fits = measurements.refits(rw.Gumbel(100, std=35), 25, records=4000)
    >>> print(f"{fits.isf(1 / 50).std():.0f}")  # the standard error of the 50-year value
    19
    """
    if not isinstance(source, Distribution) or source.shape:
        raise InputError("Give one distribution to draw the records from, such as a fit's distribution.")
    kind = _family(type(source) if family is None else family, FITTED, "fit for the family")
    method = checks.one_of(method, METHODS, "method")
    n = checks.count(n, "The length of a record", 3, _MOST_DRAWN)
    records = checks.count(records, "The number of records", 1, _MOST_DRAWN // n)
    bounds = getattr(source, "bounds", None) if kind is type(source) else None
    # Drawn value by value, so that a larger n continues the same records and results move smoothly with it.
    drawn = np.sort(source.sample((n, records), checks.count(seed, "The seed", 0)).T)
    found = estimate(drawn, None, kind, method, bounds)
    usable = is_possible(found, kind, bounds) & ((drawn[:, 0] > 0) | (not is_positive(kind)))
    if usable.sum() < records / 2:
        raise InputError(
            f"No {kind.__name__} distribution fits most of these records. Choose another family."
        )
    return law_with(kind, method, bounds, *(column[usable, 0] for column in found))


@dataclass(frozen=True, repr=False, eq=False)
class RecordReliability(Result):
    """The reliability under a load that was fitted to a record, as `record_reliability` gives it.

    Attributes
    ----------
    beta, pf : float
        If the fitted distribution were the true one, in the period of one of the record's values. They come
        from quadrature, and from FORM where pf is below 1e-20.
    load : Fit
        As given.
    resistance : Distribution
        As given; a number becomes a distribution without spread.
    seed : int
        That of the simulation behind `beta_interval`.
    notes : tuple of str
        The doubts about the resistance, and the fit's notes.
    """

    beta: float
    pf: float
    load: Fit
    resistance: Distribution
    seed: int
    notes: tuple[str, ...]

    @cached_property
    def beta_interval(self) -> tuple[float, float]:
        """Where the true β lies with about 90 % confidence. It says nothing about the choice of the family.

        It is a parametric bootstrap, made on first use: records are drawn from the fit, and their `refits`
        show by how much a fitted β misses the β of its source.
        """
        load, records = self.load, int(np.clip(_MOST_DRAWN // (10 * self.load.n), 40, 400))
        again = refits(load.distribution, load.n, method=load.method, records=records, seed=self.seed)
        # FORM solves the batch at once, and its small error cancels in the difference.
        own, others = (form(margin_problem(self.resistance, E)).beta for E in (load.distribution, again))
        low, high = self.beta - np.nanquantile(others - own, [0.95, 0.05])
        return float(low), float(high)

    def to_frame(self) -> pd.DataFrame:
        """One row: β, pf and the ends of β's interval."""
        low, high = self.beta_interval
        return pd.DataFrame([{"beta": self.beta, "pf": self.pf, "beta_low": low, "beta_high": high}])

    def _details(self) -> None:
        return None

    def _summary(self) -> list[str]:
        low, high = map(format_fixed, self.beta_interval)
        return [
            f"β = {format_fixed(self.beta)}, pf = {format_probability(self.pf)} by the fitted distribution",
            f"If its family is right, the true β lies from {low} to {high} with about 90 % confidence.",
            *self.notes,
        ]


def record_reliability(load: Fit, resistance: Distribution | float, *, seed: int = 0) -> RecordReliability:
    """β of g = R − E for a fitted load, and how far the shortness of its record leaves that β open.

    Parameters
    ----------
    load : Fit
        What `relwidgets.fit` gives for a record without run-outs, such as annual maxima.
    resistance : Distribution or float
        In the record's unit.
    seed : int
        For the simulation behind the result's `beta_interval`.

    Returns
    -------
    RecordReliability

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.engineering import measurements
    >>> snow = rw.fit([87, 121, 74, 158, 98, 103, 67, 112, 91, 134], rw.Gumbel)  # annual maxima, kg/m²
    >>> roof = measurements.record_reliability(snow, rw.Lognormal(400, cov=0.1))
    >>> print(f"{roof.beta:.1f}", roof.beta_interval[0] < 3.5)
    4.5 True
    """
    if not isinstance(load, Fit) or load.censored is not None:
        raise InputError(
            "Give the load as the fit of a record without run-outs, as from fit(values, Gumbel)."
        )
    problem = margin_problem(resistance, load.distribution)
    exact, R = float(margin_cdf(problem)), problem.laws["R"]
    beta = beta_from_pf(exact) if _REACH < exact < 1 - 1e-9 else form(problem).beta
    notes = tuple(dict.fromkeys([*R.doubts, *load.notes]))
    return RecordReliability(beta, pf_from_beta(beta), load, R, checks.count(seed, "The seed", 0), notes)
