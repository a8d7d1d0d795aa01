"""What all tabs of the column-loss lesson share: the floor in either mode, and its chance of collapse."""

import math
from dataclasses import replace
from typing import Any

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering import column_loss as cl

PF = "P(C|DH)"
MODES = {"teaching": "our teaching model", "reported": "published moments"}
ERROR_LAWS = {"Lognormal": rw.Lognormal, "Normal": rw.Normal}
STEEL_KEYS = {"precast": "tie_steel", "monolithic": "slab_steel"}
STEEL_RANGES = {"precast": (1000, 5000), "monolithic": (100, 500)}
RESOLVED = 1e-8  # the integration is not trusted below this


def is_teaching(s: w.State) -> bool:
    return s.mode == "teaching"


def _test_columns(s: w.State) -> list[Any]:
    return [w.measurements_of(s, "tests", column) for column in (0, 1)]


def estimated_error(s: w.State) -> cl.ModelError:
    return cl.model_error(*s(_test_columns))


def error_settings(s: w.State) -> dict[str, Any]:
    error = s(estimated_error)
    return {"mode": "teaching", "error_mean": round(error.bias, 4), "error_cov": round(error.cov, 4)}


def doubts_in_use(s: w.State) -> tuple[w.Doubt, ...]:
    """The doubts about the tests, for as long as the teaching model has the b or the V taken from them."""
    doubts = w.doubts_among(note for column in s(_test_columns) for note in column.notes)
    if not doubts:
        return ()
    try:
        taken = error_settings(s)
    except rw.InputError:  # tests that give no b and V cannot have given these
        return ()
    return doubts if any(math.isclose(s[key], taken[key]) for key in ("error_mean", "error_cov")) else ()


def bare_floor(s: w.State) -> cl.Floor:
    """All but the steel."""
    law = ERROR_LAWS[s.error_law](s.error_mean, cov=s.error_cov).with_doubts(*s(doubts_in_use))
    return cl.floor(s.floor, span=s.span, deflection=s.deflection, model_error=law, period=s.period)


def teaching_floor(s: w.State) -> cl.Floor:
    return replace(s(bare_floor), steel=s[STEEL_KEYS[s.floor]])


def mean_curve(s: w.State) -> cl.LoadCurve:
    """With the strengths and the model error at their means."""
    curve = s(teaching_floor).curve()
    return cl.LoadCurve(curve.deflection, s.error_mean * curve.load)


def mean_drop(s: w.State) -> cl.Drop:
    return s(mean_curve).drop(s(teaching_margin).load.mean)


def teaching_margin(s: w.State) -> cl.FloorMargin:
    return s(teaching_floor).margin()


def problem(s: w.State) -> rw.Problem:
    if s(is_teaching):
        return s(teaching_floor).problem
    return cl.reported_problem(s.floor, correlation=s.correlation)


def floor_margin(s: w.State) -> cl.FloorMargin:
    if s(is_teaching):
        return s(teaching_margin)
    return cl.reported_margin(s.floor, correlation=s.correlation)


def is_resolved(s: w.State) -> bool:
    return not s(is_teaching) or s(floor_margin).pf >= RESOLVED


def format_chance(p: float) -> str:
    """Rounded first, so that a hair below 0.01 reads as 0.01 does."""
    return w.format_probability(float(f"{p:.2g}") if p < 0.01 else p)


def pf_text(s: w.State) -> str:
    pf = s(floor_margin).pf
    if s(is_teaching) and pf > 1 - RESOLVED:
        return w.format_probability(pf, ceiling=1 - RESOLVED)
    return format_chance(pf) if s(is_resolved) else w.format_probability(pf, floor=RESOLVED)


def allowed_pf(s: w.State) -> float:
    return cl.allowed_probability(s.hazard, target=s.target, damage=s.damage)


def floor_remarks(s: w.State) -> list[str]:
    """The floor's notes, but for those that the verdict leads with."""
    return [note for note in s(teaching_floor).notes if note not in s(floor_margin).notes][1:]
