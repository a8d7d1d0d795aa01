"""The gallery: a card for each page."""

from base64 import b64encode
from html import escape
from pathlib import Path

from IPython.display import HTML

from relwidgets import widgets as w
from relwidgets.lessons.pages import PAGES, Page

__all__ = ["gallery"]

THUMBNAILS = Path(__file__).parent / "thumbnails"


def _card(number: int, page: Page) -> str:
    # Inside the page, since the servers hand out no files.
    picture = b64encode((THUMBNAILS / f"{page.name}.png").read_bytes()).decode()
    return (
        f'<a class="rw-card" href="{page.name}.ipynb" target="_self">'
        f'<img src="data:image/png;base64,{picture}" alt="">'
        f"<b><i>{number}</i>{escape(page.title)}</b><span>{escape(page.summary)}</span></a>"
    )


def gallery() -> HTML:
    """A card for each lesson, with its picture, as HTML for a notebook's output.

    Each card links to its lesson's notebook, which must lie in the same folder.
    """
    cards = "".join(_card(number, page) for number, page in enumerate(PAGES, start=1))
    sheet = (Path(__file__).parent / "gallery.css").read_text(encoding="utf-8")
    return HTML(
        f'{w.page_style()}<style>{sheet}</style><nav class="rw-gallery" aria-label="Lessons">{cards}</nav>'
    )
