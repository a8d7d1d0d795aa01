import inspect
import pickle

import numpy as np
import pytest
from pytest import approx

import relwidgets as rw
from relwidgets.data import Maximum, maximum_of
from relwidgets.model.distributions.conditional import Conditional
from relwidgets.model.distributions.families import LAWS
from relwidgets.model.distributions.wrapper import with_of

NAMES = {**LAWS, "Empirical": rw.Empirical, "Maximum": Maximum, "maximum_of": maximum_of}
# Each is sound at 0.6 and 0.8, and not at -1.
MAKERS = [
    lambda a: rw.Lognormal(a, cov=0.1),
    lambda a: rw.Normal(3, std=a),
    lambda a: rw.Exponential(a),
    lambda a: rw.Weibull.from_params(shape=a, scale=a),
    lambda a: rw.Frechet.from_params(shape=a, scale=2),
    lambda a: rw.StudentT.from_params(df=a, loc=0, scale=1),
    lambda a: rw.Beta(0.3, std=0.1, bounds=(0, a)),
    lambda a: rw.Uniform.between(0, a),
    lambda a: rw.Triangular.between(0, 1, mode=a),
    lambda a: rw.Hermite(0, std=a, skewness=a, kurtosis=4.3),
    lambda a: rw.GEV.from_fractile(3, a, cov=0.1, shape=0.1),
    lambda a: rw.Lognormal.from_fractile(a, 0.05, std=0.1),
    lambda a: rw.Normal(1, std=1).truncated(low=0, high=a),
    lambda a: rw.Gumbel(1, std=1).present(a),
    lambda a: rw.Gamma(a, cov=0.3).shifted(a).truncated(low=1).present(0.9),
    lambda a: maximum_of(rw.Gumbel(1, std=1), a),
    lambda a: maximum_of(rw.Lognormal(a, cov=0.2), 50),
    lambda a: Maximum(rw.Empirical([1, 2, 4]), a),
]


@pytest.mark.parametrize("make", MAKERS, ids=lambda make: repr(make("a"))[:30])
def test_any_argument_may_be_a_formula(make):
    law, z = make("2*H - c"), np.array([[0.5], [1.5]])
    assert isinstance(law, Conditional) and law.names == ("H", "c")
    assert law.at({"H": 0.8, "c": 1}) == make(2 * 0.8 - 1)
    x = law.transform_given(z, {"H": np.array([0.8, 0, np.nan, 0.9]), "c": 1.0})
    assert x[:, [0, 3]] == approx(np.hstack([make(0.6).from_u(z), make(0.8).from_u(z)]))
    assert np.isnan(x[:, 1:3]).all() and np.isnan(law.transform_given(z, {"H": 0.0, "c": 1.0})).all()
    with pytest.raises(rw.InputError, match=r"2\*H - c.* at H = 0, c = 1"):
        law.at({"H": 0, "c": 1})
    for same in (eval(repr(law), NAMES), pickle.loads(pickle.dumps(law))):
        assert same == law != make("H") and hash(same) == hash(law)


def test_rows_that_fail_different_checks():
    law = rw.Lognormal("m", std="s").present("p")
    values = {"m": [1, -1, 1, 1, 2], "s": [1, 1, -1, 1, 1], "p": [1, 1, 1, 2, 1]}
    assert np.isnan(law.transform_given(np.zeros(5), values)).tolist() == [False, True, True, True, False]


def test_a_batch_of_its_own():
    law = rw.Lognormal("H", cov=[0.1, 0.2, 0.3]).shifted([1, 2, 3])
    part = law._select(lambda x: x[1:])
    assert (law.shape, part.shape, part) == ((3,), (2,), rw.Lognormal("H", cov=[0.2, 0.3]).shifted([2, 3]))
    x = law.transform_given(np.ones((2, 3)), {"H": np.array([[5, -5, 5], [5, 5, 5]])})
    assert np.isnan(x).sum() == 1 and x[0, 2] == x[1, 2] == approx(rw.Lognormal(5, cov=0.3).from_u(1) + 3)


def test_changed_copies_keep_the_doubts():
    law = rw.Lognormal("H", cov=0.1).with_doubts("Check.").present(0.5)
    changed = with_of(law, law.of.replace(std=2))
    assert changed == rw.Lognormal("H", std=2).present(0.5)
    assert changed.doubts == changed.at({"H": 1}).doubts == ("Check.",)
    assert law.without_doubts().at({"H": 1}).doubts == ()


def test_a_formula_without_names_is_its_value_and_a_condition_is_1_or_0():
    assert maximum_of(rw.Gumbel(100, std=20), "1/50") == maximum_of(rw.Gumbel(100, std=20), 0.02)
    assert rw.Normal("H > 3", std=1).at({"H": [2, 30]}).mean.tolist() == [0, 1]


def test_an_infinite_bound_is_an_open_one():
    assert rw.Normal("H", std=1).truncated(0, np.inf) == rw.Normal("H", std=1).truncated(low=0)


def test_help_shows_the_familys_own_arguments():
    assert list(inspect.signature(rw.GEV).parameters) == ["mean", "unnamed", "std", "cov", "shape"]


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: rw.Normal("H", std=1).mean, "depends on H"),
        (lambda: rw.Normal("H", std=1).ppf(0.5), "depends on H"),
        (lambda: rw.Normal("H", std=1).cdf(0.5), "depends on H"),
        (lambda: rw.Normal("H", std=1).sample(3), "depends on H"),
        (lambda: rw.Normal("H", std=1).shifted(1).replace(mean=3), "depends on H"),
        (lambda: rw.Normal("H", std=1).at({}), "needs a value for 'H'"),
        (lambda: rw.Normal("H"), "exactly one"),
        (lambda: rw.Normal("H", 2), "Name the spread"),
        (lambda: rw.Normal("H", std=-1), "zero or positive"),
        (lambda: rw.Normal("H", std="2"), "must be a number"),
        (lambda: rw.Normal("1,5", std=2), "formula for mean"),
        (lambda: rw.Normal("H +", std=2), "formula for mean.*ends too early"),
        (lambda: rw.Normal("H", std=2).present(30), "give 0.3"),
        (lambda: rw.Normal.from_fractile("fk", 5, cov=0.1), "give 0.05"),
    ],
)
def test_refusals(ask, message):
    with pytest.raises(rw.InputError, match=message):
        ask()
