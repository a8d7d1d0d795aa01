"""What the workbench's tabs share: choosing a variable, typing bounds, and offering it a distribution."""

from collections.abc import Callable

from relwidgets._common.errors import InputError
from relwidgets._common.formats import format_number, parse_number
from relwidgets.model.distributions.base import Distribution
from relwidgets.widgets.controls.simple import Choice, TextBox
from relwidgets.widgets.controls.variable_table.fields import Settings, law_name, settings_of
from relwidgets.widgets.controls.variable_table.row import CHOSEN
from relwidgets.widgets.layout import Row
from relwidgets.widgets.runtime import Sets, State
from relwidgets.widgets.views.readouts import Message

from .names import names_of


def variable_choice(
    key: str, label: str, start: Settings, names: Callable[[State], list[str]] = names_of, sets: Sets = None
) -> Choice:
    """A menu of the rows. It starts on the last one, which is most often a load."""
    return Choice(key, label, names, start["names"].rpartition(" ")[2], sets=sets)


def bound_boxes(key: str, placeholder: str, visible: Callable[[State], bool]) -> Row:
    return Row(
        TextBox(f"{key}_low", "Lower bound", placeholder=placeholder),
        TextBox(f"{key}_high", "Upper bound", placeholder=placeholder),
        visible=visible,
    )


def typed_bounds(s: State, key: str) -> list[float | None]:
    """Those in the `bound_boxes`; None for an empty one."""
    return [parse_number(text) if text.strip() else None for text in (s[f"{key}_low"], s[f"{key}_high"])]


def offer(name: str | None, law: Distribution, details: list[str], tone: str = "") -> Message:
    moments = f"μ = {format_number(law.mean)}, σ = {format_number(law.std)}"
    moments += f", V = {format_number(law.cov, 3)}" if law.mean else ""
    return Message(f"For {name or 'a variable'}: {law_name(law)}, {moments}.", [" ".join(details)], tone)


def handed_over(name: str | None, law: Distribution, source: str) -> Settings:
    if name is None:
        raise InputError("There is no variable to take this distribution. Type a limit state first.")
    return settings_of(name, law, source) | {CHOSEN: name}
