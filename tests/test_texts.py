"""The notebooks run, and so does every example in them and in the docs."""

import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from relwidgets.lessons.pages import PAGES

ROOT = Path(__file__).parents[1]
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
DOCS = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def prose(path):
    if path.suffix == ".md":
        return path.read_text(encoding="utf-8")
    return "\n".join(cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "markdown")


def examples(path):
    return re.findall(r"^```python\n(.*?)^```", prose(path), flags=re.S | re.M)


def test_there_is_a_notebook_for_each_page():
    assert {path.stem for path in NOTEBOOKS} == {"index", *(page.name for page in PAGES)}


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_is_stored_clean_and_runs_without_complaint(path, tmp_path):
    notebook = nbformat.read(path, 4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    notebook.cells.append(nbformat.v4.new_code_cell("import sys; assert 'scipy.stats' not in sys.modules"))
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert outputs
    assert not [output for output in outputs if output.get("name") == "stderr"]


@pytest.mark.parametrize("name", [page.name for page in PAGES if page.name != "workbench"])
def test_a_lesson_has_all_its_sections(name):
    text = prose(ROOT / "notebooks" / f"{name}.ipynb")
    sections = ["The theory", "Try this", "The article's figures beside ours", "The same in Python", "Source"]
    assert re.findall(r"^## (.*)", text, flags=re.M) == sections
    assert text.count("<details>") >= 3


@pytest.mark.parametrize(
    "path", [path for path in DOCS + NOTEBOOKS if examples(path)], ids=lambda path: path.name
)
def test_the_examples_run(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "__main__"}
    for example in examples(path):
        exec(compile(example, path.name, "exec"), namespace)


@pytest.mark.parametrize("path", DOCS, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", re.sub(r"```.*?```|`.*?`", "", prose(path), flags=re.S))
    assert [target for target in targets if not (path.parent / target).exists()] == []
