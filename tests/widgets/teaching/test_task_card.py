"""Tasks on a small page whose answers are known in closed form: β = (R − 20)/5."""

import pytest
from dashboards import controls, drag, figures, having, press, text, type_in
from hypothesis import given, settings
from hypothesis import strategies as st

import relwidgets as rw
from relwidgets import widgets as w


def tie(s):
    return rw.Problem("R - E", {"R": rw.Normal(s.R, std=4), "E": rw.Normal(s.E, std=3)})


def beta(s):
    return s(w.form_of, tie).beta


def task(question, title="A task", **options):
    return w.Task(title, question, **{"hint": "The hint.", "why": "The reason."} | options)


BETA = w.Number(
    lambda s: f"R has the mean {s.R:g}. Find β.",
    beta,
    slips={lambda s: (s.R - s.E) / 7: "Add the variances."},
    working=lambda s: [f"μ = {s.R - s.E:g}"],
)
PASS = w.Goal(
    "Make it pass.",
    lambda s: 4.9 < s.slow(w.check_of, tie).beta < 5.3,
    lambda s: {"R": s.E + 25},
    slips={lambda s: beta(s) >= 5.3: "That wastes steel."},
)
TREND = w.Pick(
    "It will", ["rise", "fall"], lambda s: "rise" if beta(s.given({"R": 50})) > beta(s) else "fall"
)


@pytest.fixture
def lesson(board):
    def make(*tasks):
        def curves(s):
            return [w.Line([0, 1], [0, s.R], label="strong"), w.Line([0, 1], [0, s.E], label="heavy")]

        return board(
            [
                w.Group("Strength", w.Slider("R", "R", 40, 25, 60), w.Note("On R.")),
                w.Group("Load", w.Slider("E", "E", 20, 5, 30), w.Note("On E."), folded=True),
                w.Choice(
                    "use", "Use", ["home", "store"], sets=lambda s: {"E": 25 if s.use == "store" else 20}
                ),
                w.Button("Double", lambda s: {"R": 2 * s.R}, quick=True),
            ],
            w.Reliability(tie, 3.8),
            w.Tabs(
                {"One": w.Plot(curves), "Two": w.Note("Extra.", visible=lambda s: w.is_shown(s, "extra"))}
            ),
            tasks=tasks,
        )

    return make


def click(page, action, value=""):
    page._bridge._handle_custom_msg({"kind": "task", "action": action, "value": value}, [])
    page.wait()


def greet(page, **message):
    page._bridge._handle_custom_msg({"kind": "hello", "frames": False, "case": None} | message, [])


def test_a_task_brings_forward_only_its_controls_and_curves(lesson):
    page = lesson(task(BETA, controls=["E"], hide=["strong"]))
    assert list(controls(page)) == ["E"]  # although its group is folded
    assert text(page, "rw-controls") == "Load E On E."
    assert not having(page, "rw-tab-bar")
    assert not having(page, "rw-button")
    assert text(page, "rw-legend") == ""
    assert [mark.y[-1] for mark in figures(page)[0].marks if mark.y.size] == [20]
    assert "strong" in page.to_csv()

    drag(page, "E", 22)
    page.open_task(None)
    assert (list(controls(page)), page.values["E"]) == (["R", "use"], 22)
    assert not having(page, "rw-task")
    assert having(page, "rw-tab-bar")
    assert [mark.y[-1] for mark in figures(page)[0].marks if mark.y.size] == [40, 22]


def test_a_setup_starts_from_the_first_values_and_others_follow_it(lesson):
    page = lesson(task(BETA), task(BETA, "Second", setup={"use": "store", "tab": "Two"}, hide=["extra"]))
    page.update({"R": 50})
    page.open_task(2)
    assert dict(page.values) == {"R": 40, "E": 25, "use": "store", "tab": "Two"}
    assert "Extra." not in text(page)
    drag(page, "R", 30)
    assert page.answer(3).tone == "good"  # of the task's case, wherever the slider stands
    press(page, "Reset")
    assert (page.values["R"], page.values["E"]) == (40, 25)


