import numpy as np
import pytest
from analytic_cases import BEAM, MARGIN, standard
from pytest import approx

import relwidgets as rw
from relwidgets.engineering.form_by_hand import hlrf_table, limit_state_cut, other_design_point, plane_through


def test_the_beams_table():
    table = hlrf_table(BEAM)
    first, second, *_ = table.steps
    assert (first.g, *first.gradient.values()) == approx((12473.3, 1847.8, 560.2, -1779.7), abs=0.05)
    assert list(second.u.values()) == approx([-3.174, -0.962, 3.057], abs=5e-4)
    assert table.to_frame().distance[:4].tolist() == approx([1.732, 4.511, 4.506, 4.505], abs=5e-4)
    assert table.multipliers[0] * first.gradient["q"] == approx(second.u["q"])
    assert repr(table).startswith("HL-RF: |u| = 4.505")


def test_another_start_finds_the_other_point():
    assert hlrf_table(BEAM, start={"fc": -4}).steps[-1].distance == approx(4.4356, abs=1e-3)


@pytest.mark.parametrize(("formula", "start", "rows"), [("3 - a + b^2", None, 9), ("3 - a*b", {}, 1)])
def test_the_plain_iteration_can_fail(formula, start, rows):
    table = hlrf_table(standard(formula), start=start, steps=8)
    assert (table.converged, len(table.steps)) == (False, rows)
    assert "not settled" in repr(table)


def test_the_other_design_point():
    second = other_design_point(rw.form(BEAM))
    assert (second.beta, other_design_point(second).beta) == approx((4.4356, 4.5046), abs=1e-4)
    assert other_design_point(rw.form(MARGIN)) is None


def test_a_plane_shows_both_design_points_at_their_distance():
    plane = plane_through(rw.form(BEAM), rw.form(BEAM, start={"fc": -4}), reach=5.5)
    assert plane.points[0] == approx([4.5046, 0], abs=1e-4)
    assert np.hypot(*plane.points[1]) == approx(4.4356, abs=1e-4)
    assert plane.points[1, 1] > 0
    for x, y in plane.points:
        assert np.nanmin(np.hypot(plane.boundary[0] - x, plane.boundary[1] - y)) < 0.06
    assert np.nanmin(np.hypot(*plane.failure)) == approx(4.4356, abs=0.01)


@pytest.mark.parametrize("beta", [3, -1])
def test_a_plane_cuts_a_paraboloid_in_its_parabola(beta):
    plane = plane_through(rw.form(standard(f"{beta} - a + 0.1*b^2")), {"b": 1})
    x, y = plane.boundary
    assert (*plane.points[0], plane.curvature) == approx((beta, 0, 0.2), abs=1e-5)
    assert x == approx(beta + 0.1 * y**2, abs=0.01)


def test_a_plane_through_one_point_twice():
    plane = plane_through(rw.form(BEAM), rw.form(BEAM))
    assert plane.directions @ plane.directions.T == approx(np.eye(2))
    with pytest.raises(rw.InputError, match="one problem"):
        plane_through(rw.form(BEAM), rw.form(MARGIN))


def test_a_cut_holds_the_other_variables_at_the_design_point():
    first = rw.form(rw.Problem("6 - a - b - c", dict.fromkeys("abc", rw.Normal(0, std=1))))
    (x, y), _ = limit_state_cut(first, "a", "c")
    assert x + y == approx(4, abs=1e-3)
    with pytest.raises(rw.InputError, match="no random variable 'd'"):
        limit_state_cut(first, "a", "d")
