"""Every task of every lesson, worked wrongly and then rightly."""

import math
import re
from importlib import import_module

import pytest
from dashboards import controls, figures, having, text

from relwidgets import widgets as w
from relwidgets.lessons.pages import PAGES
from relwidgets.widgets.runtime import flat, resolve
from relwidgets.widgets.teaching.sheets.drawing import drawn_case

LESSONS = [page.name for page in PAGES if page.is_lesson]
FAULTY = re.compile(r"(?i)\b(nan|inf|None)\b(?! of)|[{}]|\bthe article\b|\blaws?\b|<function")


@pytest.fixture(params=LESSONS)
def page(request):
    dashboard = import_module(f"relwidgets.lessons.{request.param.replace('-', '_')}").dashboard()
    yield dashboard
    dashboard.close()


def by_hand(task):
    return isinstance(task.question, w.Number) and task.question.working is not None


def wrong_answers(question, case):
    """Each with the hint of its slip, or None."""
    if isinstance(question, w.Pick):
        right = resolve(question.right, case)
        assert right not in question.slips
        return [(option, question.slips.get(option)) for option in question.options if option != right]
    if isinstance(question, w.Number):
        far = 7.3 * question.value(case) + 777
        return [(far, None), *((slip(case), hint) for slip, hint in question.slips.items())]
    return [(None, None)]  # a goal, with the page as the task sets it up


def right_answer(page, question, case):
    if isinstance(question, w.Goal):
        return page.update(question.solution(case))
    if isinstance(question, w.Number):
        return question.format(question.value(case))  # as the page itself would print it
    return resolve(question.right, case)


def assert_readable(page, where):
    assert not page.errors, where
    assert not FAULTY.search(text(page, "rw-task")), f"{where}: {text(page, 'rw-task')}"


def test_each_task_tells_wrong_from_right(page):
    for number, task in enumerate(page.tasks, start=1):
        where, case = f"{number}, {task.title}", page.case(task.setup)
        page.open_task(number)
        page.wait()
        assert_readable(page, where)
        assert figures(page) or having(page, "rw-drawing"), where
        assert len(controls(page)) <= 6, where
        if task.predict:
            assert resolve(task.predict.right, case) in task.predict.options, where

        for answer, hint in wrong_answers(task.question, case):
            said = page.answer(answer)
            assert said.tone == "bad", f"{where}: {answer} gives {said}"
            assert said.details[0], where
            assert hint is None or said.details[0] == resolve(hint, case), f"{where}: two slips coincide"
            assert_readable(page, where)

        said = page.answer(right_answer(page, task.question, case))
        assert said.tone == "good", f"{where}: {said}"
        assert " ".join(flat(said.details[0]).split()) in text(page, "rw-task"), where
        assert_readable(page, where)
        assert not {task.hint} & {task.why}, where


def test_a_lesson_opens_on_its_first_values_with_a_drawing_and_a_course_of_tasks(page):
    assert not page.tasks[0].setup
    assert "hidden" not in text(page, "rw-headline")
    assert having(page, "rw-drawing")
    assert having(page, "rw-verdict")
    assert 5 <= len(page.tasks) <= 8
    assert {type(task.question) for task in page.tasks} == {w.Pick, w.Number, w.Goal}
    assert sum(task.predict is not None for task in page.tasks) >= 2
    assert sum(by_hand(task) and bool(task.vary) for task in page.tasks) >= 2


def test_a_problem_on_a_sheet_differs_between_students_and_can_be_printed(page):
    for task in (task for task in page.tasks if task.vary):
        assert math.prod(map(len, task.vary.values())) >= 500, task.title
        questions = set()
        for student in range(6):
            _, case = drawn_case(page, task, f"student {student}")
            question = resolve(task.question.text, case)
            printed = " ".join([question, *task.question.working(case)])
            assert not FAULTY.search(flat(printed)), printed
            assert task.sketch is None or "nan" not in task.sketch(case).to_svg()
            questions.add(question)
        assert len(questions) >= 5, task.title
