"""The page: controls on the left, the headline and the views on the right, and the shared tools."""

from __future__ import annotations

import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from types import MappingProxyType
from typing import Any
from weakref import WeakSet

import ipywidgets
from IPython import get_ipython

from relwidgets._common.checks import count
from relwidgets._common.errors import InputError

from .controls.buttons import too_large
from .layout import Area, Tabs
from .runtime import Frame, Part, Session, State, links
from .runtime.audience import is_served, is_unattended
from .runtime.bridge import Bridge
from .runtime.export import csv_text
from .runtime.factory import WidgetFactory
from .runtime.fallback import fallback
from .runtime.state import FOCUS
from .runtime.status import Status
from .runtime.toolbar import Toolbar
from .runtime.turns import TURNS
from .teaching.card import TaskCard
from .teaching.task import Task
from .theme import page_style, static
from .views.readouts import Code, Message

_STYLE = f"{page_style()}<style>{static('style.css', 'variables.css', 'teaching.css')}</style>"
_BROWSER_PATIENCE = 5.0  # seconds that slow work waits for the page to load first
# Seconds to wait for slow results that a notebook will store, with and without someone waiting too.
_ATTENDED_WAIT, _UNATTENDED_WAIT = 2.0, 120.0
_open: WeakSet[Dashboard] = WeakSet()


