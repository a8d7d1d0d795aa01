"""Recomputing, errors and slow work."""

import threading
from collections import Counter

import pytest
from browsing import wait_until
from dashboards import drag, having, press, text, unfold, widget_count

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets._common.interrupt import checkpoint


def sliders():
    return [w.Slider("a", "A", 1, 0, 10, step=1), w.Slider("b", "B", 2, 0, 10, step=1)]


def test_only_what_a_change_touches_is_computed_and_hidden_tabs_not_at_all(board):
    calls = Counter()

    def shared(s):
        calls["shared"] += 1
        return 2 * s.a

    def hidden(s):
        calls["hidden"] += 1
        return f"hidden {s.a}"

    front = [w.Note(lambda s: f"x {s(shared)}"), w.Note(lambda s: f"y {s(shared) + s.b}")]
    page = board(sliders(), views=w.Tabs({"front": front, "back": w.Note(hidden)}))
    drag(page, "b", 5)
    drag(page, "a", 3)
    assert text(page, "rw-view") == "x 6.0 y 11.0"
    assert calls == {"shared": 2}
    page.update({"tab": "back"})
    assert text(page, "rw-view") == "hidden 3.0"


def test_an_error_shows_once_blanks_the_headline_and_clears(board):
    def inverse(s):
        return 1 / s.a

    page = board(
        sliders(), w.Headline(lambda s: [w.Metric("x", s(inverse))]), w.Note(lambda s: str(s(inverse)))
    )
    drag(page, "a", 0)
    assert text(page, "rw-alerts").count("ZeroDivisionError") == 1
    assert text(page, "rw-headline").startswith("x = –")
    assert having(page, "rw-note")[0] in having(page, "rw-stale")
    drag(page, "a", 4)
    assert (text(page, "rw-alerts"), text(page, "rw-headline"), having(page, "rw-stale")) == (
        "",
        "x = 0.25",
        [],
    )


def test_a_refused_update_changes_nothing(board):
    page = board(sliders())
    with pytest.raises(rw.InputError, match="Did you mean 'b'"):
        page.update({"a": 7, "bb": 1})
    assert page.values == {"a": 1, "b": 2}


def test_mistakes_in_building_are_refused_and_leave_no_widgets():
    before = widget_count()
    with pytest.raises(rw.InputError, match="Two controls have the key 'a'"):
        w.Dashboard([*sliders(), *sliders()])
    with pytest.raises(rw.InputError, match="not 'text'"):
        w.Dashboard(["text"])
    assert widget_count() == before


def test_outdated_slow_work_is_abandoned_and_its_old_result_looks_stale(board):
    started, finished = threading.Event(), []

    def slow(s):
        while s.a == 5:
            started.set()
            checkpoint()
        finished.append(s.a)
        return s.a

    page = board(sliders(), views=w.Note(lambda s: f"got {s.slow(slow)}"))
    page.wait()
    drag(page, "a", 5)
    assert started.wait(30)
    assert text(page, "rw-stale") == "got 1.0"
    drag(page, "a", 6)
    page.wait()
    drag(page, "b", 9)  # not read by the slow function
    page.wait()
    assert (text(page, "rw-view"), having(page, "rw-stale"), finished) == ("got 6.0", [], [1, 6])


def test_an_error_in_the_background_reaches_the_page(board):
    def slow(s):
        return 1 / (s.a - 1)

    page = board(sliders(), views=w.Note(lambda s: f"got {s.slow(slow)}"))
    page.wait()
    assert "ZeroDivisionError" in text(page, "rw-alerts")
    drag(page, "a", 2)
    page.wait()
    assert (page.errors, text(page, "rw-view")) == ((), "got 1.0")


def test_a_run_waits_for_its_button_shows_progress_and_stops(board):
    reported = threading.Event()

    def endless(s):
        while True:
            s.progress(0.4, "so far")
            reported.set()

    page = board(w.Run("Go", endless), views=w.Note(lambda s: f"got {s.slow(endless)}"))
    page.wait()
    assert (text(page, "rw-view"), having(page, "rw-stale")) == ("got None", [])
    press(page, "Go")
    assert reported.wait(30)
    press(page, "Stop (40%)")
    page.wait()
    assert text(page, "rw-view") == "got so far"


def test_a_buttons_values_are_dropped_if_their_inputs_moved(board):
    read, go = threading.Event(), threading.Event()

    def doubled(s):
        a = s.a
        read.set()
        go.wait(30)
        return {"b": 2 * a}

    page = board([*sliders(), w.Button("Double", doubled)])
    drag(page, "a", 3)
    press(page, "Double")
    assert read.wait(30)
    drag(page, "a", 4)
    go.set()
    page.wait()
    assert page.values["b"] == 2
    press(page, "Double")
    page.wait()
    assert page.values["b"] == 8


def test_repeated_parts_keep_their_values_and_free_their_widgets(board):
    rows = w.Repeat(lambda s: s.names.split(), lambda name: w.Slider(f"{name}.value", name, 1))
    page = board([w.TextBox("names", "Names", "x y"), rows])
    page.update({"y.value": 7})
    count = widget_count()
    page.update({"names": "x z"})
    assert "y.value" not in page.values
    page.update({"names": "x y"})
    page.wait()
    assert (page.values["y.value"], widget_count()) == (7, count)


def test_slow_work_starts_when_its_group_is_unfolded(board):
    def square(s):
        return f"square {s.x**2:g}"

    page = board(w.Slider("x", "x", 3), views=w.Group("More", w.Note(lambda s: s.slow(square)), folded=True))
    page.wait()
    unfold(page)
    wait_until(lambda: "square 9" in text(page), "the slow result", timeout=10)
