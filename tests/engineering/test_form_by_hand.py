import numpy as np
import pytest
from analytic_cases import BEAM, MARGIN, standard
from pytest import approx
from scipy.interpolate import interpn

import relwidgets as rw
from relwidgets.engineering.form_by_hand import hlrf_table, plane_through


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


def test_a_plane_shows_both_design_points_at_their_distance():
    first, second = rw.form(BEAM), rw.form(BEAM, start={"fc": -4})
    plane = plane_through(first, second, points=281)
    assert plane.points[0] == approx([4.5046, 0], abs=1e-4)
    assert np.hypot(*plane.points[1]) == approx(4.4356, abs=1e-4)
    assert plane.points[1, 1] > 0
    assert interpn((plane.axis, plane.axis), plane.g.T, plane.points) == approx([0, 0], abs=20)


def test_a_plane_through_one_point_twice():
    plane = plane_through(rw.form(BEAM), rw.form(BEAM))
    assert plane.directions @ plane.directions.T == approx(np.eye(2))
    with pytest.raises(rw.InputError, match="one problem"):
        plane_through(rw.form(BEAM), rw.form(MARGIN))
