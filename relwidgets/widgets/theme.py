"""The style sheets and scripts in static/."""

from pathlib import Path


def static(*names: str) -> str:
    return "".join((Path(__file__).parent / "static" / name).read_text(encoding="utf-8") for name in names)


def page_style() -> str:
    """An HTML style element for a notebook without a dashboard: the roles' colours, and the lessons' text."""
    return f"<style>{static('colors.css', 'page.css', 'text.css')}</style>"
