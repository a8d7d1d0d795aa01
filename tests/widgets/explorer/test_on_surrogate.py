"""`explore` and `report` with a budget: who may call the true g, and what may be vouched for."""

import re
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from browsing import wait_until
from dashboards import controls, drag, having, press, run_python, tabs, text, unfold, words
from scipy.special import ndtr

import relwidgets as rw
from relwidgets.solvers import System

pytest.importorskip("sklearn")

BUDGET = 30
FAR = {"E.mean": -10}


class Model:
    """g = a·R − E, so that β is known. It can be held within a call, and can break down."""

    def __init__(self):
        self.points, self.faults = [], []
        self.hold_at, self.held, self.free = [], threading.Event(), threading.Event()

    def __call__(self, R, E, a):
        self.points.append((R, E, a))
        if len(self.points) in self.hold_at:
            self.held.set()
            assert self.free.wait(60)
        if self.faults:
            raise self.faults[0]
        return a * R - E

    def __len__(self):
        return len(self.points)

    @property
    def problem(self):
        return rw.Problem(self, {"R": rw.Normal(40, std=4), "E": rw.Normal(25, std=3), "a": 1})


def exact_pf(problem):
    (R, E), a = problem.laws.values(), problem.constants["a"]
    return ndtr(-(a * R.mean - E.mean) / ((a * R.std) ** 2 + E.std**2) ** 0.5)


@pytest.fixture
def model():
    model = Model()
    yield model
    model.free.set()


@pytest.fixture
def opened():
    pages = []

    def open_page(problem, **options):
        pages.append(page := rw.explore(problem, **{"budget": BUDGET, "target": 2.5} | options))
        page.wait()
        return page

    yield open_page
    for page in pages:
        page.close()


def button(page):
    return having(page, "rw-learning")[0].children[0]


def move(page, settings):
    page.update(settings)
    page.wait()


def learn_here(page):
    assert not button(page).disabled
    button(page).click()
    page.wait()


def is_green(page):
    return "rw-tone-good" in having(page, "rw-verdict")[0].value


def assert_right(page):
    assert is_green(page)
    assert rw.assess(page.result.problem).pf == pytest.approx(exact_pf(page.problem), rel=0.1)


def downloaded_report(page):
    files = []
    page._session.download = lambda name, content: files.append(content)
    press(page, "Report")
    page.wait()
    return words(files[0])


def test_only_the_button_calls_g(model, opened):
    page = opened(model.problem)
    paid = len(model)
    assert paid <= BUDGET
    assert_right(page)
    assert f"surrogate, from {paid} calls" in text(page, "rw-verdict")
    assert "Target met" in text(page, "rw-headline")
    assert button(page).disabled

    unfold(page)
    press(page, "Show as Python")
    press(page, "Pin")
    page.update({"page.parameter": "E.mean", "page.design": "R.mean"})
    assert [(title, page.wait(), page.errors)[::2] for title in tabs(page)] == [
        (title, ()) for title in ("Design point", "Limit state", "Curves", "Design")
    ]
    for key, (slider, *_) in controls(page).items():
        for end in (slider.min, slider.max) if hasattr(slider, "max") else ():
            drag(page, key, end)
    page.wait()
    link = page.to_link()
    press(page, "Reset")
    assert f"surrogate, from {paid} calls" in downloaded_report(page)
    assert f"from {paid} calls" in page._repr_mimebundle_()["text/plain"]
    assert f"from {paid} calls" in page.to_csv()
    page.open_link(link)
    move(page, {"a": 1.2})
    assert page.errors == ()
    assert len(model) == paid


@pytest.mark.exhaustive
def test_nothing_is_vouched_for_outside_the_region_until_it_is_learnt(model, opened):
    page = opened(model.problem)
    paid = len(model)
    move(page, FAR | {"page.parameter": "R.std", "page.design": "R.mean", "page.target": 6})
    assert "has not learnt this region" in text(page, "rw-verdict")
    assert "Target undecided" in text(page, "rw-headline")
    assert "surrogate" in str(page.result)
    assert not rw.assess(page.result.problem).established
    for _ in tabs(page):
        page.wait()
        assert not any("rw-tone-good" in view.value for view in having(page, "rw-note"))
    report = downloaded_report(page)
    assert "has not learnt this region" in report
    assert "Target met" not in report
    assert len(model) == paid

    assert re.fullmatch(rf"Learn here: up to {BUDGET} calls, about .+", button(page).description)
    learn_here(page)
    assert paid < len(model) <= paid + BUDGET
    assert_right(page)
    page.reset()
    page.wait()
    assert f"from {len(model)} calls" in text(page, "rw-verdict")


@pytest.mark.exhaustive
def test_a_mode_that_no_call_has_met_is_not_vouched_away(opened):
    variables = {name: rw.Normal(0, std=1) for name in "abcdf"}
    page = opened(rw.Problem("min(3 - (a + b + c)/sqrt(3), 5*(6 - d - 0.2*f))", variables), budget=100)
    move(page, {"d.std": 2})
    assert not is_green(page)
    learn_here(page)
    check = rw.assess(page.result.problem)
    assert check.pf > 1.5 * ndtr(-3)  # the second mode has been found
    if check.established:
        assert check.pf == pytest.approx(ndtr(-3) + ndtr(-6 / 4.04**0.5), rel=0.1)


