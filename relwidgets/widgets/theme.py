"""The style sheets and scripts in static/."""

from pathlib import Path


def static(name: str) -> str:
    return (Path(__file__).parent / "static" / name).read_text(encoding="utf-8")


STYLE = f"<style>{static('style.css')}{static('page.css')}</style>"
