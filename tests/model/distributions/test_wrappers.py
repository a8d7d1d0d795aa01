import itertools
import math
import pickle

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, special, stats

import relwidgets as rw
from relwidgets.data import Maximum, maximum_of
from relwidgets.model.distributions.base import gaps_of
from relwidgets.model.distributions.rescaled import ScipyLaw
from relwidgets.model.distributions.wrapper import innermost, with_of

U = rw.Normal(0, std=1)
NAMES = {"Normal": rw.Normal, "Maximum": Maximum}
# Each step on a distribution, and the same on samples: a function that draws them becomes another.
STEPS = {
    "truncated": (
        lambda law: law.truncated(low=-1, high=3),
        lambda draw: lambda rng, n: (x := draw(rng, 4 * n))[(x >= -1) & (x <= 3)][:n],
    ),
    "shifted": (lambda law: law.shifted(-0.5), lambda draw: lambda rng, n: draw(rng, n) - 0.5),
    "present": (
        lambda law: law.present(0.6),
        lambda draw: lambda rng, n: draw(rng, n) * (rng.random(n) < 0.6),
    ),
    "maximum": (
        lambda law: maximum_of(law, 2),
        lambda draw: lambda rng, n: np.maximum(draw(rng, n), draw(rng, n)),
    ),
}


@pytest.mark.parametrize(
    "order", [*itertools.product(STEPS, repeat=2), ("present", "shifted", "present", "maximum")], ids="-".join
)
def test_any_stack_agrees_with_doing_it_to_samples(order):
    law, draw = rw.Normal(1, std=1.5).with_doubts("Check."), lambda rng, n: rng.normal(1, 1.5, n)
    for step in order:
        law, draw = STEPS[step][0](law), STEPS[step][1](draw)
    sample, x = draw(np.random.default_rng(1), 100_000), np.array([-2, -0.6, -0.5, -0.1, 0, 0.3, 2, 4])
    assert law.cdf(x) == approx((sample[:, None] <= x).mean(axis=0), abs=0.007)
    assert (law.sample(100_000, seed=2)[:, None] <= x).mean(axis=0) == approx(law.cdf(x), abs=0.007)
    assert (law.mean, law.std, law.skewness) == approx(
        (sample.mean(), sample.std(), stats.skew(sample)), abs=0.03
    )
    atoms = [np.mean(sample == value) for value in (-0.5, 0) if np.any(sample == value)]
    assert [special.ndtr(b) - special.ndtr(a) for a, b in gaps_of(law)] == approx(atoms, abs=0.007)
    assert (law.doubts, innermost(law)) == (("Check.",), rw.Normal(1, std=1.5))
    assert pickle.loads(pickle.dumps(law)) == eval(repr(law), NAMES) == law
    assert hash(law) == hash(eval(repr(law), NAMES))


@pytest.mark.parametrize(("a", "b"), [(-1, math.inf), (8, 9), (30, math.inf), (-math.inf, -45), (-0.2, 0.1)])
def test_a_truncated_normal_far_out(a, b):
    law, peer, p = U.truncated(low=a, high=b), stats.truncnorm(a, b), np.array([1e-4, 0.3, 0.9])
    x = peer.ppf(p)
    assert law.ppf(p) == approx(x, rel=1e-11)
    assert [*law.cdf(x), *law.pdf(x)] == approx([*p, *peer.pdf(x)], rel=1e-6)
    assert (law.mean, law.std) == approx((peer.mean(), peer.std()), rel=1e-6)


def test_an_exponential_forgets_how_far_out_it_was_cut():
    law, u = rw.Exponential(2).truncated(low=5000), np.array([-3, 0, 5, 30])
    assert law.from_u(u) - 5000 == approx(-2 * special.log_ndtr(-u), rel=1e-8)
    assert (law.mean - 5000, law.std, law.skewness) == approx((2, 2, 2))


