import pytest
from browsing import (
    PATIENCE,
    find_chromium,
    lacking,
    launch_browser,
    offline_page,
    serving,
)
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=PATIENCE * 1000)


# Playwright keeps an event loop running in this thread, which would break the asyncio.run of later tests,
# so it ends with each module.
@pytest.fixture(scope="module")
def browser():
    if find_chromium() is None:
        lacking("The browser tests need Chromium on the PATH.")
    with sync_playwright() as playwright, launch_browser(playwright) as browser:
        yield browser


@pytest.fixture(scope="session")
def gallery(tmp_path_factory):
    """The base URL, ending with "/", of `relwidgets` started in an empty folder."""
    with serving(cwd=tmp_path_factory.mktemp("elsewhere")) as server:
        yield server.url


@pytest.fixture
def page(browser):
    with offline_page(browser) as page:
        yield page


# Each of these tests starts a kernel and loads a page. A sample of them shows that the whole path works.
QUICK = (
    "test_pages.py::test_a_slider_moves_the_headline_and_a_curve[partial-factors]",
    "test_pages.py::test_typed_values_errors_and_a_drag",
    "test_pages.py::test_a_copied_link_opens_the_case_for_someone_else",
    "test_access.py::test_axe_passes_a_task_and_its_feedback[light]",
    "test_workbench.py::test_a_formula_typed_key_by_key_gets_its_rows_and_a_checked_beta",
    "test_lab.py::test_a_dashboard_in_a_notebook_follows_its_slider_and_gives_a_link",
)


def pytest_itemcollected(item):
    if not item.nodeid.endswith(QUICK):
        item.add_marker(pytest.mark.exhaustive)
