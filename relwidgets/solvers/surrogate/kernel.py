"""The covariance of the Gaussian process, in the form that scikit-learn asks of a kernel.

It is a linear trend, plus a Matérn process, plus noise. scikit-learn's own kernels stretch distances only
along the axes, and a sum of them spends most of a small fit on passing parameters around.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from scipy.spatial.distance import cdist

from relwidgets._common.arrays import Array

ORDERS = (1.5, 2.5, math.inf)  # Matérn's ν, from rough to smooth
# The logarithms of four stds lead theta: of the process, the trend, the noise, and the noise of slack points.
_STDS = np.log([[1e-4, 30], [1e-2, 10], [1e-5, 0.5], [1e-4, 10]])
_LOG_RATES, _RIDGE = np.log([3e-3, 5]), (-5, 5)
_JITTER = 1e-11  # of the variances, so that the matrix can always be factored


class Covariance:
    """A row of X holds the inputs, and last its slack: the more of it, the less closely the row is fitted.

    After the four stds, `theta` has ln(1/length) for each input, and then any ridges: oblique directions
    along which the process changes faster.
    """

    requires_vector_input = True

    def __init__(self, values: Array, inputs: int, order: float) -> None:
        self.values, self.inputs, self.order = values, inputs, order

    @property
    def theta(self) -> Array:
        return self.values

    @theta.setter
    def theta(self, values: Array) -> None:
        self.values = np.array(values)

    @property
    def bounds(self) -> Array:
        return np.vstack([_STDS, *[_LOG_RATES] * self.inputs, *[_RIDGE] * self.ridges.size])

    @property
    def variances(self) -> Array:
        return np.exp(2 * self.values[:4])

    @property
    def ridges(self) -> Array:
        return self.values[4 + self.inputs :].reshape(-1, self.inputs)

    @property
    def noise(self) -> float:
        """The variance that no further call removes."""
        process, trend, noise, _ = self.variances
        return float(noise + _JITTER * (process + trend))

    def is_stationary(self) -> bool:
        return False

    def stretched(self, x: Array) -> Array:
        """The points in the space in which the process has a length of 1."""
        # Sums and not products of matrices: a row must give the same digits alone as among others.
        along = [(x * ridge).sum(axis=1, keepdims=True) for ridge in self.ridges]
        return np.hstack([x * np.exp(self.values[4 : 4 + self.inputs]), *along])

    def correlation(self, squares: Array) -> Array:
        """Of points at these squared distances, which it overwrites."""
        if self.order == math.inf:
            squares *= -0.5
            return np.exp(np.maximum(squares, -200, out=squares), out=squares)
        squares *= 2 * self.order
        r = np.sqrt(squares)
        factor = r + 1
        if self.order == 2.5:
            squares *= 1 / 3
            factor += squares
        factor *= np.exp(np.negative(np.minimum(r, 200, out=r), out=r), out=r)
        return factor

    def _decay(self, squares: Array) -> Array:
        """Twice the correlation's derivative by the squared distance."""
        if self.order == math.inf:
            return -np.exp(-np.minimum(squares / 2, 200))
        r = np.minimum(np.sqrt(2 * self.order * squares), 200)
        return -np.exp(-r) * (3 if self.order == 1.5 else 5 / 3 * (1 + r))

    def diag(self, X: Array) -> Array:
        process, trend, _, slack = self.variances
        return process + trend * (1 + np.square(X[:, :-1]).sum(axis=1)) + self.noise + slack * X[:, -1] ** 2

    def __call__(self, X: Array, Y: Array | None = None, eval_gradient: bool = False) -> Any:
        process, trend, noise, slack = self.variances
        x, y = X[:, :-1], (X if Y is None else Y)[:, :-1]
        stretched = self.stretched(x)
        squares = cdist(stretched, stretched if Y is None else self.stretched(y), "sqeuclidean")
        decay = process * self._decay(squares) if eval_gradient else squares
        local, linear = self.correlation(squares), (trend * x) @ y.T
        local *= process
        linear += trend
        K = local + linear
        if Y is None:
            np.fill_diagonal(K, self.diag(X))
        if not eval_gradient:
            return K

        gradient, d = np.zeros((self.values.size, *K.shape)), self.inputs
        gradient[0], gradient[1] = 2 * local, 2 * linear
        np.fill_diagonal(gradient[2], 2 * noise)
        np.fill_diagonal(gradient[3], 2 * slack * X[:, -1] ** 2)
        columns = np.ascontiguousarray(x.T)
        apart = columns[:, :, None] - columns[:, None, :]
        np.multiply(apart, apart, out=gradient[4 : 4 + d])
        gradient[4 : 4 + d] *= decay
        gradient[4 : 4 + d] *= np.exp(2 * self.values[4 : 4 + d])[:, None, None]
        for k, along in enumerate(stretched.T[d:], 1):
            np.multiply(apart, decay * (along[:, None] - along), out=gradient[4 + k * d : 4 + (k + 1) * d])
        return K, gradient.T


def first_guess(inputs: int, order: float) -> Covariance:
    stds, rates = np.log([0.5, 0.3, 1e-2, 0.1]), np.full(inputs, _usual_log_rate(inputs))
    return Covariance(np.append(stds, rates), inputs, order)


def _usual_log_rate(inputs: int) -> float:
    return -math.log(3 * math.sqrt(inputs))


def implausibility(theta: Array, inputs: int) -> tuple[float, Array]:
    """−ln of a weak prior on theta, and its gradient. It keeps a fit to few points from ignoring inputs."""
    rates, ridges, gradient = theta[4 : 4 + inputs], theta[4 + inputs :], np.zeros(theta.size)
    level, apart = rates.mean() - _usual_log_rate(inputs), rates - rates.mean()
    gradient[2] = 0.3  # noise is a last resort
    gradient[4 : 4 + inputs] = apart / 1.2**2 + level / inputs
    gradient[4 + inputs :] = ridges / 0.5**2
    squares = apart @ apart / 1.2**2 + level**2 + ridges @ ridges / 0.5**2
    return float(0.3 * theta[2] + squares / 2), gradient
