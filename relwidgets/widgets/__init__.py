"""The parts from which dashboards are made. docs/howto/dashboard.md shows how."""

import typing as _typing

from relwidgets._common.doubt import Doubt, doubts_among
from relwidgets._common.formats import format_fixed, format_number, format_probability
from relwidgets._common.target import reaches

from .controls.buttons import Button, Download, Run, Upload
from .controls.data_doubts import measurements_of
from .controls.data_input import DataInput
from .controls.simple import Choice, Stored, TextBox, Toggle
from .controls.slider import Slider
from .controls.variables import Variable, distribution_of
from .dashboard import Dashboard
from .drawing.sketch import Sketch
from .drawing.view import Drawing
from .layout import AtRest, Column, Group, Repeat, Row, Tabs
from .plots import Axis, Band, Bars, Labels, Layer, Line, Plot, Points, Region, Room, Rule
from .plots.layers import filled_curve
from .runtime import Script, State, format_power, is_shown, problem_code
from .teaching.questions import Goal, Number, Pick
from .teaching.task import Task
from .teaching.text import LecturerNotes, StaticFigure
from .theme import page_style
from .views.checked_curve import CheckedCurve
from .views.fit_views import comparison_table, fit_plot, with_p_values
from .views.form_views import alpha_bars, densities, design_table, u_space, x_space
from .views.methods_table import methods_table
from .views.readouts import Code, Headline, Message, Metric, Note, Verdict
from .views.reliability import Reliability, check_of, checked_beta, form_of, meets_target
from .views.simulation import convergence_plot, simulation_controls, simulation_progress
from .views.tables import StaticTable, Table
from .views.target import beta_metrics, target_metric, target_slider

if _typing.TYPE_CHECKING:
    from .explorer.page import Explorer
    from .explorer.workbench.page import workbench

__all__ = [  # noqa: RUF022
    "Dashboard", "Explorer", "workbench", "State",
    "Column", "Row", "Group", "Tabs", "Repeat", "AtRest",
    "Slider", "Choice", "Toggle", "TextBox", "Stored", "Variable", "DataInput",
    "Button", "Run", "Upload", "Download",
    "Reliability", "Headline", "Metric", "Verdict", "Note", "Message", "Table", "StaticTable", "Code",
    "Plot", "Axis", "Layer", "Line", "Band", "Region", "Bars", "Points", "Labels", "Rule", "Room",
    "alpha_bars", "densities", "design_table", "u_space", "x_space", "fit_plot", "comparison_table",
    "with_p_values", "simulation_controls", "simulation_progress", "convergence_plot",
    "Drawing", "Sketch", "StaticFigure", "LecturerNotes", "Task", "Pick", "Number", "Goal", "is_shown",
    "CheckedCurve", "methods_table", "filled_curve",
    "beta_metrics", "target_slider", "checked_beta", "meets_target",
    "form_of", "check_of", "distribution_of", "measurements_of", "target_metric", "reaches",
    "Doubt", "doubts_among", "Script", "problem_code", "page_style",
    "format_number", "format_fixed", "format_probability", "format_power",
]  # fmt: skip


def _on_first_use(name: str) -> object:
    """These two bring some fifty modules, which a lesson in a browser would compile for nothing."""
    if name not in ("Explorer", "workbench"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from .explorer.page import Explorer
    from .explorer.workbench.page import workbench

    return Explorer if name == "Explorer" else workbench


if not _typing.TYPE_CHECKING:  # or a type checker would accept any name
    __getattr__ = _on_first_use


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
