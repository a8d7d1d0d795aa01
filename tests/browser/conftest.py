import os

import pytest
from browsing import PATIENCE, find_chromium, launch_browser, offline_page, serving
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=PATIENCE * 1000)


# Playwright keeps an event loop running in this thread, which would break the asyncio.run of later tests,
# so it ends with each module.
@pytest.fixture(scope="module")
def browser():
    if find_chromium() is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("The browser tests need Chromium on the PATH.")
    with sync_playwright() as playwright:
        browser = launch_browser(playwright)
        yield browser
        browser.close()


@pytest.fixture(scope="session")
def gallery(tmp_path_factory):
    """The base URL, ending with "/", of `relwidgets` started in an empty folder."""
    with serving(cwd=tmp_path_factory.mktemp("elsewhere")) as server:
        yield server.url


@pytest.fixture
def page(browser):
    with offline_page(browser) as page:
        yield page
