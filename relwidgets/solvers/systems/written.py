"""Between a system's two forms: modes in groups, and one formula that ends in series(…) or parallel(…)."""

import re
from collections.abc import Collection, Mapping
from itertools import count

from relwidgets._common.errors import InputError
from relwidgets.model.limit_state.expression import Apply
from relwidgets.model.limit_state.formula import Formula, is_system
from relwidgets.model.limit_state.outline import reached
from relwidgets.model.limit_state.tokens import tokens_of

MAX_MODES = 100
Groups = tuple[tuple[str, ...], ...]
_Sets = list[frozenset[str]]


def text_of(modes: Mapping[str, Formula], groups: Groups, variables: Collection[str]) -> str:
    """A term that several modes define alike is written once. Other names that clash get a number."""
    taken = {*variables, "pi"}

    def fresh(wanted: str) -> str:
        stem = wanted if wanted.isidentifier() else re.sub(r"\W+", "_", wanted).strip("_")
        stem = next(each for each in (stem, f"mode_{stem}", "mode") if _is_name(each))
        name = next(each for i in count(1) if (each := f"{stem}_{i}" if i > 1 else stem) not in taken)
        taken.add(name)
        return name

    names = {mode: fresh(mode) for mode in modes}
    written: dict[tuple[str, str], str] = {}  # a term's new name, by its old one and its text
    lines = []
    for mode, formula in modes.items():
        renamed: dict[str, str] = {}
        for line in formula.lines[:-1]:
            key = line.name, _renaming(line.source, renamed)
            if key not in written:
                written[key] = fresh(line.name)
                lines.append(f"{written[key]} = {key[1]}{' # shown' * line.is_shown}")
            renamed[line.name] = written[key]
        lines.append(f"{names[mode]} = {_renaming(formula.lines[-1].source, renamed)}")
    members = [", ".join(names[mode] for mode in group) for group in groups]
    members = [f"parallel({each})" if "," in each else each for each in members]
    is_one_group = len(groups) == 1 and len(groups[0]) > 1
    return "\n".join([*lines, members[0] if is_one_group else f"series({', '.join(members)})"])


def _is_name(text: str) -> bool:
    return text.isidentifier() and [token.kind for token in tokens_of(text)] == ["name"]


def _renaming(source: str, names: Mapping[str, str]) -> str:
    for token in reversed(tokens_of(source)):
        if token.text in names and not source[token.end :].lstrip().startswith("("):
            source = source[: token.position] + names[token.text] + source[token.end :]
    return source


def groups_of(formula: Formula) -> Groups:
    """However its joints nest, as parallel groups in series."""
    terms, needed = formula.term_steps, reached(formula.lines[-1].steps, formula.term_steps)
    known = {name: [frozenset([name])] for name in formula.modes}
    for line in formula.lines:
        if (line.name in needed or line is formula.lines[-1]) and is_system(line.steps, terms):
            stack: list[_Sets] = []
            for step in line.steps:
                if isinstance(step, Apply):
                    stack[-step.arity :] = [_joined(step.name, stack[-step.arity :])]
                else:
                    stack.append(known[str(step)])
            known[line.name] = stack[0]
    return tuple(tuple(name for name in formula.modes if name in group) for group in stack[0])


def _joined(joint: str, members: list[_Sets]) -> _Sets:
    sets, *others = members
    for other in others:
        sets = list(
            dict.fromkeys(sets + other if joint == "series" else (a | b for a in sets for b in other))
        )
        if len(sets) > MAX_MODES:
            raise InputError(
                f"As parallel groups in series, the system has over {MAX_MODES} groups, which is the limit "
                "for its bounds. Use assess for its pf."
            )
    return sets
