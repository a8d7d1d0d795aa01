"""The workbench's Catalogue tab."""

from dashboards import press, text, type_in
from workbenches import choose, open_tab, problem_of

import relwidgets as rw


def test_a_model_of_the_catalogue_is_scaled_and_credited(page):
    open_tab(page, "Catalogue")
    choose(page, "model_variable", "fy")
    choose(page, "model", "yield-strength")
    type_in(page, "nominal", "355")
    press(page, "Use this model")
    assert problem_of(page).laws["fy"] == rw.Lognormal(1.15 * 355, cov=0.07)
    assert "Nadolski" in text(page, "rw-controls")
    type_in(page, "fy.cov", "0.2")
    assert "Nadolski" not in text(page, "rw-controls")
