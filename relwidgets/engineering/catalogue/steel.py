"""The catalogue's entries from tables 1 and 2 of Nadolski's article on partial factors for steel."""

from relwidgets.model.distributions.families import Gumbel, Lognormal, Normal

from .model import Model

_SOURCE = "Nadolski (2024), tables 1 and 2"
STEEL = {
    "self-weight": Model("Self-weight", Normal, (1.0, 1.0), (0.03, 0.06), _SOURCE),
    "permanent": Model("Permanent load", Normal, (1.0, 1.05), (0.07, 0.10), _SOURCE),
    "imposed-5": Model("Imposed load, 5-year maximum", Gumbel, (0.17, 0.25), (0.80, 1.15), _SOURCE),
    "imposed-50": Model("Imposed load, 50-year maximum", Gumbel, (0.45, 0.6), (0.35, 0.40), _SOURCE),
    "imposed-model": Model("Imposed load model", Lognormal, (1.0, 1.0), (0.10, 0.10), _SOURCE),
    "snow-1": Model("Snow, annual maximum", Gumbel, (0.34, 0.44), (0.48, 0.62), _SOURCE),
    "snow-50": Model("Snow, 50-year maximum", Gumbel, (0.9, 1.1), (0.19, 0.23), _SOURCE),
    "snow-model": Model("Snow load model", Lognormal, (0.8, 0.9), (0.15, 0.20), _SOURCE),
    "wind-1": Model("Wind, annual maximum", Gumbel, (0.35, 0.52), (0.33, 0.61), _SOURCE),
    "wind-50": Model("Wind, 50-year maximum", Gumbel, (1.0, 1.1), (0.16, 0.21), _SOURCE),
    "wind-model": Model("Wind load model", Lognormal, (0.7, 0.8), (0.25, 0.30), _SOURCE),
    "effect-model": Model("Load effect model", Lognormal, (1.0, 1.0), (0.05, 0.10), _SOURCE),
    "yield-strength": Model("Yield strength of steel", Lognormal, (1.1, 1.2), (0.05, 0.08), _SOURCE, 0.07),
    "section": Model("Steel section property", Normal, (1.0, 1.0), (0.02, 0.02), _SOURCE),
    "resistance-model": Model("Resistance model of steel", Normal, (1.0, 1.15), (0.05, 0.10), _SOURCE),
    "finite-element-model": Model("Finite element model", Normal, (0.9, 1.0), (0.065, 0.085), _SOURCE),
}
