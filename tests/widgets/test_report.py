"""Reports, read as a person would read them. Reference values are closed forms."""

import base64
import html
import json
import math
import os
import re
import threading
from html.parser import HTMLParser

import ipywidgets
import pytest
import scipy.stats
from dashboards import having, text, words

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.app.cli import main
from relwidgets.data import loads
from relwidgets.solvers import System
from relwidgets.widgets.report import button
from relwidgets.widgets.report.writing import report

R, E = rw.Normal(25, std=4), rw.Normal(10, std=3)
ROD = rw.Problem("R - E", {"R": R, "E": E}, units={"R": "kN"}, title="Tie rod")  # β = 15 / 5
X = {"X": rw.Normal(0, std=1)}


@pytest.fixture
def written(tmp_path):
    return lambda problem, **options: report(problem, tmp_path / "a.html", **options).path.read_text("utf-8")


def said(page):
    return words(page.replace("</li>", " "))


def verdict(page):
    return said(page[page.index('<div class="verdict">') : page.index("<section>")])


def row(page, caption, name):
    table = next(part for part in page.split("<figcaption>") if part.startswith(caption))
    rows = [[words(cell) for cell in re.findall("<td.*?</td>", line)] for line in table.split("<tr>")]
    return next(cells[1:] for cells in rows if cells[:1] == [name])


def problem_file(page):
    return base64.b64decode(re.search('href="data:[^,]*,([^"]*)"', page)[1]).decode()


def test_a_report_holds_the_calculation_and_makes_no_widgets(written, monkeypatch):
    monkeypatch.setattr(ipywidgets.Widget, "__init__", lambda *args, **traits: pytest.fail("a widget"))
    page = written(ROD)
    assert "FORM confirmed." in verdict(page)
    assert "Target" not in verdict(page)
    assert row(page, "FORM", "R, kN") == ["25", "4", "15.4", "−2.400", "0.800"]
    assert float(row(page, "The checked", "Reliability index β")[0]) == pytest.approx(3, abs=0.03)
    assert row(page, "The checked", "Calls of g") == [f"{rw.assess(ROD, seed=1).evaluations:,}"]
    assert row(page, "Other methods", "FOSM")[0] == "3.00"
    assert (page.count("<math"), page.count('role="img"')) == (1, 4)
    assert f"relwidgets {rw.__version__}" in page
    assert loads(problem_file(page)) == ROD
    assert words(problem_file(page)) in said(page)


@pytest.mark.parametrize(
    ("problem", "target", "word"),
    [
        (ROD, 2.5, "Target met"),
        (ROD, 3.8, "Target not met"),
        (rw.Problem("3 - abs(X)", X), 2.9, "Target not met"),  # FORM gives 3, but β is 2.78
        (ROD.with_doubts("Is E in kN?"), 2.5, "Target undecided"),
    ],
)
def test_the_verdict_is_the_pages(written, problem, target, word):
    page = w.Dashboard([], w.Reliability(lambda s: problem, target))
    page.wait()
    ours = verdict(written(problem, target=target))
    assert word in ours
    assert word + text(page, "rw-headline").partition(word)[2] in ours
    assert all(each in ours for each in re.split(r"(?<=\.)(?:more)? ", text(page, "rw-verdict")))
    page.close()


def test_the_checked_beta_leads_where_form_is_wrong(written):
    page = written(rw.Problem("3 - abs(X)", X))
    assert float(verdict(page).split()[2]) == pytest.approx(2.782, abs=0.03)
    assert "FORM is not confirmed" in page
    assert page.count('role="img"') == 2


