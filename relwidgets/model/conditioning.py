"""Variables whose parameters are formulas: what each depends on, and in which order they are found."""

from collections.abc import Callable, Iterable, Mapping
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from relwidgets._common.arrays import Values
from relwidgets._common.errors import InputError, misspelt

from .distributions.base import Distribution
from .distributions.conditional import Conditional
from .limit_state.formula import parse


def bound_laws(
    laws: Mapping[str, Distribution], constants: Mapping[str, Values]
) -> tuple[dict[str, Distribution], dict[str, Conditional]]:
    """The distributions, plain where they use only constants; and the others, each after its parents."""
    bound, waiting = dict(laws), {}
    for name, law in laws.items():
        if not isinstance(law, Conditional):
            continue
        for other in law.names:
            if other not in laws and other not in constants:
                meant = misspelt(other, (each for each in (*laws, *constants) if each != name))
                mend = f"Did you mean {meant!r}?" if meant else "Add it, or correct its name."
                raise InputError(
                    f"{name}: its {_using(law, other)} uses {other!r}, which is no variable. {mend}"
                )
        if laws.keys().isdisjoint(law.names):
            bound[name] = law_at(name, law, constants)
        else:
            waiting[name] = law
    if not waiting:
        return bound, waiting
    try:
        order = list(TopologicalSorter({name: law.names for name, law in waiting.items()}).static_order())
    except CycleError as error:
        circle = error.args[1][::-1]
        links = (f"the {_using(waiting[a], b)} of {a} uses {b}" for a, b in pairwise(circle))
        raise InputError(
            f"The variables go in a circle: {', and '.join(links)}. Give one of these parameters as a number."
        ) from None
    return bound, {name: waiting[name] for name in order if name in waiting}


def _using(law: Conditional, name: str) -> str:
    """The parameter whose formula uses this name."""
    for key, argument in law.arguments.items():
        for part in argument if isinstance(argument, tuple) else [argument]:
            if isinstance(part, Conditional) and name in part.names:
                return _using(part, name)
            if isinstance(part, str) and name in parse(part).names:
                return key
    return "distribution"


def law_at(name: str, law: Conditional, values: Mapping[str, Values], where: str = "") -> Distribution:
    try:
        return law.at(values)
    except InputError as error:
        raise InputError(f"{name}{where}: {error}") from None


def with_parents(names: Iterable[str], uses: Callable[[str], Iterable[str]]) -> list[str]:
    """These names, and then all that their distributions use, directly or not. A circle does no harm."""
    reached = list(names)
    for name in reached:  # which grows
        reached += [used for used in uses(name) if used not in reached]
    return reached
