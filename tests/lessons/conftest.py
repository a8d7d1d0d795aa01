from importlib import import_module

import pytest


@pytest.fixture
def page(request):
    """The dashboard that the test's folder is named after, as the whole instrument."""
    name = request.path.parent.name
    dashboard = import_module(f"relwidgets.lessons.{name}").dashboard()
    dashboard.open_task(None)
    yield dashboard
    dashboard.close()
