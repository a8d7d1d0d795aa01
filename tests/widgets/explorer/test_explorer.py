import math

import numpy as np
import pytest
from dashboards import controls, drag, figures, press, tabs, text, unfold, widget_count
from scipy import stats
from workbenches import enter

import relwidgets as rw


def test_it_starts_at_the_problem_and_follows_the_sliders(keep, beam):
    page = keep(rw.explore(beam))
    assert page.problem == beam
    enter(page, "q")
    drag(page, "q.mean", 9000)
    enter(page, "L", mean="3,5")
    assert page.problem == beam.replace({"q.mean": 9000, "L": 3.5})
    assert page.result.beta == rw.form(page.problem).beta
    assert text(page, "rw-headline").startswith(f"β = {page.result.beta:.2f}")


def test_two_explorers_are_independent(keep, beam):
    first, second = keep(rw.explore(beam)), keep(rw.explore(beam))
    enter(first, "L", mean="3")
    assert (first.problem.constants["L"], second.problem) == (3, beam)


@pytest.mark.exhaustive
def test_a_thousand_moves_create_no_widgets(keep, beam):
    page = keep(rw.explore(beam))
    enter(page, "L")
    count, slider = widget_count(), controls(page)["L"][0]
    for position in np.random.default_rng(0).uniform(slider.min, slider.max, 1000):
        slider.value = position
    page.wait()
    assert widget_count() == count


def test_the_verdict_corrects_form_and_the_target_is_judged_by_it(keep, beam):
    page = keep(rw.explore(beam, target=4.4))
    page.wait()
    assert text(page, "rw-verdict").startswith("Corrected: β = 4.2")
    assert "Target not met" in text(page, "rw-headline")
    with page._session.lock:
        enter(page, "L", mean="3.6")
        assert text(page, "rw-verdict").startswith("Checking")


def test_without_a_design_point_the_simulation_speaks(keep):
    normal = rw.Normal(0, std=1)
    page = keep(rw.explore(rw.Problem("where(a > 2, -1, 1)", {"a": normal, "b": normal})))
    page.wait()
    assert "no design point" in text(page, "rw-alerts")
    assert "by simulation" in text(page, "rw-headline")
    assert float(text(page, "rw-headline").split()[2]) == pytest.approx(2, abs=0.05)


def test_the_limit_state_is_tangent_to_the_beta_circle(keep):
    page = keep(rw.explore(rw.Problem("R - E", {"R": rw.Normal(10, std=2), "E": rw.Normal(4, std=1.1)})))
    page.update({"page.tab": "Limit state"})
    u_space, x_space = figures(page)
    line, circle = u_space.marks[2:4]
    assert 6 + 2 * line.x - 1.1 * line.y == pytest.approx(0 * line.x, abs=1e-9)
    assert np.hypot(circle.x, circle.y) == pytest.approx(6 / math.hypot(2, 1.1))
    assert x_space.marks[2].x == pytest.approx(x_space.marks[2].y)


def test_correlation_has_a_slider(keep):
    page = keep(rw.explore(rw.Problem("R - E", {"R": rw.Normal(10, std=2), "E": rw.Normal(4, std=1)})))
    unfold(page)
    drag(page, "R~E", 0.5)
    assert page.result.beta == pytest.approx(6 / math.sqrt(3))


def unvectorised(R, E):
    return math.sqrt(R) - E if R > 0 else -E


@pytest.mark.parametrize(
    "problem",
    [
        rw.Problem("3 - X", {"X": rw.Normal(0, std=1)}),
        rw.Problem("X - 5000", {"X": rw.Normal(0, std=1), "unused": rw.Gumbel(1, cov=0), "zero": 0}),
        rw.Problem("R - E", {"R": rw.Weibull(4e8, cov=0.1), "E": rw.Uniform.between(1e8, 2.5e8)}),
        rw.Problem("a - b", {"a": rw.Beta(3e-9, std=3e-10, bounds=(0, 5e-9)), "b": rw.Exponential(4e-10)}),
        rw.Problem(unvectorised, {"R": stats.lognorm(0.2, scale=25), "E": rw.Gamma(3, cov=0.1)}),
        rw.Problem(
            "tab - page - target", {"tab": 9, "page": rw.Normal(1, std=1), "target": rw.Normal(2, std=1)}
        ),
        rw.Problem(
            "20 - " + " - ".join(f"x{i}" for i in range(40)),
            {f"x{i}": rw.Normal(0, std=1) for i in range(40)},
        ),
    ],
    ids=["one", "failed", "large", "small", "function", "names", "forty"],
)
def test_any_problem_opens_on_every_tab(keep, problem):
    page = keep(rw.explore(problem))
    assert page.problem == problem
    for _ in tabs(page):
        page.wait()
        assert not page.errors


def test_what_cannot_be_explored_is_refused(beam):
    for bad in ("R - E", beam.replace({"L": [3, 4]}), rw.Problem("a", {"a": 1})):
        with pytest.raises(rw.InputError):
            rw.explore(bad)


def test_a_corrected_beta_is_marked_in_the_headline_and_in_its_pin(keep, beam):
    page = keep(rw.explore(beam))
    page.wait()
    assert text(page, "rw-headline").startswith("β = 4.50 by FORM; checked: 4.2")
    press(page, "Pin")
    enter(page, "L", mean="4")
    assert "pinned: 4.50 (by FORM; checked: 4.2" in text(page, "rw-headline")
