"""Rows pasted from a spreadsheet. They are taken all together, and until then wait in a box."""

from contextlib import suppress
from functools import partial

from relwidgets._common.doubt import Doubt
from relwidgets._common.errors import InputError
from relwidgets.data.problem_file.entries import law_from
from relwidgets.data.variable_rows import MAX_LENGTH, VariableRow, variable_rows
from relwidgets.model.distributions.families import Normal
from relwidgets.widgets.controls.buttons import Button
from relwidgets.widgets.controls.simple import TextBox
from relwidgets.widgets.controls.variable_table import fields
from relwidgets.widgets.controls.variable_table.fields import CONSTANT, Settings
from relwidgets.widgets.controls.variable_table.forms import MOMENTS, keys_of
from relwidgets.widgets.layout import Area
from relwidgets.widgets.runtime import Part, State
from relwidgets.widgets.views.readouts import Message, Note

from .names import checked_names, formula_in, names_of, spare_names
from .variable import FROM_EXAMPLE, OWN, PASTED

_BOX = "pasted"


def _row_settings(row: VariableRow, kind: str) -> Settings:
    if row.law == CONSTANT:
        return fields.settings_of(row.name, row.mean, PASTED)
    moments = {"mean": row.mean} | ({} if row.spread is None else {row.kind or kind: row.spread})
    shape = keys_of(row.law, MOMENTS)
    if not shape:
        return fields.settings_of(row.name, law_from({"law": row.law, **moments}), PASTED)
    # Its bounds or its shape are still to be entered.
    asked = {"law": row.law, "placeholders": " ".join(shape)} | {
        key: start for key, (_, start) in shape.items()
    }
    settings = fields.settings_of(row.name, Normal(**moments), PASTED)
    return settings | {f"{row.name}.{field}": value for field, value in asked.items()}


def _taken(s: State, rows: list[VariableRow], kind: str) -> Settings:
    """`kind` is that of the spreads whose rows do not say."""
    old, used, terms = s(names_of), set(), set()
    with suppress(InputError):
        used, terms = set(old) - set(s(spare_names)), set(s(formula_in).terms)
    settings: Settings = {_BOX: "", "example": OWN, "title": s.title if s.example == OWN else ""}
    for row in rows:
        name = row.name
        try:
            if name in terms:
                raise InputError(f"{name} is a term of the formula. Rename one of the two.")
            settings |= _row_settings(row, kind)
        except InputError as error:
            raise InputError(f"Line {row.source}: {error}") from None
        if row.unit or name not in old or s[f"{name}.source"] == FROM_EXAMPLE:
            settings[f"{name}.unit"] = row.unit
    new = [row.name for row in rows]
    if not s.formula.strip():  # what the last formula left behind
        old = [name for name in old if name in s.kept.split()]
    names = checked_names(
        [*(name for name in old if name not in new), *new] if len(new) > 1 else [*old, *new]
    )
    kept = dict.fromkeys([*s.kept.split(), *(name for name in new if name not in used)])
    return settings | {"names": " ".join(names), "kept": " ".join(kept)}


def _undecided(rows: list[VariableRow]) -> list[VariableRow]:
    return [row for row in rows if row.spread is not None and not row.kind]


def pasted(s: State, text: str) -> Settings:
    """The rows' settings or, if they need an answer or a correction first, those of the box."""
    if len(text) > MAX_LENGTH:
        variable_rows(text)  # which refuses it
    with suppress(InputError):
        rows = variable_rows(text)
        if not _undecided(rows) and not s[_BOX].strip():
            return _taken(s, rows, "")
    return {_BOX: "\n".join(filter(None, [s[_BOX].rstrip(), text.rstrip()]))}  # what waits there is not lost


def waiting_doubts(s: State) -> list[Doubt]:
    """The table is not yet what was meant."""
    return [Doubt("Pasted rows are waiting below the table. Take them, or discard them.")] * bool(
        s[_BOX].strip()
    )


def _waiting(s: State) -> list[VariableRow]:
    return variable_rows(s[_BOX])


def _question(s: State) -> tuple[str, Message]:
    """What stands between the box and the table: "mistake", "kind" or nothing; and the words for it."""
    try:
        rows = s(_waiting)
        if not (undecided := _undecided(rows)):
            _taken(s, rows, "")
            return "", Message(f"Ready: {', '.join(row.name for row in rows)}.")
    except InputError as error:
        return "mistake", Message("Nothing was taken yet.", [str(error)], "warn")
    listed = ", ".join(f"{row.spread:g} for {row.name}" for row in undecided[:3]) + ", …" * (
        len(undecided) > 3
    )
    return "kind", Message("Are the spreads CoVs or stds?", [f"The text does not say: {listed}"])


def paste_box() -> Part:
    def button(label: str, kind: str) -> Button:
        def is_offered(s: State) -> bool:
            return s(_question)[0] == "kind" * bool(kind)

        return Button(label, partial(_answered, kind=kind), quick=True, visible=is_offered)

    buttons = [
        button("They are CoVs", "cov"),
        button("They are stds", "std"),
        button("Take these rows", ""),
        Button("Discard", lambda s: {_BOX: ""}, quick=True),
    ]
    parts = [
        TextBox(_BOX, "Pasted rows", lines=2, live=True, limit=MAX_LENGTH),
        Note(lambda s: s(_question)[1]),
        Area("rw-buttons", buttons),
    ]
    return Area("rw-column rw-problem rw-pasted", parts, lambda s: bool(s[_BOX]))


def _answered(s: State, kind: str) -> Settings:
    return _taken(s, s(_waiting), kind)
