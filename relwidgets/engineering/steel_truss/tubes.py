"""Cold-formed rectangular steel tubes and what they can carry. Lengths in mm, stresses in MPa."""

import math
from dataclasses import dataclass

import numpy as np

from relwidgets._common.arrays import Values, plain
from relwidgets._common.checks import finite, within
from relwidgets._common.errors import InputError

MODULUS = 206_000.0
SIDE_TOLERANCE = 0.008
WALL_TOLERANCE = 0.05
DENSITY = 7850.0  # kg/m³
HIGHEST_DENSITY = 7900.0
SLENDERNESS_LIMIT = 4.0


@dataclass(frozen=True)
class Tube:
    """A cold-formed rectangular steel tube.

    Parameters
    ----------
    h, b : float
        The outer height and width, in mm, from 5 to 2,000.
    t : float
        The wall, in mm, from 0.5 to a quarter of the shorter side.

    Examples
    --------
    >>> from relwidgets.engineering.steel_truss import Tube
    >>> tube = Tube(120, 120, 4)
    >>> round(tube.area), round(tube.radius, 1), round(tube.mass, 1)
    (1815, 47.4, 14.2)
    """

    h: float
    b: float
    t: float

    def __post_init__(self) -> None:
        for name, what, low in (("h", "height", 5), ("b", "width", 5), ("t", "wall", 0.5)):
            vars(self)[name] = within(getattr(self, name), f"A tube's {what} in mm", low, 2000)
        if 4 * self.t > min(self.h, self.b):
            raise InputError(f"The wall of the tube {self} is too thick. Keep it to a quarter of a side.")

    def __str__(self) -> str:
        return f"{self.h:g}×{self.b:g}×{self.t:g}"

    @property
    def area(self) -> float:
        """In mm², with rounded corners."""
        return area(self.h, self.b, self.t)

    @property
    def radius(self) -> float:
        """The radius of gyration of the sharp-cornered box about its weak axis, in mm."""
        return math.sqrt(radius_squared(self.h, self.b, self.t))

    @property
    def mass(self) -> float:
        """In kg/m."""
        return self.area * DENSITY * 1e-6


def area(h: Values, b: Values, t: Values) -> Values:
    return 2 * t * (b + h - 2 * t) - 3 * (4 - math.pi) * t * t


def radius_squared(h: Values, b: Values, t: Values) -> Values:
    short, outer, inner = np.minimum(h, b), h * b, (h - 2 * t) * (b - 2 * t)
    return (outer * short**2 - inner * (short - 2 * t) ** 2) / (12 * (outer - inner))


def buckling_factor(slenderness: Values) -> Values:
    """The share φ of its squash load that a bar in compression can carry: φ = 1.003 − 0.034·λ̄².

    Parameters
    ----------
    slenderness : float or array_like
        λ̄ = λ·√(fy/E), which is π times the relative slenderness of EN 1993. The formula is a fit for
        stocky bars: do not use it beyond λ̄ = 4.

    Returns
    -------
    float or ndarray
        φ, kept from 0 to 1.

    References
    ----------
    Solovyev, Kopeykin and Solovyeva, Vestnik MGSU 20(5), 2025.
    """
    return plain(phi(np.square(finite(slenderness, "The slenderness"))))


def phi(slenderness_squared: Values) -> Values:
    return np.clip(1.003 - 0.034 * slenderness_squared, 0.0, 1.0)


_WALLS = {
    (40, 40): (3,),
    (50, 50): (3,),
    (60, 60): (3, 4),
    (70, 70): (3, 4),
    (80, 80): (3, 4, 5),
    (90, 90): (3, 4, 5),
    (100, 100): (3, 4, 5, 6),
    (120, 120): (3, 4, 5, 6),
    (140, 100): (4, 5, 6),
    (140, 140): (4, 5, 6, 7, 8),
    (160, 120): (4, 5, 6, 7),
    (160, 160): (4, 5, 6, 7, 8),
    (180, 140): (5, 6, 7, 8),
    (180, 180): (5, 6, 8, 10),
    (200, 200): (6, 8, 10, 12),
    (250, 250): (8, 10, 12),
    (300, 300): (10, 12),
}
#: Common sizes from 40×40×3 to 300×300×12, lightest first.
TUBES = tuple(
    sorted((Tube(*sides, t) for sides, walls in _WALLS.items() for t in walls), key=lambda tube: tube.area)
)
