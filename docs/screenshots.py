"""Take the gallery's thumbnails and the README's picture again: `python -m docs.screenshots`."""

from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from relwidgets.lessons.index import THUMBNAILS
from relwidgets.lessons.pages import PAGES
from tests.browsing import launch_browser, offline_page, serving


def show(page: Page, url: str) -> None:
    page.goto(url)
    page.wait_for_selector(".bqplot .line[d]", state="attached")
    page.wait_for_timeout(1500)
    page.wait_for_selector(".rw-verdict .rw-tone-wait, .rw-progress div div", state="detached")
    page.wait_for_timeout(500)


def main() -> None:
    with serving() as server, sync_playwright() as playwright:
        browser = launch_browser(playwright)
        with offline_page(browser) as page:
            show(page, server.page_url("partial-factors"))
            page.screenshot(path=Path(__file__).with_name("dashboard.png"), clip=_box(0, 0, 1366, 722))
        for name in (entry.name for entry in PAGES):
            with offline_page(
                browser, viewport={"width": 1200, "height": 900}, device_scale_factor=0.75
            ) as page:
                show(page, server.page_url(name))
                page.add_style_tag(content=".rw-save { visibility: hidden; }")
                plot = page.locator(".rw-page .rw-plot").first.bounding_box()
                main = page.locator(".rw-main").bounding_box()
                row = _box(main["x"] - 12, plot["y"] - 6, main["width"] + 22, plot["height"] + 9)
                page.screenshot(path=THUMBNAILS / f"{name}.png", clip=row)


def _box(x: float, y: float, width: float, height: float) -> dict[str, float]:
    return {"x": x, "y": y, "width": width, "height": height}


if __name__ == "__main__":
    main()
