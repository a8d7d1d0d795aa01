"""From a lesson's dashboards and a class to each student's problems."""

from collections import Counter
from collections.abc import Sequence

from relwidgets._common.errors import InputError
from relwidgets.data.class_list import Student
from relwidgets.widgets.dashboard import Dashboard

from .drawing import drawn_problem, seed_for
from .files import Sheet


def drawn_sheets(
    lesson: str, pages: Sequence[Dashboard], students: Sequence[Student], secret: str
) -> list[Sheet]:
    """Each student's problems. The numbers follow a dashboard's `name`, so its file may be renamed."""
    # Of a dashboard that a notebook makes twice, the later one counts.
    tasks = {(page._name, task.title): (page, task) for page in pages for task in page.tasks if task.vary}
    if not pages:
        raise InputError(f"{lesson} makes no Dashboard, so it has no tasks for a sheet.")
    if not tasks:
        raise InputError(f"{lesson} has no task with `vary`, which says what numbers to draw for a sheet.")
    return [
        (
            who,
            [
                drawn_problem(page, task, seed_for(secret, page._name, who.identity))
                for page, task in tasks.values()
            ],
        )
        for who in students
    ]


def remarks_on(sheets: Sequence[Sheet]) -> list[str]:
    """What would let one student copy from another."""
    notes = []
    counts = Counter(repr([solved.values for solved in problems]) for _, problems in sheets)
    if alike := sum(count for count in counts.values() if count > 1):
        notes.append(
            f"{alike} students have the same numbers as another. Longer lists in `vary` make that rarer."
        )
    for cases in zip(*(problems for _, problems in sheets), strict=True):
        answers: dict[tuple[str, str], tuple[float, float]] = {}
        for solved in cases:
            answer, leeway = answers.setdefault(
                (solved.given.text, solved.given.svg), (solved.answer, solved.leeway)
            )
            if abs(solved.answer - answer) > leeway:
                notes.append(
                    f"The task {solved.given.title!r} reads alike on sheets whose answers differ. Make "
                    "its question a function of the state that gives every number in `vary`."
                )
                break
    return notes
