"""What a notebook keeps of a dashboard, and what plain viewers and pipes get."""

import json
import os
import subprocess
import sys

import nbformat
import pandas as pd
import pytest
from dashboards import text, words
from nbclient import NotebookClient

import relwidgets as rw
from relwidgets import widgets as w

MARGIN = rw.Problem("R - E", {"R": rw.Normal(10, std=2), "E": rw.Normal(4, std=1.1)})


def test_a_notebook_run_without_a_browser_stores_the_checked_result(beam):
    cells = [
        f"from relwidgets import *\npage = explore({beam!r}, target=4.4)\npage",
        "other = explore(page.problem)\ndisplay(other)",
        "other.update({'L': 4.5})",
    ]
    notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, cells)])
    NotebookClient(notebook, timeout=120).execute()
    (output,) = notebook.cells[0].outputs
    for shown in (output.data["text/plain"], words(output.data["text/html"])):
        assert "Corrected: β = 4.2" in shown
        assert "Target not met" in shown
        assert "q.mean = 8000" in shown
    state = json.dumps(notebook.metadata.widgets, ensure_ascii=False)
    assert "Corrected: β = 4.2" in state
    assert "Checking" not in state


def test_the_fallback_keeps_text_as_text_and_tells_of_errors(keep):
    page = keep(rw.explore(rw.Problem("R*R + 1", {"R": rw.Normal(1, std=1)}, units={"R": "<b>kN"})))
    shown = page._repr_mimebundle_()["text/html"]
    assert "&lt;b&gt;kN" in shown
    assert "no design point" in shown


def test_a_served_page_does_not_wait_for_a_fallback(keep, monkeypatch):
    monkeypatch.setenv("SERVER_SOFTWARE", "voila/0.5")
    assert "text/html" not in keep(rw.explore(MARGIN))._repr_mimebundle_()


def test_a_table_shows_an_index_that_names_the_rows(keep):
    frame = rw.form(MARGIN).to_frame()
    page = keep(w.Dashboard([], views=w.Table(lambda s: frame)))
    for shown in (words(w.StaticTable(frame)._repr_html_()), repr(w.StaticTable(frame)), text(page)):
        assert shown.split()[:5] == ["variable", "design_point", "u", "alpha", "R"]
    assert '"alpha","E"' in page.to_csv()
    levels = pd.Series({("a", "b"): True, ("a", "c"): False}, name="ok")
    assert words(w.StaticTable(levels)._repr_html_()) == "ok a b yes a c no"
    assert words(w.StaticTable(pd.DataFrame({"x": [7, 8]})[1:])._repr_html_()) == "x 8"


@pytest.mark.parametrize("encoding", ["cp1252", "cp1251"])
def test_results_print_into_a_windows_pipe(encoding):
    script = (
        f"from relwidgets import *\np = {MARGIN!r}\n"
        "print(form(p), fosm(p), sorm(p), assess(p), [monte_carlo(p, 1000, progress=True)])"
    )
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    printed = subprocess.check_output([sys.executable, "-c", script], env=environment, encoding=encoding)
    assert printed.startswith("FORM: beta = 2.6286, pf = 4.29e-3")
