"""The column-loss lesson's headline, its verdict and its Python code."""

import math
from dataclasses import replace

from relwidgets import widgets as w
from relwidgets.engineering import column_loss as cl
from relwidgets.engineering.probability import beta_from_pf

from . import state


def _beta_text(beta: float) -> str:
    most = beta_from_pf(state.RESOLVED)
    return w.format_fixed(beta, floor=-most, ceiling=most)


def _is_met(pf: float, allowed: float) -> bool:
    return pf <= allowed * (1 + 1e-9)


def _is_flattered(s: w.State) -> bool:
    """Whether meeting the target would rest on a model outside its range, or on an unexplained ρ."""
    if s(state.is_teaching):
        return bool(s(state.floor_margin).notes)
    return not _is_met(cl.reported_margin(s.floor).pf, s(state.allowed_pf))


def _target(s: w.State) -> w.Metric:
    result, allowed = s(state.floor_margin), s(state.allowed_pf)
    wanted = beta_from_pf(allowed) if allowed < 1 else -math.inf
    met = _is_met(result.pf, allowed)
    # The target is a probability, so the rounding of β must not let a larger one through.
    beta = max(result.beta, wanted) if met else min(result.beta, wanted - 0.011)
    doubtful = w.doubts_among(result.notes) or (met and s(_is_flattered))
    # Neither mode is checked against a real floor, as the verdict says, so meeting the target is never green.
    metric = w.target_metric(beta, wanted, standing="doubtful" if doubtful else "pending")
    return replace(metric, caption=f"the allowed {state.PF} is {state.format_chance(allowed)}")


def metrics(s: w.State) -> list[w.Metric]:
    result, text = s(state.floor_margin), s(state.pf_text)
    caption = "chance of collapse, once the column is lost"
    as_beta = _beta_text if s(state.is_teaching) else w.format_fixed
    return [
        w.Metric(state.PF, result.pf, caption, format=lambda _: text),
        w.Metric("β", result.beta, f"−Φ⁻¹ of {state.PF}", format=as_beta),
        s(_target),
    ]


def verdict(s: w.State) -> w.Message:
    published = cl.REPORTED[s.floor]
    if s(state.is_teaching):
        details = [
            *s(state.floor_margin).notes,
            "The figure comes from numerical integration, which the tab Simulation checks.",
            f"A study of this floor gives {published.pf:g}, from a resistance model that we do not have.",
            *s(state.floor_remarks),
        ]
        return w.Message("Our teaching model, not for design.", details, "warn")
    details = [
        f"A study of this floor gives {published.pf:g}; its σ_{{g}} needs ρ = "
        f"{published.implied_correlation:.3f}.",
        "The figure is exact for normal distributions with the study's means and standard deviations.",
        "The study states no correlation, and we know of no cause for so close a one.",
    ]
    return w.Message("From published moments, taken as normal.", details, "warn")


def python(s: w.State) -> str:
    script = w.Script("from relwidgets.engineering import column_loss")
    if s(state.is_teaching):
        floor = s(state.teaching_floor)
        settings = {name: getattr(floor, name) for name in ("steel", "span", "deflection", "model_error")}
        settings |= {"period": floor.period} if floor.period != cl.floor(s.floor).period else {}
        script.comment("Our teaching model")
        script.call(
            "floor = column_loss.floor", repr(floor.kind), comments={"steel": floor.steel_unit}, **settings
        )
        script.add("margin, problem = floor.margin(), floor.problem")
    else:
        for name in ("margin", "problem"):
            script.add(f"{name} = column_loss.reported_{name}({s.floor!r}, correlation={s.correlation!r})")
    script.add(
        f"allowed = column_loss.allowed_probability({s.hazard!r}, target={s.target!r}, damage={s.damage!r})",
        'print(f"P(C|DH) = {margin.pf:.4g}, allowed {allowed:.4g}")',
        "print(rw.monte_carlo(problem, 10**6, seed=1))",
    )
    return str(script)
