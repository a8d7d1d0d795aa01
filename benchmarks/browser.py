"""The pages in Chromium, beside a bare slider with three curves under plain Voilà."""

import socket
import sys
import tempfile
import time
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, Page, expect, sync_playwright

from relwidgets.app.notebooks import copy_to
from relwidgets.lessons.pages import PAGES
from tests.browsing import PATIENCE, Server, launch_browser, offline_page, running, serving, write_notebook
from tests.visiting import open_whole

from .report import judged, print_table

BARE = """\
import bqplot, ipywidgets, numpy as np
x = np.linspace(0, 1, 101)
slider = ipywidgets.FloatSlider(0.5, min=0, max=1, step=0.01)
headline = ipywidgets.HTML().add_class("rw-headline")
scales = {"x": bqplot.LinearScale(), "y": bqplot.LinearScale(min=-1, max=1)}
lines = bqplot.Lines(x=x, scales=scales)
def update(_=None):
    headline.value = f"β = {slider.value:.2f}"
    lines.y = np.sin(np.outer([1, 2, 3], x + slider.value))
slider.observe(update, "value")
update()
axes = [bqplot.Axis(scale=scales["x"]), bqplot.Axis(scale=scales["y"], side="left")]
ipywidgets.VBox([slider, headline, bqplot.Figure(marks=[lines], axes=axes)])
"""
EXPLORE = """\
import relwidgets as rw
laws = {"fs": rw.Normal(600, std=50), "fc": rw.Normal(30, std=5), "q": rw.Normal(8000, cov=0.13)}
rw.explore(rw.Problem("49.022*fs - 0.325*fs^2/fc - q*L^2/8", laws | {"L": 3.7}))
"""
# The workbench on its first example, and on ten variables with the slider of the leading one.
BENCH = """\
from relwidgets.widgets import workbench
page = workbench()
page.update({{"example": "{}"}})
page.update({{"page.row": "{}"}})
page
"""
BENCHES = {"workbench-tie": ("tie", "fy"), "workbench-ten-variables": ("section", "Q")}
HAND = Path(__file__).with_name("hand.js").read_text(encoding="utf-8")
DRAGGED = ("partial-factors", "concrete-beam", "explore", *BENCHES, "steel-truss")
VISITS, PRESSES, DRAGS, DRAG_SECONDS = 3, 16, 3, 3
KEY_TARGET, DRAG_TARGET = 2, 1.5  # times the bare slider's time, and its rate


@dataclass
class Feel:
    key: float  # ms
    key_during_check: float | None
    headline_rate: float  # a second
    plot_rate: float


def time_to_plot(page: Page, url: str) -> float:
    start = time.perf_counter()
    page.goto(url, wait_until="commit")
    page.wait_for_selector(".bqplot .line[d]", state="attached")
    return time.perf_counter() - start


def first_plot(browser: Browser, url: str) -> float:
    """For a visitor with an empty cache, at a server that has been idle."""
    times = []
    for _ in range(VISITS):
        time.sleep(4)
        with offline_page(browser) as page:
            times.append(time_to_plot(page, url))
    return median(times)


def take_in_hand(page: Page) -> None:
    """A lesson opens on a task, which hides most sliders and the tabs."""
    if page.locator(".rw-grid").count():
        expect.set_options(timeout=1000 * PATIENCE)
        open_whole(page)
    page.evaluate(HAND)


def feel(browser: Browser, url: str, checked: bool) -> Feel:
    with offline_page(browser) as page:
        time_to_plot(page, url)
        take_in_hand(page)
        time.sleep(5)
        key = median(page.evaluate(f"hand.keys({PRESSES}, false)"))
        during = page.evaluate(f"hand.keys({PRESSES}, true)") if checked else []
        drags = [page.evaluate(f"hand.drag({DRAG_SECONDS})") for _ in range(DRAGS)]
    if min(min(drag.values()) for drag in drags) < 1:
        raise SystemExit(f"The drag moved nothing on {url}.")
    rates = (median(drag[part] for drag in drags) for part in ("headline", "plots"))
    return Feel(key, median(during) if during else None, *rates)


def feel_row(name: str, ours: Feel, bare: Feel) -> list[str]:
    def key(ms: float | None, most: float) -> str:
        return f"{ms:.0f} ms, {judged(ms / bare.key, most=most)}" if ms else "–"

    def rate(value: float, bare_rate: float) -> str:
        return f"{value:.0f}/s, {judged(value / bare_rate, least=DRAG_TARGET)}"

    rates = rate(ours.headline_rate, bare.headline_rate), rate(ours.plot_rate, bare.plot_rate)
    return [name, key(ours.key, KEY_TARGET), key(ours.key_during_check, 3), *rates]


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def plain_voila(folder: Path) -> AbstractContextManager[Server]:
    options = "--no-browser", "--Voila.ip=127.0.0.1", f"--port={free_port()}"
    return running(sys.executable, "-m", "voila", folder, *options)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        folder = Path(scratch)
        copy_to(folder)
        write_notebook(folder / "bare.ipynb", BARE)
        write_notebook(folder / "explore.ipynb", EXPLORE)
        for name, settings in BENCHES.items():
            write_notebook(folder / f"{name}.ipynb", BENCH.format(*settings))
        browser = launch_browser(playwright)
        print(f"Chromium {browser.version}, headless, without a GPU")
        with plain_voila(folder) as plain:
            bare_feel = feel(browser, plain.page_url("bare"), checked=False)
            bare_load = first_plot(browser, plain.page_url("bare"))
        with serving("serve", folder) as server:
            rates = [f"{rate:.0f}/s" for rate in (bare_feel.headline_rate, bare_feel.plot_rate)]
            rows = [["bare slider", f"{bare_feel.key:.0f} ms", "–", *rates]]
            for name in DRAGGED:
                rows.append(
                    feel_row(name, feel(browser, server.page_url(name), name != "steel-truss"), bare_feel)
                )
            print_table(
                ["Page", "Key to headline", "The same during a check", "Drag: headline", "Drag: plots"], rows
            )
            rows = [["bare slider", f"{bare_load:.2f} s", ""]]
            for page in PAGES:
                seconds = first_plot(browser, server.page_url(page.name))
                rows.append([page.name, f"{seconds:.2f} s", judged(seconds / bare_load, most=1.5)])
            print_table(["Page", "First plot", "Against the bare page"], rows)
