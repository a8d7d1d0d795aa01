"""From the controls to the record, its fits and the roof's β."""

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.data import Fit
from relwidgets.engineering import measurements as ms
from relwidgets.engineering.steel_truss import SNOW

FAMILIES = ("Normal", "Gamma", "Gumbel", "Lognormal")
DRAW = "Draw another record"
LOAD_AXIS = "snow load, kg/m²"
PAPER = rw.Gumbel.from_params(loc=0, scale=1)  # its fractiles are the reduced variate


def record(s: w.State) -> np.ndarray:
    return SNOW.sample(s.winters, s.record).round(1)


def fit_of(s: w.State, family: str) -> Fit:
    return rw.fit(s(record), family, method=s.method)


def fit(s: w.State) -> Fit:
    return s(fit_of, s.family)


def level(s: w.State) -> float:
    return s(fit).return_value(s.period)


def resistance(s: w.State) -> rw.Lognormal:
    return rw.Lognormal(s.resistance, cov=s.resistance_cov)


def roof(s: w.State, family: str) -> ms.RecordReliability:
    return ms.record_reliability(s(fit_of, family), s(resistance))


def interval(s: w.State) -> tuple[float, float]:
    return s(roof, s.family).beta_interval


def others(s: w.State) -> rw.Distribution:
    return ms.refits(SNOW, s.winters, s.family, method=s.method)


def beta_under(s: w.State, snow: rw.Distribution) -> np.ndarray:
    return rw.form(rw.Problem("R - S", {"R": s(resistance), "S": snow})).beta


def true_beta(s: w.State) -> float:
    return float(beta_under(s, SNOW))


def other_betas(s: w.State) -> np.ndarray:
    betas = beta_under(s, s(others))
    return betas[np.isfinite(betas)]


def scatter(s: w.State) -> np.ndarray:
    """Nine records in ten give a β between these two."""
    return np.quantile(s(other_betas), [0.05, 0.95])


def tests(s: w.State) -> np.ndarray:
    return s(resistance).sample(s.tests, s.record).round()


def characteristic(s: w.State) -> ms.Fractile:
    return ms.characteristic_value(s(tests), s.strength_family, cov=s.resistance_cov if s.known else None)


def python(s: w.State) -> str:
    known = f", cov={s.resistance_cov!r}" * s.known
    script = w.Script("from relwidgets.engineering import measurements").add(
        f"record = {s(record).tolist()}  # kg/m²",
        f"snow = rw.fit(record, {s.family!r}, method={s.method!r})",
        f"result = measurements.record_reliability(snow, rw.{s(resistance)!r})",
        'print(f"β = {result.beta:.4f}")',
        "print(result)",
        f"print(snow.return_value({s.period}), snow.maximum({s.life}).mean)",
        f"tests = {s(tests).tolist()}",
        f"print(measurements.characteristic_value(tests, {s.strength_family!r}{known}))",
    )
    return str(script)
