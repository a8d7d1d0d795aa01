import math
import re

import pytest
from dashboards import drawn, having, press, tabs, text
from pytest import approx
from scipy import stats

import relwidgets as rw
from relwidgets.lessons import transformations
from relwidgets.lessons.transformations.figures import FIGURES
from relwidgets.lessons.transformations.state import HEIGHT, PERIOD

WEIBULL = stats.weibull_min(2, scale=3)
GUMBEL = {"H.law": "Gumbel", "H.mean": 10, "H.std": 2, "height": 16}  # a tenth of the reference case


@pytest.mark.parametrize(
    ("settings", "answers"),
    [
        ({}, ["β = 3.48", "FORM confirmed", "2.4 × 10⁻⁴", "area 6.2 %", "u = 1.54", "storm it holds"]),
        (GUMBEL, ["u = 2.26", "μ′ = 6.76 m and σ′ = 4.09 m", "storm it slides"]),
        ({"tab": "Two spaces", "height": 4, "period": 10}, ["(0.96, 2.29), at the distance 2.48"]),
        ({"tab": "Four moments", "skewness": 1.1395}, ["c3 = 0.174, c4 = 0.025"]),
    ],
)
def test_the_page_shows_the_reference_values(page, settings, answers):
    page.update(settings)
    page.wait()
    shown, _ = drawn(page)
    assert [answer for answer in answers if answer not in shown] == []


def test_both_models_start_with_the_same_moments(page):
    def mean_period(h):
        return 4 + 2 * math.sqrt(h)

    mean = WEIBULL.expect(mean_period)
    std = math.sqrt(1.01 * WEIBULL.expect(lambda h: mean_period(h) ** 2) - mean**2)
    rho = (WEIBULL.expect(lambda h: h * mean_period(h)) - WEIBULL.mean() * mean) / (WEIBULL.std() * std)
    ours = HEIGHT.mean, HEIGHT.std, PERIOD.mean, PERIOD.std, page.values["rho"]
    assert ours == approx((WEIBULL.mean(), WEIBULL.std(), mean, std, rho), abs=0.005)


@pytest.mark.parametrize("dependence", ["rosenblatt", "nataf"])
def test_the_design_point_lies_at_the_distance_beta_and_a_drag_in_u_lands_there(page, dependence):
    page.update({"tab": "Two spaces", "dependence": dependence})
    press(page, "Go to the design point")
    distance = float(re.search(r"at the distance (\S+)", text(page))[1])
    assert distance == approx(float(text(page, "rw-headline").split()[2]), abs=0.011)
    having(page, "rw-plot")[1].children[-1].at = [0.7, 0.6, 0]
    assert [float(u) for u in re.search(r"u-space: \((\S+), (\S+)\)", text(page)).groups()] == approx(
        [2, 1], abs=0.011
    )


@pytest.mark.parametrize("family", ["Weibull", "Normal"])
def test_no_corner_of_a_plot_is_an_error(page, family):
    page.update({"H.law": family})
    for tab in ("One variable", "Two spaces"):
        page.update({"tab": tab})
        for plot in having(page, "rw-plot"):
            for corner in ([0, 0, 1], [0, 1, 1], [1, 0, 1], [1, 1, 0]):
                plot.children[-1].at = corner
                assert not page.errors, (tab, corner)


def test_skewness_and_kurtosis_keep_each_other_possible(page):
    page.update({"tab": "Four moments"})
    for key, value in [
        ("skewness", 4),
        ("kurtosis", 9),
        ("kurtosis", 3),
        ("skewness", 0.01),
        ("kurtosis", 40),
    ]:
        page.update({key: value})
        assert (page.values[key], page.errors) == (value, ())


def test_a_certain_height_is_refused_in_plain_words(page):
    page.update({"H.std": 0})
    for _ in tabs(page):
        assert all(isinstance(error, rw.InputError) for error in page.errors)
    assert "no spread" in text(page, "rw-alerts")


@pytest.mark.parametrize("name", FIGURES)
def test_each_figure_is_drawn(name):
    html = transformations.figure(name)._repr_html_()
    assert "<path" in html
    assert not re.search(r"\bnan\b", html)
