import re
from pathlib import Path

import nbformat
import numpy as np
import pytest
from dashboards import controls, drag, figures, press, run_python, text
from pytest import approx

import relwidgets as rw
from relwidgets.lessons.partial_factors import figure
from relwidgets.lessons.partial_factors.state import member


def beta_short_of_target(page):
    """The sampled β by which the target is not met. The tests' references are from quadrature."""
    return float(re.search(r"Target not met checked β (\d+\.\d+)", text(page, "rw-headline"))[1])


def test_the_first_screen(page):
    page.wait()
    assert text(page, "rw-headline").startswith("β = 3.21")
    assert "Target not met" in text(page, "rw-headline")
    assert "confirmed" in text(page, "rw-verdict")
    assert "αR = 0.46, αG = −0.23, αQ = −0.86" in text(page)


def test_a_load_brings_its_models_and_its_period_the_target(page):
    page.update({"load": "wind", "years": 1})
    assert [page.values[key] for key in ("Q.mean", "Q.cov", "θq.mean", "target")] == [0.435, 0.47, 0.75, 4.7]
    page.update({"load": "imposed"})
    assert [page.values[key] for key in ("years", "Q.mean", "target")] == [50, 0.525, 3.8]


def test_a_member_that_form_sizes_for_the_target_misses_it(page):
    page.update({"sizing": "target"})
    page.wait()
    assert text(page, "rw-headline").startswith("β = 3.80")
    assert beta_short_of_target(page) == approx(3.762, abs=0.01)
    assert "z = 1.645" in text(page)


@pytest.mark.parametrize(
    ("chi", "reserve", "size"),
    [
        (0.5, approx(0.04), "z = 1.661"),
        pytest.param(0.3, approx(0.085, abs=0.01), "", marks=pytest.mark.exhaustive),
    ],
)
def test_the_reserve_that_is_found_meets_the_target(page, chi, reserve, size):
    page.update({"sizing": "target", "chi": chi})
    press(page, "Find the reserve")
    page.wait()
    assert page.values["reserve"] == reserve
    assert "Target met checked β" in text(page, "rw-headline")
    assert size in text(page)


def test_a_crude_simulation_agrees_that_the_reserve_is_needed_and_enough(page):
    page.update({"sizing": "target", "chi": 0.3, "target": 2.5})
    assert rw.monte_carlo(page.state(member), 10**6, seed=1).beta < 2.47
    press(page, "Find the reserve")
    page.wait()
    assert rw.monte_carlo(page.state(member), 10**6, seed=1).beta == approx(2.5, abs=0.02)


def test_the_note_on_forms_own_alphas_follows_the_table(page):
    page.update({"tab": "Adjustable factors", "load": "wind", "years": 1})
    achieved = text(page, "rw-table").split()[-1]
    assert float(achieved) < 4.5
    assert f"give {achieved} for a target of 4.70" in text(page)


def test_the_notebooks_python_prints_the_grouped_alphas(capsys):
    notebook = nbformat.read(Path(__file__).parents[3] / "notebooks" / "partial-factors.ipynb", 4)
    run_python(re.search(r"```python\n(.*?)```", notebook.cells[-2].source, re.S)[1])
    row = re.search(r"^0\.3 +(.*)", capsys.readouterr().out, re.M)[1]
    assert np.array(row.split(), dtype=float) == approx([0.615, -0.426, -0.663, 3.524], abs=1e-3)


@pytest.mark.parametrize(
    ("settings", "answer"),
    [
        ({"chi": 0.3}, "αQ = −0.66"),
        ({"chi": 0.8}, "αQ = −0.93"),
        ({"chi": 0.8, "load": "wind"}, "αQ = −0.94"),
        ({"chi": 0.8, "load": "imposed"}, "αQ = −0.94"),
        ({"chi": 1}, "β = 2.64"),
        ({"chi": 0.3}, "β = 3.52"),
        ({"tab": "Adjustable factors", "chi": 1}, "3.45 conservative"),
        ({"tab": "Adjustable factors", "chi": 1}, "3.90 fits"),
        ({"tab": "Adjustable factors"}, "3.47 FORM's own"),
        ({"tab": "Adjustable factors", "chi": 0}, "2.59 fits"),
        ({"tab": "Adjustable factors", "chi": 1, "years": 1}, "4.46 fits"),
        ({}, "z = 1.425"),
    ],
)
def test_the_figures_on_the_page(page, settings, answer):
    page.update(settings)
    assert answer in text(page)


