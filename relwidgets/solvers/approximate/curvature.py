"""What a search learns of the limit state's curvature from its own steps."""

import numpy as np

from relwidgets._common.arrays import Array

from .gradient import dot


def secant(step: Array, change: Array) -> Array:
    """1/(1 + βκ) as the last step saw it: the factor that makes a step along the surface Newtonian."""
    ratio = dot(step, change) / dot(change, change)
    return np.where(ratio > 0, np.minimum(np.maximum(ratio, 0.01), 10), 1.0)


class Curvatures:
    """For a slow search, where one factor will not do: sequential quadratic programming with BFGS updates.

    It holds the inverse Hessian of |u|²/2 + λ·g for each of m searches, and keeps it positive by Powell's
    damping. While that is the unit matrix, the step is HL-RF's.
    """

    def __init__(self, n: int, m: int) -> None:
        self._inverse = np.repeat(np.eye(n)[..., None], m, axis=2)

    def _times(self, vectors: Array) -> Array:
        return np.einsum("ijm,jm->im", self._inverse, vectors)

    def step(self, u: Array, g: Array, gradient: Array, slope: Array) -> Array:
        normal = gradient / slope
        turned = self._times(normal)
        multiplier = (g / slope - dot(turned, u)) / dot(turned, normal)
        self._gradient, self._factor, self._force = gradient, multiplier / slope, -u - multiplier * normal
        return self._times(self._force)

    def learn(self, step: Array, share: Array, gradient: Array, taken: Array) -> None:
        """From a step that was this share of the last one offered, and the gradient at its end."""
        expected, change = share * self._force, step + self._factor * (gradient - self._gradient)
        old, new = dot(step, expected), dot(step, change)
        change += np.where(new < 0.2 * old, 1 - 0.8 * old / (old - new), 0) * (expected - change)
        turned, product = self._times(change), dot(step, change)
        half = step[:, None] * ((1 + dot(change, turned) / product) / 2 * step - turned) / product
        # Beside a saddle, damping would lengthen the steps until the line search refuses them all.
        taken = taken & (new > 0) & np.isfinite(half).all(axis=(0, 1))
        self._inverse += np.where(taken, half + half.swapaxes(0, 1), 0)
