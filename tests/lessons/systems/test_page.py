import pytest
from dashboards import drawn, run_python, tabs, text

import relwidgets as rw
from relwidgets.engineering.systems import pull_curve
from relwidgets.lessons import systems
from relwidgets.lessons.systems.state import SYSTEMS, system_beta, typical_strengths


@pytest.mark.parametrize(
    ("settings", "answers"),
    [
        ({"n": 10, "rho": 0.5}, ["β = 2.29", "Less safe than one element"]),
        ({"n": 10, "rho": 0.9, "system": "parallel"}, ["β = 3.61", "An ideal", "F on each wire"]),
        ({"n": 2, "system": "brittle"}, ["β = 2.78", "2 times as often", "n·F = 140 kN"]),
        ({"n": 4, "system": "ductile"}, ["β = 6.00", "Target met", "Safer than one element"]),
        ({"rho": 1, "system": "brittle"}, ["β = 3.00", "As safe as one element"]),
        ({"n": 2, "rho": 0.5, "tab": "Bounds"}, ["60° apart", "1.35 × 10⁻³ to 2.70", "2.62 × 10⁻³ to 2.62"]),
        ({"n": 40, "beta": 8, "system": "ductile"}, ["β > 35", "Target met"]),
    ],
)
def test_the_page_shows_the_reference_values(page, settings, answers):
    page.update(settings)
    shown, _ = drawn(page)
    assert [answer for answer in answers if answer not in shown] == []


@pytest.mark.parametrize("system", SYSTEMS)
def test_the_python_shown_gives_the_headline(page, system):
    page.update({"system": system, "rho": 0.3, "n": 7, "cov": 0.15})
    assert run_python(page.to_python())["beta"] == pytest.approx(page.state(system_beta))


@pytest.mark.parametrize("settings", [{"n": 40, "rho": 0.999, "beta": 0}, {"cov": 0.3, "mean": 1, "n": 1}])
def test_typed_extremes_show_no_error(page, settings):
    page.update(settings | {"system": "brittle"})
    for tab in tabs(page):
        assert not page.errors, tab


def test_a_beta_that_no_load_gives_is_refused_in_words(page):
    page.update({"cov": 0.3, "beta": 4})
    assert "Lower β or V" in text(page)


def test_the_bundle_by_hand_is_the_peak_of_the_curve(page):
    (task,) = (task for task in page.tasks if task.title == "A bundle by hand")
    case = page.case(task.setup)
    assert task.question.value(case) == pull_curve(case(typical_strengths))[1].max()


def test_the_goals_refuse_an_overshoot_and_the_ideal_system(page):
    for number, values, words in [
        (6, {"n": 12}, "so is a smaller one"),
        (7, {"system": "ductile", "n": 12}, "fewer wires can"),
        (7, {"system": "parallel", "n": 2}, "share one load"),
    ]:
        page.open_task(number)
        page.update(values)
        said = page.answer(None)
        assert said.tone == "bad" and words in said.details[0]


def test_an_unknown_figure_is_refused():
    with pytest.raises(rw.InputError, match="recovery"):
        systems.figure("chain")
