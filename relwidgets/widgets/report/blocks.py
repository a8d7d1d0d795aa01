"""The pieces of which a report is set. Each takes plain text, or says that it takes HTML."""

import re
from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

from relwidgets.widgets.runtime import rich
from relwidgets.widgets.views.tables import Formats, table_html

_ROWS_ON_A_PAGE = 30
_POWER_OF_TEN = re.compile("[0-9.]+ × 10[⁻⁰¹²³⁴-⁹]+")


def paragraph(text: str, classes: str = "") -> str:
    html = _POWER_OF_TEN.sub(r'<span class="whole">\g<0></span>', rich(text))
    return f'<p class="{classes}">{html}</p>'


def verbatim(text: str) -> str:
    return f"<pre>\n{escape(text)}</pre>"


def table(
    title: str, columns: Mapping[str, Sequence[Any]], formats: Formats | None = None, *, note: str = ""
) -> str:
    """All its rows, and those of its columns that hold anything."""
    columns = {name: cells for name, cells in columns.items() if any(cell != "" for cell in cells)}
    rows = max(map(len, columns.values()), default=0)
    if not rows:
        return ""
    # One that no page could hold starts where it stands, and repeats its head.
    classes = "table" + " long" * (rows > _ROWS_ON_A_PAGE) + " wide" * (len(columns) > 3)
    body = table_html(columns, formats or {}, most=rows) + paragraph(note, "note") * bool(note)
    return f'<figure class="{classes}"><figcaption>{rich(title)}</figcaption>{body}</figure>'


def section(title: str, *html: str) -> str:
    body = "\n".join(filter(None, html))
    return body and f"<section>\n<h2>{rich(title)}</h2>\n{body}\n</section>"
