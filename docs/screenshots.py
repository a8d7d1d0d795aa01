"""Take the manual's pictures and the gallery's thumbnails again: `python -m docs.screenshots`."""

import doctest
import re
import tempfile
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

from relwidgets.lessons.index import THUMBNAILS
from relwidgets.lessons.pages import PAGES
from tests.browsing import launch_browser, offline_page, serving, write_notebook

DOCS = Path(__file__).parent
PICTURES = DOCS / "pictures"
# Each picture shows what a page's own examples give, up to the place where it stands.
EXAMPLES = {
    "tie": "tutorial.md",
    "beam": "tutorial.md",
    "own-dashboard": "howto/dashboard.md",
    "frame": "howto/finite-elements.md",
}


def show(page: Page, url: str) -> None:
    page.goto(url)
    page.wait_for_selector(".bqplot .line[d]", state="attached")
    page.wait_for_timeout(1500)
    page.wait_for_selector(".rw-verdict .rw-tone-wait, .rw-progress div div", state="detached")
    page.wait_for_timeout(500)


def cells(name: str) -> list[str]:
    """The examples above a picture, of which only the last is displayed."""
    above = (DOCS / EXAMPLES[name]).read_text(encoding="utf-8").partition(f"pictures/{name}.png")[0]
    *earlier, last = (
        doctest.script_from_examples(code) if language == "pycon" else code
        for language, code in re.findall(r"^```(python|pycon)\n(.*?)^```", above, flags=re.S | re.M)
    )
    code = (_writing(block) or block for block in earlier)
    return ["\n".join(["%%capture", *code, "pass"]), last]


def _writing(block: str) -> str | None:
    """A block that starts with a file's name, as a comment, is that file."""
    file = re.match(r"# (\w+\.py)\n", block)
    return file and f"__import__('pathlib').Path({file[1]!r}).write_text({block!r}, encoding='utf-8')"


def take_examples(browser: Browser) -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name in EXAMPLES:
            write_notebook(Path(folder, f"{name}.ipynb"), *cells(name))
        with serving("serve", folder) as server:
            for name in EXAMPLES:
                with offline_page(browser, viewport={"width": 1200, "height": 900}) as page:
                    show(page, server.page_url(name))
                    box = page.locator(".rw-main").bounding_box()
                    page.screenshot(path=PICTURES / f"{name}.png", clip=_box(0, 0, 1200, _bottom(box) + 10))


def take_lessons(browser: Browser) -> None:
    with serving() as server:
        with offline_page(browser) as page:
            show(page, server.page_url("partial-factors"))
            page.screenshot(path=PICTURES / "partial-factors.png", clip=_box(0, 0, 1366, 722))
        for name in (entry.name for entry in PAGES):
            with offline_page(
                browser, viewport={"width": 1366, "height": 900}, device_scale_factor=1.3
            ) as page:
                show(page, server.page_url(name))
                page.add_style_tag(content=".rw-save { visibility: hidden; }")
                drawings = page.locator(".rw-drawing svg")
                picture = drawings if drawings.count() else page.locator(".rw-page .rw-plot")
                picture.first.screenshot(path=THUMBNAILS / f"{name}.png")


def _box(x: float, y: float, width: float, height: float) -> dict[str, float]:
    return {"x": x, "y": y, "width": width, "height": height}


def _bottom(box: dict[str, float]) -> float:
    return box["y"] + box["height"]


def main() -> None:
    with sync_playwright() as playwright:
        browser = launch_browser(playwright)
        take_examples(browser)
        take_lessons(browser)


if __name__ == "__main__":
    main()
