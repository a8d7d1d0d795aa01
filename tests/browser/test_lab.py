"""The JupyterLab extension, from a wheel that is installed outside the checkout."""

import ast
import json
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import nbformat
import pytest
from browsing import (
    KERNEL,
    ROOT,
    fetch,
    jupyter_lab,
    private_jupyter,
    running,
    wait_until,
    write_notebook,
    write_picture,
)
from playwright.sync_api import expect

import relwidgets as rw
from relwidgets.lessons.pages import PAGES

CARDS = '.jp-LauncherCard[data-category^="Reliability: "]'
MARGIN = rw.Problem("R - 4", {"R": rw.Normal(10, std=2)})
DASHBOARD = "iframe[src*='voila/render']"


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """A new environment with the wheel in it. It borrows the other packages, so it needs no internet."""
    prefix = tmp_path_factory.mktemp("wheel")
    venv.create(prefix)
    site = Path(sysconfig.get_path("purelib", "venv", {"base": prefix}))
    (site / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    for data in ["share/jupyter", "etc/jupyter"]:
        shutil.copytree(Path(sys.prefix, data), prefix / data, ignore=shutil.ignore_patterns("relwidgets*"))
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", prefix], cwd=ROOT, check=True
    )
    install = ["-m", "pip", "install", "--no-index", "--no-deps", "--ignore-installed", *prefix.glob("*.whl")]
    subprocess.run([prefix / "bin" / "python", *install], env=private_jupyter(prefix), cwd=prefix, check=True)
    return prefix


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    return tmp_path_factory.mktemp("home")


@pytest.fixture(scope="module")
def lab(prefix, root):
    with jupyter_lab(prefix / "bin" / "relwidgets", "lab", home=prefix, cwd=root) as server:
        yield server


@pytest.fixture
def folder(root, request):
    folder = root / request.node.name[5:30]
    folder.mkdir()
    return folder


def open_lab(page, lab, folder):
    page.goto(f"{lab.url}lab/workspaces/{folder.name}/tree/{folder.name}?token={lab.token}")
    expect(page.locator(".jp-Launcher-cwd")).to_have_text(folder.name)
    expect(page.locator(CARDS)).to_have_count(len(PAGES))
    expect(page.locator("#jupyterlab-splash")).to_have_count(0)


def from_palette(page, label):
    page.get_by_role("menuitem", name="View", exact=True).click()
    page.get_by_text("Activate Command Palette").click()
    page.locator(".lm-CommandPalette-input").fill(label)
    page.locator(".lm-CommandPalette-itemLabel").get_by_text(label, exact=True).click()


def post(lab, route, **body):
    url = f"{lab.url}relwidgets/{route}?token={lab.token}"
    status, text = fetch(url, data=json.dumps(body).encode())
    return json.loads(text) if status == 200 else status


def running_kernels(lab):
    return {kernel["id"] for kernel in json.loads(fetch(f"{lab.url}api/kernels?token={lab.token}")[1])}


def test_the_wheel_serves_its_own_gallery_from_any_folder(prefix, root, page):
    command = [prefix / "bin" / "relwidgets", "--no-browser", "--port=0"]
    with running(*command, cwd=root, env=private_jupyter(prefix)) as server:
        assert f"serving {prefix.resolve()}" in server.output()
        page.goto(server.page_url("partial-factors"))
        expect(page.locator(".rw-headline").first).to_be_visible()


def test_a_card_opens_and_runs_a_copy_in_the_current_folder(lab, folder, page):
    open_lab(page, lab, folder)
    expect(page.locator(f"{CARDS} .jp-LauncherCard-label")).to_have_text([each.title for each in PAGES])
    assert [card.get_attribute("data-category") for card in page.locator(CARDS).all()] == [
        f"Reliability: {each.part}" for each in PAGES
    ]
    assert len({icon.inner_html() for icon in page.locator(f"{CARDS} svg > g").all()}) == len(PAGES)
    page.locator(CARDS, has_text="Partial factors").click()
    expect(page.locator(".jp-Notebook .rw-headline").first).to_be_visible()
    assert [path.name for path in folder.glob("*.ipynb")] == ["partial-factors.ipynb"]

    page.locator('.jp-Notebook a[href*="index.ipynb"]').first.click()
    gallery = page.frame_locator(DASHBOARD)
    gallery.locator('.rw-card[href*="proof-load"]').click()
    expect(page.frame_locator("iframe[src*='proof-load']").locator(".rw-headline").first).to_be_visible()
    assert page.outside == []


