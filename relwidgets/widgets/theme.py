"""The style sheets and scripts in static/."""

from pathlib import Path


def static(name: str) -> str:
    return (Path(__file__).parent / "static" / name).read_text(encoding="utf-8")


def page_style() -> str:
    """An HTML style element for a notebook without a dashboard: the roles' colours, and the lessons' text."""
    return f"<style>{static('colors.css')}{static('page.css')}</style>"
