"""Distributions as plain entries, and the second version of problem files."""

import json
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from relwidgets.data import Maximum, dumps, load, loads, maximum_of
from relwidgets.data.problem_file.entries import KEYS, MODIFIERS, describe, entry_of, law_from, native_of
from relwidgets.model.distributions.families import LAWS
from relwidgets.model.distributions.rescaled import ScipyLaw
from relwidgets.solvers import System

STORED = Path(__file__).with_name("version-2.toml")
QUAY = {
    "L": 3,
    "fk": 355,
    "θ": rw.Triangular.between(0.8, 1.3, mode=1),
    "R": rw.Lognormal.from_fractile("fk", 0.05, cov=0.07),
    "G": rw.Normal(20, std=4).truncated(low=0, high=40),
    "Q": rw.Gumbel(30, cov=0.3).present(0.3),
    "S": maximum_of(rw.Gumbel.from_fractile(12, 0.98, cov=0.4), 50),
    "W": maximum_of(rw.Frechet(10, cov=0.3), 0.02),
    "V": rw.GEV.from_params(loc=3, scale=0.05, shape=0.6),
    "C": rw.StudentT.from_params(df=6, loc=30, scale=2),
    "K": rw.GumbelMin(10, std=0.5),
    "D": rw.Beta.from_params(a=8, b=3, bounds=(0.5, "θ")),
    "F": rw.Hermite(20, std=2, skewness=0.5, kurtosis=4),
    "N": rw.Lognormal.from_params(log_mean=2, log_std=0.2).shifted(5),
    "H": rw.Weibull.from_params(shape=1.5, scale=2.8),
    "T": rw.Lognormal("4 + 2*sqrt(H)", cov=0.1),
    "P": maximum_of(rw.Exponential(0.5).present(0.1), 10),
    "X": rw.Empirical([1, 2, 4]).shifted(-1).truncated(high=9),
}
X = rw.Normal(3, std=1)


def test_a_file_of_version_2_opens_and_is_saved_whole():
    quay = load(STORED)
    assert dict(quay.variables) == QUAY
    assert loads(dumps(quay)) == quay
    assert "\nbending = θ*R - M\n" in dumps(quay)


@pytest.mark.parametrize(
    ("formula", "law", "version"),
    [
        ("X -\n1", rw.Gamma.from_fractile(3, 0.05, cov=0.1), 1),
        ("X", Maximum(rw.Gumbel(3, std=1), 5).replace(mean=9), 1),
        ("X", maximum_of(rw.Gumbel(3, std=1), 0.5), 1),
        ("X", maximum_of(X, 0.5), 2),
        ("X", Maximum(rw.Frechet(3, std=1), 5).replace(mean=9), 2),
        ("X", X.shifted(0), 2),
        ("X", rw.Normal("c", std=1), 2),
        ("Y = 2*X\r\nY - 1", X, 2),
        ("# Unsettled doubt: none\nX", X, 2),
    ],
)
def test_the_first_version_is_written_whenever_it_will_do(formula, law, version):
    problem = rw.Problem(formula, {"X": law, "c": 2})
    assert tomllib.loads(dumps(problem))["format_version"] == version
    assert (loads(dumps(problem)), loads(dumps(problem)).doubts) == (problem, ())


def test_a_system_of_formulas_is_saved_with_its_modes():
    system = System({"low": "X", "high": "7 - X"}, {"X": X})
    assert loads(dumps(system)) == system.problem


def test_doubts_stay_with_wrapped_and_conditional_variables():
    checked = rw.Empirical([*range(20, 40), -9999]).without_doubts().shifted(1)
    variables = {
        "A": X.present(0.5).with_doubts("One."),
        "B": rw.Normal("A", std=1).with_doubts("Two."),
        "C": checked,
    }
    again = loads(dumps(rw.Problem("A + B + C", variables))).variables
    assert [again[name].doubts for name in "ABC"] == [("One.",), ("Two.",), ()]


@pytest.mark.parametrize("name", LAWS)
def test_each_form_starts_sound_and_comes_back_as_typed(name):
    keys = KEYS[name]
    rest = {key: each.start for key, each in keys.shape.items()} | ({"cov": 0.13} if keys.has_spread else {})
    native = {key: each.start for key, each in keys.native.items()}
    for form in ({"mean": 0.4, **rest}, {"characteristic": 0.4, "fractile": 0.98, **rest}):
        entry = json.loads(json.dumps({"law": name, **form}))
        assert entry_of(law_from(entry)) == entry
    if native:
        law = law_from({"law": name, **native})
        assert law_from(entry_of(law)) == law
        assert all(native_of(law)[key] == pytest.approx(native[key]) for key in native)


