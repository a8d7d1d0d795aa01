"""A sketch on a dashboard."""

from collections.abc import Callable
from typing import Any

from relwidgets._common.errors import InputError
from relwidgets.widgets.runtime import State, Visible, resolve, rich
from relwidgets.widgets.views.readouts import HtmlView

from .sketch import Sketch


class Drawing(HtmlView):
    """A drawing of the structure that follows the controls.

    In a `Row` it takes its sketch's width where there is room, and leaves the rest to the plots.

    Parameters
    ----------
    function : callable
        `function(s)` gives a `Sketch`. Keep its size the same.
    title : str or callable
        The heading, or a function of the state that gives it.
    visible : callable, optional
        It is shown only while `visible(s)` is true.
    """

    _classes = "rw-drawing"

    def __init__(
        self,
        function: Callable[[State], Sketch],
        *,
        title: str | Callable[[State], str] = "",
        visible: Visible = None,
    ) -> None:
        super().__init__(function, visible=visible)
        self._title = title

    def picture(self, s: State) -> tuple[str, str]:
        sketch = super().picture(s)
        if not isinstance(sketch, Sketch):
            raise InputError(f"A drawing's function must return a Sketch, not {sketch!r:.60}.")
        return resolve(self._title, s), sketch.to_svg()

    def html(self, picture: tuple[str, str], pinned: Any) -> str:
        title, svg = picture
        return f'<div class="rw-title">{rich(title)}</div>' * bool(title) + svg
