"""The workbench's notebook says what the page shows."""

import re
from pathlib import Path

import nbformat
from dashboards import press, text, type_in
from workbenches import beta, choose, enter, rows, upload_problem

from relwidgets.widgets.explorer.workbench.correlation import MAX_PAIRS
from relwidgets.widgets.explorer.workbench.names import MAX_VARIABLES

NOTEBOOK = nbformat.read(Path(__file__).parents[3] / "notebooks" / "workbench.ipynb", 4)
GUIDE = "\n".join(cell.source for cell in NOTEBOOK.cells)


def test_the_exercises_answers_are_what_the_page_shows(page):
    type_in(page, "formula", "R - G - Q")
    page.update({"R.law": "Lognormal", "R.mean": 300, "G.mean": 100, "Q.law": "Gumbel", "Q.mean": 50})
    for name, cov in {"R": "0.1", "G": "0.1", "Q": "0.3"}.items():
        enter(page, name, spread=cov)
    assert "Target met" in text(page, "rw-headline")
    assert f"β = {beta(page)}, and the simulation" in GUIDE
    page.reset()
    page.update({"page.tab": "Data", "years": 50})
    betas = []
    for law in ("Gumbel", "Lognormal", "Gamma"):
        choose(page, "fit_law", law)
        press(page, "Use this distribution")
        betas.append(beta(page))
    assert "β is {}, {} and {}.".format(*betas) in GUIDE
    page.wait()
    assert len(re.findall(r"(Gumbel|Lognormal|Gamma) \S+ \S+ 0\.\d \S+ \S+ not rejected", text(page))) == 3
    choose(page, "example", "two-modes")
    assert f"FORM gives {beta(page)}," in GUIDE
    choose(page, "example", "slope")
    correlated = beta(page)
    page.update({"c~φ": 0})
    assert f"from {correlated} to {beta(page)}." in GUIDE


def test_the_guides_problem_file_opens(page):
    upload_problem(page, re.search(r"```text\n(.*?)```", GUIDE, re.S)[1])
    assert not page.errors
    assert rows(page) == ["R", "E"]


def test_the_guide_states_the_limits():
    assert f"{MAX_VARIABLES} names and {MAX_PAIRS} correlations" in GUIDE
