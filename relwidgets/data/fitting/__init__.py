"""Distributions fitted to measurements."""

from .fits import compare, fit
from .results import Comparison, Fit, PlotData

__all__ = ["Comparison", "Fit", "PlotData", "compare", "fit"]
