"""What all SVG that is made without a browser shares: paints, paths and text."""

import functools
import math
import re
from html import escape

from relwidgets._common.arrays import Array
from relwidgets._common.checks import one_of
from relwidgets.widgets.runtime.markup import SUBSCRIPT, css_color, flat
from relwidgets.widgets.theme import static

_DASHES = {"solid": "none", "dashed": "7 4", "dotted": "2 4"}
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@functools.cache
def light_colors() -> dict[str, str]:
    """By role. The sheet gives the light theme first."""
    found = re.findall(r"--rw-(\w+): [^;#]*(#\w+)", static("colors.css"))
    return dict(reversed(found))


def paint(color: str) -> str:
    """A role follows the page's theme, and has its light colour where there is no style sheet."""
    light = light_colors().get(color)
    return f"var(--rw-{color},{light})" if light else css_color(color)


@functools.lru_cache(256)
def stroke(color: str, width: float, style: str = "solid") -> str:
    dashes = _DASHES[one_of(style, _DASHES, "line style")]
    return f'stroke="{paint(color)}" stroke-width="{width:g}" stroke-dasharray="{dashes}"'


def path(x: Array, y: Array) -> str:
    """Each gap starts a new piece. Most have a few points, for which NumPy would be slower."""
    steps, pen = [], "M"
    for a, b in zip(x.tolist(), y.tolist(), strict=True):
        if math.isfinite(a + b):
            steps.append(f"{pen}{a:.1f} {b:.1f}")
            pen = "L"
        else:
            pen = "M"
    return "".join(steps)


def plain(words: str) -> str:
    """For an attribute."""
    return escape(_NOT_IN_XML.sub("\ufffd", flat(words)))


def text(
    x: Array | float, y: Array | float, words: str, align: str, color: str = "ink", more: str = ""
) -> str:
    """Centred in height on its point."""
    one_of(align, ("start", "middle", "end"), "alignment")
    first, *rest = map(plain, SUBSCRIPT.split(words))
    # Not every browser knows baseline-shift, so the text steps down and up again.
    spans = "".join(
        f'<tspan dy="0.32em" font-size="75%">{low}</tspan><tspan dy="-0.24em">\u200b{after}</tspan>'
        for low, after in zip(rest[::2], rest[1::2], strict=True)
    )
    place = f'x="{x:.1f}" y="{y:.1f}" dy="0.35em" text-anchor="{align}"'
    return words and f'<text {place} fill="{paint(color)}"{more}>{first}{spans}</text>'


def halo(size: float) -> str:
    """Attributes for a text that may cross lines."""
    return f' font-size="{size:g}" stroke="{paint("paper")}" stroke-width="3" paint-order="stroke"'


def picture(width: float, height: float, name: str, content: str) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" '
        f'height="{height}" role="img" aria-label="{plain(name)}" '
        f'font-family="system-ui, sans-serif" font-size="12" stroke-linejoin="round">{content}</svg>'
    )