def test_a_case_leaves_the_page_alone(lesson):
    page = lesson(task(BETA))
    page.update({"R": 50})
    assert beta(page.case({"use": "store"})) == pytest.approx(3)
    assert (page.values["R"], page.values["E"]) == (50, 20)
    with pytest.raises(rw.InputError, match="no control 'X'"):
        page.case({"X": 1})
    assert page.values["R"] == 50


def test_what_if_follows_every_value_that_it_rests_on(board):
    sliders = [w.Slider("R", "R", 40, 25, 60), w.Slider("E", "E", 20, 5, 30)]
    page = board(sliders, w.Note(lambda s: f"{beta(s.given({'R': 50})):.1f}"))
    page.update({"E": 25})
    assert text(page, "rw-head") == "5.0"
    with pytest.raises(rw.InputError, match="no control 'r'"):
        page.state.given({"r": 1})


@pytest.mark.parametrize(
    ("typed", "tone", "words"),
    [
        ("4", "good", "The reason."),
        (" 4,05 ", "good", "The reason."),
        ("0.4 × 10^1", "good", "The reason."),
        ("400*10⁻²", "good", "The reason."),
        ("40e-1", "good", "The reason."),
        ("2.86", "bad", "Add the variances."),
        ("−4", "bad", "sign"),
        ("4000", "bad", "factor of 1,000"),
        ("4.15", "bad", "Close"),
        ("5", "bad", "The hint."),
        ("", "warn", "Type a number"),
        ("four", "warn", "not a number"),
        ("nan", "warn", "not a number"),
        ("4,001", "warn", "could be"),
    ],
)
def test_a_number_is_marked(lesson, typed, tone, words):
    said = lesson(task(BETA)).answer(typed)
    assert (said.tone, words in said.details[0]) == (tone, True)


def test_a_unit_may_be_typed_and_zero_may_be_the_answer(lesson):
    page = lesson(task(w.Number("?", lambda s: 0, unit="kN", within=0.1)))
    assert page.answer("5 kN").details == ["The hint."]
    assert page.answer("0.05 kN").text == "Right: 0 kN."


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.floats(1e-9, 1e9), st.sampled_from([-1, 1]), st.floats(0, 0.1))
def test_the_tolerance_is_the_border(size, sign, off):
    question, s = w.Number("?", lambda s: sign * size), w.State(w.runtime.state.Snapshot({}, {}, {}))
    if abs(off - 0.02) > 1e-6:
        assert question._mark(s, sign * size * (1 + off)).is_right == (off < 0.02)


def test_the_student_predicts_tries_and_learns_why(lesson):
    page = lesson(task(PASS, predict=TREND, why=lambda s: f"β = {beta(s):.1f}."), task(BETA, "Second"))
    assert "It will rise fall" in text(page, "rw-task").replace("risefall", "rise fall")
    assert "Make it pass" not in text(page, "rw-task")
    click(page, "predict", "1")
    click(page, "check")
    assert "Not yet. The hint." in text(page, "rw-task")
    assert "Show the answer" not in text(page, "rw-task")
    drag(page, "R", 55)
    click(page, "check")
    assert "That wastes steel. Show the answer" in text(page, "rw-task")
    drag(page, "R", 45.5)
    click(page, "check")
    assert "Done. β = 5.1. You predicted “fall”, but it is “rise”. Next task" in text(page, "rw-task")
    assert "data-solved" in having(page, "rw-feedback")[0].value
    click(page, "open", "Second")
    assert "Task 2 of 2" in text(page, "rw-task")


