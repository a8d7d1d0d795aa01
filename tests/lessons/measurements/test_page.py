"""What is special to the lesson on data: its records, its cautious verdict, and the answers to its tasks."""

import re

import numpy as np
import pytest
from dashboards import having, press, run_python, text
from scipy import integrate, stats

from relwidgets.lessons import measurements
from relwidgets.lessons.measurements import state as case
from relwidgets.widgets.runtime import flat, resolve

ROOF = stats.lognorm(np.log(1.01) ** 0.5, scale=450 / 1.01**0.5)


def shown(page, changes=None, css_class="rw"):
    page.update(changes or {})
    page.wait()
    assert not page.errors
    return text(page, css_class)


def beta_under(snow):
    return stats.norm.isf(integrate.quad(lambda x: ROOF.pdf(x) * snow.sf(x), 100, 800, epsabs=0)[0])


def opened(page, title):
    (number,) = (n for n, task in enumerate(page.tasks, start=1) if task.title == title)
    page.open_task(number)
    return page.tasks[number - 1]


def test_the_headline_and_the_drawing_are_those_of_scipys_fit(page):
    snow = stats.gumbel_r(*stats.gumbel_r.fit(page.state(case.record)))
    assert f"β = {beta_under(snow):.2f}" in shown(page, css_class="rw-headline")
    assert f"200-year load: {snow.isf(1 / 200):.0f} kg/m²" in shown(page, {"period": 200}, "rw-drawing")


def test_the_button_draws_another_record_and_more_winters_continue_it(page):
    first = page.state(case.record)
    press(page, case.DRAW)
    second = page.state(case.record)
    assert not np.array_equal(first, second)
    page.update({"winters": 45})
    assert page.state(case.record)[:30].tolist() == second.tolist()


def test_nine_drawn_records_in_ten_lie_in_the_stated_range(page):
    low, high = map(float, re.search(r"give β from (\S+) to (\S+)", shown(page)).groups())
    betas = np.array([page.case({"record": record})(case.roof, "Gumbel").beta for record in range(1, 101)])
    assert np.mean((low < betas) & (betas < high)) == pytest.approx(0.9, abs=0.09)
    assert page.state(case.true_beta) == pytest.approx(4.30, abs=0.01)


def test_the_table_of_tails_has_each_familys_beta(page):
    table, record = shown(page, {"tab": "Tails"}, "rw-table"), page.state(case.record)
    for family, fixed in ((stats.norm, {}), (stats.gamma, {"floc": 0}), (stats.lognorm, {"floc": 0})):
        snow = family(*family.fit(record, **fixed))
        assert f"{snow.isf(1e-5):.0f} kg/m² {beta_under(snow):.2f}" in table


@pytest.mark.parametrize(
    ("settings", "headline", "verdict"),
    [
        ({"resistance": 500}, "Too close to call", "An estimate."),  # though the fitted β reaches the target
        ({"resistance": 700}, "Target met", "An estimate."),
        ({"resistance": 300}, "Target not met", "An estimate."),
        ({"resistance": 700, "family": "Normal"}, "Target undecided", "understate its tail"),
        ({"resistance": 700, "winters": 8}, "Target undecided", "only 8 values"),
        ({"family": "Normal", "winters": 1000}, "Target undecided", "rejects the Normal distribution"),
    ],
)
def test_the_target_is_met_only_if_the_record_vouches_for_it(page, settings, headline, verdict):
    assert headline in shown(page, settings, "rw-headline")
    assert verdict in text(page, "rw-verdict")
    assert ("rw-tone-good" in having(page, "rw-headline")[0].value) == (headline == "Target met")


def test_the_python_gives_the_pages_numbers(page, capsys):
    settings = {"family": "Gamma", "method": "moments", "known": True, "strength_family": "Lognormal"}
    page.update(settings | {"tab": "Few tests"})
    assert run_python(page.to_python())["result"].beta == pytest.approx(page.state(case.roof, "Gamma").beta)
    value = float(re.search(r"5 % value is (\S+)", capsys.readouterr().out)[1])
    assert f"Rk = {value:.0f} kg/m²" in shown(page)


def by_moments(numbers):
    _, m, s, _, _, period, *_ = numbers
    return m - 0.577 * 0.78 * s - 0.78 * s * np.log(-np.log(1 - 1 / period))


@pytest.mark.parametrize(
    ("title", "solve"),
    [
        ("Fit by moments", by_moments),
        ("Once in a lifetime?", lambda numbers: 100 * (1 - (1 - 1 / numbers[0]) ** numbers[1])),
        ("A few tests", lambda numbers: np.mean(numbers[1:6]) - numbers[-1] * np.std(numbers[1:6], ddof=1)),
    ],
)
def test_a_task_by_hand_is_solved_from_the_numbers_that_it_prints(page, title, solve):
    task = opened(page, title)
    question = flat(resolve(task.question.text, page.case(task.setup)))
    numbers = [float(number) for number in re.findall(r"[0-9]+(?:\.[0-9]+)?", question)]
    assert task.sensible is None or task.sensible(page.case(task.setup))
    assert page.answer(solve(numbers)).tone == "good"


@pytest.mark.parametrize(
    ("title", "settings", "words"),
    [
        ("Halve the scatter", {"winters": 60}, "Add winters"),
        ("Halve the scatter", {"winters": 200}, "Fewer winters"),
        ("Size the roof", {"resistance": 500}, "may well be lower"),
        ("Size the roof", {"resistance": 700}, "wasteful"),
    ],
)
def test_a_goal_is_missed_from_both_sides(page, title, settings, words):
    opened(page, title)
    page.update(settings)
    said = page.answer(None)
    assert said.tone == "bad"
    assert words in said.details[0]


def test_the_first_record_bears_out_what_the_tasks_say_of_it(page):
    s = page.state
    fits = {family: s(case.fit_of, family) for family in case.FAMILIES}
    assert s(case.record).max() < s(case.level)
    assert all(fit.p_value > 0.05 for fit in fits.values())
    assert min(fits, key=lambda family: fits[family].aic) != "Gumbel"
    assert s.target - 0.2 < s(case.roof, "Gumbel").beta < s.target


@pytest.mark.parametrize(
    ("name", "words"), [("paper", "slope"), ("maxima", "111 kg"), ("prediction", "2.63")]
)
def test_each_figure_is_drawn_with_its_numbers(name, words):
    html = measurements.figure(name)._repr_html_()
    assert "<path" in html
    assert words in html
