import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

import relwidgets as rw
from relwidgets._common.doubt import Doubt
from relwidgets.data.tables.reading import NumericColumn
from relwidgets.engineering import proof_load as proof
from relwidgets.engineering.proof_load import (
    RC2,
    SERVICEABILITY,
    confidence_bound,
    evidence,
    load_factor,
    plan,
)

CONFIDENCES = st.floats(0.5, 0.999)
COVS = st.none() | st.floats(0.02, 0.3)


def test_the_confidence_bound():
    assert confidence_bound(10, [1, 0, 10], 0.9) == pytest.approx([0.66315, 0.79433, 0], abs=5e-6)
    assert proof.proven_reliability(6, 1.6) == pytest.approx(0.8655, abs=5e-5)
    assert math.isnan(proof.proven_reliability(6, 0.9))


def test_the_iteration_by_hand():
    expected = [[0.599, 0.774], [0.653, 0.684], [0.662, 0.667]]
    assert proof.bound_iteration(10, 1, 0.9, steps=3) == pytest.approx(np.array(expected), abs=5e-4)


@given(st.integers(1, 2000), st.floats(0, 0.999), CONFIDENCES)
def test_the_bound_solves_the_binomial_equation_and_the_iteration_encloses_it(n, share, gamma):
    r = int(n * share)
    bound = confidence_bound(n, r, gamma)
    assert stats.binom.cdf(r, n, 1 - bound) == pytest.approx(1 - gamma, rel=1e-6)
    below, above = proof.bound_iteration(n, r, gamma).T
    assert (below <= bound + 1e-9).all() and (above >= bound - 1e-9).all()
    assert (np.diff(above - below) <= 1e-9).all()


@pytest.mark.parametrize(
    ("target", "cov", "n", "expected", "tolerance"),
    [
        (0.95, None, [2, 3, 5, 10, 20], [13.5, 9.0, 5.4, 2.7, 1.4], 0.05),
        (RC2, None, [2, 3, 5, 10, 20, 50], [586, 390, 234, 117, 59, 23], 0.5),
        (RC2, None, [100], [11.7], 0.05),
        (SERVICEABILITY, None, [2, 3, 5], [5.67, 3.78, 2.27], 0.005),
        (0.8489, None, [2, 3, 5], [4.2, 2.8, 1.7], 0.05),  # what the article prints for 0.8849
        (0.95, 0.10, [1, 2, 3, 5, 10, 20, 100], [1.28, 1.20, 1.16, 1.11, 1.06, 1.02, 0.93], 0.005),
        (RC2, 0.15, [1, 2, 3, 5, 10, 20, 100], [2.02, 1.84, 1.75, 1.65, 1.53, 1.42, 1.23], 0.005),
        (RC2, 0.30, [2, 3, 5, 10, 20, 100], [11.36, 10.23, 8.98, 7.51, 6.25, 3.85], 0.005),
        (RC2, 0.18, [1, 2, 3], [2.48, 2.21, 2.08], 0.005),
        (RC2, 0.175, [1, 2, 3], [2.39, 2.14, 2.01], 0.005),
        (RC2, 0.16, [1, 2, 3], [2.16, 1.95, 1.84], 0.005),
        (0.99, [0.1, 0.09, 0.034, 0.135], 1, [1.39, 1.34, 1.11, 1.59], 0.005),
    ],
)
def test_the_reference_load_factors(target, cov, n, expected, tolerance):
    assert load_factor(n, reliability=target, cov=cov) == pytest.approx(expected, abs=tolerance)


def test_the_reference_plans():
    assert plan(n=5, failures=1, cov=0.1).factor == pytest.approx(1.4202, abs=5e-5)
    assert plan(factor=1.4, cov=0.1).n == 3
    assert plan(factor=1.6).n == math.ceil(math.log(0.25) / (1.6 * math.log(RC2)))
    assert proof.further_tests(3, 0, [0, 1]) == pytest.approx([0, 4])
    assert proof.least_safe_cov([2, 3, 2], [0.9, 0.9, 0.95]) == pytest.approx([0.165, 0.107, 0.078], abs=5e-4)
    assert proof.combined_cov(0.15, 0.09) == pytest.approx(0.175, abs=5e-4)


