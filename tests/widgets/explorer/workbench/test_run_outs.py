"""Specimens that did not break, on the workbench's Data tab."""

import ipywidgets
import pytest
from dashboards import press, text, upload
from scipy import stats
from workbenches import choose, open_tab, problem_of

from relwidgets.widgets.controls.data_doubts import doubts_of
from relwidgets.widgets.explorer.workbench.data import given_values

LOADS, STOPPED = [86.9, 121.4, 74, 97.5, 103.1, 66.8, 112, 130, 130, 130], [False] * 7 + [True] * 3
PEER = stats.norm.fit(stats.CensoredData.right_censored(LOADS, STOPPED))


def data_input(page):
    return page._session.controls["data"]


def give(page, table):
    open_tab(page, "Data")
    choose(page, "fit_law", "Normal")
    upload(next(w for w in data_input(page)._made if isinstance(w, ipywidgets.FileUpload)), table.encode())


def menu(page, description):
    return next(w for w in data_input(page)._made if getattr(w, "description", "") == description)


def used(page):
    press(page, "Use this distribution")
    law = problem_of(page).laws["N"]
    assert not law.doubts
    return pytest.approx((law.mean, law.std), rel=1e-4)


def test_typed_run_outs_reach_the_variable_and_a_link(page):
    open_tab(page, "Data")
    choose(page, "fit_law", "Normal")
    data_input(page)._paste.value = "86,9; 121,4; 74; -; 97,5; 103,1; 66,8; 112; >130; > 130; ≥130"
    link = page.to_link()
    page.open_link("?case=damaged")
    page.open_link(link)
    assert "10 values (3 run-outs)" in text(page, "rw-preview")
    assert used(page) == PEER


@pytest.mark.parametrize(("broke", "lasted"), [("Bruch", "Durchläufer"), ("1", "0"), ("", "x"), ("x", "")])
def test_a_column_of_flags_is_chosen_with_its_mark(page, broke, lasted):
    rows = [f"{lasted if stopped else broke};{load}" for load, stopped in zip(LOADS, STOPPED, strict=True)]
    give(page, "\n".join(["result;load", f"{broke};n/a", *rows]))
    assert "comes 3 times" in page.state(doubts_of, "data")[0][0]
    menu(page, "Run-out flags").label = "result"
    assert "Choose what" in page.state(doubts_of, "data")[0][0]
    menu(page, "Did not break").label = lasted.lower() or "(empty)"
    assert used(page) == PEER


def test_a_second_spelling_of_the_mark_is_doubted(page):
    give(page, "load;result\n87;ok\n121;ok\n74;ok\n97;ok\n130;run-out\n125;runout\n130;Run-out")
    menu(page, "Run-out flags").label = "result"
    menu(page, "Did not break").label = "run-out"
    assert page.values["data.run_outs"] == (4, 6)
    assert "'ok', 'runout' count as broken" in page.state(doubts_of, "data")[0][0]


@pytest.mark.parametrize("change", [{"fit_law": "Empirical"}, {"fit_method": "moments"}])
def test_what_would_count_run_outs_as_broken_is_refused(page, change):
    page.update({"page.tab": "Data", "data": [LOADS], "data.run_outs": [7, 8, 9], **change})
    page.wait()
    assert any("run-outs" in str(each) for each in page.errors)
    with pytest.raises(ValueError, match="run-outs"):  # as a p-box reads them
        page.state(given_values)


def test_other_data_lose_the_marks(page):
    page.update({"data": [LOADS], "data.run_outs": [7, 8, 9]})
    page.update({"data": [LOADS[::-1]]})
    assert page.values["data.run_outs"] == ()
    with pytest.raises(ValueError, match="rows of the data"):
        page.update({"data.run_outs": [10]})


def test_the_extreme_value_families_are_one_choice_away(page):
    open_tab(page, "Data")
    page.wait()
    assert "GEV" not in text(page, "rw-table")
    choose(page, "fit_among", "extremes")
    page.wait()
    assert all(name in text(page, "rw-table") for name in ("Frechet", "GumbelMin", "GEV"))
    page.update({"data": [[20, 24, 26, 27.5, 28.5, 29.4, 30.3, 31.2, 32.4, 34, 36]], "fit_law": "GEV"})
    assert "can make a load look safe" in text(page, "rw-note")


@pytest.mark.parametrize("shape", [-0.3, 0.1, 0.7])
def test_a_fitted_gev_reaches_the_variable_with_its_doubt(page, shape):
    values = stats.genextreme(-shape, 100, 15).ppf([(i + 0.5) / 60 for i in range(60)])
    page.update({"page.tab": "Data", "data": [values], "data.doubts": [[]], "fit_law": "GEV", "years": 50})
    press(page, "Use this distribution")
    law, peer = problem_of(page).laws["N"], stats.genextreme.fit(values, -shape, loc=100, scale=15)
    assert law.median == pytest.approx(stats.genextreme.ppf(0.5 ** (1 / 50), *peer), rel=1e-3)
    assert bool(law.doubts) == (shape != 0.1)
