"""The tools that every dashboard has."""

from collections.abc import Callable
from typing import Any

import ipywidgets
from ipywidgets import Button, ToggleButton

from .session import Session

Action = Callable[[], Any]


class Toolbar:
    def __init__(self, session: Session, *, reset: Action, link: Action, csv: Action, code: bool) -> None:
        def tool(kind: type, label: str, tooltip: str, action: Action) -> Any:
            widget: Any = session.factory.make(kind, "rw-tool", description=label, tooltip=tooltip)
            if kind is Button:
                widget.on_click(lambda _: session.attempt(action))
            else:
                widget.observe(lambda _: session.attempt(action), "value")
            return widget

        def pin() -> None:
            session.pin(self.pin.value)

        self.pin = tool(ToggleButton, "Pin", "Keep the present curves and β as a faint reference", pin)
        self.code = tool(ToggleButton, "Show as Python", "Code that reproduces this result", session.refresh)
        tools = [
            tool(Button, "Reset", "Return every control to its first value", reset),
            self.pin,
            tool(Button, "Copy link", "A link that reopens this page with these settings", link),
            tool(Button, "CSV", "Download the settings and results", csv),
            *[self.code] * code,
        ]
        self.widget = session.factory.make(ipywidgets.Box, "rw-toolbar", children=tools)
