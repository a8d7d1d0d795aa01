"""The small parts of which lessons are made: choices that the model decides, and the figures of a target."""

import math

import pytest

import relwidgets as rw
from relwidgets import widgets as w


def x(s):
    return s.x


def tie(s):
    """Its β is x."""
    return rw.Problem("R - E", {"R": rw.Normal(20 + 5 * s.x, std=4), "E": rw.Normal(20, std=3)})


@pytest.fixture(scope="module")
def case():
    page = w.Dashboard([w.Slider("x", "x", 1, -5, 50), w.target_slider(3)], w.Note("A"), w.Note("B"))
    yield lambda value: page.case({"x": value})
    page.close()


NEAREST = w.Pick.nearest("?", {"ten": 10, "one": 1}, x)
BETWEEN = w.Pick.between("?", ["falls", "stays", "rises"], x, (-0.1, 0.1))
WHERE = w.Pick.where(
    "?", {"never": False, "else": True, "large": lambda s: s.x > 2, "four": lambda s: s.x == 4}
)


@pytest.mark.parametrize(
    ("pick", "rights"),
    [
        (NEAREST, {0.01: "one", 3.1: "one", 3.2: "ten"}),  # √10 parts them, not 5.5
        (BETWEEN, {-1: "falls", 0: "stays", 0.1: "stays", 0.11: "rises"}),
        (WHERE, {1: "else", 3: "large"}),
    ],
)
def test_the_case_decides_the_right_option(case, pick, rights):
    assert {value: pick.right(case(value)) for value in rights} == rights


def test_options_keep_their_order_and_their_slips():
    assert (NEAREST.options, WHERE.options) == (["ten", "one"], ["never", "else", "large", "four"])
    assert w.Pick.between("?", ["a", "b"], x, [0], slips={"a": "No."}).slips == {"a": "No."}


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda s: WHERE.right(s), "2 are"),
        (lambda s: w.Pick.where("?", {"a": False, "b": False}).right(s), "0 are"),
        (lambda s: w.Pick.where("?", {"a": "yes", "b": True}), "function of the state"),
        (lambda s: w.Pick.where("?", ["a", "b"]), "a condition for each"),
        (lambda s: NEAREST.right(s.given({"x": 0})), "no answer"),
        (lambda s: w.Pick.nearest("?", {"a": 0, "b": 1}, x), "positive number"),
        (lambda s: w.Pick.between("?", ["a", "b"], lambda s: math.nan, [0]).right(s), "no answer"),
        (lambda s: w.Pick.between("?", ["a", "b"], x, [0, 1]), "1 rising edges"),
        (lambda s: w.Pick.between("?", ["a", "b", "c"], x, [1, 0]), "2 rising edges"),
        (lambda s: w.StaticFigure.named({"beam": list}, "tie"), "no figure 'tie'. It has 'beam'"),
        (lambda s: w.Table(lambda s: [(1, 2, 3)], columns=["a", "b"]).picture(s), "has 2 columns"),
    ],
)
def test_a_mistake_is_named(case, attempt, words):
    with pytest.raises(rw.InputError, match=words):
        attempt(case(4))


def test_a_goal_goes_by_the_checked_beta(case):
    assert w.checked_beta(case(3.4), tie) == pytest.approx(3.4, abs=0.02)
    assert [w.meets_target(case(beta), tie) for beta in (2.8, 3.4)] == [False, True]
    assert not w.meets_target(case(3.4), tie, 3.8)
    assert not w.meets_target(case(3.4), lambda s: tie(s).with_doubts("Is this in kN?"))


def test_the_figures_of_a_computed_beta():
    beta, pf = w.beta_metrics(2)
    assert (beta.figure, pf.value) == ("β = 2.00", pytest.approx(math.erfc(math.sqrt(2)) / 2))
    assert [w.beta_metrics(end)[1].value for end in (-math.inf, math.inf)] == [1, 0]
    beta, pf = w.beta_metrics(math.inf, pf=0.5, ceiling=8)
    assert (beta.value, pf.value) == (8, 0.5)
    assert "=" not in beta.figure


@pytest.mark.parametrize(("rows", "columns"), [([], [[], []]), ([("p", 1), ("q", 2)], [["p", "q"], [1, 2]])])
def test_a_table_takes_rows(case, rows, columns):
    table = w.Table(lambda s: rows, columns=["a", "b"])
    assert table.picture(case(1))[1] == dict(zip("ab", columns, strict=True))


def test_a_filled_curve_is_named_once_and_only_the_named_figure_is_made():
    layers = w.filled_curve([0, 1], [2, 3], color="accent", label="f")
    area, line = w.StaticFigure.named(
        {"f": lambda: w.StaticFigure(layers, ""), "g": pytest.fail}, "f"
    ).content
    assert (area.low, area.high, area.label, line.y, line.label) == (0, [2, 3], "", [2, 3], "f")