@pytest.mark.parametrize("width", [1e-4, 1e-6, 1e-12, 1e-100])
def test_a_narrow_window_keeps_its_digits(width):
    law, t = rw.Normal(5, std=1).truncated(low=0, high=width), np.array([1e-30, 1e-3, 0.3, 0.5, 0.8])
    area = np.array([integrate.quad(lambda s: stats.norm.pdf(s * width - 5), 0, end)[0] for end in (*t, 1)])
    assert law.cdf(t * width) == approx(area[:-1] / area[-1], rel=1e-8, abs=0)
    assert law.ppf(area[:-1] / area[-1]) == approx(t * width, rel=1e-8, abs=0)
    assert law.std == approx(width / math.sqrt(12), rel=1e-6, abs=0)


def test_the_tail_at_a_bound_keeps_its_digits():
    law, density = rw.Normal(1, std=1).truncated(low=0), stats.norm.pdf(1) / stats.norm.cdf(1)
    assert law.from_u(-30) == approx(special.ndtr(-30) / density, rel=1e-10, abs=0)
    u = np.linspace(-35, 35, 141)
    assert law.to_u(law.from_u(u)) == approx(u, abs=1e-8)


def test_a_truncated_variable_can_become_a_constant():
    assert U.truncated(0, 2).replace(mean=1, std=0).from_u([-3, 3]).tolist() == [1, 1]


def test_a_bound_gives_a_heavy_tail_its_moments():
    cauchy = rw.StudentT.from_params(df=1, loc=0, scale=1)
    assert not cauchy.truncated(low=0).has_moments
    for law in (cauchy, ScipyLaw(stats.cauchy())):
        cut = law.truncated(low=-100, high=100)
        assert cut.has_moments and cut.std**2 == approx(100 / math.atan(100) - 1)
    pareto_like = rw.Frechet.from_params(shape=2.2, scale=1)
    assert pareto_like.truncated(low=0).std == approx(stats.invweibull(2.2).std())


def test_the_atom_of_a_signed_variable_lies_in_the_middle():
    law, peer = rw.Normal(1, std=2).present(0.3), stats.norm(1, 2)
    ((start, end),) = gaps_of(law)
    assert special.ndtr([start, -end]) == approx([0.3 * peer.cdf(0), 0.3 * peer.sf(0)])
    assert law.from_u([start + 1e-9, 0, end]).tolist() == [0, 0, 0]
    tail = special.ndtr(-30) / 0.3
    assert law.from_u([-30, 30]) == approx([peer.ppf(tail), peer.isf(tail)], rel=1e-12)
    raw = [0.3 * peer.moment(k) for k in (1, 2, 3)]
    std = math.sqrt(raw[1] - raw[0] ** 2)
    expected = raw[0], std, (raw[2] - 3 * raw[0] * std**2 - raw[0] ** 3) / std**3
    for same in (law, law.truncated(low=-100), Maximum(law, 1)):  # the last two by quadrature
        assert (same.mean, same.std, same.skewness) == approx(expected, rel=1e-10)


def test_an_intermittent_load_against_the_reference_value():
    load, resistance = rw.Gumbel(0.5, std=0.2).present(0.3), rw.Lognormal(6, std=0.15)
    u, weights = np.linspace(-8, 8, 801), stats.norm.pdf(np.linspace(-8, 8, 801)) * 0.02
    margins = resistance.from_u(u)[:, None] - (4.5 + 0.2 * u)
    assert weights @ load.sf(margins) @ weights == approx(9.70e-4, abs=5e-7)


def test_always_and_never_present():
    load, u = rw.Gumbel(5, std=2), np.array([-40, -1, 0, 40])
    always, never = load.present(1), load.present(0)
    assert (always.from_u(u).tolist(), gaps_of(always)) == (load.from_u(u).tolist(), ())
    assert (never.mean, never.std, never.skewness, *never.from_u(u)) == (0,) * 7
    assert never.cdf([-1e-9, 0]).tolist() == [0, 1]
    assert rw.Normal(5, std=0).present(0.3).cdf([-1, 0, 4, 5]) == approx([0, 0.7, 0.7, 1])