class Dashboard(ipywidgets.Box):
    """A page of controls, a headline and views, kept in step.

    Each view takes a function of the `State`, and runs it again only when a value that it read has changed.
    An exception there appears on the page. The toolbar has Reset, Pin, Copy link and CSV.

    Parameters
    ----------
    controls : part or sequence of parts
        The left side.
    headline : part or sequence of parts
        The answer, above the views; most often a `Reliability`.
    views : part or sequence of parts
        Plots, tables and notes, perhaps in `Tabs`.
    python : callable, optional
        `python(s)` gives the code for "Show as Python"; see `problem_code` and `Script`.
    name : str
        Tells its links and its students' progress from other dashboards', and names its CSV file.
    tasks : sequence of Task
        The page opens on the first, and shows one at a time above the controls.

    Raises
    ------
    InputError
        If two controls have one key, or a part is already on another dashboard.

    Examples
    --------
    >>> import relwidgets as rw
    >>> from relwidgets import widgets as w
    >>> def tie(s):
    ...     return rw.Problem("R - E", {"R": rw.Normal(s.strength, std=4), "E": rw.Normal(20, std=3)})
    >>> page = w.Dashboard(
    ...     controls=w.Slider("strength", "Mean strength", 40, 25, 60, unit="kN"),
    ...     headline=w.Reliability(tie, target=3.8),
    ...     views=w.alpha_bars(tie),
    ... )

    As the last line of a notebook's cell, `page` shows it. Code can drive it too:

    >>> page.update({"strength": 35})
    >>> print(f"{page.state(w.form_of, tie).beta:.2f}")
    3.00
    >>> page.close()
    """

    def __init__(
        self,
        controls: Part | Sequence[Part],
        headline: Part | Sequence[Part] = (),
        views: Part | Sequence[Part] = (),
        *,
        python: Callable[[State], str] | None = None,
        name: str = "dashboard",
        tasks: Sequence[Task] = (),
    ) -> None:
        self._card = TaskCard([tasks] if isinstance(tasks, Task) else tasks, name)
        self._name = name
        self._greeted = False
        self._code = Code(python or (lambda s: ""))
        areas = [
            Area("rw-column rw-controls", controls),
            Area("rw-head", headline),
            Area("rw-column rw-views", views),
        ]
        self._root = Part([*areas, self._code])
        self._factory = WidgetFactory()
        try:
            self._session = Session(
                self._factory,
                adopt=self._root.adopt,
                draw=self._draw,
                report=self._report,
                download=self._download,
            )
            self._card.prepare(self._session, self._root)
        except Exception:
            self._factory.close()
            raise
        make = self._factory.make
        self._bridge = make(Bridge, "rw-bridge")
        self._bridge.on_msg(lambda _, message, __: self._session.attempt(lambda: self._hear(message)))
        self._status = Status(self._factory)
        self._tools = Toolbar(
            self._session,
            reset=self.reset,
            link=lambda: self._bridge.send({"kind": "link", "query": self.to_link()}),
            csv=lambda: self._download(f"{name}.csv", self.to_csv()),
            code=python is not None,
        )
        above = [self._tools.widget, self._bridge, *([self._card.widget] if self.tasks else [])]
        side = make(ipywidgets.Box, "rw-side", children=(*above, areas[0].widget))
        top = make(ipywidgets.Box, "rw-top", children=(areas[1].widget, *self._status.widgets))
        main = make(ipywidgets.Box, "rw-main", children=(self._code.widget, areas[2].widget))
        wide = " rw-wide" * any(part._wide for part in areas[0].parts)
        grid = make(ipywidgets.Box, f"rw-grid{wide}", children=(top, side, main))
        style = make(ipywidgets.HTML, "rw-hidden", value=_STYLE)
        super().__init__((style, grid), layout=self._factory.layout, _dom_classes=["rw"])
        self._areas = areas
        _open.add(self)
        with self._session.lock:
            if self.tasks:
                self._card.open(0)
            else:
                self._session.refresh("afresh")
            self._at_start = dict(self._session.now.values)
            self._session.background.disturb(_BROWSER_PATIENCE if get_ipython() else 0.05)
        if is_unattended():
            get_ipython().events.register("post_run_cell", _settle_all)

    @property
    def values(self) -> Mapping[str, Any]:
        """The controls' values by key."""
        with self._session.lock:
            return MappingProxyType({key: self._session.now.values[key] for key in self._session.controls})

    @property
    def state(self) -> State:
        """The present state, as the dashboard's functions see it."""
        return self._session.state

    @property
    def errors(self) -> tuple[Exception, ...]:
        """The errors that the page is showing."""
        return tuple(self._status.errors.values())

    def update(self, values: Mapping[str, Any]) -> None:
        """Set controls, as a visitor would. One that the task in hand hides opens the whole instrument.

        Parameters
        ----------
        values : mapping
            The new values by key.

        Raises
        ------
        InputError
            If a key is unknown or a value is refused. Then none is set.
        """
        with self._session.lock, self._factory.frame():
            self._session.change(values)
            if not self._card.shows(list(values)):
                self._card.open(None)

    def reset(self) -> None:
        """Return every control to its first value, or the task's, and drop the pin. The tab stays open."""
        with self._session.lock, self._factory.frame():
            self._tools.pin.value = False
            controls = self._session.controls.values()
            open_tabs = {tabs.key: tabs.value for tabs in controls if isinstance(tabs, Tabs)}
            self._session.change({}, self._card.setup, open_tabs, afresh=True)

    @property
    def tasks(self) -> tuple[Task, ...]:
        """The lesson's tasks, in order."""
        return self._card.tasks

    def open_task(self, number: int | None) -> None:
        """Set the page up for a task, or show the whole instrument with the present values.

        Parameters
        ----------
        number : int or None
            As on the page, from 1. None is the whole instrument.
        """
        if number is not None and not self.tasks:
            raise InputError("This dashboard has no tasks.")
        self._open_task(None if number is None else count(number, "The task", 1, len(self.tasks)) - 1)

    def _open_task(self, place: int | None) -> None:
        with self._session.lock, self._factory.frame():
            self._tools.pin.value &= place is None
            self._card.open(place)

    def answer(self, answer: object = None) -> Message:
        """Answer the open task as a student would, to try it out.

        Parameters
        ----------
        answer : str or float, optional
            The option of a `Pick`, or a `Number`. For a `Goal`, `update` the controls and leave it out.

        Returns
        -------
        Message
            The feedback. Its tone is "good" or "bad", or "warn" if the answer could not be marked.
        """
        with self._session.lock:
            self._card.submit(answer)
        self.wait()
        return self._card.feedback

    def case(self, values: Mapping[str, Any]) -> State:
        """The state that these settings would give after Reset. The page stays as it is.

        Parameters
        ----------
        values : mapping
            Values by key, such as a task's `setup`.
        """
        with self._session.trying(values) as state:
            return state

    def wait(self, timeout: float = 60) -> None:
        """Block until the slow results are in, for scripts and tests.

        Parameters
        ----------
        timeout : float
            Seconds, after which it raises `TimeoutError`.
        """
        deadline = time.monotonic() + timeout
        with self._session.lock:
            self._session.background.disturb(0)
        while True:
            with self._session.lock:
                if self._session.background.idle:
                    return
            if time.monotonic() > deadline:
                raise TimeoutError(f"The dashboard was still working after {timeout:g} s.")
            TURNS.sleep(0.005)

    def to_csv(self) -> str:
        """The settings, and the results of every tab, as the CSV button gives them."""
        return csv_text(self._root.records(self._whole_state()))

    def _whole_state(self) -> State:
        """For what leaves the page: without stale results, and with all that a task hides."""
        return State(self._session.now.having({FOCUS: None}).without_outdated())

    def to_python(self) -> str:
        """The code that "Show as Python" shows."""
        return self.state(self._code.picture)

    def to_link(self) -> str:
        """The settings as the query to put after the page's URL: "?case=…"."""
        return f"?case={links.encode(self._name, dict(self.values))}"

    def open_link(self, link: str) -> None:
        """Take the settings from a link. If it is damaged, go to the defaults and say so on the page.

        Parameters
        ----------
        link : str
            A URL, or the query that `to_link` gives.
        """
        case = link.partition("case=")[2].partition("&")[0].partition("#")[0]
        with self._session.lock, self._factory.frame():
            try:
                page, values = links.decode(case)
                if page == self._name:
                    self._card.leave()
                    for part in self._areas[0].parts:
                        values = {**part._implied(values), **values}
                    self._session.change(values, afresh=True)
                elif all(other._name != page for other in _open):
                    raise InputError("It belongs to another page.")
            except InputError as error:
                self._card.leave()
                self._session.change({}, afresh=True)
                self._session.complaint = InputError(
                    f"This link is damaged, so the page shows its defaults. {error}"
                )
                self._session.refresh()

    def close(self) -> None:
        """Stop the slow work and close every widget."""
        if self in _open:
            _open.discard(self)
            self._session.close()
            super().close()
            self._factory.close()

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._name!r})"

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        bundle = super()._repr_mimebundle_(**options)
        if is_served():
            return bundle
        self._settle()
        with self._session.lock:
            s = self._whole_state()
            controls, headline, _ = self._areas
            lines = [*headline.lines(s), *self._status.errors]
            if self._session.background.jobs:
                lines.append("The slow results were not in yet, so these numbers are unchecked.")
            return bundle | fallback(lines, controls.records(s))

    def _settle(self) -> None:
        """Let the slow results come in, so that what a notebook stores has been checked."""
        with suppress(TimeoutError):
            self.wait(_UNATTENDED_WAIT if is_unattended() else _ATTENDED_WAIT)

    def _resend(self) -> None:
        for widget, names in self._factory.assigned().items():
            widget.send_state(names)

    def _download(self, filename: str, text: str) -> None:
        self._bridge.send({"kind": "download", "name": filename, "text": text})

    def _hear(self, message: dict[str, Any]) -> None:
        session = self._session
        if message["kind"] == "hello":
            self._factory.send_frame = self._bridge.deliver if message["frames"] else None
            self._factory.rearranging = 0
            if session.now.outcomes:  # what was sent while the page was loading may have been missed
                self._resend()
            if not self._greeted and message["case"] is not None:
                self.open_link(f"case={message['case']}")
            elif not self._greeted and self._at_start == session.now.values:
                self._resume(message.get("task"))
            self._greeted = True
            session.background.disturb()
        elif message["kind"] == "task" and message["action"] == "open":
            self._open_task(self._card.place_of(message["value"]))
        elif message["kind"] == "task":
            self._card.hear(message["action"], str(message["value"]))
        elif message["kind"] == "rearranged":
            self._factory.rearranging = max(0, self._factory.rearranging - 1)
        elif message["kind"] == "grip":
            session.gripped = bool(message["held"])
            session.background.disturb()
        elif message["kind"] == "too large":
            raise too_large(float(message["size"]))

    def _resume(self, title: object) -> None:
        """Go where this browser last was: to a task or, for "", to the whole instrument."""
        place = self._card.place_of(title)
        if place or title == "":
            self._open_task(place)

    def _draw(self, frame: Frame) -> None:
        if self.tasks:
            self._card.refresh(frame)
        for area in self._areas:
            area.refresh(frame)
        self._factory.mark(self._code.widget, "rw-hidden", not self._tools.code.value)
        if self._tools.code.value:
            self._code.refresh(frame)

    def _report(self, frame: Frame) -> None:
        self._status.show(frame.errors, self._session.background.jobs.values())


def _settle_all(_: object) -> None:
    """After each cell of an unattended notebook. Its runner hears only what is sent on behalf of a cell."""
    for dashboard in list(_open):
        dashboard._settle()
        with dashboard._session.lock:
            dashboard._resend()
