"""Reference values computed with OpenTURNS 1.27."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

import relwidgets as rw
from relwidgets.engineering import partial_factors as pf

# load, χ, β, αR, αG, αQ, z for 3.8, then the β achieved with EN 1990's, the conservative and the fitted α
REFERENCE = [
    ("snow", 0, 3.1690, 0.729, -0.685, 0, 1.4892, 3.77, 2.59, np.nan),
    ("imposed", 0.3, 4.0579, 0.594, -0.419, -0.687, 1.3286, 4.36, 4.07, 3.53),
    ("imposed", 0.8, 3.5217, 0.321, -0.089, -0.943, 1.6144, 3.53, 3.90, 3.65),
    ("snow", 0.3, 3.5241, 0.615, -0.426, -0.663, 1.4680, 4.35, 4.11, 3.54),
    ("snow", 0.5, 3.2143, 0.461, -0.235, -0.856, 1.6446, 4.00, 4.10, 3.47),
    ("snow", 1, 2.6438, 0.317, 0, -0.948, 2.2321, 3.45, 3.90, 3.62),
    ("wind", 0.5, 3.1357, 0.416, -0.209, -0.885, 1.7076, 3.89, 4.03, 3.42),
    ("wind", 0.8, 2.7537, 0.322, -0.088, -0.943, 2.1089, 3.53, 3.89, 3.65),
]


def usual(load, chi):
    return rw.form(pf.member(pf.member_laws(load), chi, pf.size_from_factors(chi)))


@pytest.mark.parametrize("row", REFERENCE, ids=lambda row: f"{row[0]}-{row[1]}")
def test_reference_row(row):
    load, chi, beta, *alphas, size = row[:7]
    laws, result = pf.member_laws(load), usual(load, chi)
    assert result.beta == pytest.approx(beta, abs=1e-4)
    assert pf.grouped_alphas(result) == pytest.approx(alphas, abs=1e-3)
    assert pf.size_for_target(laws, chi, 3.8) == pytest.approx(size, abs=1e-4)
    sets = (pf.EN_1990, pf.CONSERVATIVE, pf.fitted_alphas(chi))
    assert [pf.achieved_beta(laws, chi, a, 3.8) for a in sets] == pytest.approx(
        row[7:], abs=0.01, nan_ok=True
    )


def test_design_point_under_snow():
    result = usual("snow", 0.5)
    alphas = [0.3441, 0.0846, 0.2942, -0.3151, -0.1314, -0.4526, -0.6830]
    point = [0.9858, 0.9946, 1.0738, 1.0758, 1.0618, 1.0779, 1.6025]
    assert list(result.alpha.values()) == pytest.approx(alphas, abs=1e-4)
    assert list(result.design_point.values()) == pytest.approx(point, abs=1e-4)


def test_design_values_of_the_conservative_set():
    laws = pf.member_laws()
    design = pf.design_values(laws, pf.CONSERVATIVE, 3.8)
    assert design == pytest.approx((0.9741, 1.2016, 2.2543), abs=1e-4)
    assert design.factors == pytest.approx((1 / 0.9741, 1.2016, 2.2543), abs=2e-4)
    assert pytest.approx(2.2410, abs=1e-4) == pf.design_values(laws, pf.CONSERVATIVE, 3.8, "Lognormal").Q


def test_alphas_factors_and_design_values_give_tables():
    alphas = pf.grouped_alphas(usual("snow", np.array([0.3, 0.5]))).to_frame()
    assert alphas.Q.tolist() == pytest.approx([-0.663, -0.856], abs=1e-3)
    design = pf.design_values(pf.member_laws(), pf.CONSERVATIVE, 3.8)
    assert design.to_frame().loc[0].tolist() == pytest.approx([0.9741, 1.2016, 2.2543], abs=1e-4)
    assert list(design.factors.to_frame()) == ["M", "G", "Q"]


@pytest.mark.parametrize("load", pf.PERIODS)
def test_where_the_conservative_set_falls_short(load):
    fifty, short = (pf.member_laws(load, years) for years in pf.PERIODS[load])
    betas = pf.achieved_beta(fifty, np.array([0.15, 0.22, 0.6, 1]), pf.CONSERVATIVE, 3.8)
    assert (betas >= 3.8).tolist() == [False, True, True, True]
    target = pf.class_target("RC2", pf.PERIODS[load][1])
    assert pf.achieved_beta(short, 1, pf.CONSERVATIVE, target) < target - 0.05


def test_band_under_snow():
    low, high = pf.alpha_band("snow", 50, 0.5)
    assert pytest.approx((0.29, 0.66, -0.94, -0.69), abs=0.01) == (low.R, high.R, low.Q, high.Q)


@pytest.mark.parametrize(
    ("load", "years"), [(load, years) for load in pf.PERIODS for years in pf.PERIODS[load]]
)
def test_the_band_holds_the_middle_curve(load, years):
    chi, beta = np.linspace(0, 1, 11), pf.class_target("RC2", years)
    laws = pf.member_laws(load, years)
    middle = np.array(pf.grouped_alphas(rw.form(pf.member(laws, chi, pf.size_for_target(laws, chi, beta)))))
    low, high = pf.alpha_band(load, years, chi, beta=beta)
    assert np.all((low <= middle) & (middle <= high))


@given(st.sampled_from(list(pf.PERIODS)), st.floats(0, 1))
def test_the_grouped_squares_sum_to_one(load, chi):
    assert sum(alpha**2 for alpha in pf.grouped_alphas(usual(load, chi))) == pytest.approx(1)


def test_calibration_agrees_with_a_general_minimiser():
    laws, chi = pf.member_laws("wind"), np.linspace(0.2, 0.9, 21)

    def misfit(gammas):
        return rw.form(pf.member(laws, chi, pf.size_from_factors(chi, pf.Factors(1.1, *gammas)))).beta - 4.3

    peer = optimize.least_squares(misfit, [1.35, 1.5], diff_step=1e-4).x
    assert pf.calibrate(laws, 4.3, (0.2, 0.9), gamma_m=1.1) == pytest.approx((1.1, *peer), abs=1e-3)


def test_the_reserve_makes_the_checked_beta_meet_the_target():
    laws = pf.member_laws()
    reserve = pf.needed_reserve(laws, 0.5, 3.8)
    check = rw.assess(pf.member(laws, 0.5, pf.size_for_target(laws, 0.5, 3.8 + reserve)), seed=2)
    assert 0 < reserve < 0.1 and check.beta == pytest.approx(3.81, abs=0.02)
    with pytest.raises(rw.ConvergenceError, match="no reserve"):
        pf.needed_reserve(laws, 0.5, 3.8, most=0)


def test_targets_follow_the_period():
    assert [pf.class_target("RC2", 1), pf.class_target("RC3", 50)] == [4.7, 4.3]
    assert pf.class_target("RC2", 5) == pytest.approx(stats.norm.ppf(stats.norm.cdf(4.7) ** 5))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: pf.member_laws("sno"), "Did you mean 'snow'"),
        (lambda: pf.member_laws("snow", 5), "no model for 5 years"),
        (lambda: pf.size_from_factors(1.2), "from 0 to 1"),
        (lambda: pf.calibrate(pf.member_laws(), 3.8, (0.7, 0.3)), "smaller"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(rw.InputError, match=cause):
        call()
