"""The views of a design point, for variables that are conditional, sometimes absent or without moments."""

import numpy as np
import pytest
from dashboards import drawn

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.model.densities import outline_of
from relwidgets.solvers.approximate.slices import sphere_ring, x_slice

PROBLEM = rw.Problem(
    "20 - T - Q - S",
    {
        "H": rw.Normal(3, std=1.5),
        "T": rw.Normal("2*H + 1", std=4),
        "Q": rw.Uniform.between(2, 3).present(0.02),
        "S": rw.StudentT.from_params(df=2, loc=0, scale=0.01),
    },
)


def test_the_views_say_what_they_show():
    def problem(s):
        return PROBLEM.replace({"Q.probability": s.p})

    views = [
        w.alpha_bars(problem),
        w.densities(problem),
        w.design_table(problem),
        w.x_space(problem, ("T", "S")),
    ]
    page = w.Dashboard(w.Slider("p", "p", 0.02, 0, 1), views=views)
    shown = drawn(page)[0]
    for words in ("(T given H)", "marginal densities", "absent 98 %", "T 7 5 ", "S – – ", "median"):
        assert words in shown
    page.update({"p": 1})
    assert "absent" not in drawn(page)[0]
    page.close()


def test_the_table_begins_with_the_governing_variable():
    variables = {"A": rw.Normal(1, std=2), "R": rw.Normal(40, std=3), "B": rw.Normal(4, std=6)}
    page = w.Dashboard([], views=[w.design_table(lambda s: rw.Problem("R - A - B", variables))])
    assert "α B 4 6 29.71 4.286 −0.857 R 40 3 33.57 −2.143 0.429 A 1 2" in drawn(page)[0]
    page.close()


def test_the_densities_are_marginal_and_reach_a_rare_load():
    outline = outline_of(PROBLEM, ["T", "Q"])
    assert outline.heights[0] == pytest.approx(np.exp(-(outline.reduced**2) / 2), abs=1e-2)
    x = outline.centres[1] + outline.widths[1] * outline.reduced[outline.heights[1] > 0.5]
    assert (x.min(), x.max()) == pytest.approx((2, 3), abs=0.01)
    assert outline.masses == pytest.approx([0, 0.98])


def test_the_contours_follow_the_dependence():
    t, h = sphere_ring(rw.form(PROBLEM), ("T", "H"), 2)
    assert np.hypot((h - 3) / 1.5, (t - 2 * h - 1) / 4) == pytest.approx(np.full(h.size, 2))


def test_a_function_may_refuse_the_far_corners_of_a_plot():
    def g(R, E):
        if R <= 0:
            raise ValueError("No such strength.")
        return R - E

    result = rw.form(rw.Problem(g, {"R": rw.Lognormal(10, cov=0.3), "E": rw.Normal(4, std=1)}))
    x, y = x_slice(result, ("R", "E")).boundary
    assert x.size
    assert x == pytest.approx(y)
