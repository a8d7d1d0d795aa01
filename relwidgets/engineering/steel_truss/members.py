"""The members of a roof truss as arrays, which is how the calculations take them."""

from collections.abc import Iterable, Mapping
from functools import cached_property

import numpy as np

from relwidgets._common.arrays import Array
from relwidgets.engineering.truss import Truss, forces_by_case

from . import tubes

#: In m/s². It turns the loads' kg into N.
GRAVITY = 9.81


class Members:
    """Each array runs over the members, in the order of `truss.members`."""

    def __init__(
        self,
        truss: Truss,
        sections: Mapping[str, tubes.Tube],
        areas: Mapping[str, float],
        pieces: Iterable[tuple[str, ...]],
    ) -> None:
        self._truss, self._areas = truss, areas
        self.sizes = np.array([(tube.h, tube.b, tube.t) for tube in sections.values()]).T
        first = {name: piece[0] for piece in pieces for name in piece}
        numbers: dict[str, int] = {}
        self.piece_of = np.array(
            [numbers.setdefault(first.get(name, name), len(numbers)) for name in sections]
        )

    def sizes_at(self, shares: Array) -> tuple[Array, Array]:
        """The area and λ²/E by member and sample, where h, b and t lie at these shares of their ranges."""
        tolerances = (tubes.SIDE_TOLERANCE, tubes.SIDE_TOLERANCE, tubes.WALL_TOLERANCE)
        h, b, t = (
            size[:, None] * (1 - tolerance + 2 * tolerance * share)
            for size, tolerance, share in zip(self.sizes, tolerances, shares, strict=True)
        )
        lengths = 1e3 * self._truss.lengths[:, None]
        return tubes.area(h, b, t), lengths**2 / tubes.MODULUS / tubes.radius_squared(h, b, t)

    def slenderness(self, strength: float) -> Array:
        """λ·√(fy/E) at the nominal sizes."""
        return np.sqrt(self.sizes_at(np.full(3, 0.5))[1][:, 0] * strength)

    @cached_property
    def weights(self) -> Array:
        """In kg, at the top of the tolerances."""
        return self.sizes_at(np.ones(3))[0][:, 0] * self._truss.lengths * tubes.HIGHEST_DENSITY * 1e-6

    @cached_property
    def forces(self) -> Array:
        """In N: one row under the self-weight, and one under 1 kg/m² on the roof."""
        truss = self._truss
        joined = np.array([[node in ends for ends in truss.members.values()] for node in truss.nodes])
        loads = np.zeros((len(truss.nodes), 2, 2))
        loads[:, 1, 0] = joined @ self.weights / 2
        loads[:, 1, 1] = [self._areas.get(node, 0.0) for node in truss.nodes]
        return forces_by_case(truss, -GRAVITY * loads, tubes.area(*self.sizes)).T
