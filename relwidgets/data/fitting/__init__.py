"""Distributions fitted to measurements."""

from .fits import Comparison, Fit, PlotData, compare, fit

__all__ = ["Comparison", "Fit", "PlotData", "compare", "fit"]
