"""The parts from which dashboards are made. docs/dashboards.md shows how."""

from .axes import Axis
from .buttons import Button, Download, Run, Upload
from .controls import Choice, TextBox, Toggle
from .dashboard import Dashboard
from .data_input import DataInput
from .export import problem_code
from .fit_views import comparison_table, fit_plot
from .form_views import alpha_bars, densities, design_table, u_space, x_space
from .layers import Band, Bars, Labels, Layer, Line, Points, Region, Room, Rule
from .layout import Column, Group, Repeat, Row, Tabs
from .plot import Plot
from .readouts import Code, Headline, Message, Metric, Note, StaticTable, Table, Verdict
from .reliability import Reliability, check_of, form_of
from .slider import Slider
from .state import State
from .variables import Variable

__all__ = [  # noqa: RUF022
    "Dashboard", "State",
    "Column", "Row", "Group", "Tabs", "Repeat",
    "Slider", "Choice", "Toggle", "TextBox", "Variable", "DataInput", "Button", "Run", "Upload", "Download",
    "Reliability", "Headline", "Metric", "Verdict", "Note", "Message", "Table", "StaticTable", "Code",
    "Plot", "Axis", "Layer", "Line", "Band", "Region", "Bars", "Points", "Labels", "Rule", "Room",
    "alpha_bars", "densities", "design_table", "u_space", "x_space", "fit_plot", "comparison_table",
    "form_of", "check_of", "problem_code",
]  # fmt: skip