def test_the_articles_tables():
    first, second, third, fourth = map(proof.article_table, (1, 2, 3, 4))
    assert [len(table) for table in (first, second, third, fourth)] == [21, 84, 18, 7]
    assert ((second.ours - second.printed).abs() <= np.where(second.printed == 13.7, 0.04, 0.01)).all()
    assert list(first[first.note != ""].printed) == [4.2, 2.8, 1.7]
    assert list(third[third.note != ""].printed) == [2.47]
    for table, tolerance in ((first, 0.04), (third, 0.006), (fourth, 0.005)):
        agreed = table[(table.note == "") & table.printed.notna()]
        assert list(agreed.ours) == pytest.approx(list(agreed.printed), rel=tolerance)


@given(st.integers(1, 300), st.integers(0, 5), CONFIDENCES, COVS)
def test_a_plan_is_exact_in_every_direction(passing, r, gamma, cov):
    options = {"failures": r, "confidence": gamma, "cov": cov}
    made = plan(n=passing + r, **options)
    assert plan(factor=made.factor, **options).n == made.n
    assert proof.proven_reliability(made.n, made.factor, **options) == pytest.approx(RC2)
    borderline = made.capacity(80)
    assert borderline.sf(80) == pytest.approx(RC2)
    assert made.pass_probability(borderline, 80) == pytest.approx(1 - gamma, rel=1e-6)


def test_the_producers_risk_agrees_with_simulated_batches():
    made, capacity = plan(n=5, failures=1, cov=0.1), rw.Lognormal(165, cov=0.12)
    passed = (capacity.sample((100_000, 5), 1) < made.test_load(100)).sum(axis=1) <= 1
    assert made.pass_probability(capacity, 100) == pytest.approx(passed.mean(), abs=0.005)


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"n": 3, "cov": 0.33}, "0.329"),
        ({"factor": 2, "cov": 0.33}, "0.329"),
        ({"n": 2, "failures": 2}, "proves nothing"),
        ({"n": 2, "failures": 3, "cov": 0.1}, "proves nothing"),
        ({"factor": 0.9}, "Raise C to 1"),
        ({"factor": 0.5, "cov": 0.05}, "more than 1,000,000 units"),
        ({"n": 10_000, "cov": 0.32}, "zero or less"),
    ],
)
def test_where_no_plan_exists_the_reason_is_given(options, reason):
    made = plan(**options)
    assert not made.exists and reason in made.reason and reason in repr(made)
    with pytest.raises(rw.InputError, match=reason):
        made.judge([100], 50)


def test_a_distribution_free_test_is_never_below_the_design_load():
    made = plan(n=50, reliability=0.95)
    assert made.factor == 1 and "C ≥ 1" in made.notes[0]


def test_a_normal_batch_is_accepted_rated_down_or_tested_further():
    made = plan(n=3, cov=0.1)
    passed = made.judge([150, 160], 100, survivors=1)
    assert (passed.accepted, passed.rated_load, passed.further_tests, passed.cautions) == (True, 100, 0, ())
    assert passed.bound == pytest.approx(RC2)

    failed = made.judge([150, 130, 160], 100)
    assert (failed.accepted, failed.failed, failed.further_tests) == (False, 1, 4)
    assert failed.rated_load == pytest.approx(91.09, abs=0.005)  # the article's equation 28, by hand
    # The batch whose three units all pass 130 once in four tests.
    mean = optimize.brentq(lambda mean: stats.norm.sf(130, mean, 0.1 * mean) ** 3 - 0.25, 100, 200)
    assert failed.bound == pytest.approx(stats.norm.sf(100, mean, 0.1 * mean))

    assert made.judge([150, 130, 160], 100, survivors=3).further_tests == 1
    retested = made.judge([150, 130, 160], 100, survivors=4)
    assert retested.accepted and "second chance" in retested.cautions[-1]


def judged_batches(made, mean, units, batches, *, to_failure=False):
    """Simulated tests of a normal batch, whose units are unloaded at Qc or else all broken."""
    capacities = np.random.default_rng(1).normal(mean, made.cov * mean, (batches, units))
    broken = capacities < (math.inf if to_failure else made.test_load(100))
    return [
        made.judge(row[broke], 100, survivors=units - broke.sum())
        for row, broke in zip(capacities, broken, strict=True)
    ]


