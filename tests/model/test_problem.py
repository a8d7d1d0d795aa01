import functools
import math
import pickle

import numpy as np
import pytest
from analytic_cases import BEAM, MARGIN, MARGIN_BETA, U
from pytest import approx
from scipy import stats

import relwidgets as rw


def with_math_and_if(E, R):
    return math.sqrt(R) - E / 2 if R > 0 else -E / 2


def in_place(R, E):
    R -= E
    return R


def with_default(R, E, factor=1.0):
    return factor * R - E


def test_a_function_that_is_not_vectorised_matches_its_formula():
    formula = rw.Problem("where(R > 0, sqrt(R), 0) - E/2", MARGIN.variables)
    function = rw.Problem(with_math_and_if, MARGIN.variables)
    # A function's search spares calls, so it takes another path to the point, which is found to 1e-6.
    assert dict(rw.form(function).alpha) == approx(dict(rw.form(formula).alpha), abs=1e-7)
    swept = [rw.sweep(problem, {"R.mean": [8, 10, 14]}).beta.tolist() for problem in (function, formula)]
    assert swept[0] == approx(swept[1], abs=1e-9)


@pytest.mark.parametrize(
    "g",
    [
        lambda E, R: R - E,
        lambda *, R, E: R - E,
        lambda **x: x["R"] - x["E"],
        lambda R, E: np.min([R - E, 2 * R]),
        lambda R, E: np.array([R - E]),
        in_place,
        with_default,
        functools.partial(with_default, factor=1),
    ],
)
def test_functions_as_people_write_them(g):
    assert rw.form(rw.Problem(g, MARGIN.variables)).beta == approx(MARGIN_BETA)


def test_a_math_error_is_an_undefined_value():
    g = rw.Problem(lambda X: 2 - math.sqrt(X), {"X": U}).evaluate({"X": [-1, 9]})
    assert g == approx([math.nan, -1], nan_ok=True)


def test_addresses():
    changed = BEAM.replace({"L": 4, "q.mean": 10_000, "fs.mean": 500, "fc.cov": 0.1})
    assert [changed.parameter(a) for a in ("L", "q.std", "fs.std", "fc.std")] == approx([4, 1300, 50, 3])
    assert BEAM.parameter("L") == 3.7
    assert list(BEAM.replace({"fc": 30, "L": rw.Normal(3.7, std=0.1)}).laws) == ["fs", "q", "L"]


def test_scipy_laws():
    problem = rw.Problem("R - E", {"R": stats.norm(10, 2), "E": stats.norm(loc=4, scale=1.1)})
    assert rw.form(problem).beta == approx(MARGIN_BETA)
    assert rw.sweep(problem, {"R.mean": [4, 16]}).beta.tolist() == approx([0, 2 * MARGIN_BETA], abs=1e-9)
    for law in (stats.cauchy(), stats.genextreme(-0.1), stats.t(3), stats.truncnorm(-1, 11)):
        assert rw.form(rw.Problem("5 - X", {"X": law})).pf == approx(law.sf(5), rel=1e-6)


@pytest.mark.parametrize("g", ["where(R > 0, min(R, 9), 0) - E", with_math_and_if])
def test_pickling(g):
    problem = rw.Problem(g, {"R": stats.lognorm(0.2, scale=9), "E": rw.Gumbel(4, cov=0.2)}, {("R", "E"): 0.3})
    copy = pickle.loads(pickle.dumps(problem))
    assert copy == problem
    assert copy.g_of_u(np.eye(2)).tolist() == problem.g_of_u(np.eye(2)).tolist()


def test_prints_as_python_and_is_frozen():
    options = {"correlation_kind": "spearman", "units": {"R": "kN"}, "title": "It's a tie"}
    problem = rw.Problem("R - E", MARGIN.variables, {("R", "E"): 0.3}, **options)
    assert eval(repr(problem), vars(rw).copy()) == problem != MARGIN
    with pytest.raises(AttributeError):
        problem.title = "other"
    with pytest.raises(TypeError):
        problem.variables["R"] = 1


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: rw.Problem("fck - 1", {"fc": U, "q": U}), "'fck'.*Did you mean 'fc'"),
        (lambda: rw.Problem(lambda Rr, E: Rr - E, MARGIN.variables), "'Rr'.*Did you mean 'R'"),
        (lambda: rw.Problem(lambda *x: x[0], MARGIN.variables), "by name"),
        (lambda: rw.Problem(3, MARGIN.variables), "formula or a function"),
        (lambda: rw.Problem("R", [U]), "by name"),
        (lambda: rw.Problem("R", {"R": U, "a b": 1}), "cannot name"),
        (lambda: rw.Problem("R", {"R": "10"}), "must be a number"),
        (lambda: rw.Problem("R", {"R": rw.Normal}), "without its parameters"),
        (lambda: rw.Problem("R", {"R": stats.poisson(3)}), "discrete"),
        (lambda: rw.Problem("R", {"R": stats.norm(0, -1)}), "valid"),
        (lambda: rw.Problem("x0", {f"x{i}": U for i in range(501)}), "limit is 500"),
        (lambda: rw.Problem("R", {"R": U}, units={"r": "kN"}), "Did you mean 'R'"),
        (lambda: rw.Problem("R", {"R": rw.Normal([1, 2], std=1), "c": [1, 2, 3]}), "broadcast"),
        (lambda: rw.form(rw.Problem(lambda R, E: R < E, MARGIN.variables)), "one number"),
        (lambda: rw.form(rw.Problem(lambda R, E: [R, [E, E]], MARGIN.variables)), "one number"),
        (lambda: rw.form(rw.Problem(lambda R, E: {}[R], MARGIN.variables)), "raised"),
        (lambda: BEAM.replace({"q.meen": 1}), "Did you mean 'q.mean'"),
        (lambda: BEAM.replace({"q.": 1}), "no parameter"),
        (lambda: BEAM.replace({"L.std": 1}), "no parameter"),
        (lambda: BEAM.replace({"q.std": -1}), "q: .*-1"),
        (lambda: BEAM.replace(5), "by address"),
        (lambda: BEAM.parameter("q"), "q.mean"),
        (lambda: MARGIN.evaluate({"R": 1}), "'E'"),
        (lambda: MARGIN.evaluate({"R": "a", "E": 1}), "'a'"),
        (lambda: MARGIN.g_of_u(np.zeros((10, 2))), "first axis"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(rw.InputError, match=message):
        make()


@pytest.mark.parametrize(
    ("make", "mend"),
    [
        (lambda: rw.Normal(10, 2), "std=2"),
        (lambda: rw.Beta(0.5, 0.1), "std=2"),
        (lambda: rw.Uniform(1, 2), "Uniform.between"),
        (lambda: (10, 2), "is a tuple"),
        (lambda: rw.fit([1.0, 2.5, 3.1, 4.7, 2.2], rw.Normal), r"\.distribution"),
    ],
)
def test_common_slips_in_giving_a_variable_name_their_mend(make, mend):
    with pytest.raises(rw.InputError, match=mend):
        rw.Problem("R", {"R": make()})