def test_a_link_to_the_notation_makes_the_missing_copy(lab, folder, page):
    open_lab(page, lab, folder)
    page.locator(CARDS, has_text="Workbench").click()
    expect(page.locator(".jp-Notebook .rw-headline").first).to_be_visible()
    page.locator('.jp-Notebook a[href*="notation.ipynb"]').first.click()
    expect(page.frame_locator(DASHBOARD).locator("h1")).to_contain_text("Notation")
    assert {path.stem for path in folder.glob("*.ipynb")} == {"workbench", "notation"}


def test_a_dashboard_in_a_notebook_follows_its_slider_and_gives_a_link(lab, folder, page):
    open_lab(page, lab, folder)
    page.locator(CARDS, has_text="Partial factors").click()
    page.get_by_role("slider", name="Load ratio χ").press("End")
    expect(page.locator(".jp-Notebook .rw-headline")).to_contain_text("β = 2.64")
    page.get_by_role("button", name="Copy link", exact=True).click()
    link = page.locator(".rw-link input").input_value()
    assert link.startswith(f"{lab.url}voila/render/{folder.name}/partial-factors.ipynb?case=1.")


def test_a_reopened_notebook_shows_the_numbers_of_its_dashboard(lab, folder, page):
    stored = nbformat.v4.new_output("display_data", rw.explore(MARGIN)._repr_mimebundle_())
    cell = nbformat.v4.new_code_cell("import relwidgets", outputs=[stored], metadata={"trusted": True})
    notebook = nbformat.v4.new_notebook(cells=[cell], metadata={"kernelspec": KERNEL})
    # Saved through the server, it is trusted as one's own is, and so JupyterLab tries to show the widget.
    content = json.dumps({"type": "notebook", "content": notebook}).encode()
    fetch(f"{lab.url}api/contents/{folder.name}/own.ipynb?token={lab.token}", data=content, method="PUT")
    page.goto(f"{lab.url}lab/workspaces/{folder.name}/tree/{folder.name}/own.ipynb?token={lab.token}")
    expect(page.locator(".jp-OutputArea-output.jupyter-widgets")).to_contain_text("β = 3.00")


def test_an_edited_copy_is_opened_but_neither_overwritten_nor_run(lab, folder, page):
    mine = folder / "steel-truss.ipynb"
    write_notebook(mine, "# My notes", "open('ran', 'w')")
    before = mine.read_bytes()
    open_lab(page, lab, folder)
    from_palette(page, "A steel truss")
    expect(page.locator(".jp-Notebook h1")).to_contain_text("My notes")
    expect(page.locator(".jp-Notebook-ExecutionIndicator[data-status=idle]")).to_be_visible()
    assert mine.read_bytes() == before
    assert not (folder / "ran").exists()


def test_a_dashboard_follows_the_theme_and_frees_its_kernel(lab, folder, page):
    before = running_kernels(lab)
    open_lab(page, lab, folder)
    page.locator(CARDS, has_text="Partial factors").click(button="right")
    page.get_by_text("Open as a Dashboard").click()
    dashboard = page.frame_locator(DASHBOARD)
    expect(dashboard.locator(".rw-headline").first).to_be_visible()
    expect(dashboard.locator("mjx-container").first).to_be_attached()
    (kernel,) = running_kernels(lab) - before

    for theme, paper in [("Dark", "rgb(17, 17, 17)"), ("Light", "rgb(255, 255, 255)")]:
        from_palette(page, f"Use Theme: JupyterLab {theme}")
        expect(dashboard.locator("body")).to_have_attribute("data-jp-theme-name", f"JupyterLab {theme}")
        expect(dashboard.locator("body")).to_have_css("background-color", paper)
        expect(page.locator("#jupyterlab-splash")).to_have_count(0)

    page.locator(".lm-TabBar-tab", has_text="partial-factors").locator(".lm-TabBar-tabCloseIcon").click()
    wait_until(lambda: kernel not in running_kernels(lab), "the kernel's end", timeout=30)
    assert page.outside == []