def test_the_bound_from_survivors_is_that_of_the_batch_that_passes_one_test_in_four():
    made = plan(n=3, cov=0.1)
    bound = made.judge([], 100, survivors=10).bound
    assert 1 - bound == pytest.approx(1.5e-4, abs=5e-6)
    mean = 100 / (1 - 0.1 * stats.norm.ppf(bound))
    capacities = np.random.default_rng(1).normal(mean, 0.1 * mean, (40_000, 10))
    assert (capacities.min(axis=1) >= made.test_load(100)).mean() == pytest.approx(0.25, abs=0.007)


@pytest.mark.parametrize(
    ("units", "mean"),
    [
        (7, 143),
        *(pytest.param(*case, marks=pytest.mark.exhaustive) for case in [(3, 130), (7, 152), (10, 156)]),
    ],
)
def test_the_bound_is_too_high_in_at_most_one_simulated_batch_of_four(units, mean):
    judged = judged_batches(plan(n=3, cov=0.1), mean, units, 400)
    truth = stats.norm.sf(100, mean, 0.1 * mean)
    assert 0.1 < np.mean([(result.bound or 0) > truth for result in judged]) < 0.25 + 0.045


@pytest.mark.parametrize("to_failure", [False, True])
def test_batches_that_follow_the_model_seldom_refute_it(to_failure):
    judged = judged_batches(plan(n=5, failures=1, cov=0.18), 230, 5, 400, to_failure=to_failure)
    assert np.mean([result.refuted for result in judged]) < 0.015


@pytest.mark.parametrize("scale", [1, 1e3])
@pytest.mark.parametrize(
    ("options", "loads", "survivors"),
    [
        ({"n": 3, "cov": 0.1}, [50, 150, 160], 4),
        ({"n": 3, "cov": 0.1}, [50, 150, 160], 0),
        ({"n": 3, "cov": 0.1}, [95], 6),
        (
            {"n": 3, "cov": 0.1},
            [102],
            500,
        ),  # no surprise in a borderline batch, but this one seems far better
        ({"n": 3, "cov": 0.1}, [140, 150, 300], 0),  # all pass, yet V is not 0.1
        ({"n": 3, "cov": 0.18}, [50, 230, 260], 4),
        ({"n": 5, "failures": 1, "cov": 0.1}, [60], 4),  # within the plan's count
        ({"n": 3}, [90], 6),
    ],
)
def test_results_that_refute_the_model_close_every_way_on(options, loads, survivors, scale):
    judged = plan(**options).judge(np.multiply(loads, scale), 100 * scale, survivors=survivors)
    assert judged.refuted and not judged.accepted
    assert (judged.bound, judged.rated_load, judged.further_tests) == (None, None, None)
    assert "refute" in repr(judged) and judged.to_frame().refuted[0]


def test_a_batch_that_is_simply_weak_may_be_rated_down_but_not_retested():
    judged = plan(n=3, cov=0.1).judge([105, 106, 107], 100)
    assert not judged.refuted and judged.rated_load < 100
    assert judged.further_tests is None and "no bad luck" in judged.cautions[0]


@pytest.mark.parametrize(("units", "cov"), [(3, 0.1), (8, 0.25)])
def test_the_chance_of_a_scatter_is_its_share_in_simulated_batches(units, cov):
    capacities = np.random.default_rng(1).normal(1, cov, (100_000, units))
    scatter = np.quantile(capacities.std(axis=1) / capacities.mean(axis=1), 0.99)
    assert evidence.chance_of_scatter(scatter, units, cov) == pytest.approx(0.01, rel=0.25)


@given(st.lists(st.floats(1, 300), min_size=1, max_size=5), st.lists(st.floats(140, 400), max_size=5))
def test_unbroken_units_never_add_to_the_scatter_that_they_really_have(loads, unbroken):
    least = evidence.least_scatter(np.array(loads), len(unbroken), 140)
    assert least <= np.std(loads + unbroken) / np.mean(loads + unbroken) + 1e-9


@pytest.mark.parametrize(
    ("options", "loads", "survivors", "caution"),
    [
        ({"n": 3}, [140, 180, 225], 0, "Check V"),
        ({"n": 5, "failures": 1}, [], 3, "Fewer units were tested than planned"),
        ({"n": 30, "failures": 1}, [99], 29, "below the design load itself"),
        ({"n": 3}, [141e3, 150e3, 160e3], 0, "in the unit of the design load"),
    ],
)
def test_an_acceptance_names_its_reservations(options, loads, survivors, caution):
    judged = plan(cov=0.1, **options).judge(loads, 100, survivors=survivors)
    assert repr(judged).startswith("Accepted, with reservations") and caution in judged.cautions[0]


