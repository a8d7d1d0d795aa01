"""The notebooks run, and so does every example in them and in the manual, with the output that it shows."""

import doctest
import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from relwidgets.lessons.pages import PAGES

ROOT = Path(__file__).parents[1]
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
DOCS = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def prose(path):
    if path.suffix == ".md":
        return path.read_text(encoding="utf-8")
    return "\n".join(cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "markdown")


def label(path):
    return path.relative_to(ROOT).as_posix()


def examples(path):
    """Each block's language and text. A `pycon` block shows its output, and a `python` block does not."""
    return re.findall(r"^```(python|pycon)\n(.*?)^```", prose(path), flags=re.S | re.M)


def without_blocks(path):
    return re.sub(r"^ *```.*?```", "", prose(path), flags=re.S | re.M)


def links(path):
    """The file and the anchor of each link within the project."""
    text = re.sub(r"`.*?`|\$+.*?\$+", "", without_blocks(path), flags=re.S)
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        yield (path.parent / file).resolve() if file else path.resolve(), anchor


def anchors(path):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", without_blocks(path), flags=re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_there_is_a_notebook_for_each_page():
    assert {path.stem for path in NOTEBOOKS} == {"index", *(page.name for page in PAGES)}


@pytest.mark.parametrize(
    "path",
    [pytest.param(p, marks=() if p.stem == "partial-factors" else pytest.mark.exhaustive) for p in NOTEBOOKS],
    ids=lambda path: path.stem,
)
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


@pytest.mark.parametrize("path", [path for path in DOCS + NOTEBOOKS if examples(path)], ids=label)
def test_the_examples_run_and_give_the_output_shown(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace, faults = {"__name__": "__main__"}, []
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    for language, example in examples(path):
        if language == "python":
            exec(compile(example, path.name, "exec"), namespace)
        else:
            test = doctest.DocTestParser().get_doctest(example, {}, path.name, None, 0)
            test.globs = namespace
            runner.run(test, out=faults.append, clear_globs=False)
    assert not faults, "".join(faults)


@pytest.mark.parametrize("path", DOCS, ids=label)
def test_links_lead_somewhere(path):
    assert [
        f"{file}#{anchor}"
        for file, anchor in links(path)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ] == []


def test_a_reader_without_the_site_reaches_every_page_and_picture():
    found = [(ROOT / "README.md").resolve()]
    for path in found:
        found += {file for file, _ in links(path) if file not in found} if path.suffix == ".md" else []
    assert [
        label(path) for path in [*DOCS, *ROOT.glob("docs/pictures/*")] if path.resolve() not in found
    ] == []


@pytest.mark.parametrize("name", [page.name for page in PAGES])
def test_each_page_is_in_the_manual_with_its_picture(name):
    assert f"thumbnails/{name}.png" in prose(ROOT / "docs" / "lessons" / f"{name}.md")
