"""Bayes' rule for a resistance, with a check that the prior can have given the evidence."""

import math
from numbers import Real

import numpy as np
from scipy.special import chdtrc, log_ndtr

from relwidgets._common.checks import one_positive, within
from relwidgets._common.errors import InputError
from relwidgets._common.formats import format_number, format_probability
from relwidgets.engineering.given import one_distribution
from relwidgets.engineering.measured import Measured, doubts_in, series
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.families import Normal
from relwidgets.model.distributions.updated import Failure, Readings, Survival, Updated, log_chance, weighed

_DOUBTFUL, _EXCLUDED = 1e-3, 1e-12
_FINEST_ERROR = 1e-7  # of the values' size; below it rounding would show in the posterior


def _surprise(log_p: float, evidence: str) -> list[str]:
    """The doubt, if any, about evidence that the prior gives this chance."""
    advice = "Check the units, and whether the prior is too narrow."
    if log_p < math.log(_EXCLUDED):
        raise InputError(f"The prior all but excludes {evidence}, so it cannot be updated. {advice}")
    if log_p >= math.log(_DOUBTFUL):
        return []
    chance = format_probability(math.exp(log_p), 1)
    return [
        f"The prior gives {evidence} a chance of only {chance}, so the update rests on its tail. {advice}"
    ]


def _scatter(readings: Readings) -> list[str]:
    """The doubt, if any, about readings that differ more than their error explains."""
    if (n := len(readings.values)) == 1:
        return []
    std = float(np.std(readings.values, ddof=1))
    if chdtrc(n - 1, (n - 1) * (std / readings.error) ** 2) >= _DOUBTFUL:
        return []
    return [
        f"The measurements have a std of {format_number(std, 3)}, far more than their error of "
        f"{readings.error:g}. Raise the error, or check that all are of the same quantity."
    ]


def after_measurements(prior: Distribution, values: float | Measured, *, error: float) -> Distribution:
    """The distribution of one unknown quantity after it has been measured, with an error.

    Each measurement is the true value plus an independent normal error with the mean 0. An error that all
    of them share, as that of a calibration, does not average out: give their mean as one measurement, with
    the error of that mean.

    Parameters
    ----------
    prior : Distribution
        What was known before. Its doubts are kept.
    values : float, sequence of float, or a table's column
        The measurements, in the prior's unit.
    error : float
        The standard deviation of one measurement's error, in the same unit.

    Returns
    -------
    Distribution
        A `Normal` stays one. Any other is integrated numerically, to about four digits of a tail's
        probability, and a problem file cannot hold the result. It has a doubt if the measurements surprise
        the prior, or scatter far more than `error`.

    Raises
    ------
    InputError
        If the prior all but excludes the measurements, is a batch or depends on other variables; if a value
        is missing; or if the error is not positive.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.engineering import existing_structure
    >>> R = existing_structure.after_measurements(rw.Normal(100, std=15), [98, 105, 112], error=10)
    >>> print(f"{R.mean:.2f} {R.std:.2f}")
    104.35 5.39
    """
    prior = one_distribution(prior, "The prior", or_number=True)
    column = [values] if isinstance(values, Real) else values
    error = one_positive(error, "The error of a measurement")
    readings = Readings(tuple(series(column, "the measurements", 1).tolist()), error)
    mean, spread = readings.mean, readings.error_of_mean
    if spread < _FINEST_ERROR * max(abs(mean), prior.std):
        raise InputError(f"An error of {error:g} is as good as none. Use the measured value as a constant.")
    # The chance of a mean so far out: the prior's draw plus the error lies beyond it.
    if type(prior) is Normal:
        both = math.hypot(prior.std, spread)
        beyond = float(log_ndtr(-abs(mean - prior.mean) / both))
    else:
        side = Survival if mean > prior.median else Failure
        beyond = log_chance(prior, side(Normal(mean, std=spread)))
    doubts = _surprise(beyond, f"a measured mean as far out as {format_number(mean)}")
    posterior = prior
    if type(prior) is Normal:
        share = (prior.std / both) ** 2
        posterior = Normal(prior.mean + share * (mean - prior.mean), std=prior.std * spread / both)
    elif prior.std > 0:
        posterior = Updated(prior, readings, weighed(prior, readings))
    return posterior.with_doubts(*prior.doubts, *doubts_in(column), *doubts, *_scatter(readings))


def after_proof_load(prior: Distribution, load: float | Distribution) -> Distribution:
    """The distribution of a resistance after the member has carried a test load unharmed.

    The test rules out every lower resistance. `proof_test` gives the risk that it breaks the member.

    Parameters
    ----------
    prior : Distribution
        The resistance before the test. Its doubts are kept.
    load : float or Distribution
        The test's load effect, in the prior's unit; a distribution if it is not known exactly.

    Returns
    -------
    Distribution
        For a number, `prior.truncated(low=load)`, which a problem file holds if it holds the prior. It has
        a doubt if the member was very unlikely to pass.

    Raises
    ------
    InputError
        If the prior all but excludes a pass, or a distribution is a batch or depends on other variables.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.engineering import existing_structure
    >>> R = existing_structure.after_proof_load(rw.Normal(100, std=15), 80)
    >>> print(f"{R.cdf(79):.0f} {R.mean:.1f}")
    0 102.7
    """
    prior = one_distribution(prior, "The prior", or_number=True)
    load = one_distribution(load, "The proof load", or_number=True)
    return _survived(prior, Survival(load), f"passing a proof load of {format_number(load.mean)}")


def after_survival(prior: Distribution, load: Distribution, *, years: float) -> Distribution:
    """The distribution of a resistance after the member has stood for some years.

    The prior's density is multiplied by F(r)ⁿ, the chance that n independent annual loads all stayed below
    r. A load that is the same every year, such as the self-weight, is no new test each year: take it off the
    resistance first.

    Parameters
    ----------
    prior : Distribution
        The resistance when the member was new. Its doubts are kept, and so are those of the load.
    load : Distribution
        The largest load effect of a year, as it truly was. A cautious model overrates the evidence.
    years : float
        n, from 0 to a million. Any other period serves as well, if `load` is the maximum over it.

    Returns
    -------
    Distribution
        It is integrated numerically, to about four digits of a tail's probability, and a problem file cannot
        hold it. It has a doubt if the member was very unlikely to survive.

    Raises
    ------
    InputError
        If the prior all but excludes survival, or a distribution is a batch or depends on other variables.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets.engineering import existing_structure
    >>> E = rw.Gumbel(45, std=8)
    >>> R = existing_structure.after_survival(rw.Normal(100, std=15), E, years=50)
    >>> round(existing_structure.exact_beta(R, E), 3)  # for the next year
    3.245
    """
    prior = one_distribution(prior, "The prior", or_number=True)
    load = one_distribution(load, "The annual load", or_number=True)
    if not (years := within(years, "The number of years", 0, 1e6)):
        return prior
    return _survived(
        prior, Survival(load, years), f"surviving {years:g} year{'s' * (years != 1)} of this load"
    )


def _survived(prior: Distribution, survival: Survival, evidence: str) -> Distribution:
    load = survival.load
    if load.std == 0:
        doubts = _surprise(float(log_ndtr(-prior.to_u(np.nextafter(load.mean, -np.inf)))), evidence)
        posterior = prior.truncated(low=load.mean) if prior.std > 0 else prior
    else:
        table = weighed(prior, survival)
        doubts = _surprise(table.log_mean_weight, evidence)
        posterior = Updated(prior, survival, table) if prior.std > 0 else prior
    return posterior.with_doubts(*load.doubts, *doubts)
