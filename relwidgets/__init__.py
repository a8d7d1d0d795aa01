"""Interactive structural reliability: sliders that move β, and a verdict on every result."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

__version__ = "0.1.0"

if _TYPE_CHECKING:
    from ._common.errors import ConvergenceError, InputError
    from .data.fitting.fits import fit
    from .data.problem_file import load, save
    from .data.tables.reading import read_table
    from .model.distributions.base import Distribution
    from .model.distributions.empirical import Empirical
    from .model.distributions.families import (
        GEV,
        Beta,
        Exponential,
        Frechet,
        Gamma,
        Gumbel,
        GumbelMin,
        Hermite,
        Lognormal,
        Normal,
        StudentT,
        Triangular,
        Uniform,
        Weibull,
    )
    from .model.problem import Problem
    from .solvers.approximate.form import form
    from .solvers.approximate.fosm import fosm
    from .solvers.approximate.inverse import solve_for
    from .solvers.approximate.sorm import sorm
    from .solvers.approximate.sweep import sweep
    from .solvers.assessing import assess
    from .solvers.sampling.design_points import design_points
    from .solvers.sampling.monte_carlo import monte_carlo
    from .widgets.explorer.page import explore
    from .widgets.report.writing import report

__all__ = [  # noqa: RUF022
    "Problem", "Distribution", "InputError", "ConvergenceError",
    "Normal", "Lognormal", "Gumbel", "Gamma", "Weibull", "Beta", "Uniform", "Exponential", "Empirical",
    "Frechet", "GEV", "GumbelMin", "Triangular", "StudentT", "Hermite",
    "form", "fosm", "sorm", "design_points", "sweep", "solve_for", "monte_carlo", "assess",
    "read_table", "fit", "save", "load", "explore", "report",
]  # fmt: skip

# Each name is loaded on first use: a script that only solves should not wait for the widgets, and a
# Jupyter server, which imports this package for its extension, should not load NumPy at all.
_HOMES = {
    "data": "fit load read_table save",
    "model.distributions.base": "Distribution",
    "model.distributions.empirical": "Empirical",
    "_common.errors": "ConvergenceError InputError",
    "model.distributions.families": (
        "Beta Exponential Frechet Gamma GEV Gumbel GumbelMin Hermite Lognormal Normal StudentT Triangular "
        "Uniform Weibull"
    ),
    "model.problem": "Problem",
    "solvers": "assess design_points form fosm monte_carlo solve_for sorm sweep",
    "widgets.explorer.page": "explore",
    "widgets.report.writing": "report",
}

if not _TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name in ("data", "engineering", "solvers", "widgets"):
            return _import_module(f"{__name__}.{name}")
        for home, names in _HOMES.items():
            if name in names.split():
                return globals().setdefault(name, getattr(_import_module(f"{__name__}.{home}"), name))
        raise AttributeError(f"module 'relwidgets' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
