"""What every dashboard promises, checked by driving its widgets."""

import csv
import io
import re
from importlib import import_module

import ipywidgets
import pytest
from dashboards import controls, drawn, having, press, run_python, tabs, text, unfold, whole, widget_count

import relwidgets as rw
from relwidgets.lessons.pages import PAGES

BARE = re.compile(r"(?i)\b(nan|inf|infinity)\b")


def explorer():
    variables = {"R": rw.Lognormal(10, cov=0.1), "E": rw.Gumbel(4, std=0.8), "k": 1.1}
    return rw.explore(rw.Problem("R - k*E", variables, {("R", "E"): 0.2}))


NAMES = [page.name for page in PAGES] + ["explore"]


def sampled(*quick):
    return [pytest.param(name, marks=() if name in quick else pytest.mark.exhaustive) for name in NAMES]


@pytest.fixture(params=NAMES)
def make(request):
    made = []

    def factory():
        name = request.param.replace("-", "_")
        made.append(
            explorer() if name == "explore" else import_module(f"relwidgets.lessons.{name}").dashboard()
        )
        return whole(made[-1])

    yield factory
    for dashboard in made:
        dashboard.close()


def everything(dashboard, where):
    """What all tabs show once the slow work is in. None of it may be an error or a bare NaN."""
    shown = []
    for tab in tabs(dashboard):
        unfold(dashboard)
        dashboard.wait()
        assert not dashboard.errors, f"{where}, tab {tab}: {dashboard.errors}"
        shown.append(drawn(dashboard))
        assert not BARE.search(shown[-1][0]), f"{where}, tab {tab}: {shown[-1][0]}"
    return shown


def ends(widget):
    if isinstance(widget, ipywidgets.FloatSlider):
        return "value", [widget.min, widget.max]
    if isinstance(widget, ipywidgets.Dropdown):
        return "index", [0, len(widget.options) - 1]
    return "value", [False, True] if isinstance(widget, ipywidgets.Checkbox) else []


def settings(dashboard):
    """Each control with a way to reach it: a tab, and at most one choice that reveals it."""
    found = {}
    for tab in tabs(dashboard):
        unfold(dashboard)
        for key in controls(dashboard):
            found.setdefault(key, (tab, None))
    for key, (tab, _) in list(found.items()):
        widget = reach(dashboard, key, tab, None)
        trait, values = ends(widget)
        if trait == "index" or isinstance(widget, ipywidgets.Checkbox):
            for value in range(len(widget.options)) if trait == "index" else values:
                setattr(widget, trait, value)
                unfold(dashboard)
                assert not dashboard.errors, f"{key} at {value}: {dashboard.errors}"
                for other in () if key == "example" else controls(dashboard):  # an example is a new problem
                    found.setdefault(other, (tab, (key, trait, value)))
    return found


def reach(dashboard, key, tab, choice):
    dashboard.reset()
    if tab is not None:
        having(dashboard, "rw-tab-bar")[0].value = tab
    unfold(dashboard)
    if choice is not None:
        setattr(controls(dashboard)[choice[0]][0], *choice[1:])
        unfold(dashboard)
    return controls(dashboard)[key][0]


@pytest.mark.parametrize("make", sampled("explore"), indirect=True)
def test_each_control_works_at_both_ends_and_reset_restores_the_start(make):
    dashboard = make()
    start, first_values = everything(dashboard, "at the start"), dict(dashboard.values)
    idle = []
    for key, way in settings(dashboard).items():
        widget = reach(dashboard, key, *way)
        trait, values = ends(widget)
        seen = []
        for value in dict.fromkeys(values):
            setattr(widget, trait, value)
            seen.append((everything(dashboard, f"{key} at {value}"), dashboard.to_python()))
        if len(seen) == 2 and seen[0] == seen[1]:
            idle.append(key)
    assert not idle, f"These change nothing: {idle}"
    press(dashboard, "Reset")
    assert everything(dashboard, "after Reset") == start
    assert {key: value for key, value in dashboard.values.items() if not key.endswith("tab")} == {
        key: value for key, value in first_values.items() if not key.endswith("tab")
    }


def nudge(dashboard):
    """Move the first slider that changes the headline."""
    before = text(dashboard, "rw-headline")
    for slider, *_ in controls(dashboard).values():
        if isinstance(slider, ipywidgets.FloatSlider):
            slider.value += 0.2 * (slider.max - slider.value or slider.min - slider.max)
            if text(dashboard, "rw-headline") != before:
                return slider
    raise AssertionError("No slider moves the headline.")


def test_a_link_reopens_the_same_case(make):
    dashboard, other = make(), make()
    nudge(dashboard)
    other.open_link(f"http://localhost/user/x/voila/render/page.ipynb{dashboard.to_link()}")
    assert not other.errors
    assert other.values == dashboard.values
    dashboard.wait(), other.wait()
    assert text(other, "rw-headline") == text(dashboard, "rw-headline")


def test_pin_keeps_a_reference(make):
    dashboard = make()
    dashboard.wait()
    press(dashboard, "Pin")
    nudge(dashboard)
    assert "pinned" in text(dashboard, "rw-headline")
    press(dashboard, "Reset")
    assert "pinned" not in text(dashboard)


def test_the_python_shown_prints_the_headline_of_the_csv(make, capsys):
    dashboard = make()
    nudge(dashboard)
    dashboard.wait()
    rows = list(csv.DictReader(io.StringIO(dashboard.to_csv().removeprefix("\ufeff"))))
    assert not [row for row in rows if row["section"] == "Error"]
    headline = float(next(row["value"] for row in rows if row["section"] == "Result"))
    run_python(dashboard.to_python())
    printed = re.findall(r"-?\d+\.?\d*(?:e[-+]?\d+)?", capsys.readouterr().out.replace("−", "-"))
    assert any(float(number) == pytest.approx(headline, rel=2e-3) for number in printed)


@pytest.mark.parametrize("make", sampled("explore", "partial-factors"), indirect=True)
def test_dragging_makes_no_widgets_and_closing_leaves_none(make):
    before = widget_count()
    dashboard = make()
    for _ in tabs(dashboard):
        dashboard.wait()
        slider = nudge(dashboard)
        dashboard.wait()
        count = widget_count()
        for step in range(11):
            slider.value = slider.min + step / 10 * (slider.max - slider.min)
        assert widget_count() == count
        dashboard.reset()
    dashboard.close()
    assert widget_count() == before