def test_a_constant_is_never_ignored(model, opened):
    page = opened(model.problem)
    move(page, {"page.tab": "Curves", "page.parameter": "a"})
    assert "knows g only at a = 1." in text(page, "rw-views")
    move(page, {"a": 1.2, "page.tab": "Design point"})
    assert "learnt nothing for a = 1.2" in text(page, "rw-head")
    assert not having(page, "rw-headline")
    assert page.problem == model.problem.replace({"a": 1.2})
    with pytest.raises(rw.InputError, match="learnt nothing"):
        _ = page.result

    learn_here(page)
    assert_right(page)
    assert {a for *_, a in model.points} == {1, 1.2}
    move(page, {"a": 1.1})
    assert 3 < page.result.beta < 4.1  # between the two ends
    assert "has not been run at a = 1.1" in text(page, "rw-verdict")
    assert not is_green(page)


@pytest.mark.parametrize("how", ["Stop", pytest.param("Reset", marks=pytest.mark.exhaustive)])
def test_the_calls_of_a_stopped_job_are_kept(model, opened, how):
    page = opened(model.problem)
    paid = len(model)
    move(page, FAR)
    model.hold_at.append(paid + 3)
    button(page).click()
    assert model.held.wait(60)
    assert f"2 of at most {BUDGET} calls" in text(page, "rw-learning")
    press(page, how)
    assert button(page).disabled  # or two runs of the model would be under way at once
    model.free.set()
    page.wait()
    assert len(model) == paid + 3
    assert f"from {paid + 3} calls" in text(page, "rw-verdict")


@pytest.mark.exhaustive
def test_sliders_move_while_it_learns_and_do_not_stop_it(model, opened):
    page = opened(model.problem)
    move(page, FAR)
    model.hold_at.append(len(model) + 1)
    button(page).click()
    assert model.held.wait(60)
    with page._session.lock:  # so that the verdict is not in yet
        page.update({"E.mean": 24})
        assert "β = 3.20" in text(page, "rw-headline")
        assert "Target undecided" in text(page, "rw-headline")
    model.free.set()
    page.wait()
    move(page, FAR)
    assert_right(page)
    assert len(set(model.points)) == len(model)


@pytest.mark.exhaustive
def test_a_call_that_comes_back_after_the_stop_is_kept(model, opened):
    with ThreadPoolExecutor(1) as executor:
        page = opened(model.problem, executor=executor)
        paid = len(model)
        move(page, FAR)
        model.hold_at.append(paid + 1)
        button(page).click()
        assert model.held.wait(60)
        press(page, "Stop")
        page.wait()
        model.free.set()
        wait_until(lambda: f"from {paid + 1} calls" in text(page, "rw-verdict"))
    page.wait()
    learn_here(page)
    assert "executor takes no runs" in text(page, "rw-verdict")
    assert len(model) == paid + 1


@pytest.mark.exhaustive
def test_a_breakdown_is_told_and_then_forgotten(model, opened):
    page = opened(model.problem)
    move(page, FAR)
    model.faults.append(OSError("no licence"))
    learn_here(page)
    assert "no licence" in text(page, "rw-verdict")
    assert not is_green(page)
    model.faults.clear()
    learn_here(page)
    assert_right(page)


def test_a_changed_model_is_not_mixed_with_the_old(opened):
    factor = 1.0
    page = opened(rw.Problem(lambda R, E: factor * R - E, Model().problem.laws))
    move(page, FAR)
    factor = 2.0
    learn_here(page)
    assert "Run explore again" in str(page.errors)


@pytest.mark.exhaustive
def test_one_file_serves_assess_explore_and_report(model, opened, tmp_path):
    file = tmp_path / "runs.csv"
    first = rw.assess(model.problem, budget=BUDGET, seed=1, file=file)
    page = opened(model.problem, file=file)
    assert len(model) == first.evaluations
    move(page, {"a": 1.2})
    assert "file=" not in page.to_python()
    learn_here(page)
    paid = len(model)

    again = opened(model.problem, file=file)
    assert f"rw.assess(problem, budget={BUDGET}, seed=1, file={str(file)!r})" in again.to_python()
    move(again, {"a": 1.2})
    learn_here(again)
    assert_right(again)
    written = rw.report(model.problem, tmp_path / "tie.html", target=2.5, budget=BUDGET, file=file)
    report = words(written.path.read_text(encoding="utf-8"))
    assert f"surrogate, from {first.evaluations} calls" in report
    assert "Target met" in report
    assert "Model(R, E, a)" in report
    assert written.assessment.pf == pytest.approx(exact_pf(model.problem), rel=0.1)
    assert len(model) == paid


@pytest.mark.exhaustive
def test_the_code_and_the_doubts_are_the_users_own(opened, capsys):
    problem = rw.Problem("R - E", Model().problem.laws).with_doubts("Are these kN?")
    page = opened(problem)
    assert "Check the input" in text(page, "rw-verdict")
    assert text(page, "rw-verdict").count("Are these kN?") == 1
    assert button(page).disabled  # calls would not settle it
    assert run_python(page.to_python())["problem"] == problem
    assert "surrogate" in capsys.readouterr().out


def test_bad_requests_cost_no_call(model, tmp_path):
    problem, page = model.problem, tmp_path / "tie.html"
    system = System({"a": model, "b": "R - 5"}, problem.variables)
    for request, words_of_error in [
        (lambda: rw.explore(problem, file="runs.csv"), "only with a budget"),
        (lambda: rw.report(problem, page, workers=2), "only with a budget"),
        (lambda: rw.explore(problem, budget=3), "budget of calls"),
        (lambda: rw.explore(problem, budget=BUDGET, target="high"), "Target"),
        (lambda: rw.explore(problem.replace({"a": [1, 2]}), budget=BUDGET), "explore"),
        (lambda: rw.explore(system, budget=BUDGET), "least margin"),
        (lambda: rw.report(problem, tmp_path / "tie.pdf", budget=BUDGET), "HTML"),
        (lambda: rw.report(problem, page, budget=BUDGET, file=page), "file of calls"),
    ]:
        with pytest.raises(rw.InputError, match=words_of_error):
            request()
    assert not len(model)
