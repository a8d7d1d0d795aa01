"""A formula as a limit state: its terms, each computed once, and the last line that uses them."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from relwidgets._common.arrays import Values
from relwidgets._common.errors import InputError, misspelt

from .expression import Apply, Step, Steps, as_margin, is_comparison, joined, operands_of, value_of
from .operations import JOINTS
from .outline import MAX_LENGTH as MAX_LENGTH
from .outline import named_alone, reached, read_lines
from .parser import MAX_NESTING as MAX_NESTING
from .parser import FunctionUse, Line
from .tokens import FormulaError as FormulaError
from .tokens import refuse

_CORNERS = {"min", "max", "abs", "where", "sqrt", "cbrt", "floor", "ceil", "sign"}
_RIPPLES = {"sin", "cos", "tan", "floor", "ceil"}
_MODE = "mode "  # before a term's name, it names that term's margin over its scale; nobody can type that


@dataclass(frozen=True, eq=False)
class Formula:
    """A parsed formula. If it is one comparison, such as E <= R, it gives the margin by which that holds."""

    text: str
    names: tuple[str, ...]  # the variables, in order of appearance, without pi
    lines: tuple[Line, ...]  # the terms and the last line, as they were written
    steps: Steps  # of the result; they may name `definitions`
    definitions: Mapping[str, Steps]  # those that the steps need, each after those that it uses
    is_condition: bool = False

    def __call__(self, values: Mapping[str, Values]) -> Values:
        return value_of(self.steps, self.with_terms(values) if self.definitions else values)

    def with_terms(self, values: Mapping[str, Values]) -> dict[str, Values]:
        """The values, and those of the `definitions`."""
        known = dict(values)
        for name, steps in self.definitions.items():
            known[name] = value_of(steps, known)
        return known

    def all_steps(self) -> Iterator[Step]:
        for steps in (*self.definitions.values(), self.steps):
            yield from steps

    @cached_property
    def smooth(self) -> bool:
        """False if it may have a corner or a jump."""
        return not any(isinstance(s, Apply) and (s.signs or s.name in _CORNERS) for s in self.all_steps())

    @cached_property
    def may_ripple(self) -> bool:
        """Whether it can wave or climb in stairs, and so be noisy."""
        return any(isinstance(step, Apply) and step.name in _RIPPLES for step in self.all_steps())

    @property
    def calls(self) -> tuple[FunctionUse, ...]:
        return tuple(call for line in self.lines for call in line.calls)

    @property
    def is_plain(self) -> bool:
        """Whether it is one expression, with no name and no comment."""
        return not self.lines[0].name and "#" not in self.text

    @cached_property
    def terms(self) -> tuple[str, ...]:
        return tuple(line.name for line in self.lines[:-1])

    @cached_property
    def term_steps(self) -> dict[str, Steps]:
        """Every term as it was written, whether the result needs it or not."""
        return {line.name: line.steps for line in self.lines[:-1]}

    @cached_property
    def modes(self) -> tuple[str, ...]:
        """The terms that the result joins in series or in parallel."""
        return tuple(name for name in self.terms if _MODE + name in self.definitions)

    @cached_property
    def has_parallel(self) -> bool:
        joints = (step for line in self.lines for step in line.steps if isinstance(step, Apply))
        return bool(self.modes) and any(step.name == "parallel" and step.arity > 1 for step in joints)

    @cached_property
    def alternatives(self) -> tuple[Formula, ...]:
        """The members of the outermost series, of which any one fails the whole; else nothing."""
        members, seen, waiting = [], set(), [self.steps] * bool(self.modes)
        while waiting:
            if (steps := waiting.pop()) in seen:
                continue
            seen.add(steps)
            if isinstance(last := steps[-1], str) and not last.startswith(_MODE):
                waiting.append(self.definitions[last])
            elif isinstance(last, Apply) and last.name == "min":
                waiting += operands_of(steps)[::-1]
            else:
                members.append(steps)
        return tuple(map(self.having, members)) if len(members) > 1 else ()

    def having(self, steps: Steps) -> Formula:
        """Another result from the same terms."""
        needed = reached(steps, self.definitions)
        definitions = {name: each for name, each in self.definitions.items() if name in needed}
        return replace(self, steps=steps, definitions=definitions)

    def mode(self, name: str) -> Formula:
        """One mode's margin, in its own units."""
        is_condition = is_comparison(_meaning((name,), self.term_steps)[-1])
        return replace(self.having(self.definitions[_MODE + name][:-2]), is_condition=is_condition)

    def margins(self, values: Mapping[str, Values]) -> dict[str, Values]:
        """Those of all the modes, in their own units."""
        known = self.with_terms(values)
        return {name: value_of(self.definitions[_MODE + name][:-2], known) for name in self.modes}

    def joining(self, numbers: Mapping[str, Values]) -> Values:
        """The least in series and the greatest in parallel, of a number for each mode."""
        known = {_MODE + name: number for name, number in numbers.items()}
        for name, steps in self.definitions.items():
            if name in self.term_steps and is_system((name,), self.term_steps):
                known[name] = value_of(steps, known)
        return value_of(self.steps, known)

    def scaled(self, scales: Mapping[str, float]) -> Formula:
        """With each mode divided by its scale, in place of any earlier one."""
        definitions = dict(self.definitions)
        for name, scale in scales.items():
            definitions[_MODE + name] = joined("/", definitions[_MODE + name][:-2], (scale,))
        return replace(self, definitions=definitions)

    def require_own_terms(self, variables: Collection[str]) -> None:
        """Refuse a term that hides a variable, and name the term that a missing variable is a slip of."""
        for line in self.lines[:-1]:
            if line.name in variables:
                mend = "Rename the term, or remove the variable."
                refuse(self.text, line.first, f"{line.name[:40]} is both a term and a variable", mend)
        if self.terms and (missing := [name for name in self.names if name not in variables]):
            used = {use.text for line in self.lines for use in line.uses}
            if meant := misspelt(missing[0], (term for term in self.terms if term not in used)):
                cause = f"The limit state uses {missing[0]!r}, which is no variable"
                raise InputError(f"{cause}. Did you mean the term {meant!r}?")


