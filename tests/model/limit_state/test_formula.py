import math

import numpy as np
import pytest
from analytic_cases import U
from hypothesis import given, settings
from hypothesis import strategies as st

import relwidgets as rw
from relwidgets.model.limit_state.formula import MAX_LENGTH, MAX_NESTING, FormulaError, parse
from relwidgets.model.limit_state.operations import FUNCTIONS


def value(text, **values):
    return float(rw.Problem(text, values).evaluate({}))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 + x*3 - 4/8", 6.5),
        ("-x^2", -4),
        ("x^3^2", 512),
        ("x**-1", 0.5),
        ("8/x/2", 2),
        ("8 - x - 1", 5),
        ("1e-1*x + .5 + 1.", 1.7),
        ("3 × x − 1", 5),
        ("x +\n 1", 3),
        ("sqrt(8*x) + exp(log(x)) + log10(100)", 8),
        ("sin(pi/x) + cos(pi) + tan(pi/4) + abs(-x)", 3),
        ("min(5, x, 3) + max(x, 7)", 9),
        ("where(x > 1, 10, 20) + where(x != 2, 1, 2)", 12),
        ("(1 < x <= 2) + (1 < x < 2) - (x == 2) - (x >= 2)", -1),
        ("where(x > 0, 1, sqrt(-x))", 1),
        ("max(0,1 - x)", 0),
        ("x >= 2", 1),
        ("x > 2", 0),
        ("1 ≤ x ≠ 3", 1),
        ("floor(-x/4) + ceil(x/4)*10 + sign(-x)*100", -91),
        ("Phi(x) + Φ(-x) + Phi_inv(0.975*x/2)", 2.959964),
        ("sin(radians(15*x)) + degrees(pi/x)", 90.5),
    ],
)
def test_values(text, expected):
    assert value(text, x=2) == pytest.approx(expected)


OF_ONE = "sinh cosh tanh asin acos atan asinh atanh erf erfc log2 cbrt arcsin arctan arcsinh ln"


@pytest.mark.parametrize("name", OF_ONE.split())
def test_a_function_is_that_of_the_standard_library(name):
    reference = getattr(math, name.replace("arc", "a").replace("ln", "log"))
    assert value(f"{name}(x)", x=0.3) == pytest.approx(reference(0.3))


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_variable_may_have_the_name_of_a_function(name):
    assert value(f"2*{name} + sign({name})", **{name: 4}) == 9


@pytest.mark.parametrize(
    "name", ["E", "e", "lambda", "χ", "f_ck", "if", "None", "min", "pi", "σ_т", "__class__"]
)
def test_any_identifier_is_a_variable(name):
    assert value(f"2*{name}", **{name: 4}) == 8


@pytest.mark.parametrize("text", ["sqrt(x)", "max(log(x), 1)", "sqrt(x) > 1", "where(x^0.5 > 1, 1, 2)"])
def test_undefined_stays_undefined(text):
    assert math.isnan(value(text, x=-1))


@pytest.mark.parametrize(
    "text",
    [
        "9^9^9^9",
        "9**9**9**9",
        "1e999",
        "9" * 5000,
        "x.real",
        "().__class__",
        "import os",
        "__import__('os')",
        "eval(x)",
        "lambda: x",
        "[x for x in x]",
        "x[0]",
        "'a'*10",
        "(y := 1)",
        "x; x",
        "x << 99999999",
        "x\0",
        "x#3",
        "1j",
        "(" * 4000 + "x" + ")" * 4000,
        "-" * 9000 + "x",
        "x^" * 4000 + "x",
        "abs(" * 1000 + "x" + ")" * 1000,
        "x+" * 10**6,
    ],
    ids=lambda text: ascii(text[:16]),
)
def test_hostile_text_is_refused_briefly(text):
    with pytest.raises(rw.InputError) as caught:
        rw.Problem(text, {"x": U})
    assert len(str(caught.value)) < 250


def test_a_tower_of_variables_overflows_instead_of_hanging():
    assert value("x^x^x^x", x=9) == math.inf


