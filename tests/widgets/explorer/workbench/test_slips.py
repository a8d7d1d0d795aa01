"""The slips of a hurried hand. None may leave a green verdict on something that the page does not say."""

import pytest
from dashboards import controls, having, press, text, type_in, visible
from workbenches import downloaded, enter, error, open_tab, pick, problem_of, table, tell_table

import relwidgets as rw
from relwidgets import widgets as w


def is_green(page):
    page.wait()
    shown = "".join(
        str(getattr(widget, "value", "")) for widget in visible(page) if widget is not page.children[0]
    )
    return "rw-tone-good" in shown or "Target met" in shown


@pytest.fixture(params=["workbench", "explore"])
def either(request, keep):
    tie = rw.Problem("R - N", {"R": rw.Normal(400, std=30), "N": rw.Normal(200, std=30)})
    page = keep(w.workbench(tie) if request.param == "workbench" else rw.explore(tie))
    assert is_green(page)
    return page


def test_nothing_is_green_beside_a_refused_cell(either):
    enter(either, "N", mean="3oo")
    enter(either, "R", mean="410")
    open_tab(either, "Design")
    assert not is_green(either)
    assert "Target undecided" in text(either, "rw-headline")
    tell_table(either, "undo", name="N", column="mean")
    assert is_green(either)


@pytest.mark.parametrize(("key", "typed"), [("N.mean", "3oo"), ("N.std", "-1"), ("page.target", "5,x")])
def test_nothing_is_green_beside_a_refused_box(page, key, typed):
    enter(page, "N", kind="std")
    type_in(page, key, typed)
    assert not is_green(page)
    assert [box.value for box in having(page, "rw-refused")] == [typed]
    press(page, "Reset")
    assert is_green(page) and not having(page, "rw-refused")


def test_nothing_is_green_beside_a_refused_formula(page):
    type_in(page, "formula", "A - N" + " " * 100_000)
    assert not is_green(page)


def test_a_lessons_own_verdict_waits_for_a_refused_box_too(keep):
    def tie(s):
        return rw.Problem("R - 20", {"R": rw.Normal(s.mean, std=4)})

    own = w.Note(lambda s: w.Message("Accept the batch.", tone="good"))
    page = keep(w.Dashboard(w.Slider("mean", "Mean", 40), w.Reliability(tie, 3.8), own))
    type_in(page, "mean", "3o")
    assert not is_green(page)
    type_in(page, "mean", "41")
    assert is_green(page)


def test_a_file_carries_the_doubt_of_a_refused_cell_and_a_link_has_only_controls(page):
    link = page.to_link()
    enter(page, "fy", mean="3oo")
    assert "refused" in downloaded(page)
    assert page.to_link() == link


def test_a_std_typed_beside_cov_is_kept_by_the_menu(page):
    enter(page, "N", spread="30", kind="std")
    assert problem_of(page).laws["N"] == rw.Gumbel(200, std=30)


@pytest.mark.parametrize("std", [30, 2000])
def test_there_and_back_through_the_menu_keeps_a_spread(page, std):
    enter(page, "N", kind="std", spread=str(std))
    enter(page, "N", kind="cov")
    enter(page, "N", kind="std")
    assert problem_of(page).laws["N"].std == pytest.approx(std)


def test_a_row_says_the_moments_that_its_options_lead_to(page):
    enter(page, "N")
    pick(page, "Shift it")
    type_in(page, "N.shift", "60")
    enter(page, "fy")
    assert " ".join(table(page)["N"]["note"].split()) == "shifted by 60 → μ = 260, σ = 30"


def test_a_probability_typed_as_a_percentage_is_told_its_sign(page):
    enter(page, "N")
    pick(page, "Present only at times")
    type_in(page, "N.present", "30")
    assert "Type 30 % or 0.3" in error(page)
    assert controls(page)["N.present"][-1].value == "30"


def test_a_name_in_other_capitals_is_pointed_out(page):
    page.update({"formula": "A*fy/1000 - N - Fy - a"})
    assert "Did you mean fy?" in table(page)["Fy"]["remark"]
    assert not table(page)["a"]["remark"]


def test_an_unreadable_formula_keeps_its_help_and_asks_for_no_half_typed_name(page):
    page.update({"formula": "sw"})
    page.update({"formula": "sway = R - 5*H"})
    assert "last line" in error(page)
    assert "once the formula can be read" in text(page, "rw-waiting")
    assert "series(" in text(page, "rw-problem")


@pytest.mark.parametrize(
    ("key", "typed"), [("page.target", "5,x"), ("title", "x" * 2000)], ids=["number", "text"]
)
def test_a_refused_entry_outlasts_a_refresh_that_comes_before_it_is_heard(page, key, typed):
    box = controls(page)[key][-1]
    hear = box.notify_change

    def after_a_refresh(change):
        del box.notify_change
        page._session.refresh()
        hear(change)

    box.notify_change = after_a_refresh
    box.value = typed
    assert box.value == typed and not is_green(page)
