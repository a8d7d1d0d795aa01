import pytest

import relwidgets as rw
from relwidgets.engineering.catalogue import CATALOGUE, Model


@pytest.mark.parametrize("key", CATALOGUE)
def test_a_model_scales_its_mean_and_keeps_the_spread_that_it_states(key):
    model = CATALOGUE[key]
    small, large = model.distribution(0.5), model.distribution(2)
    assert large.mean == pytest.approx(4 * small.mean)
    assert large.given == ("std" if model.std else "cov")
    low, high = model.std or model.cov
    assert low - 1e-9 <= small.spread == large.spread <= high + 1e-9


@pytest.mark.parametrize("spread", [None, (0.1, 0.1)])
def test_a_model_has_exactly_one_spread(spread):
    with pytest.raises(rw.InputError, match="exactly one"):
        Model("Wall", rw.Normal, (1, 1), spread, "made up", std=spread)
