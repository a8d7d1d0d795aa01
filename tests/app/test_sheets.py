"""`relwidgets sheets`, mostly on a lecturer's own lesson whose answers are known in closed form."""

import csv
import hashlib
import hmac
import html
import json
import os
import re
import sys
import unicodedata
from pathlib import Path

import pytest
from scipy.special import ndtr

from relwidgets.app.cli import main
from relwidgets.widgets.teaching.sheets.files import file_names

LESSON = """
from relwidgets import widgets as w

moment = w.Number(
    lambda s: f"A span of {s.span:g} m carries {s.load:g} kN/m. Find the greatest moment.",
    lambda s: s.load * s.span**2 / 8,
    unit="kNm",
    slips={lambda s: s.load * s.span / 2: "That is the reaction."},
    working=lambda s: ["Cut it in the middle."],
)
vary = {"span": [4, 5, 6, 7, 9], "load": range(101, 400, 2)}
task = w.Task("Mid-span", moment, hint="Cut it.", why="qL²/8.", vary=vary, sensible=lambda s: s.span != 9)
w.Dashboard([w.Slider("span", "Span", 5), w.Slider("load", "Load", 8)], tasks=[task], name="beam")
"""
CLASS = ["Anna Müller", "Wei Li", "Пётр Иванов"]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Gives what the command said, after checking its status."""
    monkeypatch.chdir(tmp_path)

    def command(*options, names=CLASS, code=LESSON, lesson="beam.py", folder="out", status=0):
        Path("beam.py").write_text(code, encoding="utf-8")
        Path("class.csv").write_text("\n".join(names), encoding="utf-8")
        assert main(["sheets", lesson, "class.csv", folder, *options]) == status
        said = capsys.readouterr()
        return said.err if status else said.out

    return command


def key(folder="out"):
    with open(f"{folder}/key.csv", encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def numbers(folder="out"):
    return [(row["1. span"], row["1. load"]) for row in key(folder)]


def contents(folder="out"):
    return {path.as_posix(): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def test_each_sheet_agrees_with_the_key_and_keeps_its_answer_back(run):
    said = run(names=[f"Anna Berg{n}" for n in range(40)])
    assert "Read 40 students" in said
    assert "can make this key too" in said
    together, solutions = (
        Path("out", name).read_text("utf-8") for name in ("all-sheets.html", "solutions.html")
    )
    assert "Cut it" not in together
    assert solutions.count("Cut it in the middle.") == solutions.count("That is the reaction.") == 40
    # A span of 4 makes the slip right, and one of 9 is not sensible.
    assert {span for span, _ in numbers()} == {"5", "6", "7"}
    for row in key():
        span, load, page = (
            int(row["1. span"]),
            int(row["1. load"]),
            Path("out", row["Sheet"]).read_text("utf-8"),
        )
        assert float(row["1. Mid-span: answer"]) == pytest.approx(load * span**2 / 8, rel=1e-5)
        assert float(row["1. tolerance ±"]) == pytest.approx(load * span**2 / 400, rel=0.01)
        question = f"A span of {span} m carries {load} kN/m."
        assert all(question in text for text in (page, together, solutions))
        assert not re.search(
            rf"{load * span**2 // 8}\b|Cut it|reaction|<table", page.partition("</style>")[2]
        )
    assert sorted(os.listdir("out/students")) == sorted(Path(row["Sheet"]).name for row in key())


def test_the_numbers_are_those_that_the_manual_derives(run):
    def digest(secret, *message):
        return hmac.new(secret.encode(), json.dumps(message).encode(), hashlib.sha256).hexdigest()

    run("--secret", "blue heron", code=LESSON.replace("[4, 5, 6, 7, 9]", "[5]"))
    seed = digest("blue heron", "beam", "anna müller")
    assert numbers()[0] == ("5", str(101 + 2 * (int(digest(seed, "Mid-span", "load", 0), 16) % 150)))


def test_a_name_keeps_its_numbers_whatever_the_list_but_not_the_secret(run):
    run()
    run(
        names=["Name", "Otto Ort", "Иванов, Пётр", unicodedata.normalize("NFD", " ANNA  Müller")],
        folder="two",
    )
    assert numbers("two")[1:] == [numbers()[2], numbers()[0]]
    said = run("--secret", "blue heron", folder="three")
    assert set(numbers("three")).isdisjoint(numbers())
    assert "secret" not in said
    assert b"heron" not in said.encode() + b"".join(contents("three").values())


def test_a_lesson_of_ours_is_known_by_its_name(run):
    assert "3 sheets of 2 problems" in run(lesson="column-loss")
    for row in key():
        force, span, drop = (
            float(row[f"1. {name}"]) for name in ("tie_force", "tie_span", "curve_deflection")
        )
        stopped = 2 * force * ((span**2 + drop**2) ** 0.5 - span) / drop
        assert float(row["1. Catch it with a tie: answer"]) == pytest.approx(stopped, rel=1e-4)


def test_namesakes_get_sheets_of_their_own(run):
    run(names=["Name,ID", "Wei Li,7001", "Wei Li,7002"])
    assert [row["Sheet"] for row in key()] == ["students/Wei Li (7001).html", "students/Wei Li (7002).html"]
    assert len(set(numbers())) == 2


def test_names_stay_text(run):
    names = [
        "<script>alert(1)</script>",
        "../../up",
        "=1+1",
        "@SUM(A1)",
        "CON",
        "key.csv",
        "é" * 300,
        "A & B",
    ]
    run(names=names)
    assert sorted(os.listdir()) == ["beam.py", "class.csv", "out"]
    assert len(os.listdir("out/students")) == len(names)
    assert not any(b"<script" in content for path, content in contents().items() if path.endswith(".html"))
    for name, row in zip(names, key(), strict=True):
        assert row["Name"] == "'" * (name[0] in "=@") + name
        assert f"<bdi>{html.escape(name)}</bdi>" in Path("out", row["Sheet"]).read_text("utf-8")


def test_file_names_suit_every_system():
    labels = ["A/B", "a\\b", "a b (2)", "nul", "COM¹", "..", "-rf", "李伟", "राहुल", "Ann Jr.", "界" * 99]
    stems = [
        "A B",
        "a b (2)",
        "a b (2) (2)",
        "nul sheet",
        "COM¹ sheet",
        "sheet",
        "rf",
        "李伟",
        "राहुल",
        "Ann Jr",
    ]
    assert list(file_names(labels)) == [f"{stem}.html" for stem in [*stems, "界" * 33]]


def test_the_table_of_the_normal_distribution_comes_with_a_problem_that_needs_it(run):
    run(code=LESSON.replace("Cut it in the middle.", "Look up Φ(−β)."))
    cells = re.findall("<td>(.*?)</td>", Path("out/students/Wei Li.html").read_text("utf-8"))
    table = [
        float(unicodedata.normalize("NFKC", cell.replace("·10", "e")).replace("−", "-")) for cell in cells
    ]
    assert table == pytest.approx([ndtr(-step / 20) for step in range(110)], rel=0.005, abs=0)


def notebook(*sources):
    cells = [{"cell_type": "markdown", "source": ["# Beams <1>\n", "Text."]}]
    return json.dumps({"cells": cells + [{"cell_type": "code", "source": source} for source in sources]})


def test_a_notebook_runs_in_its_own_folder(run, tmp_path):
    Path("own").mkdir()
    Path("own/spans.txt").write_text("6")
    Path("own/own_loads.py").write_text("LOADS = [10]")
    first = "%matplotlib inline\nfrom own_loads import LOADS\nprint('noise')"
    second = LESSON.replace("[4, 5, 6, 7, 9]", "[int(open('spans.txt').read())]").replace(
        "range(101, 400, 2)", "LOADS"
    )
    Path("own/beams.ipynb").write_text(notebook(first, f"%%time\n{second}"))
    before = list(sys.path), list(sys.argv)
    said = run(lesson="own/beams.ipynb")
    assert "noise" not in said
    assert "3 students have the same numbers" in said
    assert key()[0]["1. Mid-span: answer"] == "45.0"
    assert "<h1>Beams &lt;1&gt;</h1>" in Path("out/all-sheets.html").read_text("utf-8")
    assert (sys.path, sys.argv, Path.cwd()) == (*before, tmp_path.resolve())


def test_a_question_that_leaves_a_drawn_number_out_is_reported(run):
    said = run(code=LESSON.replace("{s.load:g}", "8").replace("[4, 5, 6, 7, 9]", "[5]"))
    assert "reads alike on sheets whose answers differ" in said


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"lesson": "column_loss"}, "Did you mean 'column-loss'"),
        ({"lesson": "absent.ipynb"}, "Cannot open 'absent.ipynb'"),
        ({"lesson": "fails.ipynb"}, "line 2 of cell 3 of fails.ipynb. ZeroDivisionError"),
        ({"lesson": "damaged.ipynb"}, "no notebook"),
        ({"code": "x = ("}, "SyntaxError"),
        ({"code": "raise SystemExit(3)"}, "line 1 of beam.py"),
        ({"code": "x = 1"}, "makes no Dashboard"),
        ({"code": LESSON.replace("vary=vary, ", "")}, "no task with `vary`"),
        (
            {"code": LESSON.replace("s.span != 9", "False")},
            "'Mid-span' gave no sound problem.*`sensible` is false",
        ),
        ({"code": LESSON.replace("**2 / 8", "/ 0")}, "no sound problem.*ZeroDivisionError"),
        ({"code": LESSON.replace("**2 / 8", "* 1e999")}, "no sound problem.*gives inf"),
        ({"code": LESSON.replace("[4, 5, 6, 7, 9]", "[4]")}, "gives the right answer"),
        ({"folder": "class.csv"}, "is a file"),
        ({"names": []}, "is empty"),
    ],
)
def test_a_refusal_names_its_cause_and_writes_nothing(run, settings, cause):
    Path("fails.ipynb").write_text(notebook("x = 0", "y = 1\ny / x"))
    Path("damaged.ipynb").write_text("[1")
    assert re.search(cause, run(**settings, status=1))
    assert not Path("out").exists()


@pytest.mark.parametrize("options", [["--secret", ""], ["--secret", "blue", "heron"], ["--secrte=heron"]])
def test_a_mistyped_secret_is_refused_without_being_shown(options, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["sheets", "column-loss", "class.csv", "out", *options])
    assert "heron" not in capsys.readouterr().err


def test_a_rerun_accounts_for_every_earlier_file(run):
    run()
    assert "earlier" not in run(names=[*CLASS, "Otto Ort"])
    earlier = contents()
    Path("out/students/notes.txt").write_text("mine")
    said = run("--secret", "new", names=CLASS[:1] + CLASS[2:])
    assert (
        "Removed earlier sheets that are not in this key: 'students/Otto Ort.html', 'students/Wei Li.html'"
        in said
    )
    assert "not in this key: 'students/notes.txt'" in said
    assert sorted(os.listdir("out/students")) == ["Anna Müller.html", "notes.txt", "Пётр Иванов.html"]
    assert Path("out/earlier-key-1.csv").read_bytes() == earlier["out/key.csv"]


@pytest.mark.parametrize("name", ["key.csv", "solutions.html", "students/Wei Li.html"])
def test_a_file_that_the_lecturer_has_changed_is_never_replaced(run, name):
    run()
    with open(f"out/{name}", "a") as file:
        file.write("marks")
    earlier = contents()
    assert "was changed since" in run("--secret", "new", status=1)
    assert contents() == earlier


def test_the_class_list_is_never_replaced(run, capsys):
    run()
    assert main(["sheets", "beam.py", "out/key.csv", "out"]) == 1
    assert "would replace" in capsys.readouterr().err


@pytest.mark.parametrize("failure", [OSError("disk full"), KeyboardInterrupt()])
@pytest.mark.parametrize("call", [2, 10, 18, 22])
def test_a_failure_leaves_the_earlier_run_whole(run, monkeypatch, failure, call):
    run()
    earlier, replace, calls = contents(), os.replace, []

    def failing(*paths):
        calls.append(paths)
        if len(calls) == call:
            raise failure
        replace(*paths)

    monkeypatch.setattr(os, "replace", failing)
    run("--secret", "new", status=1 if isinstance(failure, OSError) else 130)
    assert contents() == earlier
