"""The list of pages, and the two pages that are only read."""

import re
from itertools import groupby

import nbformat
import pytest

from relwidgets.app import notebooks
from relwidgets.engineering.probability import CLASS_TARGETS
from relwidgets.lessons.pages import PAGES


def prose(name):
    cells = nbformat.read(notebooks.folder() / f"{name}.ipynb", 4).cells
    return "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def test_the_pages_of_a_part_stand_together_and_the_workbench_last():
    parts = [part for part, _ in groupby(page.part for page in PAGES)]
    assert len(parts) == len(set(parts))
    assert [page for page in PAGES if not page.is_lesson] == [PAGES[-1]]


@pytest.mark.parametrize("name", ["index", *(page.name for page in PAGES)])
def test_a_page_links_to_the_notation(name):
    assert "(notation.ipynb)" in prose(name)


def test_the_notation_gives_the_targets_that_the_lessons_use():
    rows = re.findall(r"^\| Over (\d+) years? \| (.*) \|$", prose("notation"), flags=re.M)
    assert {int(years): [float(beta) for beta in cells.split("|")] for years, cells in rows} == {
        years: [targets[years] for targets in CLASS_TARGETS.values()] for years in (1, 50)
    }


def test_the_notations_contents_lead_to_its_sections():
    text = prose("notation")
    headings = re.findall(r"^## (.*)", text, flags=re.M)
    assert re.findall(r"\]\(#(.*?)\)", text) == [heading.replace(" ", "-") for heading in headings]
