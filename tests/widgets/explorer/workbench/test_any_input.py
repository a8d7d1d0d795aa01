"""Whatever is typed or linked ends in a result or a message."""

import pytest
from dashboards import type_in, unfold
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import relwidgets as rw
from relwidgets.lessons import workbench
from relwidgets.widgets.runtime import links


@pytest.fixture(scope="module")
def reused():
    page = workbench.dashboard()
    page.update({"correlate": "N", "N~fy": 0.2})
    unfold(page)
    yield page, dict(page.values)
    page.close()


def assert_no_fault(page):
    faults = [error for error in page.errors if not isinstance(error, rw.InputError | rw.ConvergenceError)]
    assert not faults
    page.to_csv()  # computes every tab


TABS = st.sampled_from(
    ["Design point", "Limit state", "Curves", "Methods", "Design", "Data", "P-box", "Catalogue"]
)
PIECES = "A fy N x χ pi tab 0 1 1e300 1e-300 + - * / ^ ( ) , < == sqrt( log( exp( min( where( $ \n"
TERMS = st.recursive(
    st.sampled_from(["A", "fy", "N", "x", "pi", "0", "2", "1e300", "1e-300"]),
    lambda inner: (
        st.tuples(inner, st.sampled_from("+-*/^<"), inner).map(lambda parts: f"({''.join(parts)})")
        | st.tuples(st.sampled_from(["sqrt", "log", "exp", "abs", "tan", "-"]), inner).map(
            "{0[0]}({0[1]})".format
        )
    ),
    max_leaves=6,
)
FORMULAS = (
    TERMS | st.lists(st.sampled_from(PIECES.split(" ")), max_size=12).map("".join) | st.text(max_size=20)
)
NUMBERS = st.floats() | st.sampled_from([0, 1, -1, 0.5, 1e100, -1e100, 1e-300, 1e-30, 1e30])
WORDS = [
    "",
    "Constant",
    "Beta",
    "Gamma",
    "Weibull",
    "Exponential",
    "Uniform",
    "Empirical",
    "given",
    "std",
    "GEV",
    "native",
    "characteristic",
    "shift present",
    "{}",
    "fy + 1",
    "data",
]
TEXTS = st.sampled_from([*WORDS, "A A", "fy~N N~fy x~", "A fy N x", "1,5", "1e308"]) | st.text(max_size=8)
JUNK = st.none() | st.booleans() | st.lists(st.lists(NUMBERS, max_size=5), max_size=2) | NUMBERS | TEXTS
UNHURRIED = settings(
    max_examples=35,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)


@UNHURRIED
@given(FORMULAS, TABS)
def test_any_formula_ends_in_a_result_or_a_message(reused, formula, tab):
    page, first = reused
    page.open_link(f"case={links.encode('workbench', first | {'page.tab': tab})}")
    type_in(page, "formula", formula)
    assert_no_fault(page)


@UNHURRIED
@given(st.data(), TABS)
def test_any_link_ends_in_a_result_or_a_message(reused, data, tab):
    page, first = reused
    values = first | {"page.tab": tab}
    for key in data.draw(st.lists(st.sampled_from(sorted(first)), min_size=1, max_size=3)):
        alike = TEXTS if isinstance(first[key], str) else NUMBERS
        values[key] = data.draw(JUNK if data.draw(st.integers(0, 4)) == 4 else alike)
    page.open_link(f"case={links.encode('workbench', values)}")
    assert_no_fault(page)
