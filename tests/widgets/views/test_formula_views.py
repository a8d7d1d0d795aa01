import math

import pytest
from analytic_cases import U
from dashboards import having, text, type_in
from scipy.special import ndtr, ndtri

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.model.terms import modes_of
from relwidgets.widgets.views.formula_views import term_columns, terms_table, typeset_formula
from relwidgets.widgets.views.mode_views import check_modes, mode_columns, modes_table

MODES = "E = 1 + a\nbend = E <= 4\nsag = 1e-6*(3.2 - b)\n"


def problem_from(formula):
    return rw.Problem(formula, {"a": U, "b": U})


def checked(formula):
    problem = problem_from(formula)
    return mode_columns(problem, check_modes(modes_of(problem)), rw.assess(problem, seed=1))


def test_terms_at_the_means_and_at_the_design_point():
    problem = problem_from(f"{MODES}series(bend, sag)")
    assert term_columns(problem, rw.form(problem)) == {
        "Term": ["E", "bend, its margin", "sag"],
        "At the means": pytest.approx([1, 3, 3.2e-6]),
        "At the design point": pytest.approx([4, 0, 3.2e-6]),
    }
    assert list(term_columns(problem, None)) == ["Term", "At the means"]


def test_in_series_the_weakest_mode_governs():
    table = checked(f"{MODES}series(bend, sag)")
    assert table["β, FORM"] == pytest.approx([3, 3.2, 3])
    assert table["β, checked"] == pytest.approx([3, 3.2, -ndtri(ndtr(-3) + ndtr(-3.2))], abs=0.03)
    assert table["Remark"] == ["governs", "", "FORM counts only the nearest mode"]


def test_in_parallel_the_strongest_governs_and_the_whole_is_simulated():
    table = checked(f"{MODES}parallel(bend, sag)")
    assert table["p_{f}, checked"][-1] == pytest.approx(ndtr(-3) * ndtr(-3.2), rel=0.1)
    assert table["Remark"][:2] == ["", "governs"]
    assert "corner" in table["Remark"][-1]


def test_a_mode_that_cannot_fail_has_no_beta():
    table = checked("never = 1 + a^2\nsag = 3 - b\nseries(never, sag)")
    assert math.isnan(table["β, FORM"][0]) and math.isnan(table["β, checked"][0])
    assert table["Remark"][:2] == ["no failure was found", "governs"]


def test_the_views_follow_the_formula_and_hide_where_they_do_not_apply(board):
    def problem(s):
        return problem_from(s.formula)

    views = [typeset_formula(lambda s: s.formula), terms_table(problem), modes_table(problem)]
    page = board([w.TextBox("formula", "g", f"{MODES}series(bend, sag)", lines=4)], views=views)
    page.wait()
    assert having(page, "rw-view")[0].value.count("<math") == 4
    assert "checking" not in text(page) and "governs" in text(page)
    for formula, shown in [("E = a\n3 - E", 2), ("3 - a", 1), ("3 -", 0)]:
        type_in(page, "formula", formula)
        assert len(having(page, "rw-view")) == shown
