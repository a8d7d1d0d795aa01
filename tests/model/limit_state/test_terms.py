import math
import pickle

import numpy as np
import pytest
from analytic_cases import U
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import ndtr

import relwidgets as rw
from relwidgets.model.limit_state.formula import FormulaError, parse
from relwidgets.model.limit_state.outline import MAX_TERMS
from relwidgets.model.terms import modes_of, term_values

VALUES = {"a": 2, "b": 3, "c": 5, "R": 100}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("M = a*b\nR - M", 94),
        ("\r\n# a beam\r\nM = a*b  # kNm, (rough\r\n\r\ng = R - M\r\n", 94),
        ("M = a*b\rR - M", 94),
        ("g = R\n - a", 98),
        ("R\n- a\n*b # no terms", 94),
        ("max\n(a, b)", 3),
        ("M =\n a*b -\n c\nR - M", 99),
        ("M = max(a,\n b\n - c\n)\nR - M", 98),
        ("M = a\n * b\nR - M", 94),
        ("M = a*b\n - c\nR - M", 99),
        ("M = a*b\n - c\nN = M\n + c\nR - N\n - a", 92),
        ("M = a*b\n-M + R", 94),
        ("M = a*b\n−M\n+ R", 94),
        ("M = a*b\n - c\ng = -M + R", 99),
        ("M = a*b\n(R - M)/2", 47),
        ("M=-a\nR - M", 102),
        ("g = 10\nW = a*g\nR - W", 80),
        ("g = 10\n-a*g + R", 80),
        ("pi = 3\nR - pi", 97),
        ("Phi = a\nseries = b\nPhi*series + Phi(0)", 6.5),
        ("big = a >= 2\nwhere(big, b, c) + big", 4),
    ],
)
def test_values(text, expected):
    problem = rw.Problem(text, VALUES)
    assert (problem.evaluate({}), problem.doubts) == (expected, ())


def test_the_label_g_leaves_the_name_free_for_a_load():
    assert rw.Problem("g = R - g", {"R": 5, "g": 2}).evaluate({}) == 3


def test_names_terms_and_modes():
    formula = parse("M = q*L\nu = M/MR\nbend = M <= MR\nshear = series - q\nseries(shear, parallel(bend))")
    assert formula.names == ("q", "L", "MR", "series")
    assert (formula.terms, formula.modes) == (("M", "u", "bend", "shear"), ("bend", "shear"))
    assert [parse(text).is_plain for text in ("R\n- E", "g = R", "R # E")] == [True, False, False]


@pytest.mark.parametrize(
    ("marked", "words"),
    [
        ("M = a*b@; R - M", "on a line of its own"),
        ("bending@: R - a", "begin its line with name ="),
        ("p = R - a\nq @= R - b", "no last line.*series"),
        ("M = a\n@M = b\nR - M", "M is defined twice.*line 2, character 1.*on line 1 too"),
        ("g = R - a\r\n@g = R - b", "g is defined twice.*line 2"),
        ("N = @M\nM = a\nR - N", "M is used before its line.*Move line 2"),
        ("N = @K\nM = N\nK = M\nR - N", "N and K need each other"),
        ("M = a +\nR - @M", "M is defined by itself"),
        ("M = a\nN = @N + M\nR - N", "N is defined by itself"),
        ("R @= E", "no last line.*resistance - load"),
        ("M = a\nN @= b\n-M + R", "no last line.*write g = before it"),
        ("M = a*b\n @- c\n-M + R", "may continue the term M, or begin the last line"),
        ("g = R\n @- g - a", "may continue g"),
        ("M = a\n@(b + c)\nR - M", "Only the last line"),
        ("@R - M\nM = a", "Only the last line"),
        ("M = a +@\nN = b\nR - M - N", "line ends too early.*line 1"),
        ("M =@\nN = b\nR - M - N", "line ends too early"),
        ("# x\n\nM = @(a\nN = b\nR - M", "never closed.*line 3, character 5"),
        ("M = a\nR - 2 @M", "operator is missing.*line 2, character 7, near 'R - 2 M'"),
        ("M = a@; N = b\nR - M", "line of its own"),
        ("M = a@, N = b\nR - M", "line of its own"),
        ("M = N @= a\nR - M", "one name, one ="),
        ("g = R - a @= 0", "Leave out the = 0"),
        ("M = R - a @= 0\nM", "one name, one ="),
        ("@g(R, a) = R - a", "Write only g ="),
        ("@M² = a\nR", "not a valid name"),
        ("R - A@#3", "a space and a #"),
        ("m = a\nseries(m, @R - a)", "names of modes"),
        ("m = a\nseries(m, @)", "names of modes"),
        ("m = a\nseries@(m,", "never closed"),
        ("shear = a\nseries(@sheer)", "no mode 'sheer'.*Did you mean 'shear'"),
        ("series(@a, b)", "no mode 'a'.*line of its own"),
        ("m = a\nseries(m) @- 1", "no number"),
        ("m = a\n1 - @series(m)", "no number"),
        ("m = a\ns = parallel(m)\nt = s\nmin(@t, m)", "t is a system"),
        ("m = a\n@Series(m)", "lower case"),
        ("m = a\n" + "series(" * 52 + "@m" + ")" * 52, "nests"),
    ],
)
def test_a_mistake_is_named_and_located(marked, words):
    with pytest.raises(FormulaError, match=words) as caught:
        parse(marked.replace("@", ""))
    assert caught.value.position == marked.index("@")