def test_the_limits_are_exact():
    assert value("(" * MAX_NESTING + "x" + ")" * MAX_NESTING, x=2) == 2
    with pytest.raises(FormulaError, match="nests"):
        parse("(" * (MAX_NESTING + 1) + "x" + ")" * (MAX_NESTING + 1))
    longest = "+x" * (MAX_LENGTH // 2)
    assert value(longest, x=1) == MAX_LENGTH // 2
    with pytest.raises(FormulaError, match="limit"):
        parse(longest + " ")


@pytest.mark.parametrize(
    ("text", "position", "mend"),
    [
        ("R -", 3, "ends too early"),
        ("2 R", 2, "To multiply"),
        ("(R - E", 0, "never closed"),
        ("R - E)", 5, "closes no bracket"),
        ("Z = R - E", 2, "call it g"),
        ("1,5*R", 1, "decimal point"),
        ("R - sqr(E)", 4, "'sqrt'"),
        ("LOG(R)", 0, "log10"),
        ("min(R)", 0, "2 or more"),
        ("R²", 0, r"x\^2"),
        ("", 0, "empty"),
    ],
)
def test_a_mistake_is_located(text, position, mend):
    with pytest.raises(FormulaError, match=mend) as caught:
        parse(text)
    assert caught.value.position == position


@pytest.mark.parametrize(
    ("text", "hint", "misleading"),
    [
        ("LOG(K) - 6", "spreadsheet", "Did you mean"),
        ("SQRT(K)", "Write sqrt", "variable"),
        ("R*90% - S", "0.9", "Remove"),
        ("tan(30°)", "radians(30)", "Remove"),
        ("√R", "sqrt(", "Remove"),
        ("R! - S", "Say the same", "Remove"),
        ("|R| - S", "abs(x)", "Remove"),
        ("R — S", "minus", "Remove"),
        ("max(0,9*R; 4)", "max(0.9*R, 4)", "Remove"),
        ("R³", "x^3", "x^2"),
        ("(R - S)³", "x^3", "multiply"),
        ("x₁ - 1", "x1", "power"),
        ("R - 1 000", "8500", "multiply"),
        ("R - 1_000", "8500", "multiply"),
        ("R - 2 e3", "2e-3", "multiply"),
        ("R - 8,500", "thousands", "Remove"),
        ("R - 5 kN", "Units", "Remove"),
        ("sqrt R", "brackets", "multiply"),
        ("R > 1 and S > 1", "(a < b)*(c < d)", "multiply"),
        ("R = S", "resistance - load", "right-hand"),
        ("R - S = 0", "Leave out the = 0", "right-hand"),
        ("R // 2", "floor", "Add a number"),
        ("R <> 2", "!=", "Add a number"),
        ("log(R, 10)", "ln(x)/ln(b)", "Separate"),
        ("phi(R)", "density", "lower case"),
        *(
            (f"{name}(R)", "no function", "Did you mean")
            for name in ("sinc", "expm1", "log1p", "round", "atan2")
        ),
    ],
)
def test_a_hint_keeps_the_meaning(text, hint, misleading):
    with pytest.raises(FormulaError) as caught:
        parse(text)
    assert hint in str(caught.value)
    assert misleading not in str(caught.value)


@pytest.mark.parametrize(("text", "hint"), [("E*e^x", "exp"), ("E*x*PI", "write pi"), ("E*x - X", "Add it")])
def test_an_unknown_name_is_not_taken_for_a_variable_in_use(text, hint):
    with pytest.raises(rw.InputError, match=hint):
        rw.Problem(text, {"E": U, "x": U})


PIECES = [*"xy12.e+-*/^(),<>= ", "**", "min(", "sqrt(", "where(", "pi", "1e308", "0", "floor(", "tan(", "²"]


@settings(max_examples=400)
@given(st.text(max_size=60) | st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
def test_any_text_ends_in_a_result_or_an_input_error(text):
    try:
        problem = rw.Problem(text, {"x": U, "y": 2.0})
    except rw.InputError as error:
        assert str(error)
    else:
        assert problem.g_of_u(np.zeros((1, 3))).shape == (3,)
        assert all(problem.doubts)


EXPRESSIONS = st.recursive(
    st.sampled_from(["x", "y", "2.0", "0.5", "3e0"]),
    lambda inner: st.one_of(
        st.tuples(inner, st.sampled_from(["+", "-", "*", "/", "**"]), inner).map("".join),
        st.builds("{}({})".format, st.sampled_from(["", "-", "abs", "sin", "exp", "sqrt"]), inner),
        st.builds("{}({}, {})".format, st.sampled_from(["min", "max"]), inner, inner),
    ),
    max_leaves=7,
)


@settings(max_examples=200)
@given(EXPRESSIONS)
def test_agrees_with_python(text):
    try:
        expected = eval(text, {"x": 1.7, "y": 0.6, "sin": math.sin, "exp": math.exp, "sqrt": math.sqrt})
    except (ArithmeticError, ValueError, TypeError):
        return
    if isinstance(expected, float) and "**" not in text.partition("abs")[2]:  # abs hides a complex power
        assert value(text, x=1.7, y=0.6) == pytest.approx(expected, rel=1e-9)


@given(EXPRESSIONS)
def test_form_of_any_formula_ends_on_the_limit_state_or_in_a_refusal(text):
    try:
        problem = rw.Problem(f"{text} - 1", {"x": rw.Normal(2, std=1), "y": rw.Gumbel(1, cov=0.3)})
        result = rw.form(problem)
    except (rw.InputError, rw.ConvergenceError):
        return
    u = np.array(list(result.u.values()))
    assert math.isfinite(result.beta)
    assert np.linalg.norm(u) == pytest.approx(abs(result.beta))
    assert abs(problem.g_of_u(u)) <= 1e-3 * max(1, math.hypot(*result.history[-1].gradient.values()))
