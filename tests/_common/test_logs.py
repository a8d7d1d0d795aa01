import numpy as np
import pytest
from scipy import special

from relwidgets._common.logs import logsumexp, softmax

ROWS = np.array([[-1e4, -1e4 - 1, -np.inf], [900, 3, -2], [-np.inf] * 3, [np.inf, 0, 1], [np.nan, 0, 1]])


@pytest.mark.parametrize("axis", [None, 0, 1])
@pytest.mark.parametrize("keepdims", [False, True])
@pytest.mark.parametrize("rows", [3, 5])
def test_a_sum_is_scipys(axis, keepdims, rows):
    with np.errstate(all="ignore"):
        theirs = special.logsumexp(ROWS[:rows], axis, keepdims=keepdims)
    np.testing.assert_allclose(logsumexp(ROWS[:rows], axis, keepdims), theirs, rtol=1e-14, strict=True)


def test_a_list_and_shares():
    assert logsumexp([0.0, 0.0]) == pytest.approx(np.log(2))
    np.testing.assert_allclose(softmax(ROWS[0]), special.softmax(ROWS[0]))
