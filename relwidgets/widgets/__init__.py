"""The parts from which dashboards are made. docs/dashboards.md shows how."""

from .controls.buttons import Button, Download, Run, Upload
from .controls.data_input import DataInput
from .controls.simple import Choice, TextBox, Toggle
from .controls.slider import Slider
from .controls.variables import Variable
from .dashboard import Dashboard
from .explorer.page import Explorer
from .layout import Column, Group, Repeat, Row, Tabs
from .plots.axes import Axis
from .plots.layers import Band, Bars, Labels, Layer, Line, Points, Region, Room, Rule
from .plots.plot import Plot
from .runtime.export import problem_code
from .runtime.state import State
from .views.fit_views import comparison_table, fit_plot
from .views.form_views import alpha_bars, densities, design_table, u_space, x_space
from .views.readouts import Code, Headline, Message, Metric, Note, StaticTable, Table, Verdict
from .views.reliability import Reliability, check_of, form_of

__all__ = [  # noqa: RUF022
    "Dashboard", "Explorer", "State",
    "Column", "Row", "Group", "Tabs", "Repeat",
    "Slider", "Choice", "Toggle", "TextBox", "Variable", "DataInput", "Button", "Run", "Upload", "Download",
    "Reliability", "Headline", "Metric", "Verdict", "Note", "Message", "Table", "StaticTable", "Code",
    "Plot", "Axis", "Layer", "Line", "Band", "Region", "Bars", "Points", "Labels", "Rule", "Room",
    "alpha_bars", "densities", "design_table", "u_space", "x_space", "fit_plot", "comparison_table",
    "form_of", "check_of", "problem_code",
]  # fmt: skip
