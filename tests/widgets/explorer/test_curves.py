import csv
import io

import pytest
from dashboards import figures, text
from pytest import approx
from scipy.stats import norm

import relwidgets as rw
from relwidgets.model.solving import parameters_of
from relwidgets.widgets.views import checked_curve

U = rw.Normal(0, std=1)
# Three modes. FORM sees only the nearest, which will do while c is well below 3.
MODES = rw.Problem("min(c - a, 3 - b, 3 + b)", {"a": U, "b": U, "c": 2})


def opened(keep, problem, low, high, parameter="c"):
    page = keep(rw.explore(problem))
    page.update({"page.tab": "Curves", "page.parameter": parameter, "page.from": low, "page.to": high})
    page.wait()
    return page


def points(page, label):
    rows = csv.reader(io.StringIO(page.to_csv()))
    return {float(row[2]): float(row[3]) for row in rows if row[1:2] == [label]}


def test_the_points_show_where_form_stops_holding(keep):
    page = opened(keep, MODES, "0.5", "5.5")
    holds, off = points(page, "checked"), points(page, "FORM is off")
    assert (list(holds), list(off)) == ([1, 2], [3, 4, 5])
    for c, beta in (holds | off).items():
        assert beta == approx(norm.ppf(norm.cdf(c) * (1 - 2 * norm.sf(3))), abs=0.03)
    assert "FORM does not hold at c = 3, 4 and 5. At 3 its β is 0.3" in text(page)
    assert "unsafe side. FORM holds at c = 1 and 2." in text(page)


def test_they_wait_for_the_headline_leave_the_axes_and_outlast_the_swept_parameter(keep, monkeypatch):
    page = opened(keep, MODES, "0.5", "2")
    assert "FORM holds at all 5 checked points" in text(page)
    scale, checked, check = figures(page)[0].scale_y, [], checked_curve.assess_as_read

    def spy(problem, seed):
        checked.append(text(page, "rw-verdict"))
        return check(problem, seed=seed)

    monkeypatch.setattr(checked_curve, "assess_as_read", spy)
    page.update({"c": 1.5})
    page.wait()
    assert not checked and len(points(page, "checked")) == 5
    with page._session.lock:
        page.update({"b.std": 4})
        assert "are checked once the controls rest" in text(page) and not points(page, "checked")
        span = scale.min, scale.max
    page.wait()
    assert (scale.min, scale.max) == span
    assert len(checked) == 5 and not any(verdict.startswith("Checking") for verdict in checked)


def test_without_a_design_point_the_points_stand_alone(keep):
    page = opened(keep, rw.Problem("where(a > c, -1, 1)", {"a": U, "c": 1}), "0", "2")
    off = points(page, "FORM is off")
    assert list(off.values()) == approx(list(off), abs=0.03) and len(off) == 5


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (rw.Problem("sqrt(c + a) - 0.3", {"a": U, "c": 2}), "The check is not established at c = 1.1"),
        (rw.Problem("c - a", {"a": U, "c": 2}).with_doubts("Check a."), "cannot be confirmed"),
    ],
    ids=["undefined", "doubted"],
)
def test_what_is_not_established_has_its_own_mark(keep, problem, words):
    page = opened(keep, problem, "1", "2")
    assert len(points(page, "not established")) == 5
    assert words in text(page)


def test_a_value_that_the_problem_refuses_is_passed_over(keep):
    page = opened(keep, rw.Problem("2 - a - b", {"a": rw.Normal(1, cov=0.1), "b": U}), "-1", "1", "a.mean")
    assert not page.errors and list(points(page, "checked")) == [-0.8, -0.4, 0.4, 0.8]


@pytest.mark.exhaustive
def test_the_parameters_of_every_kind_of_variable_can_be_swept(keep):
    variables = {
        "R": rw.Lognormal(9, cov=0.1).shifted(1),
        "H": rw.Normal(1, std=0.5).truncated(low=0),
        "T": rw.Lognormal("1 + H", cov=0.1),
        "Q": rw.Gumbel(1, std=0.3).present(0.3),
    }
    page = keep(rw.explore(rw.Problem("R - T - Q", variables)))
    page.update({"page.tab": "Curves"})
    for address in parameters_of(page.problem):
        if address.endswith(("std", "cov")) and address != "T.cov":
            continue
        page.update({"page.parameter": address})
        page.wait()
        assert not page.errors, address
