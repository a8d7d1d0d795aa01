"""The concrete beam's tabs on FOSM, the FORM iteration, SORM and sensitivity."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering.form_by_hand import HlrfTable, Plane, hlrf_table, limit_state_cut, plane_through
from relwidgets.engineering.probability import beta_from_pf
from relwidgets.lessons.common import filled_curve
from relwidgets.solvers import FormResult, FosmResult, Sensitivities, SormResult, sensitivities

from .state import SYMBOLS, beam, exact, first_point, other_point

_LAST_STEP = 12
_ROLES = ("resistance", "resistance", "variable")
_PARAMETERS = {
    "As": "steel area As",
    "h": "depth h",
    "b": "width b",
    "L": "span L",
    **{f"{name}.{field}": f"{field} of {name}" for field in ("mean", "std") for name in SYMBOLS},
}
three_decimals = partial(w.format_fixed, decimals=3)


def fosm_result(s: w.State) -> FosmResult:
    return rw.fosm(s(beam))


def _draw_fosm(s: w.State) -> list[w.Layer]:
    result = s(fosm_result)
    law = rw.Normal(result.mean / 1000, std=result.std / 1000)
    g = np.linspace(min(law.from_u(-4), -law.std), max(law.from_u(4), law.std), 100)
    return [
        *filled_curve(g, law.pdf(g), color="accent", opacity=0.15, label="the normal law that FOSM gives g"),
        w.Rule(x=0, color="failure", style="solid", label="failure begins"),
        w.Points(law.mean, 0, label="mean"),
    ]


def _fosm_title(s: w.State) -> str:
    result = s(fosm_result)
    ratio = f"{w.format_fixed(result.mean, 1)} N·m / {w.format_fixed(result.std, 1)} N·m"
    return f"FOSM: β = μ/σ = {ratio} = {w.format_fixed(result.beta)}"


def _fosm_terms(s: w.State) -> dict[str, list[Any]]:
    result = s(fosm_result)
    alphas = [result.alpha[name] for name in SYMBOLS]
    return {
        "Variable": [*SYMBOLS.values(), "σ of g"],
        "σ·∂g/∂x, N·m": [*(alpha * result.std for alpha in alphas), result.std],
        "Share of σ², %": [*(100 * alpha**2 for alpha in alphas), 100],
    }


def fosm_tab() -> list[Any]:
    formats: dict[str, Any] = {
        "σ·∂g/∂x, N·m": partial(w.format_fixed, decimals=1),
        "Share of σ², %": "{:.0f}".format,
    }
    return [
        w.Row(
            w.Plot(_draw_fosm, title=_fosm_title, x="g, kN·m", y=w.Axis("density", 0), height=370, weight=5),
            w.Column(
                w.Table(_fosm_terms, title="Where the scatter comes from", formats=formats),
                w.Note(
                    "FOSM replaces g by its tangent plane at the means. It uses only means and stds, "
                    "so changing a variable's law changes nothing here."
                ),
            ),
        )
    ]


def _iteration(s: w.State) -> HlrfTable:
    return hlrf_table(s(beam), start={name: s[f"start.{name}"] for name in SYMBOLS}, steps=_LAST_STEP)


def _step(s: w.State) -> int:
    return min(s.step, len(s(_iteration).steps) - 1)


def _destination(s: w.State) -> FormResult:
    """The design point that the iteration heads for."""
    end = s(_iteration).steps[-1].u.values()
    points = [point for point in (s(first_point), s(other_point)) if point]
    return min(points, key=lambda point: math.dist(point.u.values(), end))


def _reach(s: w.State) -> int:
    return max(6, math.ceil(abs(s(_destination).beta) + 1))


def _safe_reach(s: w.State) -> int:
    """How far the plots go on the safe side: to strong materials and light loads."""
    ends = s(_iteration).steps[0].u, s(_destination).u
    return max(2, *(math.ceil(max(u["fs"], u["fc"], -u["q"]) + 0.5) for u in ends))


def _cut(s: w.State, name: str) -> tuple[Any, Any]:
    return limit_state_cut(s(_destination), name, "q", reach=max(s(_reach), s(_safe_reach)))


def failure_layers(boundary: Any, failure: Any) -> list[w.Layer]:
    return [
        w.Region(*failure, color="failure", opacity=0.13, fit=False),
        w.Line(*boundary, color="failure", label="g = 0", fit=False),
    ]


def _draw_steps(s: w.State, name: str) -> list[w.Layer]:
    table, step = s(_iteration), s(_step)
    path = np.array([[point.u[name], point.u["q"]] for point in table.steps[: step + 1]]).T
    slope = np.array([table.steps[step].gradient[key] for key in (name, "q")])
    ahead = table.multipliers[step] * slope
    tangent = ahead[:, None] + np.outer([-slope[1], slope[0]], [-40, 40]) / (np.hypot(*slope) or 1)
    return [
        *failure_layers(*s(_cut, name)),
        w.Line(*tangent, color="muted", style="dashed", width=1.5, label="linearised", pin=False),
        w.Points(0, 0, size=30),
        w.Line(*path, color="accent", width=2),
        w.Points(*path, color="accent", size=35),
        w.Points(*ahead, color="muted", marker="diamond", size=70, label="next"),
        w.Points(*path[:, -1], color="accent", size=130),
    ]


def _step_plot(name: str, title: str) -> w.Plot:
    return w.Plot(
        partial(_draw_steps, name=name),
        title=title,
        x=lambda s: w.Axis(f"u of {name}", -s(_reach), s(_safe_reach)),
        y=lambda s: w.Axis("u of q", -s(_safe_reach), s(_reach)),
        equal=True,
        height=290,
    )


def _step_rows(s: w.State) -> dict[str, list[Any]]:
    table = s(_iteration)
    steps = table.steps[: s(_step) + 1]
    return {
        "Step": [str(number) for number in range(len(steps))],
        **{f"u_{{{name}}}": [step.u[name] for step in steps] for name in SYMBOLS},
        "|u|": [step.distance for step in steps],
        "g, N·m": [step.g for step in steps],
        **{f"∂g/∂u_{{{name}}}": [step.gradient[name] for step in steps] for name in SYMBOLS},
        "1000 λ": [1000 * multiplier for multiplier in table.multipliers[: len(steps)]],
    }


def _step_note(s: w.State) -> w.Message:
    table, step = s(_iteration), s(_step)
    point = table.steps[step]
    at = f"Here {_values(point.x)}."
    if step < len(table.steps) - 1:
        return w.Message(f"Step {step}: |u| = {three_decimals(point.distance)}.", [f"{at} Next, u = λ·∇g."])
    if table.converged:
        # Not green: a point at which the search rests need not be the nearest one.
        return w.Message(f"Settled at step {step}: |u| = {three_decimals(point.distance)}.", [at])
    return w.Message(f"Not settled after {step} steps.", [f"{at} Try another start."], "warn")


def _values(x: Mapping[str, float]) -> str:
    fs, fc, q = (w.format_number(x[name]) for name in SYMBOLS)
    return ", ".join(
        term.replace(" ", "\N{NO-BREAK SPACE}")
        for term in (f"f_{{s}} = {fs} MPa", f"f_{{c}} = {fc} MPa", f"q = {q} N/m")
    )


def form_steps_tab() -> list[Any]:
    formats = {f"u_{{{name}}}": three_decimals for name in SYMBOLS}
    formats |= dict.fromkeys(("|u|", "1000 λ"), three_decimals)
    one_decimal = partial(w.format_fixed, decimals=1)
    formats |= dict.fromkeys(("g, N·m", *(f"∂g/∂u_{{{name}}}" for name in SYMBOLS)), one_decimal)
    return [
        w.Row(
            _step_plot("fs", "Steel and load"),
            _step_plot("fc", "Concrete and load"),
            w.Column(
                w.Row(
                    w.Button("◀ Back", lambda s: {"step": max(s(_step) - 1, 0)}, quick=True),
                    w.Button("Next step ▶", lambda s: {"step": min(s(_step) + 1, _LAST_STEP)}, quick=True),
                ),
                w.Slider("step", "Step", 0, 0, _LAST_STEP, whole=True, limits=(0, _LAST_STEP)),
                *(
                    w.Slider(f"start.{name}", f"Start at u_{{{name}}}", 1, -5, 5, step=0.1, limits=(-20, 20))
                    for name in SYMBOLS
                ),
                w.Note(_step_note),
            ),
        ),
        w.Table(_step_rows, formats=formats, highlight=_step),
    ]


def plane(s: w.State) -> Plane:
    first = s(first_point)
    # With one design point, the plane looks towards the kind of failure that this one is not.
    side = {"fs": -1} if first.alpha["fc"] > first.alpha["fs"] else {"fc": -1}
    return plane_through(first, s(other_point) or side, reach=1.6 * s(plane_reach))


def plane_reach(s: w.State) -> int:
    other = s(other_point)
    return max(7, math.ceil(max(abs(s(first_point).beta), min(abs(other.beta), 11) if other else 0) + 1))


def plane_layers(s: w.State) -> list[w.Layer]:
    beta = s(first_point).beta
    angle = np.linspace(0, 2 * np.pi, 97)
    return [
        *failure_layers(s(plane).boundary, s(plane).failure),
        w.Line(beta * np.cos(angle), beta * np.sin(angle), color="accent", width=1.5, label="β circle"),
        w.Rule(x=beta, label="FORM"),
        w.Points(0, 0, size=30),
    ]


def plane_points(s: w.State) -> list[tuple[float, float]]:
    return [(x, y) for x, y in s(plane).points[: 2 if s(other_point) else 1]]


def plane_plot(draw: Any, title: str) -> w.Plot:
    def axis(label: str) -> Any:
        return lambda s: w.Axis(label, min(-3, math.floor(s(first_point).beta) - 1), s(plane_reach))

    x, y = axis("u, towards FORM's design point"), axis("u, at right angles to that")
    return w.Plot(draw, title=title, x=x, y=y, equal=True, height=400)


def sorm_result(s: w.State) -> SormResult:
    return rw.sorm(s(first_point))


def _draw_sorm(s: w.State) -> list[w.Layer]:
    beta, y = s(first_point).beta, np.linspace(-1, 1, 61) * s(plane_reach)
    bend = s(plane).curvature if s(sorm_result).applicable else math.nan
    return [
        *s(plane_layers),
        w.Line(beta + bend * y**2 / 2, y, color="resistance", label="SORM"),
        w.Points(beta, 0, color="failure"),
    ]


def _sorm_rows(s: w.State) -> dict[str, list[Any]]:
    table, pf = s(sorm_result).to_frame(), s(exact)
    return {
        "Method": [*table.index, "Exact, by integration"],
        "p_{f}": [*table.pf, pf],
        "β": [*table.beta, beta_from_pf(pf) if pf > 0 else pf],
    }


def _sorm_note(s: w.State) -> w.Message:
    result = s(sorm_result)
    if not result.applicable:
        return w.Message("SORM does not apply.", result.notes, "warn")
    curvatures = " and ".join(w.format_fixed(kappa, 4) for kappa in result.curvatures)
    meaning = (
        "A negative one bends the limit state towards the origin, and adds to p_{f}. "
        "The four formulas describe the same paraboloid, so their agreement does not prove them right."
    )
    return w.Message(f"The curvatures are {curvatures}.", [" ".join([meaning, *result.notes])])


def sorm_tab() -> list[Any]:
    formats = {"p_{f}": partial(w.format_probability, digits=4), "β": three_decimals}
    return [
        w.Row(
            plane_plot(_draw_sorm, "A plane and a paraboloid"),
            w.Column(
                w.Table(_sorm_rows, title="At FORM's design point", formats=formats), w.Note(_sorm_note)
            ),
        )
    ]


def _measures(s: w.State) -> Sensitivities:
    return sensitivities(s(first_point))


def _labelled_bars(values: list[float], colors: Any, decimals: int) -> list[w.Layer]:
    rows, ends = np.arange(len(values)), np.where(np.isfinite(values), values, 0)
    texts = [w.format_fixed(value, decimals) for value in values]
    return [
        w.Bars(rows, ends, horizontal=True, width=0.6, color=colors),
        w.Rule(x=0, style="solid", width=1),
        w.Labels(np.maximum(ends, 0), rows, texts, dx=6),
        w.Room(x=ends.max() + 0.25 * np.ptp([0, *ends])),
    ]


def _draw_elasticities(s: w.State) -> list[w.Layer]:
    values = [s(_measures).elasticity[address] for address in _PARAMETERS]
    return _labelled_bars(values, ["muted"] * 4 + [*_ROLES] * 2, 3)


def _draw_omission(s: w.State) -> list[w.Layer]:
    return _labelled_bars([s(_measures).omission[name] for name in SYMBOLS], _ROLES, 3)


def sensitivity_tab() -> list[Any]:
    return [
        w.Row(
            w.Column(
                w.alpha_bars(beam, height=170),
                w.Plot(
                    _draw_omission,
                    title="Omission factors",
                    x="factor on β if the variable were fixed",
                    y=w.Axis(categories=list(SYMBOLS)),
                    height=170,
                ),
            ),
            w.Plot(
                _draw_elasticities,
                title="Elasticities",
                x="gain in β, in % of |β|, for 1 % more",
                y=w.Axis(categories=list(_PARAMETERS.values())),
                height=385,
            ),
        ),
        w.Note("All three describe FORM's design point only. At another, other variables may govern."),
    ]
