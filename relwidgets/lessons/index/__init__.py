"""The gallery: a card for each page, in the parts of the course."""

from base64 import b64encode
from html import escape
from itertools import groupby
from pathlib import Path

from IPython.display import HTML

from relwidgets import widgets as w
from relwidgets.lessons.pages import PAGES, Page

__all__ = ["gallery"]

THUMBNAILS = Path(__file__).parent / "thumbnails"


def _card(page: Page) -> str:
    # Inside the page, since the servers hand out no files.
    picture = b64encode((THUMBNAILS / f"{page.name}.png").read_bytes()).decode()
    number = f"<i>{PAGES.index(page) + 1}</i> " if page.is_lesson else ""
    return (
        f'<a class="rw-card" href="{page.name}.ipynb" target="_self">'
        f'<img src="data:image/png;base64,{picture}" alt="">'
        f"<b>{number}{escape(page.title)}</b> <span>{escape(page.summary)}</span></a>"
    )


def _part(number: int, pages: list[Page]) -> str:
    above = f"<small>Part {number}</small> " if pages[0].is_lesson else ""
    return (
        f"<section><h2>{above}{escape(pages[0].part)}</h2><div>{''.join(map(_card, pages))}</div></section>"
    )


def gallery() -> HTML:
    """A card for each lesson, under its part of the course, as HTML for a notebook's output.

    Each card links to its lesson's notebook, which must lie in the same folder.
    """
    parts = [list(pages) for _, pages in groupby(PAGES, lambda page: page.part)]
    cards = "".join(_part(number, pages) for number, pages in enumerate(parts, start=1))
    sheet = (Path(__file__).parent / "gallery.css").read_text(encoding="utf-8")
    return HTML(
        f'{w.page_style()}<style>{sheet}</style><nav class="rw-gallery" aria-label="Lessons">{cards}</nav>'
    )
