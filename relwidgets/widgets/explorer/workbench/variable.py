"""What the workbench adds to a row of the table: where its numbers came from, and what is wrong with them."""

from contextlib import suppress
from functools import partial

from relwidgets._common.doubt import Doubt
from relwidgets._common.errors import InputError, misspelt
from relwidgets.model.distributions.families import Normal
from relwidgets.widgets.controls.buttons import Button
from relwidgets.widgets.controls.variable_table import fields
from relwidgets.widgets.controls.variable_table.fields import Settings
from relwidgets.widgets.controls.variable_table.row import Role, VariableRow
from relwidgets.widgets.layout import Column, Row
from relwidgets.widgets.runtime import State
from relwidgets.widgets.views.readouts import Message, Note

from .names import formula_in, names_of, spare_names

OWN = "own"  # in the menu of examples
FROM_EXAMPLE = "These numbers are still the worked example's."
PASTED = "Pasted."


def blank_settings(name: str) -> Settings:
    unentered = {f"{name}.placeholders": "mean spread", f"{name}.unit": ""}
    return fields.settings_of(name, Normal(1.23, cov=0.123)) | unentered


def slips(s: State) -> dict[str, str]:
    """Each pasted name that nothing uses, with the formula's name that it seems to be meant for."""
    spare = s(spare_names)
    pasted = [name for name in spare if s[f"{name}.source"] == PASTED]
    others = [name for name in s(names_of) if pasted and name not in spare and s[f"{name}.source"] != PASTED]
    return {name: meant for name in pasted if (meant := misspelt(name, others))}


def twins(s: State) -> dict[str, str]:
    """Each empty row that differs from a filled one only by capitals. Single letters, as h and H, may."""
    empty = [name for name in s(names_of) if s(fields.missing, name)]
    filled = {name.lower(): name for name in s(names_of) if name not in empty and len(name) > 1}
    return {name: filled[name.lower()] for name in empty if name.lower() in filled}


def slip_doubts(s: State) -> list[Doubt]:
    return [
        Doubt(f"You pasted {name}, but the formula has {meant}. Choose the row of {name} to settle it.")
        for name, meant in s(slips).items()
    ]


def left_from_example(s: State) -> str:
    names = [name for name in s(names_of) if s[f"{name}.source"] == FROM_EXAMPLE] if s.example == OWN else []
    return f"The numbers of {', '.join(names)} are still the worked example's." * bool(names)


def why_spare(s: State, name: str) -> str:
    with suppress(InputError):
        if name in s(formula_in).all_steps():
            return "It stands in for π."
    return f"The formula spells it {s(slips)[name]}." if name in s(slips) else "The formula does not use it."


def _removed(s: State, name: str) -> Settings:
    return {key: " ".join(other for other in s[key].split() if other != name) for key in ("kept", "names")}


def _handed_to_twin(s: State, name: str) -> Settings:
    return _removed(s, name) | fields.copied(s, name, s(slips)[name])


def variable_row(name: str, start: Settings, role: Role) -> VariableRow:
    """With its first values from `start`, or else placeholders."""
    source = f"{name}.source"
    extra = [
        Note(lambda s: s[source], visible=lambda s: s[source] not in ("", FROM_EXAMPLE, PASTED)),
        Column(
            Note(lambda s: Message("In doubt.", s(fields.doubts_in, name), "warn")),
            Button("I have checked it", lambda s: {f"{name}.unsettled": ""}, quick=True),
            visible=lambda s: bool(s(fields.doubts_in, name)),
        ),
        Row(
            Button(
                "Rename to match",
                partial(_handed_to_twin, name=name),
                quick=True,
                visible=lambda s: name in s(slips),
            ),
            Button("Remove", partial(_removed, name=name), quick=True),
            compact=True,
            visible=lambda s: name in s.kept.split() and (name in s(spare_names) or not s.formula.strip()),
        ),
    ]
    return VariableRow(name, start if f"{name}.law" in start else blank_settings(name), role, extra=extra)
