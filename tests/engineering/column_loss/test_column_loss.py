import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relwidgets as rw
from relwidgets._common.doubt import Doubt
from relwidgets.data.tables.reading import NumericColumn
from relwidgets.engineering import column_loss as loss
from relwidgets.engineering.catalogue import CATALOGUE
from relwidgets.engineering.column_loss import REPORTED, LoadCurve, floor

KINDS = list(REPORTED)


def test_the_allowed_conditional_probability():
    assert loss.allowed_probability([1e-6, 1e-5, 1e-8]) == pytest.approx([0.1, 0.01, 1])
    assert loss.allowed_probability(1e-5, damage=[0.5, 0]) == pytest.approx([0.02, 1])
    assert loss.collapse_probability(0.02, 1e-5, damage=0.5) == pytest.approx(1e-7)


def test_the_size_of_a_simulation():
    assert loss.failure_free_runs(1e-6, [0.95, 0.99]) == pytest.approx([3.0e6, 4.6e6], rel=0.002)
    assert loss.failure_free_runs(0.5, 0.75) == 2


def test_the_built_in_curves():
    assert LoadCurve.linear(80).balance().resistance == pytest.approx(40)
    assert LoadCurve.cubic(80).balance().resistance == pytest.approx(20, rel=1e-5)
    assert LoadCurve.elastic_plastic(90, ductility=3).balance().resistance == pytest.approx(75)
    tie = LoadCurve.tie(500, 1.2, span=6).balance()
    assert (tie.static_load, tie.resistance) == pytest.approx((196.12, 99.02), abs=0.005)


def test_the_equal_areas_of_a_straight_line():
    balance = LoadCurve([0, 4], [0, 8]).balance(2)
    assert (balance.resistance, balance.work, balance.area) == pytest.approx((2, 4, 1))
    assert (list(balance.x), list(balance.below), list(balance.above)) == ([0, 1, 2], [0, 2, 2], [2, 2, 4])


@given(st.lists(st.tuples(st.integers(0, 5), st.integers(-5, 100)), max_size=20), st.floats(0, 1))
def test_the_two_areas_are_equal_on_any_curve(points, share):
    steps, loads = zip(*points, (0, 0), (1, 1), strict=True)
    curve = LoadCurve(np.cumsum(steps), loads)
    balance = curve.balance(share * curve.deflection[-1])
    assert np.trapezoid(balance.resistance - balance.below, balance.x) == pytest.approx(
        balance.area, abs=1e-8
    )
    assert curve.balance().resistance == pytest.approx(curve.dynamic[-1])


def test_a_measured_curve_with_a_drop():
    curve = LoadCurve([1, 3, 3, 5], [10, 10, 2, 2])
    balance = curve.balance()
    assert balance.resistance == pytest.approx(29 / 5)
    assert "origin" in balance.notes[0] and "Rdyn was higher, 8.333, at δ = 3" in balance.notes[1]
    assert curve.balance(0).resistance == 0


def test_the_model_error_of_the_ten_tests():
    error = loss.model_error()
    assert (error.bias, error.cov) == pytest.approx((1.0574, 0.1251), abs=5e-5)
    assert (error.law.mean, error.law.cov) == (error.bias, error.cov)
    assert "only 10 tests" in error.notes[0]


def test_the_model_error_recovers_a_known_law():
    predicted = np.linspace(50, 100, 20_000)
    error = loss.model_error(predicted * rw.Lognormal(1.2, cov=0.2).sample(20_000, 1), predicted)
    assert (error.bias, error.cov) == pytest.approx((1.2, 0.2), abs=0.005)


@pytest.mark.parametrize(
    ("kind", "std", "beta", "pf", "rho"),
    [("precast", 2.61, 0.92, 0.18, 0.934), ("monolithic", 2.80, 0.74, 0.23, 0.965)],
)
def test_the_reported_moments(kind, std, beta, pf, rho):
    margin, reported = loss.reported_margin(kind), REPORTED[kind]
    assert (margin.margin.std, margin.beta, margin.pf) == pytest.approx((std, beta, pf), abs=0.005)
    assert reported.implied_correlation == pytest.approx(rho, abs=5e-4)
    options = {"correlation": reported.implied_correlation}
    assert loss.reported_margin(kind, **options).margin.std == pytest.approx(reported.margin.std)
    assert rw.form(loss.reported_problem(kind, **options)).beta == pytest.approx(reported.beta, abs=0.005)


