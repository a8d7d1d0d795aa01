"""The workbench's Catalogue tab."""

from dashboards import controls, press, text, type_in
from workbenches import choose, enter, open_tab, problem_of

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


def test_a_model_starts_from_the_size_of_its_variable(page):
    def nominal():
        return controls(page)["nominal"][-1].value

    open_tab(page, "Catalogue")
    assert nominal() == "200"
    enter(page, "N", mean="250")
    assert nominal() == "250"
    choose(page, "model_variable", "fy")
    choose(page, "model", "yield-strength")
    for _ in range(2):  # the bias is applied once
        press(page, "Use this model")
        assert problem_of(page).laws["fy"] == rw.Lognormal(1.15 * 315, cov=0.07)
    choose(page, "model_variable", "A")
    assert nominal() == "1400"