def test_terms_beside_the_variables():
    with pytest.raises(FormulaError, match=r"b is both a term and a variable \(line 2"):
        rw.Problem("M = a\nb = 2*M\nR - b", VALUES)
    with pytest.raises(rw.InputError, match="Did you mean the term 'Load'"):
        rw.Problem("Load = a\nR - load", VALUES)


def chain(count, rule):
    return "t0 = x\n" + "".join(f"t{i + 1} = {rule.replace('#', f't{i}')}\n" for i in range(count - 1))


def test_the_limit_is_exact():
    assert parse(f"{chain(MAX_TERMS, '# + 1')}t{MAX_TERMS - 1}")({"x": 1}) == MAX_TERMS
    with pytest.raises(FormulaError, match="201 terms"):
        parse(f"{chain(MAX_TERMS + 1, '# + 1')}t0")


def test_each_term_is_computed_once_and_only_if_needed():
    class Counted(np.ndarray):
        uses = 0

        def __array_ufunc__(self, ufunc, method, *operands):
            Counted.uses += 1
            return ufunc(*map(np.asarray, operands)).view(Counted)

    g = parse(f"{chain(61, '# + #')}unused = 2*t60\nt60")({"x": np.ones(1).view(Counted)})
    assert (g.item(), Counted.uses) == (2.0**60, 60)


@pytest.mark.parametrize(
    ("rule", "last", "is_whole"),
    [("(# + #)/2", "min(4 - t59, 9)", True), ("max(#, # - 1)", "4 - t59", False)],
)
def test_terms_that_double_do_not_swamp_the_check(rule, last, is_whole):
    result = rw.assess(rw.Problem(chain(60, rule) + last, {"x": U}), seed=1)
    assert result.pf == pytest.approx(ndtr(-4), rel=0.1)
    assert any("too many ways" in note for note in result.notes) != is_whole


def test_a_mode_hidden_in_terms_is_found():
    text = "d = y - 3.4\ninside = abs(d) < 0.002\nusual = 4.5 - x\nwhere(inside, -1, usual)"
    result = rw.assess(rw.Problem(text, dict.fromkeys("xyz", U)), seed=1)
    assert result.pf == pytest.approx(ndtr(-3.398) - ndtr(-3.402) + ndtr(-4.5), rel=0.1)


