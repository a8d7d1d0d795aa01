"""The lesson on the way from measurements to a distribution, and on what a few of them leave open."""

from relwidgets import widgets as w

from . import state as case
from .few_tests import few_tests_tab
from .figures import figure
from .record import record_tab
from .tails import tails_tab
from .tasks import TASKS
from .verdict import headline, verdict

__all__ = ["dashboard", "figure"]


def _controls() -> list[w.Group]:
    def whole(key: str, label: str, value: int, low: int, high: int, most: int, unit: str = "") -> w.Slider:
        return w.Slider(key, label, value, low, high, step=1, unit=unit, limits=(low, most), whole=True)

    return [
        w.Group(
            "The record of snow",
            whole("winters", "Winters n", 30, 5, 200, 1000),
            whole("record", "Record no.", 1, 1, 100, 10**6),
            w.Button(case.DRAW, lambda s: {"record": s.record % 10**6 + 1}, quick=True),
            color="variable",
        ),
        w.Group(
            "The fit",
            w.Choice("family", "Distribution", case.FAMILIES, "Gumbel"),
            w.Choice("method", "Fitted by", {"mle": "maximum likelihood", "moments": "moments"}),
            whole("period", "Period T", 50, 2, 500, 10**4, "years"),
            color="variable",
        ),
        w.Group(
            "The roof",
            w.Slider("resistance", "Mean of R", 450, 250, 700, step=5, unit="kg/m²", limits=(50, 2000)),
            whole("life", "Service life", 50, 1, 100, 1000, "years"),
            color="resistance",
        ),
        w.Group(
            "Scatter of R, and the target",
            w.Slider("resistance_cov", "CoV of R", 0.1, 0.03, 0.25, step=0.01, limits=(0.01, 0.5)),
            w.target_slider(4.2, 3, label="Annual target β"),
            folded=True,
        ),
    ]


def dashboard() -> w.Dashboard:
    """The lesson's page: a record of snow, the distributions that fit it, and a roof's β under them.

    Returns
    -------
    Dashboard
        A new one, with the first settings.
    """
    return w.Dashboard(
        _controls(),
        w.Column(w.Headline(headline), w.Verdict(verdict)),
        w.Tabs({"Record": record_tab(), "Tails": tails_tab(), "Few tests": few_tests_tab()}),
        python=case.python,
        name="measurements",
        tasks=TASKS,
    )