def parse(text: str) -> Formula:
    lines = read_lines(text)
    terms = {line.name: line.steps for line in lines[:-1]}
    uses = (use.text for line in lines for use in line.uses)
    names = tuple(dict.fromkeys(name for name in uses if name not in terms and name != "pi"))
    definitions: dict[str, Steps] = {}
    for line in lines[:-1]:
        definitions[line.name] = _as_system(line.steps, terms)
        definitions[_MODE + line.name] = joined("/", _margin((line.name,), terms), (1.0,))
    result = lines[-1].steps
    steps = _margin(_as_system(result, terms), terms)
    formula = Formula(text, names, lines, steps, definitions, is_comparison(_meaning(result, terms)[-1]))
    return formula.having(steps) if terms else formula


def is_system(steps: Steps, terms: Mapping[str, Steps]) -> bool:
    last = _meaning(steps, terms)[-1]
    return isinstance(last, Apply) and last.name in JOINTS


def _meaning(steps: Steps, terms: Mapping[str, Steps]) -> Steps:
    """What a bare name stands for."""
    while (name := named_alone(steps)) is not None and name in terms:
        steps = terms[name]
    return steps


def _margin(steps: Steps, terms: Mapping[str, Steps]) -> Steps:
    meaning = _meaning(steps, terms)
    return as_margin(meaning) if is_comparison(meaning[-1]) else steps


def _as_system(steps: Steps, terms: Mapping[str, Steps]) -> Steps:
    """series and parallel as the min and max of scaled modes. Any other expression stays as it is."""
    if not isinstance(last := steps[-1], Apply) or last.name not in JOINTS:
        return steps

    def member(part: Steps) -> Steps:
        return _as_system(part, terms) if is_system(part, terms) else (f"{_MODE}{part[0]}",)

    return joined(JOINTS[last.name], *map(member, operands_of(steps)))
