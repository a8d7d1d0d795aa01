"""The concrete beam's tab that steps through FORM's iteration."""

import math
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering.form_by_hand import HlrfTable, hlrf_table, limit_state_cut
from relwidgets.solvers import FormResult

from .plane import failure_layers
from .state import SYMBOLS, beam, design_points, one_decimal, three_decimals

_LAST_STEP = 12


def _iteration(s: w.State) -> HlrfTable:
    return hlrf_table(s(beam), start={name: s[f"start.{name}"] for name in SYMBOLS}, steps=_LAST_STEP)


def _step(s: w.State) -> int:
    return min(s.step, len(s(_iteration).steps) - 1)


def present_step(s: w.State) -> Any:
    return s(_iteration).steps[s(_step)]


def _destination(s: w.State) -> FormResult:
    """The design point that the iteration heads for."""
    end = s(_iteration).steps[-1].u.values()
    return min(design_points(s), key=lambda point: math.dist(point.u.values(), end))


def _reach(s: w.State) -> int:
    return max(6, math.ceil(abs(s(_destination).beta) + 1))


def _safe_reach(s: w.State) -> int:
    """How far the plots go on the safe side: to strong materials and light loads."""
    ends = s(_iteration).steps[0].u, s(_destination).u
    return max(2, *(math.ceil(max(u["fs"], u["fc"], -u["q"]) + 0.5) for u in ends))


def _cut(s: w.State, name: str) -> tuple[Any, Any]:
    return limit_state_cut(s(_destination), name, "q", reach=max(s(_reach), s(_safe_reach)))


def _draw_steps(s: w.State, name: str) -> list[w.Layer]:
    table, step = s(_iteration), s(_step)
    path = np.array([[point.u[name], point.u["q"]] for point in table.steps[: step + 1]]).T
    slope = np.array([table.steps[step].gradient[key] for key in (name, "q")])
    ahead = table.multipliers[step] * slope
    tangent = ahead[:, None] + np.outer([-slope[1], slope[0]], [-40, 40]) / (np.hypot(*slope) or 1)
    return [
        *failure_layers(*s(_cut, name)),
        w.Line(*tangent, color="muted", style="dashed", width=1.5, label="linearised", pin=False),
        w.Points(0, 0, marker="cross", size=70, label="origin"),
        w.Line(*path, color="accent", width=2),
        w.Points(*path[:, :-1], color="accent", marker="square", size=45, label="earlier"),
        w.Points(*ahead, color="muted", marker="diamond", size=90, label="next"),
        w.Points(*path[:, -1], color="accent", size=130, label="this step"),
    ]


def _step_plot(name: str, title: str) -> w.Plot:
    return w.Plot(
        partial(_draw_steps, name=name),
        title=title,
        x=lambda s: w.Axis(f"← weaker  ·  u of {name}", -s(_reach), s(_safe_reach)),
        y=lambda s: w.Axis("u of q  ·  heavier →", -s(_safe_reach), s(_reach)),
        equal=True,
        height=370,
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


def step_controls() -> w.Group:
    return w.Group(
        "FORM's search",
        w.Slider("step", "Step", 0, 0, _LAST_STEP, whole=True, limits=(0, _LAST_STEP)),
        *(
            w.Slider(f"start.{name}", f"Start at u_{{{name}}}", 1, -5, 5, step=0.1, limits=(-20, 20))
            for name in SYMBOLS
        ),
        color="accent",
        visible=lambda s: s.tab == "FORM by steps",
    )


def form_steps_tab() -> list[Any]:
    formats = {f"u_{{{name}}}": three_decimals for name in SYMBOLS}
    formats |= dict.fromkeys(("|u|", "1000 λ"), three_decimals)
    formats |= dict.fromkeys(("g, N·m", *(f"∂g/∂u_{{{name}}}" for name in SYMBOLS)), one_decimal)
    return [
        w.Row(
            w.Button("◀ Back", lambda s: {"step": max(s(_step) - 1, 0)}, quick=True),
            w.Button("Next step ▶", lambda s: {"step": min(s(_step) + 1, _LAST_STEP)}, quick=True),
            w.Note(_step_note),
        ),
        w.Row(_step_plot("fs", "Steel and load"), _step_plot("fc", "Concrete and load")),
        w.Table(_step_rows, formats=formats, highlight=_step),
    ]
