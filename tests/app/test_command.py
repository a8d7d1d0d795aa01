import json
import os
import socket
import subprocess
import sys
from statistics import NormalDist

import pytest
from browsing import RELWIDGETS

from relwidgets.app import notebooks
from relwidgets.app.cli import main
from relwidgets.app.serving.options import ServerOptions
from relwidgets.app.serving.server import addresses
from relwidgets.lessons.pages import PAGES

MARGIN = """\
format_version = 1
title = "Tie rod"
limit_state = "R - E"
[variables.R]
law = "Normal"
mean = 25
std = 4
[variables.E]
law = "Normal"
mean = 10
std = 3
"""  # β = 15 / 5


@pytest.fixture
def problem_file(tmp_path):
    path = tmp_path / "rod.toml"
    path.write_text(MARGIN)
    return path


def refusal(capsys, *arguments):
    """The one line with which the command refuses these arguments."""
    try:
        status = main([str(argument) for argument in arguments])
    except SystemExit as end:
        status = end.code
    out, err = capsys.readouterr()
    assert status != 0
    assert out == ""
    assert len(err.splitlines()) == 1
    return err


def strict_json(text):
    return json.loads(text, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))


def test_run_prints_the_checked_result(problem_file, capsys):
    assert main(["run", str(problem_file)]) == 0
    out = capsys.readouterr().out
    assert out.startswith("Tie rod")
    assert "confirmed" in out
    assert "β = 3.0000" in out


def test_run_prints_json_that_repeats(problem_file, capsys):
    assert main(["run", str(problem_file), "--json"]) == 0
    first = capsys.readouterr().out
    result = strict_json(first)
    assert result["pf"] == pytest.approx(NormalDist().cdf(-3), rel=0.1)
    assert result["interval"][0] <= result["pf"] <= result["interval"][1]
    assert result["form_ok"] is True
    assert result["form"]["beta"] == pytest.approx(3)
    assert result["form"]["alpha"] == pytest.approx({"R": 0.8, "E": -0.6})
    assert result["form"]["design_point"] == pytest.approx({"R": 15.4, "E": 15.4})
    main(["run", "--json", str(problem_file)])
    assert capsys.readouterr().out == first


def test_an_infinite_beta_is_null_in_json(problem_file, capsys):
    problem_file.write_text(MARGIN.replace("std = 4", "std = 0").replace("std = 3", "std = 0"))
    assert main(["run", str(problem_file), "--json"]) == 0
    result = strict_json(capsys.readouterr().out)
    assert (result["pf"], result["beta"], result["form"]) == (0, None, None)


@pytest.mark.parametrize(
    "content",
    [b"", b"\xff\x00\x81", b"limit_state = ", MARGIN.replace("R - E", "R - (E").encode()],
)
def test_run_refuses_a_bad_file_in_one_line(problem_file, capsys, content):
    problem_file.write_bytes(content)
    assert refusal(capsys, "run", problem_file, "--json").startswith("relwidgets: ")


def test_run_names_a_missing_file(tmp_path, capsys):
    assert "absent.toml" in refusal(capsys, "run", tmp_path / "absent.toml")


def test_run_prints_to_an_output_without_greek(problem_file):
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run(
        [*RELWIDGETS, "run", problem_file], env=environment, capture_output=True, check=True
    )
    assert b"beta = 3.0000" in done.stdout


@pytest.mark.parametrize("arguments", [["--help"], ["run", "rod.toml"]])
def test_help_and_run_import_no_jupyter(problem_file, arguments):
    command = [sys.executable, "-X", "importtime", "-m", "relwidgets.app", *arguments]
    done = subprocess.run(command, cwd=problem_file.parent, capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.splitlines()}
    assert "relwidgets" in imported
    assert not imported & {"jupyter_server", "jupyter_core", "voila", "tornado", "ipywidgets", "IPython"}


def test_copy_writes_every_page_and_overwrites_nothing(tmp_path, capsys):
    folder = tmp_path / "my course" / "week 1"
    assert main(["copy", str(folder)]) == 0
    assert {path.stem for path in folder.iterdir()} == {"index", "notation", *(page.name for page in PAGES)}
    (folder / "index.ipynb").write_text("mine")
    (folder / "workbench.ipynb").unlink()
    capsys.readouterr()

    assert main(["copy", str(folder)]) == 0
    assert (folder / "index.ipynb").read_text() == "mine"
    assert (folder / "workbench.ipynb").read_bytes() == (notebooks.folder() / "workbench.ipynb").read_bytes()
    assert [line for line in capsys.readouterr().out.splitlines() if line.startswith("wrote")] == [
        f"wrote {folder / 'workbench.ipynb'}"
    ]


def test_folders_that_will_not_do_are_refused(problem_file, capsys):
    assert "is a file" in refusal(capsys, "copy", problem_file)
    assert "not a folder" in refusal(capsys, "serve", problem_file)
    assert "not a folder" in refusal(capsys, "serve", problem_file.with_name("absent"))
    assert "no notebooks" in refusal(capsys, "serve", problem_file.parent)


def test_a_busy_port_is_refused(tmp_path, capsys):
    (tmp_path / "a.ipynb").touch()
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"Port {port} is in use" in refusal(capsys, "serve", tmp_path, "--port", port)


@pytest.fixture
def served(monkeypatch):
    """Records what would be served, and opens no socket."""
    calls = []
    monkeypatch.setattr("relwidgets.app.serving.server.serve", lambda *arguments: calls.append(arguments))
    return calls


@pytest.mark.parametrize(
    "arguments",
    [
        "--port 65536",
        "--port x",
        "--max-kernels 0",
        "--idle-minutes nan",
        "--idle-minutes=-1",
        "--token short",
        "--token=",
        "--host=",
        "--token long-enough --no-token",
        "--prot 1",
        "--port 1 lab",
        "run",
        "gallery",
    ],
)
def test_bad_options_are_refused(served, capsys, arguments):
    assert "--help" in refusal(capsys, *arguments.split())
    assert served == []


def test_options_reach_the_server_from_either_side_of_serve(served, tmp_path):
    main([])
    main(["--host"])
    main(["--port", "9000", "serve", str(tmp_path), "--no-browser", "--host", "127.0.0.1", "--no-token"])
    assert served == [
        (notebooks.folder(), ServerOptions()),
        (notebooks.folder(), ServerOptions(host="0.0.0.0")),
        (tmp_path, ServerOptions(host="127.0.0.1", port=9000, token="", open_browser=False)),
    ]


def test_the_printed_links_can_be_opened():
    assert addresses("0.0.0.0", 80, "t") == (
        "http://127.0.0.1:80/?token=t",
        f"http://{socket.gethostname()}:80/?token=t",
    )
    assert addresses("::1", 81, "") == ("http://[::1]:81/", "http://[::1]:81/")
