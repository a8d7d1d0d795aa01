"""Interactive structural reliability: sliders that move β, and a verdict on every result."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .model.empirical import Empirical
from .model.errors import ConvergenceError, InputError
from .model.laws import Beta, Exponential, Gamma, Gumbel, Lognormal, Normal, Uniform, Weibull
from .model.problem import Problem
from .solvers.assess import assess
from .solvers.design_points import design_points
from .solvers.form import form
from .solvers.fosm import fosm
from .solvers.inverse import solve_for
from .solvers.monte_carlo import monte_carlo
from .solvers.sorm import sorm
from .solvers.sweep import sweep

__version__ = "0.1.0"

if TYPE_CHECKING:
    from .data.fitting import fit
    from .data.problem_file import load, save
    from .data.tables import read_table
    from .widgets.explorer import explore

# Loaded on first use, so that a script that only solves does not wait for pandas or the widgets.
_LAZY = {
    "explore": "widgets.explorer",
    "fit": "data.fitting",
    "load": "data.problem_file",
    "read_table": "data.tables",
    "save": "data.problem_file",
}

__all__ = [  # noqa: RUF022
    "Problem", "InputError", "ConvergenceError",
    "Normal", "Lognormal", "Gumbel", "Gamma", "Weibull", "Beta", "Uniform", "Exponential", "Empirical",
    "form", "fosm", "sorm", "design_points", "sweep", "solve_for", "monte_carlo", "assess",
    "read_table", "fit", "save", "load", "explore",
]  # fmt: skip


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'relwidgets' has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_LAZY[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
