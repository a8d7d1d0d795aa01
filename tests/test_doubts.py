"""What may have been misread reaches every result and the page, and ordinary input raises nothing."""

import math
import re
from importlib import import_module

import pytest
from benchmark_problems import CASES
from dashboards import having, press, tabs, text, type_in, unfold, visible

import relwidgets as rw
from relwidgets import solvers
from relwidgets.data import dumps, loads, maximum_of
from relwidgets.lessons import workbench
from relwidgets.lessons.pages import PAGES
from relwidgets.widgets.explorer.workbench.examples import EXAMPLES

PAIR = {"R": rw.Normal(10, std=1), "S": rw.Normal(5, std=1)}
GUSTS = [24.1, 27.3, 22.8, 25.5, 29.9, 23.4, 26.2, 9999.9, 24.8, 28.1, 25.0, 26.7]


def with_a_factor(R, S, gamma=1.0):
    return R - gamma * S


def with_a_gap():
    return rw.Problem("2e4 - V", {"V": maximum_of(rw.fit(GUSTS, rw.Gumbel).distribution, 50)})


@pytest.mark.parametrize(
    ("limit_state", "more", "words"),
    [
        ("max(0,9*R, 4) - S", {}, "comma in 0,9"),
        ("R - min(0,8*S, 9)", {}, "comma in 0,8"),
        ("R - max(S,1,5)", {}, "comma in 1,5"),
        ("min(1,200.5, R) - S", {}, "comma in 1,200.5"),
        ("R - S*max(1,05)", {}, "comma in 1,05"),
        ("0·9*R - S", {}, "dot in 0·9"),
        ("R - S^1/2", {}, "^(1/2)"),
        ("R - S <= 0", {}, "false at the medians"),
        ("R < S", {}, "false at the medians"),
        ("R - S == 0", {}, "false at the medians"),
        ("where(R < S, 1, 0)", {}, "exactly 0"),
        ("R*cos(30) - S", {}, "radians(30)"),
        ("R*tan(45 + phi/2) - S", {"phi": rw.Normal(30, std=2)}, "60 radians"),
        ("Phi(R) - S", {"Phi": 0.9}, "Phi*("),
        ("R - S*k", {"k": rw.Lognormal(1, cov=10)}, "give 0.1"),
        (with_a_factor, {"Gamma": 1.5}, "keeps its default"),
    ],
)
def test_what_raises_a_doubt(limit_state, more, words):
    (doubt,) = rw.Problem(limit_state, PAIR | more).doubts
    assert words in doubt


@pytest.mark.parametrize(
    "formula",
    [
        "R - max(0,1 - S)",
        "R - max(0, 9*S, 4)",
        "R - max(0,0.9*S,R/2)",
        "R - where(S>6,7,S)",
        "R\n - S",
        "2·10^3*R - 1.5·2*S",
        "R - S^2/8",
        "S <= R",
        "R*cos(radians(30)) - S*sin(2*pi*R) - tan(0.5) + cos(1*(30)) + sin(S/R)",
        "where(R > 0, R, 0) - 2*S",
    ],
)
def test_ordinary_formulas_raise_none(formula):
    assert rw.Problem(formula, PAIR).doubts == ()


def test_no_benchmark_or_example_raises_one():
    assert [name for name, case in (CASES | EXAMPLES).items() if case.problem.doubts] == []


@pytest.mark.parametrize("name", [page.name for page in PAGES])
def test_no_lesson_raises_one(name):
    page = import_module(f"relwidgets.lessons.{name.replace('-', '_')}").dashboard()
    for _ in tabs(page):
        unfold(page)
        page.wait()
        held = [outcome.value for outcome in page._session.now.memo.values()]
        assert [each for each in held if isinstance(each, rw.Problem) and each.doubts] == []
        assert not {"Check the input.", "Check the data."} & set(re.findall(r"Check the \w+\.", text(page)))
    page.close()


@pytest.mark.parametrize("condition", ["S <= R", "R > S", "(R - S >= 0)", "-50 < S < R"])
def test_a_condition_is_what_must_hold_and_form_solves_it(condition):
    result = rw.assess(rw.Problem(condition, PAIR), seed=1)
    assert result.form.beta == pytest.approx(5 / math.sqrt(2))
    assert result.form_ok
    assert "condition that must hold" in result.notes[0]


def test_a_tie_keeps_its_side_of_a_condition():
    holds, fails = (rw.Problem(f"max(S, 100) {sign} 100", PAIR) for sign in ("<=", "<"))
    assert [rw.monte_carlo(problem, 100, seed=1).pf for problem in (holds, fails)] == [0, 1]


