"""The notebooks run, and so does every example in them and in the manual, with the output that it shows."""

import doctest
import re
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
import pytest
from nbclient import NotebookClient
from scipy import stats

import relwidgets as rw
from relwidgets._common.formats import format_probability
from relwidgets.lessons import pages
from relwidgets.lessons.pages import PAGES

ROOT = Path(__file__).parents[1]
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
DOCS = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
FRAME = ROOT / "docs" / "howto" / "finite-elements.md"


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
    assert {path.stem for path in NOTEBOOKS} == set(pages.NOTEBOOKS)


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


@pytest.mark.parametrize("name", [page.name for page in PAGES if page.is_lesson])
def test_a_lesson_has_all_its_sections(name):
    path = ROOT / "notebooks" / f"{name}.ipynb"
    text, cells = prose(path), nbformat.read(path, 4).cells
    assert re.findall(r"^## (.*)", text, flags=re.M) == ["The theory", "The same in Python"]
    assert "### Further reading" in text
    assert "(notation.ipynb" in cells[0].source
    assert sum(".figure(" in cell.source for cell in cells if cell.cell_type == "code") >= 2
    assert "LecturerNotes(" in cells[-1].source
    assert not re.findall(
        r"(?i)\bthe article\b|\blaws?\b(?!\W*$)", without_blocks(path).replace("Hooke's law", "")
    )


def run_examples(path, folder, monkeypatch):
    """Gives the names that they define. A block that starts with a comment like `# frame.py` is a file."""
    monkeypatch.chdir(folder)
    namespace, faults = {"__name__": "__main__"}, []
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    for language, example in examples(path):
        if file := re.match(r"# (\w+\.py)\n", example):
            (folder / file[1]).write_text(example, encoding="utf-8")
            monkeypatch.syspath_prepend(folder)
        elif language == "python":
            exec(compile(example, path.name, "exec"), namespace)
        else:
            test = doctest.DocTestParser().get_doctest(example, {}, path.name, None, 0)
            test.globs = namespace
            runner.run(test, out=faults.append, clear_globs=False)
    assert not faults, "".join(faults)
    return namespace


@pytest.mark.parametrize("path", [p for p in DOCS + NOTEBOOKS if examples(p) and p != FRAME], ids=label)
def test_the_examples_run_and_give_the_output_shown(path, tmp_path, monkeypatch):
    run_examples(path, tmp_path, monkeypatch)


def test_the_lecturers_own_lesson_is_short_and_its_task_can_be_solved(tmp_path, monkeypatch):
    path = ROOT / "docs" / "howto" / "teach.md"
    ((_, code),) = examples(path)
    assert len(code.splitlines()) < 50
    page = run_examples(path, tmp_path, monkeypatch)["page"]
    assert page.answer().tone == "bad"
    page.update(page.tasks[0].question.solution(page.case({})))
    assert page.answer().tone == "good"
    page.close()


def sway_by_hand(H, E, I_column, I_beam):
    """By the force method. H/2 at each corner sways the frame, with the beam's shear as the one redundant."""
    h, half, A_column, A_beam = 4, 3, 78e-4, 63e-4
    by_shear = half**3 / (3 * I_beam) + half**2 * h / I_column + h / A_column
    mixed = half * h**2 / (2 * I_column)
    swaying = h**3 / (3 * I_column) - mixed**2 / by_shear
    return H / 2 / E * (swaying + half / A_beam)  # the rest of H shortens the beam


def pf_by_hand(mean_load):
    """The sway is linear in H, so its Gumbel tail is integrated over the two lognormal stiffnesses."""
    u, weights = np.polynomial.hermite_e.hermegauss(30)
    factor = np.exp(np.sqrt(np.log(1.01)) * u) / np.sqrt(1.01)
    most = 4 / 150 / sway_by_hand(1, 210e6, 5.7e-5 * factor[:, None], 11.8e-5 * factor)
    scale = 0.25 * mean_load * np.sqrt(6) / np.pi
    return (
        weights @ stats.gumbel_r.sf(most, mean_load - np.euler_gamma * scale, scale) @ weights / (2 * np.pi)
    )


@pytest.mark.exhaustive
def test_the_finite_element_page_agrees_with_the_frame_solved_by_hand(tmp_path, monkeypatch):
    pytest.importorskip("Pynite")
    page = run_examples(FRAME, tmp_path, monkeypatch)
    for point in [(40, 210e6, 5.7e-5, 11.8e-5), (90, 190e6, 4e-5, 20e-5), (-15, 210e6, 9e-5, 3e-5)]:
        assert page["sway"](*point) == pytest.approx(sway_by_hand(*point), rel=1e-4)
    pf = pf_by_hand(40)
    assert f"closed form, and from that pf = {format_probability(pf, 3)}" in prose(FRAME)
    for result, file in ((page["result"], "runs.csv"), (page["external"], "ext.csv")):
        assert result.pf == pytest.approx(pf, rel=0.05)
        assert len(pd.read_csv(file)) >= result.evaluations > 0
    assert page["broken"].interval[1] > stats.gumbel_r.sf(75, 35.5, 7.797)  # all the runs that would fail
    assert page["first"].pf == pytest.approx(pf, rel=0.05)

    # The file has paid for the page, and neither it nor a slider runs the model.
    monkeypatch.setattr("frame.FEModel3D", None)
    before = (tmp_path / "runs.csv").read_bytes()
    sliders = rw.explore(page["problem"], budget=80, file="runs.csv")
    sliders.update({"H.mean": 43})
    assert sliders.result.pf == pytest.approx(pf_by_hand(43), rel=0.05)
    sliders.close()
    assert (tmp_path / "runs.csv").read_bytes() == before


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
