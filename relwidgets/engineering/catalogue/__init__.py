"""Published probabilistic models of loads, materials and model errors, with their ranges."""

from .entries import CATALOGUE
from .model import Model

__all__ = ["CATALOGUE", "Model"]
