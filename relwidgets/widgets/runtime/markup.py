"""Text for the page. The only markup is a subscript, written α_{R}; all else stays text."""

import re
from html import escape

from relwidgets._common.checks import one_of
from relwidgets._common.errors import InputError, suggestion
from relwidgets._common.formats import superscript

SUBSCRIPT = re.compile(r"_\{([^{}]*)\}")
_HEX = re.compile(r"#[0-9a-fA-F]{6}")
ROLES = ("resistance", "permanent", "variable", "failure", "accent", "good", "ink", "muted")
TONES = {"good": "✓", "bad": "✗", "warn": "!", "wait": "…"}


def rich(text: object) -> str:
    """HTML. A formula typesetter needs its two dollar signs in one text node, so each gets its own."""
    html = escape(str(text))
    return (SUBSCRIPT.sub(r"<sub>\1</sub>", html) if "_{" in html else html).replace("$", "<span>$</span>")


def flat(text: object) -> str:
    """For places without subscripts."""
    text = str(text)
    return SUBSCRIPT.sub(r"\1", text) if "_{" in text else text


def css_color(color: str) -> str:
    if color in ROLES:
        return f"var(--rw-{color})"
    if not _HEX.fullmatch(color):
        raise InputError(
            f"{color!r} is neither a role nor a colour such as #0072b2. {suggestion(color, ROLES)}"
        )
    return color


def tone_sign(tone: str) -> str:
    """A sign beside the colour, for readers who cannot tell colours apart."""
    sign = tone and TONES[one_of(tone, TONES, "tone")]
    return sign and f'<span class="rw-sign" aria-hidden="true" data-sign="{sign}"></span>'


def format_power(exponent: int) -> str:
    """A power of ten, such as 10⁻³.

    Parameters
    ----------
    exponent : int
        The power.
    """
    return f"10{superscript(exponent)}"


def with_unit(label: str, unit: str) -> str:
    return f"{label}, {unit}" if unit else label
