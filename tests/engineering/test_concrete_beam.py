import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, optimize

import relwidgets as rw
from relwidgets.engineering.concrete_beam import (
    beam_problem,
    design_values,
    exact_beta,
    exact_cdf,
    exact_pf,
    level_one,
    moments,
    resistance_problem,
)
from relwidgets.engineering.concrete_section import MODELS, concrete_stress, section, section_profile
from relwidgets.engineering.form_by_hand import hlrf_table

SIZES = {"As": 254, "h": 193, "b": 120}
models = pytest.mark.parametrize("model", MODELS)


def test_design_values():
    assert design_values(beam_problem()) == approx({"fsd": 450, "fcd": 22 / 1.5, "qd": 10_400})
    stronger = beam_problem(fc=rw.Normal(40, std=3))  # 40 − 1.645·3 = 35.07
    assert design_values(stronger, gamma_s=1, gamma_c=1.4, gamma_q=1.5) == {
        "fsd": 518,
        "fcd": 25,
        "qd": 12_000,
    }


def test_level_one():
    check = level_one()
    assert (check.xi, check.resistance, check.effect) == approx((0.4887, 17575, 17797), rel=1e-4)
    assert check.yields and not check.passes
    assert level_one(L=np.array([3.6, 3.7])).passes.tolist() == [True, False]


def test_the_check_and_the_section_give_tables():
    checks = level_one(L=np.array([3.6, 3.7])).to_frame()
    assert checks.passes.tolist() == [True, False]
    assert checks.loc[1, ["resistance", "effect"]].tolist() == approx([17575, 17797], rel=1e-4)
    assert section("simple", fs=600, fc=30, **SIZES).to_frame().xi.tolist() == approx([0.319], abs=5e-4)
    grid = section("compatible", fs=[[500], [600]], fc=[8, 30, 40], **SIZES)
    assert grid.to_frame().yields.tolist() == [False, True, True] * 2


def test_the_iteration_keeps_the_doubts_of_its_problem():
    doubted = rw.Normal(30, std=5).with_doubts("Row 3 may be a gap.")
    assert "fc: Row 3 may be a gap." in repr(hlrf_table(beam_problem(fc=doubted)))
    assert hlrf_table(beam_problem()).notes == ()


def test_the_simple_formula():
    beam = beam_problem()
    assert (rw.fosm(beam).beta, rw.form(beam).beta) == approx((4.5232, 4.5046), abs=5e-5)
    second = rw.form(beam, start={"fc": -4})
    assert second.beta == approx(4.4356, abs=5e-5)
    assert list(second.u.values()) == approx([-0.06, -4.34, 0.92], abs=5e-3)
    assert not section("simple", fs=second.design_point["fs"], fc=second.design_point["fc"], **SIZES).yields
    assert exact_pf(beam) == approx(1.052e-5, rel=5e-4)
    assert moments(beam) == approx((11679, 2630), rel=5e-4)


def test_strain_compatibility():
    beam = beam_problem("compatible")
    second = rw.form(beam, start={"fc": -4})
    assert second.beta == approx(3.9445, abs=5e-5)
    assert second.design_point["fc"] == approx(11.1, abs=0.05)
    assert exact_pf(beam) == approx(4.53e-5, rel=1e-3)


def test_the_nonlinear_curve_is_close_to_the_articles_simulation():
    assert moments(beam_problem("nonlinear")) == approx((11791.7, 2648.4), rel=0.02)


@models
def test_with_a_lognormal_strength_form_is_nearly_right(model):
    beam = beam_problem(model, fc=rw.Lognormal(30, std=5))
    assert exact_pf(beam) == approx(rw.form(beam).pf, rel=0.15)


@pytest.mark.parametrize(
    ("fc", "peak", "crushing"), [(20, 1.8, 3.5), (38, 2.2, 3.5), (68, 2.6, 3.0), (98, 2.8, 2.8)]
)
def test_the_curve_follows_table_3_1_of_en_1992(fc, peak, crushing):
    strain = np.linspace(0, 4e-3, 4001)
    stress = concrete_stress("nonlinear", strain, fc)
    assert stress.max() == approx(fc, rel=1e-5)
    assert (strain[stress.argmax()] * 1e3, strain[stress > 0][-1] * 1e3) == approx((peak, crushing), abs=0.05)


