import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from relwidgets import InputError
from relwidgets.engineering import probability as p


def test_the_table_of_en_1990():
    beta = p.beta_from_pf(10.0 ** -np.arange(1, 8))
    assert beta.round(2).tolist() == [1.28, 2.33, 3.09, 3.72, 4.26, 4.75, 5.20]


def test_annual_targets_over_fifty_years():
    assert p.beta_over([4.2, 4.7, 5.2], 50).round(2).tolist() == [3.21, 3.83, 4.42]


@given(st.floats(-4, 60), st.floats(1, 100))
def test_a_change_of_period_can_be_undone(beta, periods):
    assert p.beta_over(p.beta_over(beta, periods), 1 / periods) == pytest.approx(beta, abs=1e-7)


@given(st.floats(-2, 35), st.floats(0.01, 100))
def test_beta_and_pf_change_period_alike(beta, periods):
    expected = p.pf_over(p.pf_from_beta(beta), periods)
    assert p.pf_from_beta(p.beta_over(beta, periods)) == pytest.approx(expected, rel=1e-8, abs=0)


def test_pf_over_periods():
    assert p.pf_over([0, 0.5, 1], 3).tolist() == pytest.approx([0, 0.875, 1])
    assert p.pf_over(1e-30, 50) == pytest.approx(5e-29, rel=1e-12, abs=0)


def test_size_of_a_simulation():
    assert p.simulation_size(1e-5, 0.1) == 9_999_900
    assert p.simulation_size([0.5, 0.3], 0.1).tolist() == [100, 234]
    assert p.simulation_cov(1e-5, 9_999_900) == pytest.approx(0.1)


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (p.beta_from_pf, (0,)),
        (p.beta_from_pf, (1,)),
        (p.pf_from_beta, ("3.8",)),
        (p.beta_over, (3.8, 0)),
        (p.beta_over, ([3, 4], [1, 2, 3])),
        (p.pf_over, (1.1, 2)),
        (p.simulation_size, (1e-300, 1e-10)),
        (p.simulation_cov, (0.1, -5)),
    ],
)
def test_bad_input(function, arguments):
    with pytest.raises(InputError):
        function(*arguments)
