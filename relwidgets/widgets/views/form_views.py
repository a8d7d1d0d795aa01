"""Ready-made views of a design point. Each takes the function that builds the problem."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from relwidgets._common.formats import format_fixed, format_number
from relwidgets.model.densities import Outline, outline_of
from relwidgets.model.problem import Problem
from relwidgets.model.solving import marginal_of, mixing_of, space_of
from relwidgets.solvers.approximate.form import FormResult
from relwidgets.solvers.approximate.slices import Slice, sphere_ring, u_slice, x_slice
from relwidgets.widgets.plots import Axis, Band, Bars, Labels, Layer, Line, Plot, Points, Region, Room, Rule
from relwidgets.widgets.runtime import State, is_shown, resolve, with_unit

from .reliability import ProblemOf, form_of
from .tables import Table

Pair = tuple[str, str] | Callable[[State], tuple[str, str]]
Colors = Mapping[str, str] | None
_MOST_ROWS = 12


def role_of(result: FormResult, name: str, colors: Colors = None) -> str:
    importance = result.importance[name]
    is_absent = not importance and list(result.u).index(name) in space_of(result.problem).gaps
    return (colors or {}).get(name) or ("resistance" if importance >= 0 and not is_absent else "variable")


def _ranked(result: FormResult) -> list[str]:
    """By falling importance. It is rounded, so that equals keep their places during a drag."""
    return sorted(result.importance, key=lambda name: -round(abs(result.importance[name]), 3))


def leading(result: FormResult, most: int) -> list[str]:
    """The most important variables, in the problem's own order."""
    kept = set(_ranked(result)[:most])
    return [name for name in result.importance if name in kept]


def _parents(problem: Problem) -> dict[str, str]:
    """For each conditional variable, the random ones that it depends on."""
    laws = space_of(problem).conditionals
    return {name: ", ".join(n for n in law.names if n in problem.laws) for name, law in laws.items()}


def _rows(s: State, problem: ProblemOf) -> list[str]:
    return leading(s(form_of, problem), _MOST_ROWS)


def _plot_by_variable(draw: Any, problem: ProblemOf, title: Any, x: Axis, options: dict[str, Any]) -> Plot:
    """A plot with a row for each leading variable. Its title says so if some are left out."""

    def titled(s: State) -> str:
        return resolve(title, s) + f", the {_MOST_ROWS} largest" * (len(s(problem).laws) > _MOST_ROWS)

    defaults: dict[str, Any] = {"title": titled, "x": x, "y": lambda s: Axis(categories=s(_rows, problem))}
    return Plot(draw, **(defaults | options))


def alpha_bars(problem: ProblemOf, *, colors: Colors = None, **options: Any) -> Plot:
    """Bars of the sensitivity factors α or, with correlation, of the importance; the 12 largest at most.

    A conditional variable's bar is for its own scatter. What it inherits counts for those that it depends on.

    Parameters
    ----------
    problem : callable
        `problem(s)` gives the `Problem`.
    colors : mapping, optional
        A role or colour for each variable. By default the sign of its importance decides.
    **options
        They go to the `Plot`.
    """

    def draw(s: State) -> list[Layer]:
        result, names = s(form_of, problem), s(_rows, problem)
        alpha, rows = np.array([result.importance[name] for name in names]), np.arange(len(names))
        texts = [format_fixed(value) for value in alpha]
        roles = [role_of(result, name, colors) for name in names]
        # Each number stands on the empty side of its bar.
        return [
            Bars(rows, alpha, horizontal=True, width=min(0.6, 0.12 * len(names)), color=roles),
            Rule(x=0, style="solid", width=1),
            Labels(np.where(alpha >= 0, 0, np.nan), rows, texts, align="end", dx=-6),
            Labels(np.where(alpha < 0, 0, np.nan), rows, texts, dx=6),
        ]

    def title(s: State) -> str:
        correlated = mixing_of(s(problem)) is not None
        given = [f"{name} given {parents}" for name, parents in _parents(s(problem)).items()]
        remark = f" ({given[0] if len(given) == 1 else 'each given its parents'})" if given else ""
        return ("Importance, correlation taken out" if correlated else "Sensitivity factors α") + remark

    return _plot_by_variable(draw, problem, title, Axis("← load  ·  α  ·  resistance →", -1, 1), options)


