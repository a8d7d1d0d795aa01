"""The one place that imports scikit-learn: on first use, as it is an extra and slow to load."""

import threading
from functools import cache
from typing import Any

from .kernel import Covariance


@cache
def _loaded() -> tuple[Any, Any, Any]:
    try:
        from sklearn.gaussian_process import GaussianProcessRegressor
        from sklearn.gaussian_process.kernels import Kernel
        from threadpoolctl import ThreadpoolController  # comes with scikit-learn
    except ImportError as error:
        raise ImportError(
            'A budget needs scikit-learn for its surrogate. Install it: pip install "relwidgets[surrogate]"'
        ) from error
    return GaussianProcessRegressor, type("Kernel", (Covariance, Kernel), {}), ThreadpoolController()


def require_library() -> None:
    _loaded()


def regressor(covariance: Covariance, optimizer: Any = None) -> Any:
    """scikit-learn's Gaussian process with this covariance, not yet fitted."""
    process, kernel, _ = _loaded()
    return process(
        kernel(covariance.theta, covariance.inputs, covariance.order), alpha=0, optimizer=optimizer
    )


class _OneThread:
    """The limit is the whole process's, so the first thread to enter sets it and the last lifts it."""

    def __init__(self) -> None:
        self._lock, self._inside = threading.Lock(), 0

    def __enter__(self) -> None:
        with self._lock:
            if not self._inside:
                self._limit = _loaded()[2].limit(limits=1, user_api="blas")
            self._inside += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._inside -= 1
            if not self._inside:
                self._limit.restore_original_limits()


@cache
def one_thread() -> _OneThread:
    """The matrices are small, and BLAS threads stall when the user's model keeps the cores busy."""
    return _OneThread()
