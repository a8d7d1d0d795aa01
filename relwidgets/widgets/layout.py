"""Parts that arrange other parts."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import Any

import ipywidgets

from relwidgets._common.checks import one_of
from relwidgets._common.errors import InputError, suggestion

from .runtime import Call, Control, Frame, Part, Record, Session, State, Visible, resolve
from .runtime.markup import ROLES, flat, rich


class Column(Part):
    """Parts one above the other.

    Parameters
    ----------
    *parts
        Controls, views and other groups.
    visible : callable, optional
        It is shown only while `visible(s)` is true.
    """

    _classes = "rw-column"

    def __init__(self, *parts: Part, visible: Visible = None) -> None:
        super().__init__(parts, visible)

    def build(self) -> ipywidgets.DOMWidget:
        self._box = self.make(ipywidgets.Box, self._classes)
        return self._box

    def _stays_among(self, inputs: frozenset[str]) -> bool:
        return not self.parts or any(part._stays_among(inputs) for part in self.parts)

    def refresh(self, frame: Frame) -> None:
        """A part joins the page when first shown, and is only hidden after that."""
        self.widget  # noqa: B018
        factory = self.session.factory
        for part in self.parts:
            visible = part.is_visible(frame)
            if visible:
                part.refresh(frame)
            # The browser draws all later parts anew when one is inserted, so an empty box holds its place.
            if visible or part.is_built or isinstance(part, Column):
                factory.mark(part.widget, "rw-hidden", not visible)
        factory.assign(self._box, children=tuple(part.widget for part in self.parts if part.is_built))


class Row(Column):
    """Parts side by side, wrapping on a narrow screen.

    Parameters
    ----------
    *parts
        Controls, views and other groups.
    compact : bool
        Keeps short controls on one line.
    visible : callable, optional
        It is shown only while `visible(s)` is true.
    """

    def __init__(self, *parts: Part, compact: bool = False, visible: Visible = None) -> None:
        super().__init__(*parts, visible=visible)
        self._classes = "rw-row rw-compact" if compact else "rw-row"


class Group(Column):
    """Controls under a title, which a click folds away. While folded, they are not drawn.

    Parameters
    ----------
    title : str or callable
        The heading, or a function of the state that gives it.
    *parts
        Controls, views and other groups.
    color : str or callable
        A role, such as "resistance" (see `Layer`), or a function of the state that gives one.
    folded : bool
        Whether it starts closed.
    visible : callable, optional
        It is shown only while `visible(s)` is true.
    """

    def __init__(
        self,
        title: str | Callable[[State], str],
        *parts: Part,
        color: str | Callable[[State], str] = "",
        folded: bool = False,
        visible: Visible = None,
    ) -> None:
        super().__init__(*parts, visible=visible)
        self._title, self._color = title, color
        self._folded = folded

    _stays_among = Part._stays_among  # its notes go with its controls

    def _look(self, s: State) -> tuple[str, str]:
        color = resolve(self._color, s)
        return resolve(self._title, s), color and one_of(color, ROLES, "role")

    def build(self) -> ipywidgets.DOMWidget:
        # The heading is plain HTML, for its subscripts; the button lies over it, unseen.
        self._toggle = self.make(ipywidgets.ToggleButton, "rw-fold", value=not self._folded)
        self._toggle.observe(lambda _: self.session.refresh("if needed"), "value")
        self._heading = self.make(ipywidgets.HTML, "rw-group-title")
        self._title_and_color = "", ""
        return self.make(ipywidgets.Box, "rw-group", children=(self._toggle, self._heading, super().build()))

    def refresh(self, frame: Frame) -> None:
        factory, widget = self.session.factory, self.widget
        look = frame.outcome(self._look).value
        if look and look != self._title_and_color:
            factory.mark(widget, f"rw-role-{self._title_and_color[1]}", False)
            title, color = self._title_and_color = look
            factory.mark(widget, f"rw-role-{color}", bool(color))
            factory.assign(self._toggle, description=flat(title))
            factory.assign(self._heading, value=rich(title))
        is_forced = frame.inputs is not None and not frame.inputs.isdisjoint(self._inputs())
        factory.mark(widget, "rw-in-task", is_forced)
        factory.mark(widget, "rw-folded", not (self._toggle.value or is_forced))
        if self._toggle.value or is_forced:
            super().refresh(frame)


class Repeat(Column):
    """One part for each item of a list that changes.

    A control that leaves keeps its value for its return. While `items` fails, the parts stay.

    Parameters
    ----------
    items : callable
        `items(s)` lists hashable items. It may read only controls that come earlier on the dashboard.
    build : callable
        `build(item)` makes an item's part.
    visible : callable, optional
        It is shown only while `visible(s)` is true.
    """

    def __init__(
        self,
        items: Callable[[State], Sequence[Hashable]],
        build: Callable[[Any], Part],
        *,
        visible: Visible = None,
    ) -> None:
        super().__init__(visible=visible)
        self._items = items
        self._build = build
        self._built: dict[Hashable, Part] = {}
        self._leaving: list[Part] = []

    def adopt(self, session: Session) -> None:
        listed = session.now.outcome(Call(self._items))
        session.has_unlisted |= listed.error is not None
        if listed.error is None and list(listed.value) != list(self._built):
            self._hold({item: self._built.get(item) or self._build(item) for item in listed.value})
        super().adopt(session)

    def _hold(self, built: dict[Any, Part]) -> None:
        self._leaving += [part for item, part in self._built.items() if item not in built and part.is_built]
        self._built, self.parts = built, list(built.values())

    def refresh(self, frame: Frame) -> None:
        frame.outcome(self._items)
        # Closed once the browser has taken them off the page; it would stumble over them before.
        while self._leaving and frame.refit == "if needed" and not self.session.factory.rearranging:
            self._leaving.pop().discard()
        super().refresh(frame)

    def discard(self) -> None:
        self.parts += self._leaving
        super().discard()


class Area(Column):
    """A tab, or a region of the page: one part or several, in a box with these CSS classes."""

    def __init__(self, classes: str, content: Part | Sequence[Part], visible: Visible = None) -> None:
        super().__init__(*([content] if isinstance(content, Part) else content), visible=visible)
        self._classes = classes


class AtRest(Area):
    """Views that sit out a drag dimmed, so that the others follow it more closely.

    It suits a table that takes some milliseconds. What takes longer belongs in `State.slow`.

    Parameters
    ----------
    *parts
        The views, one above the other.
    is_heavy : callable, optional
        They sit it out only while `is_heavy(s)` is true.
    """

    def __init__(self, *parts: Part, is_heavy: Callable[[State], bool] = lambda s: True) -> None:
        super().__init__("rw-column rw-page", parts)
        self._classes += " rw-roomy" * any(part._wide for part in self.parts)
        self._is_heavy = is_heavy

    def refresh(self, frame: Frame) -> None:
        is_moving = frame.refit == "hold" and not self.session.background.calm.is_set()
        waits = is_moving and self.is_built and bool(frame.outcome(self._is_heavy).value)
        if not waits:
            super().refresh(frame)
        self.session.factory.mark(self.widget, "rw-stale", waits)


class Tabs(Control):
    """Tabs of which one is shown. The views of the others compute nothing.

    Parameters
    ----------
    pages : mapping
        For each title, a part or a sequence of parts.
    key : str
        `s[key]` is the title of the open tab.
    """

    def __init__(self, pages: Mapping[str, Part | Sequence[Part]], *, key: str = "tab") -> None:
        if not pages:
            raise InputError("Tabs need at least one page.")
        super().__init__(key, "Tab", next(iter(pages)))
        self._titles = list(pages)

        def tab(title: str) -> Part:
            return Area("rw-column rw-page", pages[title], lambda s: s[key] == title)

        self._tabs = Column(*map(tab, pages))

    def checked(self, value: Any, s: State) -> str:
        if value not in self._titles:
            raise InputError(f"There is no tab {value!r:.40}. {suggestion(value, self._titles)}")
        return value

    def adopt(self, session: Session) -> None:
        super().adopt(session)
        self._tabs.adopt(session)

    def _inputs(self) -> Iterator[str]:
        yield from (self.key, *self._tabs._inputs())

    def _stays_among(self, inputs: frozenset[str]) -> bool:
        return True

    def build(self) -> ipywidgets.DOMWidget:
        self._bar = self.make(ipywidgets.ToggleButtons, "rw-tab-bar", options=self._titles, value=self.value)
        self.listen(self._bar, self.submit)
        return self.make(ipywidgets.Box, "rw-column rw-tabs", children=(self._bar, self._tabs.widget))

    def display(self, value: str, frame: Frame) -> None:
        self._bar.value = value
        self.session.factory.mark(
            self._bar, "rw-hidden", frame.inputs is not None and self.key not in frame.inputs
        )
        self._tabs.refresh(frame)

    def records(self, s: State) -> Iterator[Record]:
        for tab in self._tabs.parts:
            yield from tab.records(s)

    def discard(self) -> None:
        self._tabs.discard()
        super().discard()
