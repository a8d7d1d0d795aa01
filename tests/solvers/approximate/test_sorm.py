import math
import pickle

import numpy as np
import pytest
from analytic_cases import BEAM, MARGIN, MARGIN_BETA, beam_in_si, mixed, reversed_variables, standard
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats
from scipy.special import ndtr

import relwidgets as rw


def test_the_beam():
    result = rw.sorm(BEAM)
    assert (result.breitung, result.tvedt, result.hohenbichler) == approx(
        (4.234e-6, 4.267e-6, 4.295e-6), 2e-4
    )
    assert result.curvatures == approx((-0.0851, 0), abs=5e-5)
    assert result.pf == result.tvedt_integral == approx(ndtr(-result.beta))
    assert result.to_frame().loc["FORM", "beta"] == result.form.beta
    assert "Breitung" in repr(pickle.loads(pickle.dumps(result)))


def test_both_design_points_together_explain_the_beams_pf():
    assert rw.sorm(BEAM).pf + rw.sorm(rw.form(BEAM, start={"fc": -4})).pf == approx(1.052e-5, rel=0.1)


@pytest.mark.parametrize(
    ("spearman", "curvatures", "estimates"),
    [
        (0, (-0.155578, -0.067850, -0.012706, 0.004111, 0.225055), (5.89086e-4, 6.13229e-4, 5.93863e-4)),
        (0.4, (-0.163035, -0.047811, -0.011236, 0.005830, 0.244153), (5.67686e-4, 5.90653e-4, 5.70810e-4)),
    ],
)
def test_agrees_with_openturns_in_any_order(spearman, curvatures, estimates):
    for result in map(rw.sorm, (mixed(spearman), reversed_variables(mixed(spearman)))):
        assert result.curvatures == approx(curvatures, abs=1e-5)
        assert (result.breitung, result.hohenbichler, result.tvedt) == approx(estimates, rel=1e-4)


@pytest.mark.parametrize("as_function", [False, True])
def test_units(as_function):
    assert rw.sorm(beam_in_si(as_function)).curvatures == approx(rw.sorm(BEAM).curvatures, abs=1e-6)


@given(st.floats(-8, 8), st.floats(-3, 3))
def test_the_integral_is_exact_for_a_paraboloid(beta, kappa):
    result = rw.sorm(standard(f"{beta} - a + {kappa}*b^2/2"))
    if 1 + beta * kappa > 1e-4:
        b = np.linspace(-40, 40, 20_001)
        height = beta + kappa * b**2 / 2
        tails = [np.average(ndtr(side * height), weights=np.exp(-(b**2) / 2)) for side in (-1, 1)]
        assert [result.pf, ndtr(result.beta)] == approx(tails, rel=1e-5, abs=0)
    elif 1 + beta * kappa <= 0:
        assert not result.applicable


@pytest.mark.parametrize(("beta", "kappa"), [(3, 0.2), (3, -0.2), (-3, 0.3)])
def test_many_curvatures(beta, kappa):
    names = [f"x{i}" for i in range(60)]
    result = rw.sorm(standard(f"{beta} - a + {kappa / 2}*({'^2 + '.join(names)}^2)", ["a", *names]))
    squares = np.linspace(0, 400, 4001)
    expected = np.average(ndtr(-beta - kappa * squares / 2), weights=stats.chi2(60).pdf(squares))
    assert result.pf == approx(expected, rel=1e-6, abs=0)


def test_a_failing_median_gives_the_complement():
    safe, failing = rw.sorm(standard("2 - a + 0.1*b^2")), rw.sorm(standard("a - 2 - 0.1*b^2"))
    assert safe.breitung == approx(ndtr(-2) / 1.4**0.5)
    assert failing.to_frame().pf.tolist() == approx((1 - safe.to_frame().pf).tolist())


@pytest.mark.parametrize(("problem", "beta"), [(MARGIN, MARGIN_BETA), (standard("50 - a", "a"), 50)])
def test_a_plane_changes_nothing(problem, beta):
    result = rw.sorm(problem)
    assert result.beta == approx(beta)
    assert result.to_frame().pf.tolist() == approx([ndtr(-beta)] * 5)


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ("3 - a - 0.5*b^2", "1 + βκ = −2"),
        ("9 - a^2 - b^2", "1 + βκ = 0"),
        ("max(3 - a, 3 - b)", "corner"),
        ("3 - a + 0*sqrt(b + 0.005)", "gap"),
    ],
)
def test_not_applicable_leaves_form_standing(formula, reason):
    result = rw.sorm(standard(formula))
    assert (result.applicable, result.pf, result.beta) == (False, result.form.pf, result.form.beta)
    assert result.to_frame().applicable.tolist() == [True, False, False, False, False]
    assert "not applicable" in repr(result)
    assert reason in result.notes[0]


def test_near_the_singularity_the_narrower_formulas_drop_out():
    result = rw.sorm(standard("3 - a - 0.16*b^2"))
    assert result.applicable
    assert math.isnan(result.tvedt) and math.isnan(result.hohenbichler)
    assert result.breitung == approx(5 * ndtr(-3), rel=1e-5)
    assert len(result.notes) == 2


@pytest.mark.parametrize(
    "subject", ["R - E", BEAM.replace({"L": [3, 4]}), rw.form(BEAM.replace({"L": [3, 4]}))]
)
def test_bad_input(subject):
    with pytest.raises(rw.InputError, match="SORM takes"):
        rw.sorm(subject)
