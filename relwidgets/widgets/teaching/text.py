"""What stands in a lesson's text, below the dashboard."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass

from relwidgets._common.errors import InputError
from relwidgets.widgets.drawing.sketch import Sketch
from relwidgets.widgets.plots.axes import Axis
from relwidgets.widgets.plots.layers import Layer
from relwidgets.widgets.plots.marks import Picture, shape_of
from relwidgets.widgets.plots.still import still_svg
from relwidgets.widgets.runtime import flat, rich
from relwidgets.widgets.views.tables import StaticTable


@dataclass(frozen=True, eq=False, repr=False)
class StaticFigure:
    """A still figure with a caption, for a notebook's text. Make it a cell's last value.

    Parameters
    ----------
    content : Sketch or sequence of Layer
        A drawing, or what a `Plot`'s function would give.
    caption : str
        What the reader should see in it. It stands beside the figure where there is room.
    x, y : str or Axis
        The axes of a plot.
    width, height : int
        Of a plot, in pixels.
    equal : bool
        Gives both axes one scale.
    """

    content: Sketch | Sequence[Layer]
    caption: str
    _: KW_ONLY
    x: Axis | str = ""
    y: Axis | str = ""
    width: int = 460
    height: int = 260
    equal: bool = False

    @staticmethod
    def named(figures: Mapping[str, Callable[[], "StaticFigure"]], name: str) -> "StaticFigure":
        """One of a lesson's figures, made only now. A wrong name is answered with the right ones.

        Parameters
        ----------
        figures : mapping
            By name, the function that makes each.
        name : str
            Which one.
        """
        if name not in figures:
            raise InputError(f"This lesson has no figure {name!r}. It has {', '.join(map(repr, figures))}.")
        return figures[name]()

    def _svg(self) -> str:
        if isinstance(self.content, Sketch):
            return self.content.to_svg()
        x, y = (Axis(axis) if isinstance(axis, str) else axis for axis in (self.x, self.y))
        shapes = tuple(shape_of(layer, x, y) for layer in self.content)
        name = f"A plot of {y.label} against {x.label}" if x.label and y.label else "A plot"
        return still_svg(Picture(name, (x, y), shapes, self.height, self.equal), self.width)

    def _repr_html_(self) -> str:
        return f'<figure class="rw-still">{self._svg()}<figcaption>{rich(self.caption)}</figcaption></figure>'

    def __repr__(self) -> str:
        return f"Figure: {flat(self.caption)}"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class LecturerNotes:
    """A lesson's last part, which is folded away. Make it a cell's last value.

    Parameters
    ----------
    outcomes : sequence of str
        What a student can do after the lesson.
    prerequisites : str
        What a student needs before it.
    source : str
        The citation, or where the example comes from.
    comparison : StaticTable, optional
        The source's figures beside ours; see `StaticTable.beside_source`.
    remarks : sequence of str
        Paragraphs to end with, such as on each difference.
    """

    outcomes: Sequence[str]
    prerequisites: str
    source: str = ""
    comparison: StaticTable | None = None
    remarks: Sequence[str] = ()

    def _repr_html_(self) -> str:
        def listed(texts: Sequence[str], tag: str) -> str:
            return "".join(
                f"<{tag}>{rich(t)}</{tag}>" for t in ([texts] if isinstance(texts, str) else texts)
            )

        parts = {
            "Afterwards, a student can": f"<ul>{listed(self.outcomes, 'li')}</ul>",
            "Prerequisites": listed(self.prerequisites, "p"),
            "Source": self.source and listed(self.source, "p"),
            "The source's figures beside ours" if self.comparison else "Remarks": (
                (self.comparison._repr_html_() if self.comparison else "") + listed(self.remarks, "p")
            ),
        }
        body = "".join(f"<h3>{title}</h3>{html}" for title, html in parts.items() if html)
        return f'<details class="rw-lecturer"><summary>For the lecturer</summary>{body}</details>'

    def __repr__(self) -> str:
        return flat(f"For the lecturer. Outcomes: {'; '.join(self.outcomes)} {self.source}").strip()
