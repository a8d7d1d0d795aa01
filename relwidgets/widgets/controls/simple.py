"""Controls other than sliders and tables."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import ipywidgets

from relwidgets._common.errors import InputError, suggestion
from relwidgets.widgets.runtime import Call, Control, Frame, Record, Sets, State, Visible, flat, resolve

Options = Mapping[Any, str] | Sequence[Any]
_MOST_LINES = 10


class Choice(Control):
    """A menu.

    Parameters
    ----------
    key : str
        Its name in the state and in links.
    label : str
        The text beside it. `α_{R}` gives a subscript.
    options : sequence, mapping or callable
        Strings or numbers, or a mapping from them to their labels, or a function that gives either from
        earlier controls.
    value : optional
        The option chosen at first; by default the first one.
    sets : callable, optional
        After a change, `sets(s)` gives other controls new values, by key.
    visible : callable, optional
        It is shown only while `visible(s)` is true.
    """

    def __init__(
        self,
        key: str,
        label: str,
        options: Options | Callable[[State], Options],
        value: Any = None,
        *,
        sets: Sets = None,
        visible: Visible = None,
    ) -> None:
        super().__init__(key, label, value, sets=sets, visible=visible)
        self._source = options
        self._options: dict[Any, str] = {}

    def _list(self, s: State) -> dict[Any, str]:
        options = resolve(self._source, s)
        labels = options if isinstance(options, Mapping) else {option: str(option) for option in options}
        return {option: flat(label) for option, label in labels.items()}

    def _current(self) -> dict[Any, str]:
        """The options; while they cannot be listed, the last ones."""
        if callable(self._source) or not self._options:
            listed = self.session.now.outcome(Call(self._list))
            self._options = self._options if listed.error else listed.value
        return self._options

    def _unlisted(self) -> bool:
        return callable(self._source) and self.session.now.outcome(Call(self._list)).error is not None

    def checked(self, value: Any, s: State) -> Any:
        options = self._current()
        if self._unlisted() and isinstance(value, str | int | float | None):
            return value  # judged once the options can be listed again
        for option in options or [None]:
            if _same_option(option, value):
                return option
        near = suggestion(value, map(str, options))
        raise InputError(f"{flat(self.label)} cannot be {value!r:.40}. {near}")

    def carried(self, value: Any, s: State) -> Any:
        options = self._current()
        if value is not None and not callable(self._source):
            return value if value in options else self.checked(value, s)
        if self._unlisted():
            return value
        return value if value in options else next(iter(options), None)

    def build(self) -> ipywidgets.DOMWidget:
        self._listed = self._options
        pairs = [(label, option) for option, label in self._listed.items()]
        self._menu = self.make(ipywidgets.Dropdown, options=pairs)
        self.listen(self._menu, self.submit)
        return self.labelled("rw-choice", self._menu)

    def display(self, value: Any, frame: Frame) -> None:
        if callable(self._source):
            frame.outcome(self._list)
        if self._listed is not self._options and list(self._listed.items()) != list(self._options.items()):
            self._listed = self._options
            self._menu.options = [(label, option) for option, label in self._listed.items()]
        if self._menu.value != value:
            self._menu.value = value if value in self._options else None


def _same_option(option: Any, value: Any) -> bool:
    """A computed number in a link may differ in its last digits from this machine's."""
    if isinstance(option, float) and isinstance(value, float):
        return math.isclose(option, value, rel_tol=1e-13)
    return bool(option == value)


class Toggle(Control):
    """A tick box: True or False.

    Parameters
    ----------
    key : str
        Its name in the state and in links.
    label : str
        The text beside it. `α_{R}` gives a subscript.
    value : bool
        The first value.
    sets : callable, optional
        After a change, `sets(s)` gives other controls new values, by key.
    visible : callable, optional
        It is shown only while `visible(s)` is true.
    """

    def __init__(
        self, key: str, label: str, value: bool = False, *, sets: Sets = None, visible: Visible = None
    ) -> None:
        super().__init__(key, label, value, sets=sets, visible=visible)

    def checked(self, value: Any, s: State) -> bool:
        if not isinstance(value, bool):
            raise InputError(f"{flat(self.label)} must be True or False, not {value!r:.40}.")
        return value

    def build(self) -> ipywidgets.DOMWidget:
        self._box = self.make(ipywidgets.Checkbox, value=self.value, indent=False)
        self.listen(self._box, self.submit)
        return self.labelled("rw-toggle", self._box)

    def display(self, value: bool, frame: Frame) -> None:
        if self._box.value != value:
            self._box.value = value


class TextBox(Control):
    """A box for text.

    Parameters
    ----------
    key : str
        Its name in the state and in links.
    label : str
        The text beside it. `α_{R}` gives a subscript.
    value : str
        The first text.
    placeholder : str
        Shown while the box is empty.
    lines : int
        The box's height. One of several lines grows with its text.
    live : bool
        Takes the text at each key, and not only when the entry is finished.
    limit : int
        The most characters.
    sets : callable, optional
        After a change, `sets(s)` gives other controls new values, by key.
    visible : callable, optional
        It is shown only while `visible(s)` is true.
    """

    def __init__(
        self,
        key: str,
        label: str,
        value: str = "",
        *,
        placeholder: str = "",
        lines: int = 1,
        live: bool = False,
        limit: int = 200,
        sets: Sets = None,
        visible: Visible = None,
    ) -> None:
        super().__init__(key, label, value, sets=sets, visible=visible)
        self._traits: dict[str, Any] = {"placeholder": placeholder, "continuous_update": live}
        self._lines = lines
        self._limit = limit

    def checked(self, value: Any, s: State) -> str:
        if not isinstance(value, str):
            raise InputError(f"{flat(self.label)} must be text, not {value!r:.40}.")
        if len(value) > self._limit:
            raise InputError(
                f"{flat(self.label)} has {len(value):,} characters. The limit is {self._limit:,}."
            )
        return value.encode(errors="replace").decode()  # a lone surrogate could not be sent to the page

    def build(self) -> ipywidgets.DOMWidget:
        if self._lines > 1:
            self._box = self.make(ipywidgets.Textarea, value=self.value, rows=self._lines, **self._traits)
        else:
            self._box = self.make(ipywidgets.Text, value=self.value, **self._traits)
        self.listen(self._box, self.submit)
        return self.labelled("rw-text rw-tall" if self._lines > 1 else "rw-text", self._box)

    def display(self, value: str, frame: Frame) -> None:
        if not self.keeps_entry(self._box, value, frame) and self._box.value != value:
            self._box.value = value
        if self._lines > 1:
            self.session.factory.assign(
                self._box, rows=max(self._lines, min(value.count("\n") + 1, _MOST_LINES))
            )


class Stored(TextBox):
    """Text without a widget, which other controls set and links carry. The CSV leaves it out.

    Parameters
    ----------
    key : str
        Its name in the state and in links.
    value : str
        The first text.
    limit : int
        The most characters.
    """

    def __init__(self, key: str, value: str = "", *, limit: int = 1_000_000) -> None:
        super().__init__(key, key, value, limit=limit, visible=lambda s: False)

    def records(self, s: State) -> Iterator[Record]:
        yield from ()