def densities(problem: ProblemOf, *, colors: Colors = None, **options: Any) -> Plot:
    """Each variable's density with its design value, on one scale of standard deviations.

    A conditional variable is shown by its marginal density, and the zero of an absent one as a spike.

    Parameters
    ----------
    problem : callable
        `problem(s)` gives the `Problem`.
    colors : mapping, optional
        A role or colour for each variable. By default the sign of its importance decides.
    **options
        They go to the `Plot`.
    """

    def draw(s: State) -> list[Layer]:
        result, names = s(form_of, problem), s(_rows, problem)
        outline = s(_outline, problem, tuple(names))
        base = np.arange(len(names)) + 0.3
        design = [result.design_point[name] for name in names]
        at = (design - outline.centres) / outline.widths
        roles = [role_of(result, name, colors) for name in names]
        texts = [format_number(x) for x in design]
        leftward = (at < 0) == (np.abs(at) < 1.5)  # away from the peak, but never off the edge
        spikes, ends = outline.atoms[:, None] + np.zeros(2), base[:, None] - [0, 0.72]
        shares = [f"absent {100 * mass:.3g} %" for mass in outline.masses]
        atoms = [
            Line(spikes, ends, color=roles, width=3, fit=False, pin=False),
            Labels(outline.atoms, base - 0.72, shares, align="end", dx=-6, dy=-6, size=11, fit=False),
        ]
        tops = base[:, None] - 0.72 * outline.heights
        return [
            Line([-1e3, 1e3], np.column_stack([base, base]), color=roles, width=1, fit=False, pin=False),
            Band(outline.reduced, base[:, None], tops, color=roles, opacity=0.4, fit=False),
            *(atoms if outline.masses.any() else ()),
            Points(at, base, color="failure", label="design value"),
            Labels(np.where(leftward, at, np.nan), base, texts, align="end", dx=-4, dy=12),
            Labels(np.where(leftward, np.nan, at), base, texts, dx=4, dy=12),
            Room(x=[min(-4, at.min() - 0.5), max(4, at.max() + 0.5)]),
        ]

    def title(s: State) -> str:
        return f"Design values on the {'marginal ' * bool(_parents(s(problem)))}densities"

    return _plot_by_variable(draw, problem, title, Axis("standard deviations from the mean"), options)


def _outline(s: State, problem: ProblemOf, names: tuple[str, ...]) -> Outline:
    return outline_of(s(problem), names)


def design_table(problem: ProblemOf, **options: Any) -> Table:
    """The design point in numbers: each variable's mean, std, design value, u and α.

    The rows run from the most important variable to the least, so that the governing one is in view.
    A conditional variable's mean and std are over all cases; its u and α are given those that it depends on.

    Parameters
    ----------
    problem : callable
        `problem(s)` gives the `Problem`.
    **options
        They go to the `Table`.
    """

    def columns(s: State) -> dict[str, list[Any]]:
        result = s(form_of, problem)
        laws = {name: marginal_of(result.problem, name) for name in _ranked(result)}
        units, parents = result.problem.units, _parents(result.problem)
        table: dict[str, list[Any]] = {
            "Variable": [with_unit(name, units.get(name, "")) for name in laws],
            "Mean μ": [law.mean if law.has_moments else np.nan for law in laws.values()],
            "Std σ": [law.std if law.has_moments else np.nan for law in laws.values()],
            "Design value x*": [result.design_point[name] for name in laws],
            "u*": [result.u[name] for name in laws],
            "α": [result.alpha[name] for name in laws],
        }
        if mixing_of(result.problem) is not None:
            table["Importance"] = [result.importance[name] for name in laws]
        if parents:
            table["u*, α given"] = [parents.get(name, "") for name in laws]
        return table

    formats = dict.fromkeys(("u*", "α", "Importance"), lambda value: format_fixed(value, 3))
    return Table(columns, **{"title": "Design point", "formats": formats, **options})


