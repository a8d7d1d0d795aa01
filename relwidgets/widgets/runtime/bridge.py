"""The dashboard's one line to the browser, for what widgets cannot do. Its other end is static/bridge.js."""

from typing import Any
from uuid import uuid4

import anywidget
from ipywidgets.widgets.widget import _remove_buffers
from traitlets import Unicode

from relwidgets.data.tables.reading import MAX_TABLE_BYTES
from relwidgets.widgets.theme import static

from .factory import Updates


def _script() -> str:
    parts = [static(name) for name in ("figures.js", "marks.js", "tasks.js", "access.js", "bridge.js")]
    return "\n".join([f"const MAX_UPLOAD = {MAX_TABLE_BYTES};", *parts])


class Bridge(anywidget.AnyWidget):
    _esm = _script()
    own_id = Unicode().tag(sync=True)  # anywidget does not tell the script which model it runs for

    def __init__(self, **traits: Any) -> None:
        own_id = uuid4().hex  # in the first message: the script starts before any other is read
        super().__init__(model_id=own_id, own_id=own_id, **traits)

    def deliver(self, updates: Updates) -> None:
        """Send a frame's changes to many widgets as one message: each message costs more than its content."""
        states = {widget.model_id: widget.get_state(sorted(names)) for widget, names in updates.items()}
        states, paths, buffers = _remove_buffers(states)
        self.send({"kind": "frame", "states": states, "paths": paths}, buffers)
