"""Key to headline on every tab, against a bare slider that is run in the same way.

`python -m benchmarks tabs [--pages PAGE ...] [--site RUNTIME_FOLDER]`
"""

import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, Page, sync_playwright

from relwidgets.app import cli, notebooks
from tests.browsing import launch_browser, offline_page, serving, write_notebook
from tests.hosting import compressed_size, hosted
from tests.visiting import open_tab

from .browser import BARE, DRAG_SECONDS, DRAG_TARGET, KEY_TARGET, plain_voila, take_in_hand
from .report import judged, print_table
from .steps import Tab, tabs_of

PRESSES = 10  # an even number, so that the slider ends where it began
CHECKED = ("partial-factors", "concrete-beam")  # the site's pages on which a check is interrupted
Rows = list[list[str]]


@contextmanager
def visit(browser: Browser, url: str) -> Iterator[tuple[Page, float]]:
    """With an empty cache. Also gives the seconds until there was a live slider."""
    with offline_page(browser) as page:
        start = time.perf_counter()
        page.goto(url, wait_until="commit")
        page.locator("[role=slider]:not([inert] *):visible").first.wait_for(timeout=300_000)
        yield page, time.perf_counter() - start


def key_time(page: Page, tab: Tab | None = None) -> float:
    if tab and tab.title:
        open_tab(page, tab.title)
    page.evaluate("([key, rises]) => hand.take(key, rises)", [tab and tab.key, not tab or tab.rises])
    return median(page.evaluate(f"hand.steps({PRESSES})"))


def drag_rate(page: Page) -> float:
    return page.evaluate(f"hand.drag({DRAG_SECONDS})")["headline"]


def bare_times(browser: Browser, url: str) -> tuple[float, float]:
    """The yardsticks: ms for a key, and updates a second in a drag."""
    with visit(browser, url) as (page, _):
        take_in_hand(page)
        return median(key_time(page) for _ in range(5)), drag_rate(page)


def tab_rows(page: Page, name: str, tabs: Sequence[Tab], bare: float) -> Iterator[list[str]]:
    for tab in tabs:
        ms, slider = key_time(page, tab), tab.key + " (moves only the headline)" * (not tab.follows)
        yield [name, tab.title or "", slider, f"{ms:.0f} ms", judged(ms / bare, most=KEY_TARGET)]


def print_tabs(rows: Rows, bare: float) -> None:
    missed = sum("MISSED" in row[-1] for row in rows)
    header = ["Page", "Tab", "Slider", "Key to headline", "Against the bare slider"]
    print_table(header, [["bare slider", "", "", f"{bare:.1f} ms", ""], *rows])
    print(f"{missed} of {len(rows)} tabs missed the target.\n", flush=True)


def served(browser: Browser, folder: Path, plans: dict[str, list[Tab]]) -> None:
    with plain_voila(folder) as plain:
        bare, _ = bare_times(browser, plain.page_url("bare"))
    rows: Rows = []
    with serving("serve", folder) as server:
        for name, tabs in plans.items():
            with visit(browser, server.page_url(name)) as (page, _):
                take_in_hand(page)
                rows += tab_rows(page, name, tabs, bare)
    print_tabs(rows, bare)


def busy_cells(page: Page, tab: Tab, bare_rate: float) -> list[str]:
    key_time(page, tab)
    times = page.evaluate(f"hand.keys({PRESSES}, true)")
    keys = (
        [f"{median(times):.0f} ms", judged(max(times), most=150, unit=" ms")] if times else ["no check"] * 2
    )
    rate = drag_rate(page)
    return [*keys, f"{rate:.0f}/s, {judged(rate / bare_rate, least=DRAG_TARGET)}"]


def static(browser: Browser, folder: Path, plans: dict[str, list[Tab]], runtime: Path) -> None:
    site, cold = folder.with_name("site"), {}
    if cli.main(["site", str(site), "--notebooks", str(folder), "--runtime", str(runtime)]):
        raise SystemExit("The site could not be built.")
    with plain_voila(folder) as plain:
        served_bare, served_rate = bare_times(browser, plain.page_url("bare"))
        for name in plans:
            with visit(browser, plain.page_url(name)) as (_, cold[name]):
                pass
    checked = [name for name in plans if name in CHECKED] or list(plans)[:1]
    rows, loads, busy = Rows(), Rows(), Rows()
    with hosted(site) as server:
        bare, bare_rate = bare_times(browser, f"{server.url}bare.html")
        for name, tabs in plans.items():
            server.sent.clear()
            with visit(browser, f"{server.url}{name}.html") as (page, live):
                sent = list(server.sent)  # the rest of the site follows, for use offline
                take_in_hand(page)
                rows += tab_rows(page, name, tabs, bare)
                if name in checked:
                    busy.append([name, "with", *busy_cells(page, tabs[0], bare_rate)])
            size = judged(compressed_size(sent) / 1e6, most=25, unit=" MB")
            loads.append(
                [name, f"{live:.1f} s", f"{cold[name]:.1f} s", judged(live / cold[name], most=2), size]
            )
        kept = compressed_size(server.sent) / 1e6
    with hosted(site, jspi=False) as server:
        for name in checked:
            with visit(browser, f"{server.url}{name}.html") as (page, _):
                take_in_hand(page)
                busy.append([name, "without", *busy_cells(page, plans[name][0], bare_rate)])
    print(f"The bare slider under Voilà: {served_bare:.1f} ms, and {served_rate:.0f}/s in a drag.")
    print(f"On the site: {bare:.1f} ms, and {bare_rate:.0f}/s.\n")
    print_tabs(rows, bare)
    print_table(["Page", "Live slider", "Under plain Voilà", "Ratio", "Compressed, until then"], loads)
    print(f"With the copy for use offline, the last visit took {kept:.1f} MB.\n")
    print_table(["Page", "JSPI", "Key during a check: median", "Slowest", "Drag: headline"], sorted(busy))


def main(names: Sequence[str], runtime: Path | None = None) -> None:
    plans = {name: list(tabs_of(name)) for name in names}
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        (folder := Path(scratch, "notebooks")).mkdir()
        for name in names:
            (folder / f"{name}.ipynb").write_bytes((notebooks.folder() / f"{name}.ipynb").read_bytes())
        write_notebook(folder / "bare.ipynb", BARE)
        browser = launch_browser(playwright)
        print(f"Chromium {browser.version}, headless, without a GPU")
        if runtime:
            static(browser, folder, plans, runtime)
        else:
            served(browser, folder, plans)