def test_a_problem_file_opens_in_the_workbench(lab, folder, page):
    problem = rw.Problem(
        "strength - load", {"strength": rw.Normal(31.15, std=4), "load": rw.Normal(10, std=3)}
    )
    rw.save(problem, folder / 'it\'s a "rod".toml')
    (folder / "notes.txt").touch()
    open_lab(page, lab, folder)
    entry = page.locator(".lm-Menu").get_by_text("Open in the Reliability Workbench")
    page.locator(".jp-DirListing-item", has_text="notes.txt").click(button="right")
    expect(page.locator(".lm-Menu")).to_be_visible()
    expect(entry).to_be_hidden()
    page.keyboard.press("Escape")
    page.locator(".jp-DirListing-item", has_text="rod").click(button="right")
    entry.click()
    expect(page.frame_locator(DASHBOARD).locator(".rw-headline").first).to_contain_text("4.23")  # 21.15 / 5


def test_a_page_has_its_pictures_and_a_broken_one_ends(lab, folder):
    write_picture(folder / "my beam.svg", 31)
    write_notebook(folder / "drawn.ipynb", "# A\n![](my%20beam.svg)")
    write_notebook(folder / "dying.ipynb", "import os; os._exit(1)", "1")
    assert "data:image/svg+xml" in fetch(f"{lab.page_url(f'{folder.name}/drawn')}?token={lab.token}")[1]
    before = running_kernels(lab)
    assert "could not be opened" in fetch(f"{lab.page_url(f'{folder.name}/dying')}?token={lab.token}")[1]
    assert running_kernels(lab) <= before


def test_a_file_name_stays_text(lab, folder):
    name = "a');open('ran','w')\n!b\\.toml"
    (folder / name).touch()
    reply = post(lab, "workbench", path=f"{folder.name}/{name}")
    (cell,) = nbformat.read(folder.parent / reply["path"], as_version=4).cells
    _, call = ast.parse(cell.source).body
    assert [ast.literal_eval(argument) for argument in call.value.args] == [name]


def test_the_routes_need_the_token_and_stay_inside_the_root(lab, folder, root):
    body = json.dumps({"name": "workbench", "folder": folder.name}).encode()
    assert fetch(f"{lab.url}relwidgets/pages")[0] == 403
    assert fetch(f"{lab.url}relwidgets/copy", data=body)[0] == 403
    assert fetch(f"{lab.url}relwidgets/workbench", data=body)[0] == 403
    assert post(lab, "copy", name="workbench", folder="..") == 404
    assert post(lab, "copy", name="workbench", folder="absent") == 404
    assert post(lab, "copy", name="../__init__", folder=folder.name) == 404
    assert post(lab, "copy", name=1, folder=folder.name) == 400
    assert post(lab, "workbench", path=f"{folder.name}/absent.toml") == 404
    assert post(lab, "workbench", path=f"{folder.name}/notes.txt") == 400
    assert list(folder.iterdir()) == []
    assert list(root.parent.glob("*.ipynb")) == []


def test_installing_leaves_a_plain_jupyter_as_it_was(prefix, folder, page):
    write_notebook(folder / "own.ipynb", "import ipywidgets; ipywidgets.HTML('<b id=own>mine</b>')")
    with jupyter_lab(prefix / "bin" / "python", "-m", "jupyterlab", home=prefix, cwd=folder.parent) as plain:
        open_lab(page, plain, folder)
        page.errors.clear()
        page.goto(plain.page_url(f"{folder.name}/own"))
        expect(page.locator("#own")).to_be_visible()
        assert "rw-kernel-notice" not in page.content()
        assert [error for error in page.errors if "relwidgets" in error or "jupyterlab/" in error] == []
    (settings,) = (prefix / "etc").rglob("relwidgets*")
    assert json.loads(settings.read_text()) == {
        "ServerApp": {"jpserver_extensions": {"relwidgets.app.extension": True}}
    }
