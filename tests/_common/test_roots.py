import math

import numpy as np
import pytest

from relwidgets._common.roots import bisect, false_position, newton

SQUARES = np.array([0.01, 2.0, 81.0])


def test_bisection_brackets_one_root_or_many():
    low, high = bisect(lambda x: x * x > 2, 0.0, 2.0, 30)
    assert type(low) is float and low < math.sqrt(2) < high == low + 2**-29
    low, high = bisect(lambda x: x * x > SQUARES, 0.0, 10.0, 40)
    assert high == pytest.approx(np.sqrt(SQUARES), abs=1e-10)


def test_bisection_finds_the_least_whole_number():
    least = np.array([1, 2, 999, 1000])
    assert (np.ceil(bisect(lambda n: np.ceil(n) >= least, 0, 1000, 11)[1]) == least).all()


def test_newton_stays_in_its_bracket_where_tangents_diverge():
    root = newton(lambda x: (np.arctan(x - 1), 1 / (1 + (x - 1) ** 2)), 9.0, -10, 10, tolerance=1e-14)
    assert root == pytest.approx(1, abs=1e-13)


def test_newton_gives_each_row_what_it_would_get_alone():
    def root(square):
        return newton(lambda x: (x * x - square, 2 * x), 1.0, 0, np.inf, tolerance=1e-6)

    assert root(np.append(SQUARES, np.nan)).tolist() == [*map(root, SQUARES), 1]
    assert root(SQUARES) == pytest.approx(np.sqrt(SQUARES), rel=1e-4)


def test_false_position_solves_the_rows_that_are_bracketed():
    def excess(x, rows=None):
        return x * x - SQUARES

    a, b = np.zeros(3), np.full(3, 3.0)
    roots, left = false_position(excess, a, excess(a), b, excess(b), tolerance=1e-12)
    assert roots == pytest.approx([0.1, math.sqrt(2), np.nan], nan_ok=True)
    assert np.abs(left[:2]).max() <= 1e-12
