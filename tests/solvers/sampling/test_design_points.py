import math

import numpy as np
import pytest
from benchmark_problems import CASES, PUBLISHED, over, standard
from hypothesis import given, settings
from hypothesis import strategies as st

import relwidgets as rw


def betas(formula, n=2):
    return [point.beta for point in rw.design_points(rw.Problem(formula, standard(n)))]


@pytest.mark.parametrize(
    "case", [case for case in PUBLISHED if case.nearest_beta], ids=lambda case: case.name
)
def test_the_first_is_the_published_nearest(case):
    assert rw.design_points(case.problem)[0].beta == pytest.approx(case.nearest_beta, abs=2e-4)


def test_the_beam_has_a_nearer_point_than_form_finds():
    beam = CASES["Concrete beam"].problem
    nearer, usual = rw.design_points(beam)
    assert (nearer.beta, usual.beta) == pytest.approx((4.4356, 4.5046), abs=2e-4)
    assert list(nearer.u.values()) == pytest.approx([-0.06, -4.34, 0.92], abs=0.01)
    assert nearer.design_point["fc"] == pytest.approx(8.3, abs=0.05)
    assert usual.beta == rw.form(beam).beta
    assert nearer.problem is beam


def test_zero_gradient_at_the_start():
    points = rw.design_points(CASES["RP75"].problem)
    assert [point.beta for point in points] == pytest.approx([math.sqrt(6)] * 2)
    assert sorted(point.u["x1"] for point in points) == pytest.approx([-math.sqrt(3), math.sqrt(3)], abs=1e-4)


def test_four_branches_nearest_first():
    found = rw.design_points(CASES["Four branches"].problem)
    assert [point.beta for point in found] == pytest.approx([3, 3, 3.5, 3.5])


def test_a_saddle_is_no_design_point():
    # FORM's search runs along the axis of symmetry, to the point of the parabola at distance 5.
    assert betas("5 - x2 - 0.5*x1^2") == pytest.approx([3, 3])


def test_a_failing_median_gives_negative_betas():
    assert betas("max(x1 - 2, x2 - 3)") == pytest.approx([-2, -3])


def test_an_island():
    assert betas("min(4.5 - x1, 50*((x1 + 3)^2 + x2^2 - 0.01))") == pytest.approx([2.9, 4.5])


def test_every_link_of_a_chain():
    assert betas(f"4 - max{over('#', 1, 40, ', ')}", 40) == pytest.approx([4] * 40)


def test_a_sphere_ends_the_search():
    found = betas(f"25 - {over('#^2', 1, 10)}", 10)
    assert found == pytest.approx([5] * len(found))
    assert 2 < len(found) < 64


def test_no_failure_domain():
    problem = rw.Problem("R - S", {"R": rw.Uniform.between(2, 3), "S": rw.Uniform.between(0, 1)})
    with pytest.raises(rw.ConvergenceError, match="no design point"):
        rw.design_points(problem)


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        ("R - S", "takes a Problem"),
        (rw.Problem("R", {"R": 1}), "only constants"),
        (rw.Problem("R", {"R": rw.Normal(np.ones(2), std=1)}), "batch"),
    ],
)
def test_bad_input(problem, message):
    with pytest.raises(rw.InputError, match=message):
        rw.design_points(problem)


@settings(max_examples=30)
@given(st.integers(3, 12), st.integers(0, 10_000))
def test_planes_at_right_angles_and_of_unlike_scales(n, seed):
    rng = np.random.default_rng(seed)
    normals = np.linalg.qr(rng.standard_normal((n, 3)))[0].T
    distances, scales = rng.uniform(2.5, 4, 3), 10 ** rng.uniform(-2, 2, 3)
    planes = [
        f"{scale}*({distance} - ({' + '.join(f'{a}*x{i}' for i, a in enumerate(normal, 1))}))"
        for normal, distance, scale in zip(normals, distances, scales, strict=True)
    ]
    assert betas(f"min({', '.join(planes)})", n) == pytest.approx(sorted(distances), abs=1e-5)
