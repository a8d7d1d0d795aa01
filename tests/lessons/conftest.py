from importlib import import_module

import pytest


@pytest.fixture
def page(request):
    """The dashboard that the test file is named after: NAME for test_NAME_page.py."""
    name = request.path.stem.removeprefix("test_").removesuffix("_page")
    dashboard = import_module(f"relwidgets.lessons.{name}").dashboard()
    yield dashboard
    dashboard.close()
