"""What `relwidgets sheets` does."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from relwidgets._common.errors import InputError, suggestion
from relwidgets.data.class_list import read_class_list
from relwidgets.data.source import quoted
from relwidgets.data.tables.cells import count_of
from relwidgets.lessons.pages import PAGES

if TYPE_CHECKING:
    from relwidgets.widgets import Dashboard

_NO_SECRET = (
    "Without --secret, a student who has relwidgets and the lesson can make this key too. "
    "Give --secret TEXT if the sheets are marked."
)


def sheets(lesson: str, class_list: Path, folder: Path, secret: str, columns: Sequence[str]) -> list[str]:
    """Write the sheets, and give the lines to print."""
    listed = read_class_list(class_list, columns)  # before the widgets load, so that a refusal is quick

    from relwidgets.widgets.teaching.sheets.files import ALL_SHEETS, KEY, SOLUTIONS, STUDENTS, sheet_files
    from relwidgets.widgets.teaching.sheets.folder import check_folder, write_folder
    from relwidgets.widgets.teaching.sheets.making import drawn_sheets, remarks_on

    folder = folder.expanduser()
    check_folder(folder, [class_list.expanduser()])
    with _opened(lesson) as (title, pages):
        drawn = drawn_sheets(quoted(lesson, 200), pages, listed.students, secret)
    earlier = write_folder(folder, sheet_files(title, drawn))
    return [
        *listed.notes,
        f"Wrote {count_of(len(drawn), 'sheet')} of {count_of(len(drawn[0][1]), 'problem')}.",
        f"  To hand out: {folder / STUDENTS}",
        f"  To print:    {folder / ALL_SHEETS}",
        f"  For you:     {folder / KEY} and {folder / SOLUTIONS}",
        *earlier,
        *remarks_on(drawn),
        *[_NO_SECRET] * (not secret),
    ]


@contextmanager
def _opened(lesson: str) -> Iterator[tuple[str, list["Dashboard"]]]:
    if lesson.lower().endswith((".ipynb", ".py")):
        from relwidgets.widgets.teaching.sheets.notebook import opened

        with opened(Path(lesson).expanduser()) as found:
            yield found
        return
    titles = {page.name: page.title for page in PAGES if page.is_lesson}
    if lesson not in titles:
        raise InputError(
            f"There is no lesson {quoted(lesson)}. {suggestion(lesson, titles)} Or give a .ipynb or .py file."
        )
    page = import_module(f"relwidgets.lessons.{lesson.replace('-', '_')}").dashboard()
    try:
        yield titles[lesson], [page]
    finally:
        page.close()
