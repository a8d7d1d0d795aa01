"""Plots whose marks are made once and then follow the state."""

from .axes import Axis
from .layers import Band, Bars, Labels, Layer, Line, Points, Region, Room, Rule
from .plot import Plot

__all__ = ["Axis", "Band", "Bars", "Labels", "Layer", "Line", "Plot", "Points", "Region", "Room", "Rule"]