@settings(max_examples=25)
@given(st.floats(200, 700), st.floats(3, 120), st.floats(50, 2000))
def test_the_neutral_axis_matches_a_search_over_fibres(fs, fc, As):
    state = section("nonlinear", fs=fs, fc=fc, As=As, h=193, b=120)
    height = np.linspace(0, 1, 2001)
    stress = concrete_stress("nonlinear", state.top_strain * height, fc)

    def imbalance(x):
        steel = min(fs, 200_000 * state.top_strain * (193 - x) / x)
        return 120 * integrate.simpson(stress, x=x * height) - As * steel

    x = optimize.brentq(imbalance, 1e-3, 193)
    moment = 120 * integrate.simpson(stress * (193 - x + x * height), x=x * height) / 1000
    assert (state.xi * 193, state.moment) == approx((x, moment), rel=1e-6)


@models
@pytest.mark.parametrize("fc", [14, 30, 70])
def test_the_drawing_is_in_equilibrium(model, fc):
    profile = section_profile(model, fs=600, fc=fc, **SIZES, points=400)
    assert 120 * np.trapezoid(profile.stress, profile.depth) == approx(profile.section.force, rel=1e-3)
    assert (profile.depth[-1], profile.strain[-1]) == approx((193, -profile.section.steel_strain))
    assert profile.stress[-1] == 0


@models
def test_the_limit_states_agree_with_the_section(model):
    x = {"fs": np.array([[300], [600]]), "fc": np.array([-5, 0, 5, 12, 30, 36.1, 200])}
    moment = section(model, **x, **SIZES).moment
    assert resistance_problem(model).evaluate(x) == approx(moment)
    beam = pickle.loads(pickle.dumps(beam_problem(model)))
    assert beam.evaluate(x | {"q": 8000}) == approx(moment - 13690)


@models
def test_the_far_tails_are_defined_and_weaker_concrete_is_never_safer(model):
    fc = np.linspace(-50, 55, 1051)
    g = beam_problem(model).evaluate({"fs": 600, "fc": fc, "q": 8000})
    assert (g[fc < 5] < 0).all() and (np.diff(g) >= 0).all()
    assert np.isfinite(
        beam_problem(model).g_of_u(15 * np.random.default_rng(0).standard_normal((3, 9999)))
    ).all()


@models
def test_form_follows_a_slider(model):
    table = rw.sweep(beam_problem(model), {"fc.mean": np.linspace(15, 90, 31), "q.mean": [4e3, 8e3, 12e3]})
    assert table.converged.all()


def test_quadrature_with_correlation_matches_sampling():
    pairs = {("fs", "fc"): 0.5, ("fs", "q"): -0.3, ("fc", "q"): 0.2}
    beam = beam_problem("compatible", q=rw.Gumbel(11_000, cov=0.15), correlation=pairs)
    g = beam.g_of_u(np.random.default_rng(0).standard_normal((3, 500_000)))
    assert exact_pf(beam) == approx((g <= 0).mean(), rel=0.02)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: beam_problem("non-linear"), "Did you mean 'nonlinear'"),
        (lambda: beam_problem(l=4), "Did you mean 'L'"),
        (lambda: beam_problem(b=0), "b is 0"),
        (lambda: design_values(beam_problem(fc=rw.Normal(10, std=8))), "no design strength"),
        (lambda: design_values(beam_problem(), gamma_c=0), "gamma_c is 0"),
        (lambda: level_one(fcd=-1), "fcd is -1"),
        (lambda: exact_pf(beam_problem(h=rw.Normal(193, std=5))), "Use sampling"),
        (lambda: section_profile("simple", fs=[1, 2], fc=30, **SIZES), "one section"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(rw.InputError, match=message):
        make()


@pytest.mark.parametrize("moment", ["2*q*L^2/8", "q*L^2/12", "max(q, 9000)*L^2/8", "0"])
def test_the_quadrature_refuses_another_load_effect(moment):
    from relwidgets.engineering.concrete_beam import beam_problem, exact_pf

    beam = beam_problem()
    with pytest.raises(rw.InputError, match="only for g = resistance"):
        exact_pf(rw.Problem(beam.limit_state.replace("q*L^2/8", moment), beam.variables))


def test_the_exact_beta_goes_on_by_form_beyond_the_quadratures_reach():
    assert exact_beta(beam_problem("compatible")) == approx(3.915, abs=0.002)
    stout = beam_problem(fc=rw.Lognormal(30, std=3), L=2.5)
    assert exact_beta(stout) == rw.form(stout).beta > 7.95
    assert exact_beta(beam_problem(L=30, q=rw.Normal(8000, std=500))) < -7.9


def test_a_margin_of_g_is_an_added_load():
    margins = np.array([-2000.0, 0, 5000, 15_000])
    loaded = [beam_problem(q=rw.Normal(8000 + 8 * g / 3.7**2, std=1040)) for g in margins]
    assert exact_cdf(beam_problem(), margins) == approx([exact_pf(beam) for beam in loaded])