def test_a_doubt_about_the_loads_leads_the_notes():
    doubt = Doubt("The last row may be a mean.")
    judged = plan(n=3, cov=0.1).judge(NumericColumn(np.array([150.0, 160, 155]), ("Read.", doubt)), 100)
    assert judged.notes[0] is doubt and judged.cautions == (doubt,)


def test_no_test_proves_more_than_a_normal_capacity_can_have():
    assert proof.proven_reliability(10**5, 2, cov=0.3) == pytest.approx(stats.norm.sf(0, 1, 0.3))


def test_a_test_below_the_design_load_rates_no_higher_than_it_proves():
    made = plan(n=100, reliability=0.95, cov=0.2)
    judged = made.judge([60], 100, survivors=99)
    assert proof.proven_reliability(100, 60 / judged.rated_load, cov=0.2) >= 0.95 - 1e-9


def test_too_few_units_are_not_accepted():
    judged = plan(n=3, cov=0.1).judge([], 100, survivors=1)
    assert (judged.accepted, judged.further_tests) == (False, 2)
    assert judged.rated_load < 100 and judged.bound < RC2


def test_a_distribution_free_batch():
    made = plan(n=10, failures=1, reliability=0.9)
    judged = made.judge([120, 200, 180], 100, survivors=7)
    assert judged.rated_load == pytest.approx(100 * 180 / made.test_load(100))
    assert judged.bound == pytest.approx(confidence_bound(10, 1) ** (100 / 180))
    assert made.judge([80, 90], 100, survivors=8).bound is None


@given(st.lists(st.floats(1, 1e4), min_size=1, max_size=12), st.integers(0, 3), COVS)
def test_a_judgement_is_consistent(loads, r, cov):
    made = plan(n=6, failures=r, reliability=0.95, cov=cov)
    judged = made.judge(loads, 100)
    assert judged.rated_load is None or 0 < judged.rated_load <= 100
    assert not judged.accepted or judged.bound >= 0.95 - 1e-9
    assert judged.further_tests is None or made.judge(loads, 100, survivors=judged.further_tests).accepted


def test_gost_is_reached_only_without_model_error_and_at_a_lower_reliability():
    assert not proof.gost_comparison().enough.any()
    lenient = proof.gost_comparison(reliability=0.99, model_cov=0)
    assert lenient.enough.all() and (lenient.proven >= 0.99).all()
    assert list(lenient.gost) == [1.4, 1.4, 1.5, 1.55, 1.55, 1.55, 1.6]


def test_the_ninety_percent_rule_is_safe_from_the_least_cov_on():
    rule = proof.reduction_rule(np.linspace(0.02, 0.3, 57), n=2)
    assert (rule.safe == (rule.cov >= rule.least_safe_cov)).all() and rule.safe.any() and not rule.safe.all()
    assert math.isnan(proof.least_safe_cov(1, 0.9, 0.75))
    # Two units at γ = 0.75 prove f = 0.5, whose quantile is 0; one proves 0.25.
    assert rule.reserve == pytest.approx(0.9 * (1 + 0.67449 * rule.cov) - 1, abs=1e-6)
    assert list(rule.to_frame().safe) == list(rule.safe)
    assert "from V = 0.165" in repr(proof.reduction_rule(0.1))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: plan(), "exactly one"),
        (lambda: plan(n=3).judge([1], 1, survivors=10**6), "1,000,001 results"),
        (lambda: plan(n=2.5), "whole number"),
        (lambda: plan(n=3, confidence=75), "γ is 75"),
        (lambda: plan(n=3, reliability=1), "P is 1"),
        (lambda: plan(n=3, cov=0), "positive"),
        (lambda: plan(factor=-1), "positive"),
        (lambda: confidence_bound(3, 4), "more than the units"),
        (lambda: load_factor([1, 2], cov=[0.1, 0.2, 0.3]), "broadcast"),
        (lambda: plan(n=3).judge([], 100), "no results"),
        (lambda: plan(n=3).judge([100, None], 100), "Value 2 of the failure loads is missing"),
        (lambda: plan(n=3).judge([100, -5], 100), "Value 2 of the failure loads is -5"),
        (lambda: plan(n=3).judge([100, "x"], 100), "not a number"),
        (lambda: plan(n=3).judge([100], 0), "Qd"),
        (lambda: proof.article_table(5), "1 to 4"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(rw.InputError, match=message):
        call()
