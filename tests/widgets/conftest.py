import pytest

import relwidgets as rw
from relwidgets import widgets as w


@pytest.fixture
def keep():
    """Closes the dashboards that it is given when the test ends."""
    made = []
    yield lambda dashboard: made.append(dashboard) or dashboard
    for dashboard in made:
        dashboard.close()


@pytest.fixture
def board(keep):
    return lambda *args, **options: keep(w.Dashboard(*args, **options))


@pytest.fixture
def beam():
    variables = {
        "fs": rw.Normal(600, std=50),
        "fc": rw.Normal(30, std=5),
        "q": rw.Normal(8000, cov=0.13),
        "L": 3.7,
    }
    return rw.Problem("49.022*fs - 0.325*fs^2/fc - q*L^2/8", variables, units={"fs": "MPa"})
