"""The workbench's Data tab."""

import math

import pytest
from dashboards import having, press, text, type_in, upload
from scipy import stats
from workbenches import SAMPLE, choose, downloaded, error, open_tab, problem_of

import relwidgets as rw
from relwidgets.data import loads, maximum_of


def test_a_spreadsheet_becomes_a_variable_in_one_click(page):
    open_tab(page, "Data")
    table = "year;force\n" + "".join(f"{2000 + i};{x}\n" for i, x in enumerate(SAMPLE)).replace(".", ",")
    upload(having(page, "rw-upload")[1], table.encode())
    choose(page, "fit_law", "Gumbel")
    type_in(page, "years", "50")
    press(page, "Use this distribution")
    loc, scale = stats.gumbel_r.fit(SAMPLE)
    law = problem_of(page).laws["N"]
    assert (law.loc, law.scale) == pytest.approx((loc + scale * math.log(50), scale))
    assert problem_of(page).units["N"] == "kN"
    page.wait()
    assert f"50 years {stats.gumbel_r.isf(0.02, loc, scale):.1f}" in text(page, "rw-table")
    assert "From 8 values by maximum likelihood, as the maximum of 50." in text(page, "rw-controls")
    choose(page, "fit_law", "Empirical")
    press(page, "Use this distribution")
    assert loads(downloaded(page)).laws["N"] == maximum_of(rw.Empirical(SAMPLE), 50)


@pytest.mark.parametrize(
    ("values", "law", "cause"),
    [([1, 2], "best", "Too few"), ([3, 3, 3], "Beta", "constant"), ([-1, 2, 4], "Lognormal", "positive")],
)
def test_unfit_data_get_a_message(page, values, law, cause):
    page.update({"page.tab": "Data", "data": [values], "fit_law": law})
    page.wait()
    assert cause in error(page)
