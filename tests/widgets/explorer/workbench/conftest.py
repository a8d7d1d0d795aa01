"""Workbenches that are closed when the test ends."""

import pytest

from relwidgets.lessons import workbench


@pytest.fixture
def opened():
    pages = []

    def open_page(*problem):
        pages.append(workbench.dashboard(*problem))
        return pages[-1]

    yield open_page
    for page in pages:
        page.close()


@pytest.fixture
def page(opened):
    return opened()
