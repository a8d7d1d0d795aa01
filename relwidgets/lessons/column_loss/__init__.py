"""The lesson on the robustness of a floor after the sudden loss of a column."""

from relwidgets import widgets as w

from .article import comparison
from .energy import energy_tab
from .figures import figure
from .headline import metrics, python, verdict
from .inputs import controls
from .margin import margin_tab
from .model_error import model_error_tab
from .risk import risk_tab
from .sample_size import sample_size_tab
from .simulation import simulation_tab
from .tasks import TASKS

__all__ = ["comparison", "dashboard", "figure"]


def dashboard() -> w.Dashboard:
    """The page on a floor that suddenly loses a column.

    Its tabs show the drop and the margin, the yearly risk, the energy balance, the model error from tests,
    a simulation, and the size that one needs. The calculations are those of
    `relwidgets.engineering.column_loss`.

    Returns
    -------
    Dashboard
        A new page at its defaults. Make it a cell's last value to show it.
    """
    tabs = {
        "Margin": margin_tab(),
        "Risk": risk_tab(),
        "Energy balance": energy_tab(),
        "Model error": model_error_tab(),
        "Simulation": simulation_tab(),
        "Sample size": sample_size_tab(),
    }
    return w.Dashboard(
        controls(),
        [w.Headline(metrics), w.Verdict(verdict)],
        w.Tabs(tabs),
        python=python,
        name="column-loss",
        tasks=TASKS,
    )