STEPS = st.sampled_from(
    [
        lambda law, a: law.shifted(a),
        lambda law, a: law.truncated(high=9 if a == 0.5 else "9*a"),
        lambda law, a: law.present(a),
        maximum_of,
        Maximum,
    ]
)
CORES = st.sampled_from([X, QUAY["V"], QUAY["T"], QUAY["D"], QUAY["W"], rw.Empirical([1, 2, 4])])


@settings(max_examples=60)
@given(CORES, st.lists(st.tuples(STEPS, st.sampled_from([0.5, "a"])), max_size=3))
def test_any_stack_comes_back(law, steps):
    for step, number in steps:
        law = step(law, number)
    assert law_from(json.loads(json.dumps(entry_of(law)))) == law


NUMBERS = (
    st.floats()
    | st.floats(0, 3)
    | st.integers(-1, 9)
    | st.sampled_from(["a", "1/0", "", "a +", [0, "a"], [0, 5]])
)


@settings(max_examples=200)
@given(st.sampled_from(list(LAWS)), st.data())
def test_any_numbers_end_in_a_distribution_or_an_input_error(name, data):
    keys = KEYS[name]
    spread = [data.draw(st.sampled_from(["std", "cov"]))] * keys.has_spread
    forms = [
        ["mean", *spread, *keys.shape],
        ["characteristic", "fractile", *spread, *keys.shape],
        [*keys.native],
    ]
    chosen = data.draw(st.sampled_from(forms)) + data.draw(st.lists(st.sampled_from(MODIFIERS), max_size=2))
    try:
        law = law_from({"law": name} | {key: data.draw(NUMBERS) for key in chosen})
    except rw.InputError as error:
        assert "\n" not in str(error)
    else:
        assert law_from(entry_of(law)) == law


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"law": "Gumbel", "characteristic": 1.2, "fractile": 98, "cov": 0.4}, "give 0.98"),
        ({"law": "Gumbel", "characteristic": 1.2, "cov": 0.4}, "needs the key 'fractile'"),
        ({"law": "Gumbel", "mean": 1, "fractile": 0.98, "cov": 0.4}, "both fractile and mean"),
        ({"law": "gev", "loc": 1, "scale": 1}, "needs the key 'shape'"),
        ({"law": "gev", "loc": 1, "scale": 1, "xi": 0.1}, "Did you mean 'shape'"),
        ({"law": "Weibull", "mean": 1, "std": 1, "shape": 2}, "both shape and mean"),
        ({"law": "Triangular", "a": 1, "b": 2, "peak": 0.3}, "both a and peak"),
        ({"law": "Uniform", "a": 1, "bounds": [1, 2]}, "both bounds and a"),
        ({"law": "Normal", "mean": 1, "std": 1, "min": 0}, "Did you mean 'truncate_low'"),
        ({"law": "Normal", "mean": 1, "std": 1, "bounds": [0, 2]}, "To truncate"),
        ({"law": "Normal", "mean": 1, "std": 1, "present": True}, "finite number"),
        ({"law": "Normal", "mean": "1,5", "std": 1}, "formula for mean"),
        ({"law": "Frechett"}, "Did you mean 'Frechet'"),
        ({"law": "Pareto"}, "Hermite, Empirical"),
        ({"of": {"of": {"of": {"of": {"law": "Exponential", "mean": 1}}}}}, "nested"),
    ],
)
def test_slips_are_named(entry, message):
    with pytest.raises(rw.InputError, match=message):
        law_from(entry)


@pytest.mark.parametrize(
    ("law", "words"),
    [
        (QUAY["Q"], "Gumbel, present 30 % of the time"),
        (QUAY["X"], "Empirical, shifted by −1, truncated above 9"),
        (QUAY["P"], "Exponential, present 10 % of the time, maximum over 10 periods"),
        (QUAY["R"].truncated(low="c"), "Lognormal, truncated below c, given fk, c"),
        (ScipyLaw(stats.logistic()).shifted([1, 2]), "SciPy's logistic, shifted by several values"),
    ],
)
def test_in_words(law, words):
    assert describe(law) == words