def _domain(cut: Slice) -> list[Layer]:
    return [
        Region(*cut.failure, color="failure", opacity=0.13, label="failure", fit=False),
        Line(*cut.boundary, color="failure", label="g = 0", fit=False),
    ]


def u_space(
    problem: ProblemOf,
    pair: Pair,
    *,
    reach: float | None = None,
    extra: Callable[[State], list[Layer]] | None = None,
    **options: Any,
) -> Plot:
    """The limit state in standard normal space, with the β circle.

    Parameters
    ----------
    problem : callable
        `problem(s)` gives the `Problem`.
    pair : (str, str) or callable
        The variables across and up. The others are held at the design point.
    reach : float, optional
        How far the axes run from the origin. By default it follows the design point.
    extra : callable, optional
        `extra(s)` gives more layers, which are drawn on top.
    **options
        They go to the `Plot`.
    """

    def cut(s: State) -> Slice:
        return u_slice(s(form_of, problem), resolve(pair, s), reach)

    def draw(s: State) -> list[Layer]:
        result = s(form_of, problem)
        x, y = (result.u[name] for name in resolve(pair, s))
        angle = np.arctan2(y, x) + np.linspace(0, 2 * np.pi, 97)
        radius = np.hypot(x, y)
        circle = "β circle" if len(result.u) == 2 else "β sphere, cut by this plane"
        ray = Line([0, x], [0, y], color="accent", width=1.5, style="dashed", pin=False)
        return [
            *_domain(s(cut)),
            Line(radius * np.cos(angle), radius * np.sin(angle), color="accent", width=1.8, label=circle),
            *[ray] * is_shown(s, "design point"),
            Points(0, 0, size=30),
            Points(x, y, color="failure", label="design point"),
            *(extra(s) if extra else ()),
        ]

    def axis(place: int) -> Callable[[State], Axis]:
        return lambda s: Axis(f"u of {resolve(pair, s)[place]}", *s(cut).ranges[place])

    return Plot(draw, **{"title": "u-space", "x": axis(0), "y": axis(1), "equal": True, **options})


def x_space(
    problem: ProblemOf, pair: Pair, *, extra: Callable[[State], list[Layer]] | None = None, **options: Any
) -> Plot:
    """The limit state in the variables' own units, with contours at 1, 2 and 3 standard deviations of u.

    Parameters
    ----------
    problem : callable
        `problem(s)` gives the `Problem`.
    pair : (str, str) or callable
        The variables across and up. The others are held at the design point.
    extra : callable, optional
        `extra(s)` gives more layers, which are drawn on top.
    **options
        They go to the `Plot`.
    """

    def draw(s: State) -> list[Layer]:
        result, names = s(form_of, problem), resolve(pair, s)
        cut = x_slice(result, names)
        laws = [marginal_of(result.problem, name) for name in names]
        centre = "mean" if all(law.has_moments for law in laws) else "median"
        rings = np.array([sphere_ring(result, names, radius) for radius in (1, 2, 3)])
        return [
            *_domain(cut),
            Line(rings[:, 0], rings[:, 1], color="muted", width=1.2, label="|u| = 1, 2, 3"),
            Points(*(getattr(law, centre) for law in laws), size=45, marker="square", label=centre),
            Points(*(result.design_point[name] for name in names), color="failure", label="design point"),
            Room(x=cut.ranges[0], y=cut.ranges[1]),
            *(extra(s) if extra else ()),
        ]

    def axis(place: int) -> Callable[[State], str]:
        return lambda s: with_unit(name := resolve(pair, s)[place], s(problem).units.get(name, ""))

    return Plot(draw, **{"title": "x-space", "x": axis(0), "y": axis(1), **options})
