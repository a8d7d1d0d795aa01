"""The kernel's share of a slider's step on every tab, in process time, so that a busy machine matters little.

`python -m benchmarks.steps [PAGE ...] [--tab TITLE] [--profile]`
"""

import argparse
import cProfile
import pstats
import re
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib import import_module
from itertools import cycle
from statistics import median

from relwidgets.lessons.pages import PAGES
from relwidgets.widgets import Dashboard
from tests.dashboards import controls, drawn, having, tabs, whole

from .report import print_table

STEPS = 11


@dataclass
class Tab:
    title: str | None  # None on a page without tabs
    key: str  # of the slider
    follows: bool  # whether the tab's views change with it, once the controls rest
    rises: bool  # whether the first step is up
    step: Callable[[], None]


def _stepper(slider) -> tuple[bool, Callable[[], None]]:
    """To and fro, as PageUp and PageDown move it."""
    home, stride = slider.value, min(5 * slider.step, (slider.max - slider.min) / 2)
    rises = home + stride <= slider.max
    places = cycle([home + stride if rises else home - stride, home])
    return rises, lambda: setattr(slider, "value", next(places))


def _figure(page: Dashboard) -> str:
    """The headline's first, which hand.js watches."""
    return re.findall("rw-figure.*?</div>", having(page, "rw-headline")[0].value)[0]


def _choice(page: Dashboard, title: str | None) -> Tab:
    """The first slider that moves both the headline and the views or, failing that, the headline."""
    views, spare = having(page, "rw-views")[0], None
    for key, (slider, *_) in controls(page).items():
        if not hasattr(slider, "readout"):
            continue
        (rises, step), before = _stepper(slider), (_figure(page), drawn(views))
        step()
        moves_headline = _figure(page) != before[0]
        if moves_headline and drawn(views) == before[1]:
            page.wait()
        follows = drawn(views) != before[1]
        step()
        page.wait()
        if moves_headline and follows:
            return Tab(title, key, True, rises, step)
        spare = spare or (Tab(title, key, False, rises, step) if moves_headline else None)
    if spare is None:
        raise SystemExit(f"No slider moves the headline of {page!r} on the tab {title!r}.")
    return spare


def tabs_of(name: str, only: str | None = None) -> Iterator[Tab]:
    """Each tab of the whole instrument, while it is open. As in a drag, no slow work runs between steps."""
    page = whole(import_module(f"relwidgets.lessons.{name.replace('-', '_')}").dashboard())
    page._hear({"kind": "hello", "frames": True, "case": None})
    for title in tabs(page):
        if only in (None, title):
            page.wait()
            tab = _choice(page, title)
            with page._session.lock:
                yield tab
    page.close()


def milliseconds(step: Callable[[], None]) -> float:
    start = time.thread_time()
    step()
    return 1000 * (time.thread_time() - start)


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", nargs="*", default=[page.name for page in PAGES])
    parser.add_argument("--tab", help="only the tab with this title")
    parser.add_argument("--profile", action="store_true", help="show where each tab's time goes")
    options, rows = parser.parse_args(arguments), []
    for name in options.pages:
        for tab in tabs_of(name, options.tab):
            spent = median(milliseconds(tab.step) for _ in range(STEPS))
            rows.append([name, tab.title or "", tab.key, f"{spent:.1f} ms"])
            if options.profile:
                with cProfile.Profile() as profile:
                    for _ in range(STEPS):
                        tab.step()
                print(*rows[-1])
                pstats.Stats(profile).sort_stats("cumulative").print_stats("relwidgets", 40)
    print_table(["Page", "Tab", "Slider", "A step"], rows)


if __name__ == "__main__":
    main()
