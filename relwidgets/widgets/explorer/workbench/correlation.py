"""The workbench's correlations. "pairs" lists the correlated ones as text; any other has ρ = 0."""

from contextlib import suppress
from functools import partial

from relwidgets._common.errors import InputError
from relwidgets.model.problem import Problem
from relwidgets.widgets.controls.simple import Choice
from relwidgets.widgets.controls.slider import Slider
from relwidgets.widgets.controls.variable_table.fields import Settings
from relwidgets.widgets.explorer.page import correlation_key, correlation_slider
from relwidgets.widgets.layout import Group, Repeat
from relwidgets.widgets.runtime import State
from relwidgets.widgets.views.readouts import Note

from .names import random_names, require_within

Pair = tuple[str, str]
MAX_PAIRS = 200


def _listed_pairs(s: State) -> list[Pair]:
    pairs = [(a, b) for a, _, b in (word.partition("~") for word in s.pairs.split())]
    require_within(len(pairs), 2 * MAX_PAIRS, "correlations")  # with those that a new problem has set to zero
    return [(a, b) for a, b in pairs if a.isidentifier() and b.isidentifier() and a != b]


def _sorted(pair: Pair) -> Pair:
    return min(pair), max(pair)


def _rho_key(pair: Pair) -> str:
    return correlation_key(_sorted(pair))


def _pairs_offered(s: State) -> list[Pair]:
    """Those listed, and those of the variable in focus; each once, written as it was first."""
    fresh = [(s.correlate, name) for name in s(random_names) if name != s.correlate]
    pairs: dict[Pair, Pair] = {}
    for pair in (*s(_listed_pairs), *fresh):
        pairs.setdefault(_sorted(pair), pair)
    return list(pairs.values())


def correlations(s: State) -> dict[Pair, float]:
    return {pair: rho for pair in s(_pairs_offered) if (rho := s[_rho_key(pair)])}


def _rho_moved(s: State) -> Settings:
    pairs = s(correlations)
    require_within(len(pairs), MAX_PAIRS, "correlations")
    return {"pairs": " ".join(map(correlation_key, pairs))}


def _rho_slider(pair: Pair, start: Settings) -> Slider:
    def is_shown(s: State) -> bool:
        listed = pair in map(_sorted, s(_listed_pairs))
        return set(pair) <= set(s(random_names)) and (listed or s.correlate in pair)

    first = start.get(_rho_key(pair), 0.0)
    return correlation_slider(pair, first, limits=(-1, 1), sets=_rho_moved, visible=is_shown)


def _correlation_title(s: State) -> str:
    """The group may be folded, and a correlation that came with a file must not go unseen."""
    count = sum(set(pair) <= set(s(random_names)) for pair in s(correlations))
    return "Correlation" + f" · {count} pair{'s' * (count > 1)}" * (count > 0)


def _correlation_note(s: State) -> str:
    if len(s(random_names)) < 2:
        return "A correlation needs two random variables."
    return f"Shown are the pairs with {s.correlate}, and all that are correlated."


def correlation_settings(problem: Problem, s: State | None = None) -> Settings:
    """Those of a problem that takes the place of the one in `s`."""
    require_within(len(problem.correlation), MAX_PAIRS, "correlations")
    rhos = {_rho_key(pair): rho for pair, rho in problem.correlation.items()}
    old: list[Pair] = []
    with suppress(InputError):  # a slider remembers its value while it is away, so it must be set to zero
        old = [pair for pair in s(correlations) if _rho_key(pair) not in rhos] if s else []
    pairs = " ".join(map(correlation_key, [*problem.correlation, *old]))
    zeros = dict.fromkeys(map(_rho_key, old), 0.0)
    return {"pairs": pairs, "correlation_kind": problem.correlation_kind} | rhos | zeros


def correlation_group(start: Settings) -> Group:
    kinds = {"pearson": "Pearson", "spearman": "Spearman (of ranks)"}
    return Group(
        _correlation_title,
        Choice("correlation_kind", "Coefficient", kinds, start["correlation_kind"]),
        Choice("correlate", "Pairs with", random_names),
        Repeat(lambda s: [*map(_sorted, s(_pairs_offered))], partial(_rho_slider, start=start)),
        Note(_correlation_note),
        folded=not start["pairs"],
    )
