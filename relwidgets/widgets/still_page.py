"""Widgets as plain HTML with the same classes, to stand on a page until the live ones are there."""

import re
from html import escape

import ipywidgets as widgets

from .dashboard import Dashboard
from .plots.plot import Figure
from .plots.still import still_svg

_VIEWS_WIDTH = 950  # pixels, on a laptop
_NARROWEST = 280  # a view wraps rather than shrink further


def still_html(widget: widgets.Widget, width: float = _VIEWS_WIDTH) -> str:
    """A widget that is not known here is left out."""
    classes = " ".join(getattr(widget, "_dom_classes", ()))
    if isinstance(widget, Dashboard):
        widget._settle()

    def box(content: str, more: str = "", looks: str = "") -> str:
        return f'<div class="jupyter-widgets {more} {escape(classes)}" style="{looks}">{content}</div>'

    if isinstance(widget, widgets.HTML):
        return box(f'<div class="widget-html-content">{widget.value}</div>', "widget-html")
    if isinstance(widget, Figure) and widget.picture is not None:
        return still_svg(widget.picture, round(width), legend=False)
    if isinstance(widget, widgets.Box):
        shown = [child for child in widget.children if _takes_room(child)]
        share = _share(width, shown) if "rw-row" in widget._dom_classes else width
        inner = [child for child in widget.children if child in shown or isinstance(child, widgets.HTML)]
        upright = "flex-direction:column" * isinstance(widget, widgets.VBox)
        return box("".join(still_html(child, share) for child in inner), "widget-box", upright)
    if isinstance(widget, widgets.ToggleButtons):
        buttons = (_button(str(title), "", title == widget.value) for title in widget.options)
        return box(f"<div>{''.join(buttons)}</div>")
    if isinstance(widget, widgets.Button | widgets.ToggleButton | widgets.FileUpload):
        return _button(widget.description, classes, getattr(widget, "value", None) is True)
    if isinstance(widget, widgets.FloatSlider | widgets.IntSlider):
        at = (widget.value - widget.min) / (widget.max - widget.min or 1)
        return f'<div class="rw-still-track" style="--at:{at:.0%}"></div>'
    if isinstance(widget, widgets.Dropdown | widgets.Text | widgets.Textarea):
        return box(escape(str(getattr(widget, "label", widget.value) or "\u00a0")), "rw-still-box")
    if isinstance(widget, widgets.Checkbox):
        return f'<input type="checkbox"{" checked" * widget.value}>'
    return ""


def _share(width: float, row: list[widgets.Widget]) -> float:
    """A drawing keeps its own width, and the others in its row divide the rest."""
    own = [
        float(found[1])
        for child in row
        if "rw-drawing" in getattr(child, "_dom_classes", ())
        and (found := re.search(r'<svg [^>]*? width="([\d.]+)"', still_html(child)))
    ]
    return max((width - sum(own)) / max(len(row) - len(own), 1), _NARROWEST)


def _takes_room(widget: widgets.Widget) -> bool:
    return "rw-hidden" not in getattr(widget, "_dom_classes", ())


def _button(label: str, classes: str, is_on: bool) -> str:
    return f'<div class="jupyter-button {escape(classes)}{" mod-active" * is_on}">{escape(label)}</div>'
