"""The catalogue's entries from tables 1–5 of the article on robustness after the loss of a column."""

from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.families import Beta, Gamma, Gumbel, Lognormal, Normal

from .model import Model, Range

_SOURCE = "Robustness of precast and monolithic concrete, table {}"
Given = float | Range


def _range(given: Given) -> Range:
    return given if isinstance(given, tuple) else (given, given)


def _entry(table: int, title: str, law: type[Distribution], mean: Given, cov: Given) -> Model:
    return Model(title, law, _range(mean), _range(cov), _SOURCE.format(table))


def _absolute(
    table: int, title: str, law: type[Distribution], mean: Given, std: Given, unit: str = ""
) -> Model:
    return Model(title, law, _range(mean), None, _SOURCE.format(table), std=_range(std), unit=unit)


ROBUSTNESS = {
    "permanent-biased": _entry(1, "Permanent load, mean 5 % above nominal", Normal, 1.05, 0.10),
    "permanent-nominal": _entry(1, "Permanent load, mean as nominal", Normal, 1.0, 0.10),
    "imposed-gamma-1": _entry(2, "Imposed load, gamma, mean 0.24", Gamma, 0.24, (0.6, 0.8)),
    "imposed-gamma-2": _entry(2, "Imposed load, gamma, mean 0.24 to 0.5", Gamma, (0.24, 0.50), 0.6),
    "imposed-gumbel-1": _entry(2, "Imposed load, Gumbel, mean 0.6, V 0.35", Gumbel, 0.6, 0.35),
    "imposed-gumbel-2": _entry(2, "Imposed load, Gumbel, mean 0.6, V 0.5", Gumbel, 0.6, 0.5),
    "imposed-gumbel-3": _entry(2, "Imposed load, Gumbel, mean 0.52", Gumbel, 0.52, 0.5),
    "imposed-gumbel-4": _entry(2, "Imposed load at the time of an accident", Gumbel, 0.2, 1.1),
    # The table puts the mean strengths 2σ above the characteristic ones, with σ = 30 MPa for bars.
    "concrete-strength": _entry(3, "Strength of concrete", Lognormal, (1 / 0.8, 1 / 0.64), (0.10, 0.18)),
    "bars-s240": _entry(3, "Yield strength of S240 bars", Lognormal, 300 / 240, 30 / 300),
    "bars-s400": _entry(3, "Yield strength of S400 bars", Lognormal, 460 / 400, 30 / 460),
    "bars-s500": _entry(3, "Yield strength of S500 bars", Lognormal, 560 / 500, 30 / 560),
    "concrete-size": _absolute(3, "Side of a concrete section", Normal, 1.0, (0.005, 0.01), "m"),
    "concrete-cover": _absolute(3, "Concrete cover", Beta, 1.0, (0.005, 0.015), "m"),
    "eccentricity": _absolute(3, "Additional eccentricity", Normal, 0.0, (0.003, 0.01), "m"),
    "frame-moment-model": _entry(4, "Model of moments in frames", Lognormal, 1.0, 0.1),
    "frame-axial-model": _entry(4, "Model of axial forces in frames", Lognormal, 1.0, 0.05),
    "frame-shear-model": _entry(4, "Model of shear forces in frames", Lognormal, 1.0, 0.1),
    "plate-moment-model": _entry(4, "Model of moments in plates", Lognormal, 1.0, 0.2),
    "plate-force-model": _entry(4, "Model of forces in plates", Lognormal, 1.0, 0.1),
    "stress-2d-model": _absolute(4, "Model of stresses in 2D solids, added", Normal, 0.0, 0.05),
    "stress-3d-model": _absolute(4, "Model of stresses in 3D solids, added", Normal, 0.0, 0.05),
    "concrete-bending-model": _entry(5, "Resistance model of concrete in bending", Lognormal, 1.2, 0.15),
    "concrete-shear-model": _entry(5, "Resistance model of concrete in shear", Lognormal, 1.4, 0.25),
    "concrete-joint-model": _entry(5, "Resistance model of concrete connections", Lognormal, 1.0, 0.1),
}