@pytest.mark.parametrize(("kind", "load"), [("precast", (6.24, 0.96)), ("monolithic", (8.60, 1.35))])
def test_the_teaching_model_has_the_articles_loads_and_mean_resistance(kind, load):
    margin = floor(kind).margin()
    assert (margin.load.mean, margin.load.std) == pytest.approx(load, abs=0.005)
    assert margin.resistance.mean == pytest.approx(REPORTED[kind].resistance.mean)
    assert "sized" in floor(kind).notes[1] and len(floor(kind, steel=500).notes) == 1


def test_the_floors_by_hand():
    ties = floor("precast", steel=1000).curve()
    assert ties.load[-1] == pytest.approx(2 * (2 * 300 * 1.2 / math.hypot(6, 1.2)) / 36)
    moment = 280 * (0.170 - 280 / 33_000 / 2)  # 500 mm²/m at 560 MPa are 280 kN/m
    slab = floor("monolithic", steel=500).curve()
    assert slab.load[-1] == pytest.approx(48 * moment / 12**2 + 3 * 280 * 0.6 / (6 * math.hypot(6, 0.6)))


@settings(max_examples=40)
@given(st.sampled_from(KINDS), st.floats(10, 1e4), st.floats(3, 12), st.floats(0.01, 3))
def test_the_formula_is_the_energy_balance_of_the_curve(kind, steel, span, deflection):
    model = floor(kind, steel=steel, span=span, deflection=deflection)
    means = {name: law.mean for name, law in model.problem.laws.items()}
    resistance = model.problem.evaluate(means | {"θR": 1, "θE": 0})
    assert resistance == pytest.approx(model.curve().balance().resistance, rel=1e-4)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "options", [{}, {"span": 5}, {"span": 9, "deflection": 0.3}, {"model_error": rw.Normal(1.11, cov=0.15)}]
)
def test_the_integration_agrees_with_simulation(kind, options):
    model = floor(kind, **options)
    margin, sampled = model.margin(), rw.monte_carlo(model.problem, 10**6, seed=1)
    assert margin.pf == pytest.approx(sampled.pf, abs=4e-3 * math.sqrt(margin.pf))
    assert (margin.margin.mean, margin.margin.std) == pytest.approx((sampled.g.mean, sampled.g.std), abs=0.01)
    for x, density, mean, std in (margin.resistance, margin.load, margin.margin):
        assert np.trapezoid(density, x) == pytest.approx(1, abs=1e-3)
        assert np.trapezoid(density * (x - mean) ** 2, x) == pytest.approx(std**2, rel=0.01)
        assert np.trapezoid(density * x, x) == pytest.approx(mean, abs=0.01)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("allowed", [0.1, 0.01, 1e-6])
def test_the_required_steel_just_meets_the_allowed_probability(kind, allowed):
    model = floor(kind, steel=floor(kind).required_steel(allowed))
    assert allowed * 0.9999 < model.margin().pf <= allowed
    assert rw.sorm(model.problem).pf == pytest.approx(allowed, rel=0.05)


@pytest.mark.parametrize(
    ("name", "nominal", "law", "mean", "std"),
    [
        ("permanent-nominal", 8, rw.Normal, 8, 0.8),
        ("imposed-gumbel-4", 2, rw.Gumbel, 0.4, 0.44),
        ("bars-s500", 500, rw.Lognormal, 560, 30),
        ("bars-s240", 240, rw.Lognormal, 300, 30),
        ("concrete-size", 0.3, rw.Normal, 0.3, 0.0075),
        ("concrete-cover", 0.03, rw.Beta, 0.03, 0.01),
        ("eccentricity", 1, rw.Normal, 0, 0.0065),
        ("concrete-shear-model", 1, rw.Lognormal, 1.4, 0.35),
    ],
)
def test_the_articles_models_are_in_the_catalogue(name, nominal, law, mean, std):
    made = CATALOGUE[name].distribution(nominal)
    assert type(made) is law
    assert (made.mean, made.std) == pytest.approx((mean, std))


