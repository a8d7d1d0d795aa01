"""`relwidgets site` on a lecturer's own folder."""

import json
import re
import zipfile

import pytest
from browsing import write_notebook, write_picture
from hosting import runtime_folder

from relwidgets.app import cli

pytestmark = pytest.mark.exhaustive
SLIDER = "import ipywidgets\nipywidgets.IntSlider(3)"


@pytest.fixture
def build(tmp_path, capsys):
    (tmp_path / "course").mkdir()

    def run():
        options = ["--notebooks", str(tmp_path / "course"), "--runtime", str(runtime_folder())]
        status = cli.main(["site", str(tmp_path / "out"), *options])
        return status, "".join(capsys.readouterr())

    return run


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_only_what_the_widgets_need_is_published_and_a_rebuild_loses_nothing(build, tmp_path):
    course, out = tmp_path / "course", tmp_path / "out"
    write_picture(course / "week 1" / "beam.svg", 77)
    for name, text in {"loads.txt": "7", "key.csv": "SECRET", "model.py": "K = 2"}.items():
        (course / "week 1" / name).write_text(text)
    write_notebook(
        course / "week 1" / "tie.ipynb",
        "# A <tie>\n\n![](beam.svg) [on](../other.ipynb#top) [away](https://example.org/a.ipynb)",
        "%config InlineBackend.x = 1\n"
        "import model\nprint('</script>', model.K * int(open('loads.txt').read()))",
        SLIDER,
        "print(len(open('key.csv').read()))  # AFTERWARDS",
    )
    write_notebook(course / "other.ipynb", "# Other")
    (course / "env").mkdir()
    (course / "env" / "pyvenv.cfg").touch()
    write_notebook(course / "env" / "of-a-package.ipynb", "1/0")
    status, said = build()
    assert status == 0
    assert "reads: week 1/loads.txt, week 1/model.py\n" in said

    page = (out / "week 1" / "tie.html").read_text()
    assert "&lt;/script&gt; 14" in page
    assert 'src="data:image/svg+xml' in page
    assert {"../other.html#top", "https://example.org/a.ipynb"} <= set(re.findall('href="(.*?)"', page))
    assert "AFTERWARDS" not in page
    assert str(tmp_path) not in page
    plan = json.loads(re.search(r'id="rw-plan">(.*?)</script>', page)[1])
    assert zipfile.ZipFile(out / plan["files"]).namelist() == ["week 1/loads.txt", "week 1/model.py"]
    assert 'href="week%201/tie.html"' in (out / "index.html").read_text()
    licences = (out / "licences.txt").read_text()
    for words in ("Mozilla Public License", "PYTHON SOFTWARE FOUNDATION", "NumPy Developers", "Khan Academy"):
        assert words in licences

    (out / "CNAME").write_text("mine")
    before = files_in(out)
    write_notebook(course / "other.ipynb", "# Other", "1/0")
    assert build() == (
        1,
        "Running other.ipynb\n"
        "relwidgets: other.ipynb failed in cell 2. ZeroDivisionError: division by zero\n",
    )
    assert files_in(out) == before

    write_notebook(course / "other.ipynb", "# Mended")
    (course / "week 1" / "tie.ipynb").unlink()
    assert build()[0] == 0
    gone = {path.relative_to(out).as_posix() for path in before.keys() - files_in(out).keys()}
    assert {"week 1/tie.html", plan["files"]} <= gone
    assert not [name for name in gone if "numpy" in name or "relwidgets" in name or name == "CNAME"]

    (out / "other.html").write_text("edited by hand")
    assert "was changed since" in build()[1]
    assert (out / "other.html").read_text() == "edited by hand"


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (["!echo hello", SLIDER], "Cell 1 of a.ipynb has a command of IPython"),
        (["import zmq", SLIDER], "a.ipynb needs pyzmq, which holds compiled code"),
        (["import os; os._exit(1)"], "a.ipynb ended its kernel in cell 1"),
    ],
)
def test_what_a_browser_cannot_run_is_named(build, tmp_path, cells, cause):
    write_notebook(tmp_path / "course" / "a.ipynb", *cells)
    status, said = build()
    assert (status, cause in said, (tmp_path / "out").exists()) == (1, True, False), said


@pytest.mark.parametrize(
    ("content", "cause"), [(None, "no notebook in"), ("{", "is damaged"), ("[]", "damaged")]
)
def test_a_folder_without_sound_notebooks_is_refused(build, tmp_path, content, cause):
    if content:
        (tmp_path / "course" / "a.ipynb").write_text(content)
    assert cause in build()[1]
