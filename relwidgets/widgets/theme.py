"""The style sheets and scripts in static/."""

from pathlib import Path


def static(name: str) -> str:
    return (Path(__file__).parent / "static" / name).read_text(encoding="utf-8")


def style(*sheets: str) -> str:
    """A style element with the colours, the look of a page's text, and these sheets."""
    return f"<style>{''.join(map(static, ('colors.css', 'page.css', *sheets)))}</style>"


STYLE = style("style.css")
