"""Buttons: work that runs on request, and files that go up or down."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import ipywidgets

from relwidgets._common.errors import InputError
from relwidgets.data.tables.reading import MAX_TABLE_BYTES
from relwidgets.widgets.runtime import Call, Frame, Outcome, Part, Session, State, Visible, flat


class _Labelled(Part):
    """A button, which a task names by its label."""

    def __init__(self, label: str, visible: Visible) -> None:
        super().__init__(visible=visible)
        self.label = flat(label)

    def _inputs(self) -> Iterator[str]:
        yield self.label


class Run(_Labelled):
    """A button that starts and stops a long calculation.

    Parameters
    ----------
    label : str
        The text on the button.
    function : callable
        `function(s)` runs in the background, and only on request. Views read it with `s.slow(function)`.
    visible : callable, optional
        It is shown only while `visible(s)` is true.
    """

    def __init__(self, label: str, function: Callable[[State], Any], *, visible: Visible = None) -> None:
        super().__init__(label, visible)
        self._call = Call(function)
        self._on_done: Callable[[Outcome], None] | None = None

    def adopt(self, session: Session) -> None:
        super().adopt(session)
        session.buttons[self._call] = self._on_done

    def build(self) -> ipywidgets.DOMWidget:
        button = self.make(ipywidgets.Button, "rw-button", description=self.label)
        button.on_click(lambda _: self.session.attempt(self._press))
        return button

    def _press(self) -> None:
        self.session.request(self._call)

    def refresh(self, frame: Frame) -> None:
        job = self.session.background.jobs.get(self._call)
        running = f"Stop ({job.fraction:.0%})" if job and job.fraction else "Stop"
        self.session.factory.assign(self.widget, description=running if job else self.label)


class Button(Run):
    """A button that gives controls new values.

    Parameters
    ----------
    label : str
        The text on the button.
    function : callable
        `function(s)` gives the values by key. It runs in the background, and is dropped if what it read
        changes meanwhile.
    quick : bool
        Runs it at once instead.
    visible : callable, optional
        It is shown only while `visible(s)` is true.
    """

    def __init__(
        self,
        label: str,
        function: Callable[[State], Mapping[str, Any]],
        *,
        quick: bool = False,
        visible: Visible = None,
    ) -> None:
        super().__init__(label, function, visible=visible)
        self._on_done = lambda outcome: self.session.change(outcome.unwrap())
        self._quick = quick

    def _press(self) -> None:
        if self._quick:
            self.session.change(self._call.function(self.session.state))
        else:
            super()._press()


class Menu(Part):
    """A menu of actions, which holds no value of its own.

    `options(s)` gives their labels by key, and the first is the one on show. `function(s, key)` gives
    controls new values.
    """

    def __init__(
        self,
        label: str,
        options: Callable[[State], Mapping[str, str]],
        function: Callable[[State, str], Mapping[str, Any]],
    ) -> None:
        super().__init__(visible=lambda s: len(s(options)) > 1)
        self._label, self._options, self._function = label, options, function
        self._is_drawing = False

    def build(self) -> ipywidgets.DOMWidget:
        menu = self.make(ipywidgets.Dropdown, "rw-menu", description=self._label)
        menu.observe(lambda change: self.session.attempt(lambda: self._take(change.new)), "value")
        return menu

    def _take(self, key: str) -> None:
        if not self._is_drawing:
            self.session.change(self._function(self.session.state, key))

    def refresh(self, frame: Frame) -> None:
        options = tuple((label, key) for key, label in frame.outcome(self._options).value.items())
        self._is_drawing = True
        try:
            if self.widget.options != options:
                self.widget.options = options
            self.widget.index = 0
        finally:
            self._is_drawing = False


class Download(_Labelled):
    """A button that saves a text file.

    Parameters
    ----------
    label : str
        The text on the button.
    filename : str
        The name that the browser offers.
    function : callable
        `function(s)` gives the text.
    visible : callable, optional
        It is shown only while `visible(s)` is true.
    """

    def __init__(
        self, label: str, filename: str, function: Callable[[State], str], *, visible: Visible = None
    ) -> None:
        super().__init__(label, visible)
        self._save = lambda: self.session.download(filename, function(self.session.state))

    def build(self) -> ipywidgets.DOMWidget:
        button = self.make(ipywidgets.Button, "rw-button rw-plain", description=self.label)
        button.on_click(lambda _: self.session.attempt(self._save))
        return button


class Upload(_Labelled):
    """A button that takes a file of at most 5 MB, and gives controls new values.

    Parameters
    ----------
    label : str
        The text on the button.
    function : callable
        `function(s, content)` gives the values by key, from the file's bytes.
    accept : str
        The endings that the file dialog offers, such as ".csv,.txt".
    visible : callable, optional
        It is shown only while `visible(s)` is true.
    """

    def __init__(
        self,
        label: str,
        function: Callable[[State, bytes], Mapping[str, Any]],
        *,
        accept: str = "",
        visible: Visible = None,
    ) -> None:
        super().__init__(label, visible)
        self._function = function
        self._accept = accept

    def build(self) -> ipywidgets.DOMWidget:
        return upload_button(self, self.label, self._accept, self._take)

    def _take(self, name: str, content: bytes) -> None:
        self.session.change(self._function(self.session.state, content))


def too_large(size: float) -> InputError:
    return InputError(
        f"The file has {size / 1e6:.2f} MB. The limit is {MAX_TABLE_BYTES / 1e6:g} MB; shorten it."
    )


def upload_button(
    owner: Part, label: str, accept: str, take: Callable[[str, bytes], None]
) -> ipywidgets.FileUpload:
    button = owner.make(
        ipywidgets.FileUpload, "rw-button rw-plain rw-upload", description=label, tooltip=label, accept=accept
    )

    def receive() -> None:
        (file,) = button.value
        button.value = ()  # frees the content, and lets the same file be chosen again
        if len(file["content"]) > MAX_TABLE_BYTES:
            raise too_large(len(file["content"]))
        take(file["name"], bytes(file["content"]))

    button.observe(lambda change: owner.session.attempt(receive) if change.new else None, "value")
    return button
