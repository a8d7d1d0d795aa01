"""The MathML is read back by a reader that knows only what a person would see."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relwidgets as rw
from relwidgets.model.limit_state.operations import FUNCTIONS
from relwidgets.model.limit_state.typeset import mathml

SIGNS = {"−": "-", "⋅": "*", "×": "*", "≤": "<=", "≥": ">=", "≠": "!="}
LAYOUTS = {
    "mfrac": "(({})/({}))",
    "msup": "{}**({})",
    "msub": "{}_{}",
    "msubsup": "{}_{}**({})",
    "msqrt": "sqrt({})",
    "mroot": "root({},{})",
}


def seen(element):
    """In Python's notation, with no brackets but those that are drawn or that a layout implies."""
    parts = [seen(child) for child in element]
    if element.tag == "mo" and element.text == "|":
        return "abs(" if element.get("form") == "prefix" else ")"
    if element.tag == "mtable":
        (then, condition), (otherwise, _) = ([seen(cell) for cell in row] for row in element)
        return f"({then}) if ({condition}) else ({otherwise})"
    if element.tag in LAYOUTS:
        return LAYOUTS[element.tag].format(*parts)
    if element.tag == "mtext" or element.text == "{":
        return ""
    return SIGNS.get(element.text, element.text or "") + "".join(parts)


def read(text):
    return [seen(ElementTree.fromstring(line)) for line in mathml(text)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a/b*c", "g=((a)/(b))*c"),
        ("a/b/c", "g=((((a)/(b)))/(c))"),
        ("-x^2 + (-x)^2", "g=-x**(2)+(-x)**(2)"),
        ("2^3^2 - (2^3)^2", "g=2**(3**(2))-(2**(3))**(2)"),
        ("((a)) + (b*c) - (d - e)*(-f)", "g=a+b*c-(d-e)*(-f)"),
        ("2.1e11*x1^(1/3) + 1E-03 + .5", "g=2.1*10**(11)*x_1**(1/3)+10**(-3)+0.5"),
        ("theta_R*gamma_G*sigma*f_y_k*pi*Delta_T", "g=θ_R*γ_G*σ*f_y,k*π*Δ_T"),
        ("x1 + x_1 + mu + μ + dead_load + _a + b_", "g=x1+x_1+mu+μ+dead_load+_a+b_"),
        ("log(x) + Phi_inv(x)", "g=ln(x)+Φ**(-1)(x)"),
        ("E <= R", "E<=R"),
        ("R - g", "R-g"),
        ("M = q*6^2\nok = M < R # a mode\nseries(ok)", "M=q*6**(2) ok=(M<R) series(ok)"),
    ],
)
def test_it_shows_how_the_text_was_read(text, expected):
    assert " ".join(read(text)) == expected


def test_names_that_differ_look_different():
    assert "<msub>" not in mathml("x1 + x_1")[0]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_function_is_plain_mathml(name):
    (line,) = mathml(f"{name}({', '.join(['a < b'] * FUNCTIONS[name][1])})")
    for element in ElementTree.fromstring(line).iter():
        assert re.fullmatch(r"m[a-z]+", element.tag)
        assert not any(key.startswith("on") or "href" in key for key in element.attrib)


def test_a_long_chain_of_divisions_stays_shallow():
    def depth(element):
        return 1 + max(map(depth, element), default=0)

    assert depth(ElementTree.fromstring(mathml("x" + "/x" * 2000)[0])) < 30


VALUES = {"a": 1.7, "b": 0.6, "x1": 2.3, "theta_R": 1.1, "longest_name_of_a_variable": 0.9}
SEEN = {name.replace("x1", "x_1").replace("theta", "θ"): np.float64(value) for name, value in VALUES.items()}
TOOLS = {"sqrt": np.sqrt, "exp": np.exp, "ln": np.log, "root": lambda x, n: np.cbrt(x) if n == 3 else None}
EXPRESSIONS = st.recursive(
    st.sampled_from([*VALUES, "2", "0.5", "1.5e1", "1e-1"]),
    lambda inner: st.one_of(
        st.tuples(inner, st.sampled_from("+-*/^"), inner).map("".join),
        st.builds("({}){}({})".format, inner, st.sampled_from("+-*/^"), inner),
        st.builds("{}({})".format, st.sampled_from(["", "-", "abs", "cbrt", "exp", "sqrt", "log"]), inner),
        st.builds("max({}, {})".format, inner, inner),
        st.builds("({} < {} + 0.0123)*1.0".format, inner, inner),
        st.builds("where({} >= 0.77, {}, {})".format, inner, inner, inner),
        st.builds("({}/a/b/a/b/a/({}))".format, inner, inner),
    ),
    max_leaves=10,
)


@settings(max_examples=300, derandomize=True)
@given(EXPRESSIONS, EXPRESSIONS)
def test_what_is_seen_has_the_value_of_the_formula(term, last):
    text = f"T = {term}\ng = {last} - T"
    try:
        expected = float(rw.Problem(text, VALUES).evaluate({}))
    except rw.InputError:  # a constant that is undefined
        return
    known = {**SEEN, **TOOLS, "number": np.float64}
    with np.errstate(all="ignore"):
        exec(re.sub(r"(?<![\w.])[0-9.]+", r"number(\g<0>)", "\n".join(read(text))), known)
    if np.isfinite(expected):
        assert known["g"] == pytest.approx(expected, rel=1e-7, abs=1e-7 * (1 + abs(known["T"])))
