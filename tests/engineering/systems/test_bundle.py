import math
from fractions import Fraction

import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

import relwidgets as rw
from relwidgets.engineering.systems import bundle_beta, pull_curve

WIRE = rw.Normal(1, std=0.1)


def test_the_reference_values():
    n = np.array([1, 2, 5, 10])
    assert bundle_beta(WIRE, n, 0.7) == approx([3.000, 2.782, 2.818, 3.155], abs=5e-4)
    assert bundle_beta(WIRE, n, 0.7, ductile=True) == approx(3 * np.sqrt(n))


def daniels(cdf, n, load):
    """His alternating recursion, in exact fractions."""
    pf = [Fraction(1)]
    weak = [None, *(Fraction(float(cdf(n * load / m))) for m in range(1, n + 1))]
    for m in range(1, n + 1):
        pf.append(sum((-1) ** (k + 1) * math.comb(m, k) * weak[m] ** k * pf[m - k] for k in range(1, m + 1)))
    return -special.ndtri(float(pf[n]))


@pytest.mark.parametrize("wire", [WIRE, rw.Weibull(1, cov=0.25), rw.Lognormal(1, cov=0.3)], ids=repr)
@pytest.mark.parametrize(("n", "load"), [(3, 0.2), (12, 0.9), (40, 0.3)])
def test_brittle_wires_follow_daniels_recursion(wire, n, load):
    assert bundle_beta(wire, n, load) == approx(daniels(wire.cdf, n, load), abs=1e-6)


@pytest.mark.parametrize("rho", [0.01, 0.5, 0.9, 0.999])
@pytest.mark.parametrize(("n", "load"), [(2, 0.7), (8, 0.4), (8, 1.1)])
def test_correlated_brittle_wires_by_a_plain_sum(n, load, rho):
    z, step = np.linspace(-9, 6, 3001, retstep=True)
    # A common shift of normal strengths moves the mean that the independent parts scatter about.
    weak = stats.norm.cdf(
        n * load / np.arange(1, n + 1)[:, None], 1 + 0.1 * rho**0.5 * z, 0.1 * (1 - rho) ** 0.5
    )
    pf = [1.0]
    for m in range(1, n + 1):
        pf.append(
            sum((-1) ** (k + 1) * math.comb(m, k) * weak[m - 1] ** k * pf[m - k] for k in range(1, m + 1))
        )
    assert bundle_beta(WIRE, n, load, rho=rho) == approx(
        -special.ndtri(step * stats.norm.pdf(z) @ pf[n]), abs=1e-3
    )


@pytest.mark.parametrize("cov", [0.05, 0.3, 1.0])
def test_ductile_gamma_wires_add_up_to_a_gamma(cov):
    wire, n = rw.Gamma(1, cov=cov), np.array([[1], [2], [7], [200]])
    load = wire.from_u(np.array([-8, -3, 0, 2]) / np.sqrt(n))
    exact = -special.ndtri(stats.gamma.cdf(n * load, n / cov**2, scale=cov**2))
    assert bundle_beta(wire, n, load, ductile=True) == approx(np.where(exact < -6, -np.inf, exact), abs=1e-3)


def test_the_convolution_agrees_with_the_closed_form_under_correlation():
    in_disguise = rw.Normal(0.5, std=0.1).shifted(0.5)
    assert bundle_beta(in_disguise, 5, 0.7, rho=0.4, ductile=True) == approx(3 * (5 / 2.6) ** 0.5, abs=1e-3)


@pytest.mark.parametrize("ductile", [False, True])
@pytest.mark.parametrize(
    "wire",
    [
        rw.Weibull(1, cov=0.3),
        rw.Frechet(1, cov=0.4),
        rw.Uniform(1, std=0.3),
        rw.StudentT.from_params(df=3, loc=1, scale=0.2),
        rw.Lognormal(1.2, cov=0.2).present(0.85),
    ],
    ids=repr,
)
def test_any_distribution_agrees_with_sampled_bundles(wire, ductile):
    rng, size = np.random.default_rng(3), 40_000
    u = 0.3**0.5 * rng.standard_normal((size, 1)) + 0.7**0.5 * rng.standard_normal((size, 4))
    rising = np.sort(np.maximum(wire.from_u(u), 0))
    pf = np.mean((rising.sum(1) if ductile else (rising * [4, 3, 2, 1]).max(1)) < 4 * 0.75)
    found = special.ndtr(-bundle_beta(wire, 4, 0.75, rho=0.3, ductile=ductile))
    assert found == approx(pf, abs=4 * math.sqrt(pf / size))


@pytest.mark.parametrize("ductile", [False, True])
def test_the_ends_of_the_range(ductile):
    bounded = rw.Uniform.between(1, 2)
    for rho in (0, 0.5, 1):
        assert bundle_beta(bounded, 3, [0.9, 2.1], rho=rho, ductile=ductile).tolist() == [np.inf, -np.inf]
    assert bundle_beta(WIRE, 9, 0.7, rho=1, ductile=ductile) == approx(3)


def test_a_pulled_bundle():
    assert np.transpose(pull_curve([5, 2])).tolist() == [[0, 0], [2, 4], [2, 2], [5, 5], [5, 0]]
    assert np.transpose(pull_curve([5, 2], ductile=True)).tolist() == [[0, 0], [2, 4], [5, 7]]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: bundle_beta(1.0, 2, 0.7), "one distribution"),
        (lambda: bundle_beta(rw.Normal([1, 2], std=0.1), 2, 0.7), "one distribution"),
        (lambda: bundle_beta(rw.Normal("1 + H", std=0.1), 2, 0.7), "H"),
        (lambda: bundle_beta(rw.Normal(1, std=0), 2, 0.7), "no scatter"),
        (lambda: bundle_beta(WIRE, 201, 0.7), "from 1 to 200"),
        (lambda: bundle_beta(WIRE, 2, 0), "positive"),
        (lambda: bundle_beta(WIRE, 2, WIRE), "must be a number"),
        (lambda: pull_curve(3), "one strength for each"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(rw.InputError, match=words):
        call()
