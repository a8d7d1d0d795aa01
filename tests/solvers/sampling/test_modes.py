"""Modes that following g does not lead to. The variables are standard normal; each pf is a closed form."""

import numpy as np
import pytest
from benchmark_problems import disc, either, over, standard
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import ndtr

import relwidgets as rw
from relwidgets.model.limit_state.cut_sets import cut_sets
from relwidgets.model.limit_state.expression import value_of
from relwidgets.model.limit_state.formula import parse

CORNER = ", ".join(f"0.45 {'-+'[i % 2]} x{i}" for i in range(2, 14))
ACROSS = "(" + " ".join(f"{'+-'[i % 3 == 0]} x{i}" for i in range(2, 51)) + ")/7"
HIDDEN = {
    "corner": (f"min(5.2 - x1, 1000*max({CORNER}))", 13, either(ndtr(-5.2), ndtr(-0.45) ** 12)),
    "corner, inside a function": (
        f"min(5.2 - x1, exp(30*max({CORNER})) - 1)",
        13,
        either(ndtr(-5.2), ndtr(-0.45) ** 12),
    ),
    "slab": (f"where(abs({ACROSS} - 3.4) < 0.02, -1, 4.5 - x1)", 50, ndtr(-3.38) - ndtr(-3.42) + ndtr(-4.5)),
    "chain": (f"where(3.398 < {ACROSS} < 3.402, -1, 4.5 - x1)", 50, ndtr(-3.398) - ndtr(-3.402) + ndtr(-4.5)),
    "speck": ("where((x2 + 2)^2 + (x3 - 2)^2 < 1e-4, -1, 5 - x1)", 3, ndtr(-5) + disc(8**0.5, 0.01)),
    "indicators": (
        "5 - x1 - 20*(x2 > 2)*(x3 > 2)*(x4 > 1.5)*(abs(x5) < 0.05)",
        8,
        ndtr(-5) + ndtr(-2) ** 2 * ndtr(-1.5) * (ndtr(0.05) - ndtr(-0.05)),
    ),
    "slit, ball and plane together": (
        "min(5 - x1, max(abs(x2 - 0.4) - 0.002, (x3 - 1)^2 + (x4 + 2)^2 - 0.25, 1.5 - x5))",
        5,
        ndtr(-5) + (ndtr(0.402) - ndtr(0.398)) * disc(5**0.5, 0.5) * ndtr(-1.5),
    ),
    "nested": (
        "where(x2 > 3, where(abs(x3 - 1) < 0.003, -1, 4.8 - x1), 4.8 - x1)",
        6,
        ndtr(-4.8) + ndtr(-3) * (ndtr(1.003) - ndtr(0.997)),
    ),
}


@pytest.mark.parametrize("seed", [2, pytest.param(10, marks=pytest.mark.exhaustive)])
@pytest.mark.parametrize("name", HIDDEN)
def test_a_hidden_mode_is_found(name, seed):
    formula, n, pf = HIDDEN[name]
    result = rw.assess(rw.Problem(formula, standard(n)), seed=seed)
    assert (result.established, result.form_ok) == (True, False)
    assert result.pf == pytest.approx(pf, rel=0.1)


def test_a_hidden_way_to_survive_is_found():
    result = rw.assess(rw.Problem("where(abs(x2 - 3.4) < 0.002, 1, x1 - 4.5)", standard(5)), seed=1)
    assert ndtr(result.beta) == pytest.approx(ndtr(-3.398) - ndtr(-3.402) + ndtr(-4.5), rel=0.1)


@pytest.mark.parametrize(
    ("formula", "n", "words"),
    [("4 - x1", 41, "Above 40 variables"), (f"4 - x1 - 1e-3*{over('abs(#)', 2, 11)}", 11, "too many ways")],
)
def test_a_shorter_search_is_owned_up_to(formula, n, words):
    assert words in rw.assess(rw.Problem(formula, standard(n)), seed=1).notes[-1]


EXPRESSIONS = st.recursive(
    st.sampled_from(["x", "y", "(x - 1)", "0.5", "2"]),
    lambda inner: st.one_of(
        st.builds("({} {} {})".format, inner, st.sampled_from(["+", "-", "*", "<", ">="]), inner),
        st.builds("{}({})".format, st.sampled_from(["-", "abs", "sin"]), inner),
        st.builds("{}({}, {})".format, st.sampled_from(["min", "max"]), inner, inner),
        st.builds("where({} < y, {}, {})".format, inner, inner, inner),
    ),
    max_leaves=8,
)


@settings(max_examples=150)
@given(EXPRESSIONS)
def test_the_cut_sets_cover_the_failures(text):
    steps = parse(f"{text} - 0.3").steps
    sample = dict(zip("xy", np.random.default_rng(0).normal(0, 2, (2, 200)), strict=True))
    covered = np.zeros(200, dtype=bool)
    for cut_set in cut_sets(steps, sample).sets:
        covered |= np.all([value_of(part, sample) + np.zeros(200) <= 0 for part in cut_set], axis=0)
    assert covered[value_of(steps, sample) + np.zeros(200) <= 0].all()


@settings(max_examples=25)
@given(EXPRESSIONS, st.sampled_from(["{} + 4", "9 - {}", "where({} > 6, -1, 1)", "log({}) + 8", "{} < 7"]))
def test_the_check_of_any_such_formula_is_not_contradicted_by_plain_sampling(text, frame):
    try:
        problem = rw.Problem(frame.format(text), dict.fromkeys("xy", rw.Normal(0, std=1)))
    except rw.InputError:
        return
    checked, plain = rw.assess(problem, seed=1), rw.monte_carlo(problem, 200_000, seed=2)
    assert not checked.established or 0.3 * plain.interval[0] <= checked.pf <= 3 * plain.interval[1]
