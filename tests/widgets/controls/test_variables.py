import pytest

import relwidgets as rw
from relwidgets import widgets as w


@pytest.mark.parametrize("law", [rw.Lognormal(10, cov=0.2), rw.Gumbel(4, std=1), rw.Exponential(3)])
def test_a_variable_is_found_by_its_name(board, law):
    assert board(w.Variable("X", law)).state(w.distribution_of, "X") == law


def test_a_distribution_of_its_own_needs_the_variable(board):
    with pytest.raises(rw.InputError, match="of its own"):
        board(w.Variable("X", rw.Empirical([1, 2, 4]))).state(w.distribution_of, "X")
