import re

import numpy as np
import pytest
from dashboards import controls, drawn, tabs, text
from pytest import approx

from relwidgets.lessons.load_combination.state import life


def test_the_first_screen(page):
    assert text(page, "rw-headline").startswith("β = 4.48 reliability index over 50 years")
    assert "Target met" in text(page, "rw-headline")
    assert len(controls(page)) <= 8


def test_the_rules_have_the_reference_values(page):
    page.update({"tab": "Combination rules"})
    assert "4.15 4.48 4.64" in drawn(page)[0]


def test_the_drawing_shows_the_year_chosen(page):
    imposed, snow = page.state(life)
    assert np.ptp(imposed.reshape(10, 5), axis=1).max() == 0
    page.update({"year": 18})
    for words in (f"Q = {imposed[17]:.0f} kN", f"carries {imposed[17] + snow[17]:.0f} kN"):
        assert words in text(page, "rw-drawing")
    page.update({"years": 7})
    assert text(page, "rw-drawing").startswith("Year 7")


def test_the_target_follows_the_period(page):
    page.update({"years": 1})
    assert "β ≥ 4.68" in text(page, "rw-headline")  # EN 1990 has 4.7


def test_no_life_of_the_counting_task_is_a_near_miss(page):
    lives = [page.case({"life": number})(life) for number in range(1, 11)]
    gaps = np.array([q.max() + s.max() - (q + s).max() for q, s in lives])
    assert gaps[gaps > 0].min() > 4
    assert page.tasks[1].question.value(page.case({})) == np.sum(gaps == 0) > 0


def test_the_working_by_hand_leads_to_the_models_answer(page):
    case = page.case({"snow": 26, "snow_cov": 0.55, "interval": 2})
    mean, psi = (task.question for task in page.tasks if task.vary)
    parts = [float(re.search(r"= ([\d.]+) kN", step)[1]) for step in mean.working(case)[:2]]
    assert sum(parts) == approx(mean.value(case), rel=1e-3)
    assert float(psi.working(case)[-1].split()[-1]) == approx(psi.value(case), abs=1e-3)


def test_the_snow_governs_once_it_scatters_more(page):
    page.update({"tab": "Combination rules", "snow": 50})
    page.wait()
    ratios = [float(x) for x in re.findall(r"(0\.\d\d) 0\.\d\d", text(page, "rw-table"))]
    assert ratios[0] < 0.8 < ratios[1]


def test_snow_that_is_absent_at_the_design_point_has_no_ratio(page):
    page.update({"tab": "Combination rules", "years": 1, "snow": 5, "snowy": 0.1})
    page.wait()
    assert not page.errors
    assert "snow S 0.0 0.0 none: it is absent" in text(page, "rw-table")


@pytest.mark.parametrize(("resistance", "words"), [(2000, "impossible"), (5, "certain")])
def test_a_beta_out_of_range_is_said_to_be(page, resistance, words):
    page.update({"resistance": resistance})
    for _ in tabs(page):
        page.wait()
        assert not page.errors
    assert f"all but {words}" in text(page, "rw-verdict")
