"""How far a sudden load drops, and the imposed load's period."""

import math

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid

import relwidgets as rw
from relwidgets.engineering.column_loss import LoadCurve, floor


def test_the_closed_forms():
    assert LoadCurve([0, 4], [0, 8]).drop(3).deflection == pytest.approx(3)
    assert LoadCurve.cubic(200, 1).drop(25).deflection == pytest.approx(0.5 ** (1 / 3), rel=1e-4)
    plastic = LoadCurve([0, 1, 10], [0, 100, 100])
    assert plastic.drop(80).deflection == pytest.approx(100 / (2 * (100 - 80)))
    assert plastic.drop(80).static_deflection == pytest.approx(0.8)
    assert plastic.drop(95).deflection == pytest.approx(10)
    assert (plastic.drop(96).stops, plastic.drop(101).static_deflection) == (False, math.inf)
    assert str(plastic.drop(96)).endswith("is not stopped")
    assert LoadCurve([0, 0, 1], [0, 10, 10]).drop(5).deflection == 0  # rigid


def test_any_curve_stops_a_load_where_a_fine_integration_first_does():
    rng = np.random.default_rng(1)
    stopped = 0
    for _ in range(200):
        x, y = np.r_[0, np.sort(rng.uniform(0, 1, 5))], np.r_[0, rng.uniform(0, 10, 5)]
        load, fine = rng.uniform(1, 7), np.linspace(0, x[-1], 20_001)
        at_rest = fine[1:][cumulative_trapezoid(np.interp(fine, x, y) - load, fine) >= 0]
        drop = LoadCurve(x, y).drop(load)
        assert drop.deflection == pytest.approx(at_rest[0] if at_rest.size else math.inf, abs=1e-3)
        if drop.stops:
            stopped += 1
            assert np.trapezoid(drop.above - load, drop.x) == pytest.approx(
                np.trapezoid(load - drop.below, drop.x)
            )
    assert 50 < stopped < 190


def test_the_greatest_imposed_load_of_fifty_years_is_that_of_ten_tenants():
    lifetime = floor("precast", period=50)
    load = lifetime.problem.laws["Q"]
    assert (load.mean, load.std) == pytest.approx((0.4 + 0.44 * math.sqrt(6) / math.pi * math.log(10), 0.44))
    assert lifetime.margin().pf == pytest.approx(rw.monte_carlo(lifetime.problem, 10**6, seed=1).pf, rel=0.01)
    assert lifetime.required_steel(0.01) > floor("precast").required_steel(0.01)


@pytest.mark.parametrize(
    ("call", "cause"),
    [(lambda: floor("precast", period=1), "period"), (lambda: LoadCurve.linear().drop(0), "sudden load")],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(rw.InputError, match=cause):
        call()
