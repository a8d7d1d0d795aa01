"""The file of runs: nothing is paid for twice, and nothing foreign is believed."""

import functools
import math

import pandas as pd
import pytest
from benchmark_problems import either, standard
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import ndtr

import relwidgets as rw
from relwidgets.solvers.surrogate.identity import label_of
from relwidgets.solvers.surrogate.runs import Run
from relwidgets.solvers.surrogate.store import Store

NAMES = ("E", "g", "L")
RUNS = [Run({"E": 2.1e11 / (i + 3), "g": -1e-5 / (i + 7), "L": 6.0}, 1234.56789 / (i + 1)) for i in range(3)]


class Model:
    def __init__(self):
        self.calls, self.plan = [], {}

    def __call__(self, x1, x2, c):
        if len(self.calls) in self.plan:
            raise self.plan[len(self.calls)]
        self.calls.append((x1, x2))
        return c - x1 + 0.1 * x2


def opened(path, label="beam_1", fixed=None):
    return Store(path, label, NAMES, fixed or {"L": 6.0})


def written(path, runs=RUNS):
    store = opened(path)
    store.prepare()
    for run in runs:
        store.add(run)
    return path


@pytest.fixture
def file(tmp_path):
    return written(tmp_path / "runs.csv")


def test_an_interrupted_job_is_finished_and_then_costs_nothing(tmp_path):
    model, path = Model(), tmp_path / "runs.csv"
    problem = rw.Problem(model, standard(2) | {"c": 3})
    model.plan[8] = KeyboardInterrupt()
    assert not rw.assess(problem, budget=60, seed=1, file=path).established
    model.plan.clear()
    result = rw.assess(problem, budget=60, file=path, seed=2)
    assert result.established and result.pf == pytest.approx(ndtr(-3 / math.sqrt(1.01)), rel=0.1)
    assert len(pd.read_csv(path)) == len(set(model.calls)) == len(model.calls) == 8 + result.evaluations
    again = rw.assess(problem, budget=60, seed=3, file=path)
    assert again.established and again.evaluations == 0


@pytest.mark.exhaustive
def test_stored_calls_count_against_the_budget_and_serve_other_distributions(tmp_path):
    model, path = Model(), tmp_path / "runs.csv"
    problem = rw.Problem(model, standard(2) | {"c": 3})
    model.plan[2] = KeyboardInterrupt()
    with pytest.raises(KeyboardInterrupt):
        rw.assess(problem, budget=10, seed=1, file=path)
    model.plan.clear()
    assert [rw.assess(problem, budget=n, seed=1, file=path).evaluations for n in (10, 12, 11)] == [8, 2, 0]
    moved = rw.assess(problem.replace({"x1.mean": -1}), budget=60, seed=1, file=path)
    assert moved.established and moved.pf == pytest.approx(ndtr(-4 / math.sqrt(1.01)), rel=0.1)
    assert len(set(model.calls)) == len(model.calls) == 12 + moved.evaluations


@pytest.mark.exhaustive
def test_a_breakdown_is_reported_and_does_not_spoil_the_file(tmp_path):
    model, path = Model(), tmp_path / "runs.csv"
    problem = rw.Problem(model, standard(2) | {"c": 3})
    model.plan[7] = OSError("no licence")
    result = rw.assess(problem, budget=100, seed=1, file=path)
    assert not result.established and result.evaluations == 15 and "no licence" in " ".join(result.notes)
    model.plan.clear()
    assert rw.assess(problem, budget=100, seed=1, file=path).established


@pytest.mark.exhaustive
def test_a_wider_variable_is_searched_again(tmp_path):
    problem = rw.Problem("min(3 - (x1 + x3 + x4)/1.73, 5*(6 - x2 - 0.2*x5))", standard(5))
    path, wider = tmp_path / "runs.csv", problem.replace({"x2.std": 2})
    calls = rw.assess(problem, budget=100, seed=1, file=path).evaluations
    assert not rw.assess(wider, budget=calls, seed=1, file=path).established
    pf = either(ndtr(-3 * 1.73 / math.sqrt(3)), ndtr(-6 / math.sqrt(4.04)))
    assert rw.assess(wider, budget=160, seed=1, file=path).pf == pytest.approx(pf, rel=0.1)


