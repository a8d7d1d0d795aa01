"""The lesson on what measurements, a proof load and years of service teach about an old beam."""

from relwidgets import widgets as w

from .figures import figure
from .headline import metrics, python, verdict
from .partial import factors_tab
from .proof import proof_tab
from .state import controls
from .tasks import tasks
from .updating import updating_tab

__all__ = ["dashboard", "figure"]


def dashboard() -> w.Dashboard:
    """The page on updating a member's reliability, by `relwidgets.engineering.existing_structure`.

    Returns
    -------
    Dashboard
        A new page, at its first task. Make it a cell's last value to show it.
    """
    tabs = w.Tabs(
        {
            "Updating": updating_tab(),
            "Proof load": proof_tab(),
            "Partial factors": factors_tab(),
        }
    )
    headline = [w.Headline(metrics), w.Verdict(verdict)]
    return w.Dashboard(controls(), headline, tabs, python=python, name="existing-structure", tasks=tasks())