@pytest.mark.parametrize(
    ("problem", "expected"),
    [
        (rw.Problem("1 + X^2", X), "β > "),
        (rw.Problem("-1 - X^2", X), "β < "),
        (rw.Problem("3 - sqrt(X + 1)", X), "g is undefined"),
        (rw.Problem("a - 1", {"a": 2}), "Nothing is random"),
        (rw.Problem("sqrt(a)", {"a": -2}), "g is undefined"),
    ],
)
def test_what_is_not_established_is_never_green(written, problem, expected):
    page = written(problem, target=1)
    assert expected in verdict(page)
    assert "Target undecided" in verdict(page)
    assert 'class="good"' not in page
    assert not re.search(r"\b(nan|inf|None)\b", said(page))


def test_terms_and_modes(written):
    variables = {"R": R, "E": E, "S": rw.Normal(30, std=4)}
    page = written(rw.Problem("twice = 2*E\na = R - twice/2\nb = S - E\nseries(a, b)", variables))
    assert row(page, "Named terms", "twice") == ["20", "30.8"]
    assert [row(page, "Modes", mode)[0] for mode in "ab"] == ["3.00", "4.00"]
    system = System({"a": "R - E", "b": "S - E"}, variables, arrangement="parallel")
    page = written(system)
    assert float(row(page, "Modes", "The system")[1]) > 4
    assert loads(problem_file(page)) == system.problem


@pytest.mark.exhaustive
def test_python_functions_are_named_and_said_to_be_absent(written):
    def tension(R, E):
        return R - E

    for subject in (rw.Problem(tension, ROD.variables), System({"a": tension, "b": "41 - R"}, ROD.variables)):
        page = written(subject)
        assert "tension(R, E). Its code is not in this file." in said(page)
        assert "holds no problem file" in page
        assert "href" not in page
    assert [row(page, "Modes", mode)[0] for mode in "ab"] == ["3.00", "4.00"]


@pytest.mark.exhaustive
def test_inputs_are_given_as_typed_beside_their_true_moments(written):
    variables = {
        "R": rw.Normal(1, std=1).truncated(low=0),
        "Q": rw.Gumbel.from_fractile(1.2, 0.98, cov=0.4),
        "S": scipy.stats.uniform(0, 12),
        "T": rw.Normal("2*S", std=1),
        "V": rw.StudentT.from_params(df=1.5, loc=3, scale=1),
        "k": 1234567.5,
    }
    page = written(rw.Problem("R + T - Q + 0*k", variables, {("R", "Q"): 0.25}))
    cut = row(page, "Random", "R")
    assert "truncated" in cut[0]
    assert cut[1:4] == ["mean 1, std 1", "1.288", "0.7935"]
    assert row(page, "Random", "Q")[2] == "0.5891"
    assert "uniform" in " ".join(row(page, "Random", "S"))
    assert "2*S" in row(page, "Random", "T")[1]
    assert [float(cell) for cell in row(page, "Random", "T")[2:4]] == pytest.approx([12, 7], rel=0.02)
    assert row(page, "Random", "V")[2:] == ["–"] * 3
    assert row(page, "Constants", "k") == ["1.2345675 × 10⁶"]
    assert row(page, "Correlations (Pearson)", "R and Q") == ["0.25"]


@pytest.mark.exhaustive
def test_500_variables_are_all_listed(written):
    names = [f"x{i}" for i in range(500)]
    problem = rw.Problem(lambda **x: 2 * math.sqrt(500) - sum(x.values()), dict.fromkeys(names, X["X"]))
    page = written(problem)
    assert row(page, "FORM", "x499")[-1] == "−0.045"
    assert "the 12 largest" in page


def test_a_users_text_stays_text(written):
    def markup(page):
        found, parser = [], HTMLParser()
        parser.handle_starttag = lambda tag, attributes: found.append((tag, [name for name, _ in attributes]))
        parser.feed(page)
        return found

    def page_with(typed):
        problem = rw.Problem(f"R - E # {typed}", ROD.variables, units={"R": typed}, title=typed)
        return written(problem.with_doubts(typed))

    typed = "</title></pre></svg>\"'><b id=x>&lt;"
    page = page_with(typed)
    assert markup(page) == markup(page_with("x" * len(typed)))
    assert typed in verdict(page)
    assert not [tag for tag, names in markup(page) if tag in ("script", "link") or "src" in names]
    assert not re.search(r"url\(|@import|href=\"(?!data:)", page)
    assert "broken character" in page_with("half \ud83d")