INNERS = [
    rw.Lognormal(10, cov=0.3),
    rw.Normal(10, std=3),
    rw.Empirical([7, 9, 10, 12, 15]),
    Maximum(U.shifted(8), 5),
    ScipyLaw(stats.logistic(10)),
]


@pytest.mark.parametrize("inner", INNERS, ids=lambda law: type(law).__name__)
@pytest.mark.parametrize(
    "wrap",
    [lambda x: x.truncated(low=6, high=20), lambda x: x.shifted(3), lambda x: x.present(0.9).shifted(1)],
)
def test_replace_gives_the_true_moments_and_keeps_the_wrappers_numbers(inner, wrap):
    law = wrap(inner).with_doubts("Check.")
    means = law.mean * np.array([0.95, 1, 1.05])
    alone, both = law.replace(mean=means), law.replace(mean=means, std=1.1 * law.std)
    assert [*alone.mean, *both.mean, *both.std] == approx([*means, *means, *[1.1 * law.std] * 3], rel=1e-10)
    assert wrap(inner).replace() == law
    assert with_of(both, law.of) == law and both.doubts == ("Check.",)
    assert law.replace(cov=0.4 if law.cov > 0.3 else 0.2).mean == approx(law.mean)


@pytest.mark.parametrize(
    "make",
    [
        lambda a: rw.Normal(a, std=1).truncated(low=0),
        lambda a: rw.Gumbel(1, std=1).truncated(low=-a, high=2 * a).present(a / 2),
        lambda a: Maximum(rw.Normal(1, std=1).present(a / 2), 3 * a).shifted(a),
        lambda a: Maximum(rw.Gamma(2, std=a), 4).replace(mean=3 * a),
        lambda a: rw.GEV.from_params(loc=1, scale=1, shape=a - 1),
        lambda a: rw.StudentT.from_params(df=2 * a, loc=1, scale=1),
        lambda a: rw.Frechet.from_params(shape=2 * a, scale=1),
        lambda a: rw.Hermite(1, std=1, skewness=0.1, kurtosis=2 + a),
        lambda a: rw.Triangular.between(0, 2, mode=a),
        lambda a: rw.Beta(1, std=0.3, bounds=(0, 1 + a)),
    ],
)
def test_a_batch_is_its_rows(make):
    values = np.array([0.5, 1.0, 2.0])
    batch = make(values)

    def figures(law):
        each = law.mean, law.std, law.skewness, law.from_u(0.7), law.cdf(1.2), law.pdf(1.2)
        return np.array([np.broadcast_to(figure, law.shape) for figure in each]).T

    rows = np.array([figures(make(a)) for a in values])
    assert batch.shape == (3,) and batch == make(values) != make(values[::-1])
    assert figures(batch) == approx(rows, nan_ok=True)
    assert figures(batch._select(lambda x: x[[2, 0]])) == approx(rows[[2, 0]], nan_ok=True)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: U.truncated(), "needs a bound"),
        (lambda: U.truncated(low=2, high=1), "not below"),
        (lambda: U.truncated(low=math.nan), "finite"),
        (lambda: rw.Lognormal(1, cov=0.1).truncated(high=-1), "no probability"),
        (lambda: rw.Normal(1, std=0).truncated(low=2), "no probability"),
        (lambda: U.present(30), "For 30 %, give 0.3"),
        (lambda: U.present(-0.1), "from 0 to 1"),
        (lambda: U.shifted("3"), "must be a number"),
        (lambda: U.truncated(low=0).replace(mean=-1), "No such truncated"),
        (lambda: U.truncated(low=0, high=1).replace(std=0.4), "No such truncated"),
        (lambda: rw.Lognormal(1, cov=0.1).shifted(5).replace(mean=4), "Without its shift"),
        (lambda: rw.Gumbel(5, std=1).present(0.3).replace(std=1), "being absent"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(rw.InputError, match=message):
        make()
