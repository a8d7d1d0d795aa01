import math

import numpy as np
import pytest

from relwidgets._common.quadrature import even_grid, gauss_hermite, gauss_legendre, joint


@pytest.mark.parametrize("rule", [gauss_hermite(30), even_grid(10, 101)])
def test_the_moments_of_a_lognormal_variable(rule):
    mean = math.exp(0.5**2 / 2)
    assert rule.moments(np.exp(0.5 * rule.nodes)) == pytest.approx((mean, mean * math.expm1(0.25) ** 0.5))


def test_the_uniform_rule_is_exact_for_polynomials():
    x, weights = gauss_legendre(3)
    assert weights @ x**5 == pytest.approx(1 / 6)


@pytest.mark.parametrize("reach", [math.inf, 8])
def test_a_joint_rule_keeps_each_variable_in_its_row(reach):
    rule = joint(even_grid(9, 37), gauss_legendre(2), gauss_hermite(4), reach=reach)
    u, x, v = rule.nodes
    assert rule.moments(3 * u + 12**0.5 * x + v) == pytest.approx((3**0.5, 11**0.5))
    assert np.hypot.reduce(rule.nodes).max() <= reach