def test_a_notebook_shows_the_document(tmp_path):
    result = report(ROD, tmp_path / "rod.html")
    assert repr(result).startswith(f"Wrote {tmp_path / 'rod.html'}\nFORM confirmed")
    shown = re.search('srcdoc="([^"]*)"', result._repr_html_())[1]
    assert html.unescape(shown) == result.path.read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("rod.pdf", {}, "print that to PDF"),
        ("rod.toml", {}, "is an HTML file"),
        ("absent/rod.html", {}, "Cannot save"),
        ("", {}, "not a file"),
        ("rod.html", {"target": "high"}, "target β must be a number"),
        ("rod.html", {"target": [3, 4]}, "one number"),
    ],
)
def test_bad_requests_are_refused_before_any_work(tmp_path, name, options, cause):
    with pytest.raises(rw.InputError, match=cause):
        report(rw.Problem(lambda X: pytest.fail("g was called"), X), tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


def test_a_failed_write_leaves_the_earlier_report(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "rod.html").write_text("earlier")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(rw.InputError, match="No space"):
        report(ROD, path)
    assert [each.read_text() for each in tmp_path.iterdir()] == ["earlier"]


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_the_command_prints_as_usual(tmp_path, capsys, flags):
    rw.save(ROD, file := str(tmp_path / "rod.toml"))
    main(["run", file, *flags])
    usual = capsys.readouterr().out
    assert main(["run", file, *flags, "--report", str(tmp_path / "rod.html"), "--target", "2.5"]) == 0
    assert capsys.readouterr().out == usual
    shown = verdict((tmp_path / "rod.html").read_text("utf-8"))
    assert "Target met" in shown
    assert not flags or shown.startswith(f"β = {json.loads(usual)['beta']:.2f}")


def test_the_command_never_replaces_the_problem_file(tmp_path, capsys):
    rw.save(ROD, file := tmp_path / "rod")
    os.link(file, tmp_path / "other.html")
    for out in (file, tmp_path / "other.html"):
        assert main(["run", str(file), "--report", str(out)]) == 1
        assert "would replace the problem file" in capsys.readouterr().err
    assert rw.load(file) == ROD
    with pytest.raises(SystemExit):
        main(["run", str(file), "--target", "3"])
    assert "add --report" in capsys.readouterr().err


@pytest.fixture
def bench():
    def problem(s):
        return ROD.replace({"R.std": s.std})

    page = w.Dashboard(
        [w.Slider("std", "σ", 4, -1, 9), button.report_button(problem, 2.5)], w.Reliability(problem)
    )
    files = []
    page._session.download = lambda *file: files.append(file)
    page.wait()
    yield page, having(page, "rw-button")[0].click, files
    page.close()


def test_the_button_reports_what_the_page_shows(bench):
    page, press, files = bench
    page.update({"std": 3})
    press()
    page.wait()
    ((name, content),) = files
    assert name == "tie-rod.html"
    assert loads(problem_file(content)).parameter("R.std") == 3
    assert text(page, "rw-verdict").partition("more")[0] in verdict(content)
    page.update({"std": -1})
    press()
    page.wait()
    assert len(files) == 1


def test_a_slider_moves_during_a_report_and_drops_it(bench, monkeypatch):
    page, press, files = bench
    started, moved = threading.Event(), threading.Event()
    monkeypatch.setattr(button, "report_html", lambda findings: started.set() or (moved.wait(30) and "old"))
    press()
    assert started.wait(30)
    page.update({"std": 3})
    assert "3.54" in text(page, "rw-headline")
    moved.set()
    page.wait()
    assert not files