def test_a_file_cut_short_anywhere_keeps_its_whole_lines(file):
    whole = file.read_bytes()
    for end in range(0, len(whole), 7):
        file.write_bytes(whole[:end])
        count = max(whole[: end + 1].count(b"\n") - 1, 0)
        assert opened(file).runs == RUNS[:count]
        if end % 49 == 0:
            assert written(file, RUNS[count:]).read_bytes() == whole


@pytest.mark.parametrize(
    "options",
    [
        {
            "sep": ";",
            "decimal": ",",
            "encoding": "utf-8-sig",
            "lineterminator": "\r\n",
            "float_format": "%.9g",
        },
        {"sep": "\t", "encoding": "utf-16", "float_format": "%.2E"},
        {"quoting": 1, "float_format": "%.2f", "index": True},
    ],
)
def test_a_spreadsheet_may_save_it_again(file, options):
    pd.read_csv(file).iloc[:, ::-1].to_csv(file, **{"index": False} | options)
    more = Run({"E": 1.0, "g": 2.0, "L": 6.0}, -math.inf)
    assert opened(written(file, [more])).runs == [*RUNS, more]


@given(st.floats(allow_nan=False), st.floats(allow_nan=False, allow_infinity=False), st.text(max_size=20))
def test_any_run_comes_back_exactly(tmp_path_factory, g, x, error):
    path = tmp_path_factory.mktemp("runs") / "runs.csv"
    runs = [Run({"E": x, "g": 0.0, "L": 6.0}, g), Run({"E": x, "g": 1.0, "L": 6.0}, math.nan, error)]
    good, failed = opened(written(path, runs)).runs
    assert good == runs[0] and failed.x == runs[1].x and math.isnan(failed.g)


def test_an_error_message_is_no_formula_in_a_spreadsheet(tmp_path):
    path = written(tmp_path / "runs.csv", [RUNS[0], Run(RUNS[1].x, math.nan, "=1+1")])
    assert pd.read_csv(path)["(error)"][1] == "'=1+1"


@pytest.mark.parametrize(
    ("edit", "options", "words"),
    [
        (str, {"label": "beam_2"}, "another limit state"),
        (str, {"fixed": {"L": 7.0}}, "L = 6 and not 7"),
        (lambda text: text.replace("E,", "F,", 1), {}, "no column 'E'"),
        (lambda text: text.replace("1234.56789", "-5"), {}, "line 2 has"),
        (lambda text: "year,load\n2001,4.5\n", {}, "not a file of runs"),
    ],
)
def test_a_foreign_file_is_refused_and_left_untouched(file, edit, options, words):
    file.write_text(text := edit(file.read_text()))
    with pytest.raises(rw.InputError, match=words):
        opened(file, **options)
    assert file.read_text() == text


def label(source, **around):
    exec(source, around)
    return label_of(rw.Problem(around["g"], standard(1)))


def test_a_function_is_known_by_its_code_its_helpers_and_its_numbers():
    source = "def h(x): return 2*x\ndef g(x1, k=1):\n global n; n += 1\n return limit - h(x1)"
    same = label(source, limit=3, n=0)
    assert (
        label("\n# a remark\n" + source.replace(" return limit", " # why\n\n return  limit"), limit=3.0, n=5)
        == same
    )
    others = [label(source, limit=4, n=0)]
    others += [
        label(source.replace(*pair), limit=3, n=0)
        for pair in (("2*x", "3*x"), ("- h", "+ h"), ("k=1", "k=2"))
    ]
    assert len({same, *others}) == 5
    source = "def g(x1): return math.sin(x1) - settings['limit']"
    same = label(source, settings={"limit": 0.1})
    assert label(f"import math\n{source}", settings={"limit": 0.1}) == same
    assert label(source, settings={"limit": 0.2}) != same

    def of(g):
        return label_of(rw.Problem(g, standard(1)))

    def scaled(x1, k):
        return k * x1

    assert of(functools.partial(scaled, k=1)) != of(functools.partial(scaled, k=2))
    assert of("3 - x1^2") == of("3-x1**2") != of("4 - x1^2")