def test_an_answer_that_was_shown_is_not_solved(lesson):
    page = lesson(task(PASS, why=lambda s: f"β = {beta(s):.1f}."), task(BETA, "Second"))
    click(page, "show")
    assert (page.values["R"], "β = 5.0." in text(page, "rw-task")) == (45, True)
    assert "data-solved" not in having(page, "rw-feedback")[0].value
    page.open_task(2)
    click(page, "show")
    assert "The answer: 4. The reason. The working μ = 20" in text(page, "rw-task")


def test_a_goal_is_not_met_beside_a_refused_entry(lesson):
    page = lesson(task(PASS))
    drag(page, "R", 45)
    type_in(page, "R", "much")
    assert page.answer().tone == "warn"


def test_a_concealed_headline_returns_with_the_answer(lesson):
    page = lesson(task(BETA, conceal=["headline"]))
    page.answer(5)
    assert "β = ?" in text(page, "rw-head")
    assert not any(character.isdigit() for character in text(page, "rw-head"))
    page.answer(4)
    assert "β = 4.00" in text(page, "rw-head")


def test_links_hold_no_progress_and_open_the_whole_instrument(lesson):
    page, other = lesson(task(BETA, controls=[])), lesson(task(BETA, controls=[]))
    before = page.to_link()
    page.answer(4)
    assert page.to_link() == before
    page.update({"R": 33})  # which the task hides
    assert not having(page, "rw-task")
    greet(other, case=page.to_link().removeprefix("?case="), task="A task")
    assert (other.values["R"], having(other, "rw-task")) == (33, [])


@pytest.mark.parametrize(("kept", "shown"), [("B", "Task 2"), ("", ""), ("gone", "Task 1"), ([1], "Task 1")])
def test_a_browser_returns_to_where_it_was(lesson, kept, shown):
    page = lesson(task(BETA), task(BETA, "B"))
    greet(page, task=kept)
    assert text(page, "rw-task")[:6] == shown


def test_a_browser_does_not_undo_what_a_notebook_has_set(lesson):
    page = lesson(task(BETA), task(BETA, "B"))
    page.update({"R": 33})
    greet(page, task="B")
    assert page.values["R"] == 33


def test_texts_stay_text(lesson):
    nasty = '"><img src=x onerror=alert(1)>'
    page = lesson(task(w.Pick(nasty, [nasty, "b"], nasty), nasty, why=nasty))
    shown = [having(page, "rw-question")[0].value]
    page.answer(nasty)
    shown += [having(page, name)[0].value for name in ("rw-task-bar", "rw-feedback")]
    assert not [html for html in shown if "<img" in html]


def test_a_fault_in_a_text_appears_on_the_page(lesson):
    page = lesson(task(w.Number(lambda s: s.missing, beta)), task(w.Number("?", lambda s: 1 / 0), "B"))
    assert "no control 'missing'" in str(page.errors[0])
    page.open_task(2)
    assert not page.errors
    assert "ZeroDivisionError" in page.answer(1).details[0]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: [task(BETA, controls=["r"])], "'A task': There is no control 'r'"),
        (lambda: [task(BETA, setup={"tab": "Three"})], "'A task': There is no tab"),
        (lambda: [task(BETA, vary={"L": [1, 2]})], "no control 'L'"),
        (lambda: [task(BETA, vary={"R": 3})], "list of values"),
        (lambda: [task(PASS, vary={"R": [1]})], "only a Number"),
        (lambda: [task(BETA, controls="R")], r"Write \['R'\]"),
        (lambda: [task(BETA), task(BETA)], "Two tasks"),
        (lambda: [task("Find β.")], "needs a Pick"),
        (lambda: [BETA], "list of Task"),
        (lambda: [task(w.Pick("?", ["a", "b"], "c"))], "none of the options"),
        (lambda: [task(w.Pick("?", ["a", "a"], "a"))], "different options"),
        (lambda: [task(w.Number("?", 4))], "lambda s: 4"),
    ],
)
def test_a_slip_of_the_lecturer_is_named_at_once(lesson, make, cause):
    with pytest.raises(rw.InputError, match=cause):
        lesson(*make())