SAMPLERS = [rw.monte_carlo, *(getattr(solvers, name) for name in solvers.__all__[8:14])]


@pytest.mark.parametrize(
    "notes_of",
    [
        *(lambda p, f=f: f(p).notes for f in (rw.form, rw.fosm, rw.sorm, rw.assess, solvers.sensitivities)),
        *(lambda p, f=f: f(p, 200, seed=1).notes for f in SAMPLERS),
        lambda p: rw.design_points(p)[0].notes,
        lambda p: rw.sweep(p, {"V.mean": [8000, 9000]}).attrs["notes"],
        lambda p: solvers.assess_system(solvers.System({"a": "2e4 - V", "b": "3e4 - V"}, p.variables)).notes,
        lambda p: loads(dumps(p)).doubts,
        lambda p: p.replace({"V.std": 1}).doubts,
    ],
)
def test_a_doubt_leads_every_result(notes_of):
    first = notes_of(with_a_gap())[0]
    assert first.startswith("V: ")
    assert "9999.9" in first


def test_nothing_is_established_until_it_is_settled():
    problem = with_a_gap()
    settled = problem.replace({"V": problem.laws["V"].without_doubts()})
    doubted, checked = (rw.assess(each, seed=1) for each in (problem, settled))
    assert (doubted.established, doubted.form_ok, checked.form_ok) == (False, False, True)
    assert doubted.pf == checked.pf
    assert "in doubt" in repr(doubted)
    assert "9999.9" in repr(rw.form(problem))


def test_a_file_keeps_a_sample_doubted_or_settled():
    law = maximum_of(rw.Empirical(GUSTS), 50)
    stored = (loads(dumps(rw.Problem("1e5 - V", {"V": each}))) for each in (law, law.without_doubts()))
    assert [len(problem.doubts) for problem in stored] == [1, 0]


def is_green(page):
    page.wait()
    head = [getattr(widget, "value", "") for each in having(page, "rw-head") for widget in visible(each)]
    return "rw-tone-good" in " ".join(head)


@pytest.mark.parametrize("show", [lambda problem: rw.explore(problem, target=1), workbench.dashboard])
def test_no_page_is_green_beside_a_doubt(show):
    for problem, words in ((with_a_gap(), "9999.9"), (rw.Problem("max(0,9*R, 4) - S", PAIR), "0,9")):
        page = show(problem)
        assert not is_green(page)
        assert words in text(page, "rw-verdict")
        assert "Target undecided" in text(page, "rw-headline")
        assert words in page.to_csv()
        assert "# In doubt" in page.to_python()
        page.close()


def test_on_the_workbench_it_survives_a_link_and_can_be_settled():
    first, page = workbench.dashboard(with_a_gap()), workbench.dashboard()
    page.open_link(first.to_link())
    page.update({"V.law": "Normal"})
    assert not is_green(page)
    press(page, "I have checked it")
    assert is_green(page)
    page.update({"formula": "2e4 - V - W"})
    assert not is_green(page)  # W is a placeholder
    first.close(), page.close()


def test_a_number_box_refuses_what_may_be_thousands():
    page = rw.explore(rw.Problem("12000 - q", {"q": rw.Normal(8000, cov=0.13)}))
    for typed in ("8,500", "8.500"):
        type_in(page, "q.mean", typed)
        assert "could be 8.5 or 8500" in text(page, "rw-alerts")
        assert page.values["q.mean"] == 8000
    page.close()


HEAD = 'format_version = 1\nlimit_state = "X"\n[variables.X]\n'


def test_decimal_commas_in_a_files_list():
    doubts = [
        loads(f'{HEAD}law = "Empirical"\nvalues = [{values}]').doubts
        for values in ("31,5, 29,8, 30,1", "31,29,30, 28,32,33", "31, 29, 30")
    ]
    assert "31,5 was read as two values" in doubts[0][0]
    assert doubts[1:] == [(), ()]


@pytest.mark.parametrize("line", ["log_median = 1", "median = 1", "mu = 1", "sigma = 1", "variance = 1"])
def test_a_files_hint_does_not_turn_one_parameter_into_another(line):
    with pytest.raises(rw.InputError, match="convert any other") as caught:
        loads(f'{HEAD}law = "Lognormal"\n{line}')
    assert "Did you mean" not in str(caught.value)


@pytest.mark.parametrize("law", ["WeibullMax", "LogGamma", "Lognormal3", "Truncated normal"])
def test_nor_one_law_into_another(law):
    with pytest.raises(rw.InputError, match="Choose from"):
        loads(f'{HEAD}law = "{law}"')
