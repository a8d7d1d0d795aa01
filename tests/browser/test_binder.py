"""Binder's steps without Docker: the pins in a new environment, the post-build script, and a base URL."""

import os
import shutil
import subprocess
import sys
import venv

import pytest
from browsing import ROOT, jupyter_lab, private_jupyter, wait_until
from playwright.sync_api import expect

pytestmark = [
    pytest.mark.skipif(not os.environ.get("CI"), reason="It downloads every package. Set CI=true to run it."),
    pytest.mark.skipif(sys.version_info[:2] != (3, 11), reason="The pins are for Python 3.11."),
]


@pytest.fixture(scope="module")
def binder(browser, tmp_path_factory):
    prefix = tmp_path_factory.mktemp("binder")
    venv.create(prefix, with_pip=True)
    python = prefix / "bin" / "python"
    environment = private_jupyter(prefix) | {"PATH": f"{python.parent}{os.pathsep}{os.environ['PATH']}"}
    for step in [
        # With --no-deps, the check fails if the pins leave anything out.
        [
            python,
            "-m",
            "pip",
            "install",
            "--quiet",
            "--no-deps",
            "--no-compile",
            "-r",
            "binder/requirements.txt",
        ],
        ["binder/postBuild"],
        [python, "-m", "pip", "check"],
    ]:
        subprocess.run(step, cwd=ROOT, env=environment, check=True)
    home = tmp_path_factory.mktemp("jovyan")  # a copy, since an open notebook saves itself
    shutil.copytree(ROOT / "notebooks", home / "notebooks")
    with jupyter_lab(prefix / "bin" / "jupyter-lab", home=prefix, cwd=home, base_url="/user/x/") as server:
        yield server


def test_the_gallery_and_a_lesson_work_under_a_base_url(binder, page):
    page.goto(f"{binder.page_url('notebooks/index')}?token={binder.token}")
    page.locator('.rw-card[href*="partial-factors"]').click()
    headline = page.locator(".rw-headline").first
    expect(headline).to_contain_text("β")
    assert "/user/x/voila/render/notebooks/partial-factors.ipynb" in page.url
    before = headline.text_content()
    page.get_by_role("slider").first.press("End")
    expect(headline).not_to_have_text(before)
    expect(page.locator("mjx-container").first).to_be_attached()
    assert page.outside == []

    for kernel in binder.kernels():
        kernel.kill()
    expect(page.locator(".rw-kernel-notice")).to_contain_text("This page has stopped")


def test_a_lesson_runs_in_the_notebook_interface_of_binders_base(binder, page):
    page.goto(f"{binder.url}notebooks/notebooks/partial-factors.ipynb?token={binder.token}")
    expect(page.locator(".jp-Notebook-ExecutionIndicator[data-status=idle]")).to_be_attached()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.get_by_role("menuitem", name="Run All Cells", exact=True).click()
    # That ends at the last cell, and the notebook hides the cells that are far from view.
    expect(page.locator(".rw-lecturer")).to_be_attached()

    def scrolled_back():
        page.locator(".jp-WindowedPanel-outer").evaluate("notebook => notebook.scrollTo(0, 0)")
        page.wait_for_timeout(500)
        return page.get_by_role("slider").count()

    wait_until(scrolled_back, "the dashboard")
    headline = page.locator(".rw-headline").first
    expect(headline).to_contain_text("β")
    before = headline.text_content()
    page.get_by_role("slider").first.press("End")
    expect(headline).not_to_have_text(before)


def test_jupyterlab_has_the_launcher_under_a_base_url(binder, page):
    page.goto(f"{binder.url}lab?token={binder.token}")
    expect(page.locator('.jp-LauncherCard[data-category^="Reliability"]').first).to_be_visible()