def test_corners_and_conditions_are_seen_through_terms():
    assert not parse("t = abs(x)\nu = t\n3 - u").smooth
    assert parse("t = abs(x) # shown\n3 - x").smooth
    problem = pickle.loads(pickle.dumps(rw.Problem("ok = x <= 3\nfine = ok\ng = fine", {"x": U})))
    assert rw.form(problem).beta == pytest.approx(3)
    assert "must hold" in rw.form(problem).notes[0]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("M = 2*E\nsnow = 3*E\nR - M", "does not use the term snow"),
        ("M = 2*E\nshear = R - M\nbend = R - E\nseries(bend)", "does not use the term shear"),
        ("M = 2*E\nstress = M/phi\nR - M", "does not use the term stress"),
        ("M = 2*E\nkNm = M/1000\nR - M", "does not use the term kNm"),
        ("M = 2*E\nused = M/R\nR - M", None),
        ("M = 2*E\nleft = R - M\nshare = 100*left/R  # Shown, in %\nR - M", None),
        ("M = max(0,9*E, 4)\nR - M", "comma in 0,9"),
        ("M = E^1/2\nR - M", "power 1"),
        ("M = E  # not E^1/2, nor 0·9\nR - M", None),
        ("t = phi + 1\nu = t\nR - tan(u)", "31 radians"),
        ("t = radians(phi)\nR - tan(t)", None),
        ("t = phi*pi/180\nR - tan(t)", None),
        ("fails = R <= E\nfails", "false at the medians"),
        ("fails = R <= E\nwhere(fails, 1, 0)", "exactly 0"),
        ("one = R <= E\ntwo = R - E\nparallel(one, two)", "one: The formula was read as the condition"),
        ("one = E <= R\ntwo = R - E\nseries(one, two)", None),
    ],
)
def test_doubts(text, doubt):
    doubts = rw.Problem(text, {"R": rw.Normal(10, std=1), "E": 2, "phi": rw.Normal(30, std=1)}).doubts
    assert [doubt in each for each in doubts] == [True] * bool(doubt)


@pytest.mark.parametrize(
    ("variables", "doubt"),
    [
        ({"T": rw.Normal("H^1/2", std=1), "H": rw.Lognormal(4, cov=0.1)}, "T: ^1/2 was read"),
        ({"T": rw.Normal("H^1/2", std=1), "H": 4}, "T: ^1/2 was read"),
        ({"T": rw.Normal("tan(H)", std=1), "H": rw.Normal(30, std=1)}, "T: The angle"),
        ({"T": rw.Normal("H", std=1), "H": rw.Lognormal(4, cov=10)}, "H: a CoV of 10"),
        ({"T": rw.Lognormal(4, cov=10).present(0.3)}, "T: a CoV of 10"),
    ],
)
def test_doubts_within_distributions(variables, doubt):
    assert rw.Problem("9 - T", variables).doubts[0].startswith(doubt)


SYSTEM = (
    "M = a*b # kNm\n + 1\nbig = M > 1\none = M <= R\ntwo = c - M\npair = parallel(one, two)\nseries(pair)"
)


def test_term_values():
    problem = rw.Problem(SYSTEM, {**VALUES, "a": U})
    assert term_values(problem, {"a": 2}) == {"M": 7, "big": 1, "one": 93, "two": -2}
    assert term_values(problem, {"a": np.array([0, 1])})["M"].tolist() == [1, 4]
    assert math.isnan(term_values(rw.Problem("t = sqrt(a)\nt", {"a": U}), {"a": -1})["t"])
    assert term_values(rw.Problem(lambda a: a, {"a": U}), {"a": 1}) == {}


def test_each_mode_is_a_problem_with_the_terms_that_it_needs():
    modes = modes_of(rw.Problem(SYSTEM, {**VALUES, "a": U}))
    assert {name: rw.form(mode).beta for name, mode in modes.items()} == pytest.approx(
        {"one": 33, "two": 4 / 3}
    )
    assert not any(mode.doubts for mode in modes.values())
    assert modes_of(rw.Problem("t = a\nt", {"a": U})) == modes_of(rw.Problem(lambda a: a, {"a": U})) == {}


PIECES = [
    *"xtug1+-*(),=#< ",
    "\n",
    "\n",
    "\r\n",
    "t = ",
    "u = ",
    "g = ",
    "\nt",
    "series(",
    "parallel(",
    "tan(",
]


@settings(max_examples=500, derandomize=True)
@given(st.lists(st.sampled_from(PIECES), max_size=16).map("".join), st.sampled_from(["", "t = x\n"]))
def test_any_lines_end_in_a_result_or_a_located_error(text, start):
    try:
        problem = rw.Problem(start + text, {"x": U})
    except rw.InputError as error:
        assert 0 <= getattr(error, "position", 0) <= len(start + text)
    else:
        assert problem.g_of_u(np.zeros((1, 3))).shape == (3,)
        assert all(problem.doubts) and all(modes_of(problem))