def test_beta_stays_finite_for_any_steel():
    assert [floor("precast", steel=steel).margin().beta for steel in (1, 1e5)] == [-8, 8]


def test_a_large_strain_is_flagged():
    assert "5.4 %" in floor("precast", deflection=2).notes[-1]


def test_a_slab_with_too_much_steel_is_flagged():
    assert "crushes" in floor("monolithic", steel=3000).margin().notes[0]


def test_the_sized_steel_is_known_whatever_its_last_digit():
    assert "sized" in floor("precast", steel=floor("precast").steel * (1 + 1e-12)).notes[1]


def test_a_doubt_about_measurements_reaches_every_result():
    doubt = Doubt("13 may mark a gap.")
    column = NumericColumn(np.array([9.0, 11, 13]), (doubt,))
    error = loss.model_error(column, [10, 10, 10])
    model = floor("precast", model_error=error.law)
    for result in (LoadCurve([1, 2, 3], column).balance(), error, model, model.margin()):
        assert isinstance(result.notes[0], Doubt) and result.notes[0].endswith(doubt)


def test_a_curve_and_a_floor_give_tables():
    assert LoadCurve([0, 4], [0, 8]).to_frame().to_numpy().tolist() == [[0, 0, 0], [4, 8, 4]]
    assert floor("precast", span=5).to_frame().span.tolist() == [5]


def test_the_comparison_keeps_both_figures():
    table = loss.article_comparison().set_index(["part", "quantity"]).sort_index()
    assert list(table.loc["model error"].printed) == [0.15, 1.11]
    row = table.loc["precast", "β of the printed P(C|DH)"]
    assert (row.printed, row.ours) == pytest.approx((2.07, 2.55), abs=0.005)
    unexplained = table[table.note == ""]
    assert list(unexplained.ours) == pytest.approx(list(unexplained.printed), rel=0.01)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: LoadCurve([0, 1, 2], [0, 1]), "3 deflections but 2 loads"),
        (lambda: LoadCurve([1], [1]), "from 2 to"),
        (lambda: LoadCurve([0, 2, 1], [0, 1, 2]), "Deflection 3 is 1, less than the 2"),
        (lambda: LoadCurve([0, -1], [0, 1]), "No deflection is above zero"),
        (lambda: LoadCurve([0, 1], [0, -1]), "No load is above zero"),
        (lambda: LoadCurve([-1, 1], [0, 1]), "first deflection is -1"),
        (lambda: LoadCurve([0, 1], [0, math.nan]), "Value 2 of the loads is missing"),
        (lambda: LoadCurve([0, "1 m"], [0, 1]), "deflections: Value 2 is '1 m'"),
        (lambda: LoadCurve.linear().balance(2), "from 0 to 1.2"),
        (lambda: LoadCurve.elastic_plastic(ductility=0.5), "ductility"),
        (lambda: loss.model_error([1, 2], [1, 2, 3]), "2 tests but 3"),
        (lambda: loss.model_error([1, 2], [1, 0]), "must be positive"),
        (lambda: loss.model_error([1, 2], [1000, 2000]), "units"),
        (lambda: loss.model_error([1, 2]), "predicted"),
        (lambda: floor("monolitic"), "Did you mean 'monolithic'"),
        (lambda: floor("precast", model_error=rw.Normal(1, cov=0)), "from 0.02"),
        (lambda: floor("precast", span=0), "span"),
        (lambda: floor("precast", model_error=1.1), "a distribution"),
        (lambda: floor("precast", deflection=0.05).required_steel(0.01), "Even"),
        (lambda: loss.reported_margin("precast", correlation=1), "correlation"),
        (lambda: loss.allowed_probability(0), "positive"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(rw.InputError, match=message):
        call()


def test_the_chance_of_a_count_is_twice_its_binomial_tail():
    margin = loss.reported_margin("precast")
    assert margin.chance_of(0, 20) == pytest.approx(2 * (1 - margin.pf) ** 20)
    assert margin.chance_of(3, 3) == pytest.approx(2 * margin.pf**3)
    assert margin.chance_of(0, 1) == 1
    with pytest.raises(rw.InputError, match="number of failures"):
        margin.chance_of(4, 3)
