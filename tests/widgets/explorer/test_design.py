import pytest
from dashboards import having, press, text, type_in

import relwidgets as rw
from relwidgets.widgets import workbench
from relwidgets.widgets.explorer import design

F = rw.Normal(10, std=1)
MARGIN = rw.Problem("R - E", {"R": rw.Normal(10, std=1.2), "E": rw.Normal(4, std=1.6)})


def opened(page, parameter):
    page.update({"page.tab": "Design", "page.design": parameter})
    page.wait()
    return page


def is_offered(page):
    return any(button.description == "Use this value" for button in having(page, "rw-button"))


@pytest.mark.parametrize("make", [rw.explore, workbench], ids=["explore", "workbench"])
@pytest.mark.parametrize(
    ("formula", "parameter"),
    [
        ("A*min(a, b) - 70", "A"),
        pytest.param("A*max(a, b) - 70", "a.mean", marks=pytest.mark.exhaustive),
        pytest.param("one = A*a - 70\ntwo = A*b - 70\nparallel(one, two)", "A", marks=pytest.mark.exhaustive),
    ],
)
def test_the_value_that_is_offered_meets_the_target_on_the_page(keep, make, formula, parameter):
    page = opened(keep(make(rw.Problem(formula, {"a": F, "b": F, "A": 8}))), parameter)
    assert "Target not met" in text(page, "rw-headline")
    press(page, "Use this value")
    page.wait()
    assert "Target met checked β 3.8" in text(page, "rw-headline")
    assert "is in use, and meets" in text(page) and not is_offered(page)


def test_forms_value_follows_a_drag_and_the_parameter_itself_costs_no_search(keep, monkeypatch):
    page = opened(keep(rw.explore(MARGIN)), "R.mean")
    assert "mean of R 10 11.6 11.6" in text(page)
    monkeypatch.setattr(design, "solve_checked", None)
    page.update({"R.mean": 9})
    page.wait()
    assert "mean of R 9 11.6 11.6" in text(page) and not page.errors
    with page._session.lock:
        page.update({"E.mean": 5})
        assert "mean of R 9 12.6 …" in text(page) and not is_offered(page)
        page.close()


def test_a_target_out_of_reach_or_in_doubt_offers_nothing(keep):
    page = opened(keep(rw.explore(MARGIN, target=5.5)), "E.std")  # R alone allows 5
    assert "No value of E.std was found" in text(page)
    assert not is_offered(page) and not page.errors
    page = opened(keep(rw.explore(MARGIN.with_doubts("Check R."))), "R.mean")
    assert "No value can be vouched for. Check R." in text(page) and not is_offered(page)


def test_the_partial_factors_follow_the_fractiles(keep):
    page = opened(keep(rw.explore(MARGIN, target=3)), "R.mean")
    assert "R 1.02 8.026 7.84 5 % 0.60" in text(page) and "E 1.96 4 7.84 mean −0.80" in text(page)
    assert "The design point is confirmed" in text(page)
    for typed in ("95", "95,0 %"):
        type_in(page, "page.fractile.E", typed)
        assert "E 1.18 6.632 7.84 95 %" in text(page)
    for typed, error in (("0.95", "could be 95 % or 0.95 %"), ("100", "between 0 and 100"), ("<b>", "'<b>'")):
        type_in(page, "page.fractile.E", typed)
        assert error in text(page, "rw-alerts")
    page.update({"page.fractile.E": "", "page.target": 3.8})
    assert "not to the target 3.80" in text(page) and not page.errors