def test_calibration_sets_the_sliders(page):
    page.update({"tab": "Calibration"})
    press(page, "Calibrate")
    page.wait()
    assert (page.values["gamma_g"], page.values["gamma_q"]) == approx((1.15, 2.15), abs=0.005)
    assert "z = 1.652" in text(page)
    assert beta_short_of_target(page) == approx(3.782, abs=0.01)
    for chi, beta in ((0.3, "3.7"), (0.5, "3.8"), (0.7, "3.7"), (0, "2.15")):
        drag(page, "chi", chi)
        assert text(page, "rw-headline").startswith(f"β = {beta}")


def test_a_link_that_was_handed_out_still_opens(page):
    page.open_link(
        "?case=1.eNp1UltrwjAU_iuS5670QlH6OsSXMZjPg3JaYxqWizZpixP_-05q0jrZnsJ3zQk5V3ICRkmJR2c5iJcjNFZ3hkRk"
        "ANFTQ8oraVpOyiTeRERoOKB55OqAjgsFdJZFEhHDv7liKC15BlJCJUmZxklAzKG8CPDsIKJGK0PPPVWNG2X_mmHcQseoJWXu"
        "7v2IBYwo7XpZU0EcISmoqbtwqNGDGzHdINp587vuJDjzbjFnk-7diXMfL97-ppkKCSRDJL17QmQdEXjuh6XfgWDNIvLZJ3m9"
        "2T8HAj3H1sVCzjfN3PmPCYNyr0jiR7dvyBZu-2_D9nH2QD2OYKHG4KSkK2DAlbErB5s1lphWj9WRW1wD2_XUE9N_dgNYPtBf"
        "Qg24OJ5wu1Q9fStuWiX06C7P76jlrJ3ehw0gT4JWfrh8JswXHRU1ZnrE7fYDTZzZNg"
    )
    assert not page.errors
    assert text(page, "rw-headline").startswith("β = 2.75")


def test_the_curves_of_skewness_follow_their_formulas(page):
    page.update({"tab": "Choice of law"})
    curves = [mark for mark in figures(page)[0].marks if np.size(mark.x) == 61]
    v = np.linspace(0, 1.5, 61)
    for curve, skewness in zip(curves, [0 * v, 1.1395 + 0 * v, 2 * v, 3 * v + v**3], strict=True):
        assert np.ravel(curve.y) == approx(skewness, abs=1e-3)


def test_the_curve_of_beta_has_checked_points(page):
    page.wait()
    assert "FORM holds at all 5 checked points" in text(page)
    checked = dict(re.findall(r'"checked",([\d.]+),([\d.]+)', page.to_csv()))
    assert float(checked["0.3"]) == approx(3.44, abs=0.015)


def curves(plot):
    return [row for mark in plot.marks if type(mark).__name__ == "Lines" for row in np.atleast_2d(mark.y)]


def test_the_first_task_has_one_slider_the_drawing_and_three_curves(page):
    page.open_task(1)
    page.wait()
    (plot,) = figures(page)
    assert list(controls(page)) == ["chi"]
    assert sum(curve.size > 2 for curve in curves(plot)) == 3
    drag(page, "chi", 0.8)
    assert re.search(r"snow Qk.? ?: 80 %", text(page, "rw-drawing"))
    assert "z = 1.470" in text(page, "rw-drawing")


def test_the_main_plot_has_the_fixed_alphas_of_en_1990(page):
    def levels():
        return {round(float(curve[0]), 3) for curve in curves(figures(page)[0]) if curve.size == 2}

    with_code = levels()
    page.update({"show_code": False})
    assert with_code - levels() == {0.8, -0.7}


def test_the_table_of_models_follows_the_member(page):
    page.update({"tab": "Models", "load": "wind", "years": 1})
    page.update({"Q.cov": 0.5})
    table = text(page, "rw-table")
    assert "Wind, annual maximum Gumbel 0.35–0.52 33–61 Q: 0.435, 50 % Self-weight" in table
    assert len(re.findall("Normal|Lognormal|Gumbel", table)) == 16


def test_the_governing_variable_heads_the_design_table(page):
    page.update({"tab": "Design point"})
    assert "u* α Q 1 0.21 1.603" in text(page, "rw-table")


def test_the_factors_by_hand_agree_with_the_reference(page):
    steel, snow = (task.question for task in page.tasks if task.vary)
    case = page.case({})
    assert (steel.value(case), snow.value(case)) == approx((1 / 0.9741, 2.2543), abs=1e-4)
    assert steel.working(case)[-1].endswith("1/0.974 = 1.027")


def test_the_goal_refuses_too_much_steel(page):
    page.open_task(4)
    page.update({"gamma_q": 2.6})
    assert "steel to spare" in page.answer(None).details[0]


def test_the_figure_of_shares_adds_up_the_reference_alphas():
    assert "resistance has 21 %, the permanent load 6 % and the snow 73 %" in figure("shares").caption
