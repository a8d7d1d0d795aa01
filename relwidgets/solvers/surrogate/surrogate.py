"""What has been learnt of a limit state: a function of x, which serves any distributions."""

from __future__ import annotations

import inspect
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from relwidgets._common.arrays import Array, Values
from relwidgets._common.errors import InputError
from relwidgets.model.limit_state.stand_in import Fitted
from relwidgets.model.problem import Problem
from relwidgets.model.solving import space_of, with_limit_state

from .kriging import Data, Kriging, Mean, fitted
from .runs import Run
from .scales import InputScale, input_scales

UPSET = 4  # predicted stds: an error that the process cannot account for
_DIP = 5  # the share by which a run falls short of its prediction, times that error in predicted stds
_FARTHEST = 37  # in u
_GROWTH_TO_TUNE, _GROWTH_IF_UPSET, _GROWTH_TO_REVIEW = 1.08, 1.12, 1.35  # of the number of calls


class Cheap(Fitted):
    """The surrogate as a limit state. It holds no way back to the true one."""

    __name__ = "surrogate"

    def __init__(self, mean: Mean, inputs: tuple[str, ...]) -> None:
        self.mean, self.inputs = mean, inputs
        named = [inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY) for name in inputs]
        self.__signature__ = inspect.Signature(named)

    def __call__(self, /, **values: Values) -> Array:
        columns = np.broadcast_arrays(*(values[name] for name in self.inputs))
        return self.mean(np.stack(columns, axis=-1).reshape(-1, len(columns))).reshape(columns[0].shape)

    def __repr__(self) -> str:
        return f"<surrogate from {self.mean.weights.size} calls>"


@dataclass(frozen=True, eq=False)
class Surrogate:
    """The runs of a model, and the Gaussian process through them. Learning gives a new one.

    It `serves` every problem with the same g, whatever its distributions and correlations, and whatever
    the values of the constants in `spans`. Whether it is good enough for one is for `judge` to say.
    """

    names: tuple[str, ...]  # what a run records: the random variables, and the constants of g
    inputs: tuple[str, ...]  # what the process is a function of
    fixed: Mapping[str, float]  # the other constants of g
    spans: Mapping[str, float]  # the constants among the inputs, and how far each may be expected to move
    scales: tuple[InputScale, ...]
    runs: tuple[Run, ...] = ()
    kriging: Kriging | None = None  # None until enough runs have given a value
    # For each run that was predicted before it was made: the error in predicted stds, and in stds of g.
    surprises: Mapping[int, tuple[float, float]] = field(default_factory=dict)
    # For each run that came out much nearer to 0 than was firmly predicted: its share of the prediction.
    dips: Mapping[int, float] = field(default_factory=dict)
    tuned_at: int = 0
    reviewed_at: int = 0

    @cached_property
    def g(self) -> Array:
        """NaN for a failed run. An infinite value is taken as the most extreme finite one."""
        g = np.array([run.g for run in self.runs])
        largest = min(float(np.abs(g[np.isfinite(g)]).max(initial=0)), 1e100) or 1.0
        return np.clip(g, -largest, largest)

    @cached_property
    def x(self) -> Array:
        return np.array([[run.x[name] for name in self.inputs] for run in self.runs])

    @property
    def model(self) -> Kriging:
        if self.kriging is None:
            raise InputError("Too few runs of the model have given a value. Give a larger budget.")
        return self.kriging

    def serves(self, problem: Problem) -> bool:
        """Whether the constants that it knows at only one value still have that value."""
        return all(np.array_equal(problem.constants.get(name, np.nan), x) for name, x in self.fixed.items())

    def require_served(self, problem: Problem) -> None:
        if not self.serves(problem):
            values = ", ".join(f"{name} = {value:g}" for name, value in self.fixed.items())
            raise InputError(f"The surrogate was learnt for {values} only. Learn another for other values.")

    def as_problem(self, problem: Problem) -> Problem:
        """The problem with the surrogate for its g, and with its doubts. It may be a batch."""
        self.require_served(problem)
        return with_limit_state(problem, Cheap(self.model.mean, self.inputs)).with_doubts(*problem.doubts)

    def rows_at(self, problem: Problem, u: Array, names: tuple[str, ...] | None = None) -> Array:
        return _rows(problem, names or self.inputs, u)

    def with_runs(self, runs: Collection[Run], slack: Array) -> Surrogate:
        """Having predicted these runs, and then learnt from them. `slack` is for all runs, old and new."""
        grown, before = replace(self, runs=(*self.runs, *runs)), len(self.runs)
        good, upset = ~np.isnan(grown.g), False
        if self.kriging is not None and (new := before + np.flatnonzero(good[before:])).size:
            mean, std = self.kriging.predict(grown.x[new])
            errors = np.abs(self.kriging.warped(grown.g[new]) - mean)
            tests = zip(new.tolist(), errors / std, errors, strict=True)
            surprises = {i: (z, error) for i, z, error in tests if not slack[i]}
            shares = self.kriging.warped(grown.g[new]) / np.where(mean, mean, np.inf)
            is_dip = (shares > 0) & ((1 - shares) * errors > _DIP * std) & (errors > 0.05)
            dips = dict(zip(new[is_dip].tolist(), shares[is_dip], strict=True))
            grown, upset = (
                replace(grown, surprises={**self.surprises, **surprises}, dips={**self.dips, **dips}),
                (errors > UPSET * std).any(),
            )
        if (size := int(good.sum())) < 3:
            return grown
        data, settings = (
            Data(grown.x[good], grown.g[good], slack[good]),
            self.kriging.settings if self.kriging else None,
        )
        review = size >= (_GROWTH_IF_UPSET if upset else _GROWTH_TO_REVIEW) * self.reviewed_at
        if settings and not review and not upset and size < _GROWTH_TO_TUNE * self.tuned_at:
            return replace(grown, kriging=Kriging(data, settings))
        kriging = fitted(data, settings, self.scales, review=review)
        return replace(
            grown, kriging=kriging, tuned_at=size, reviewed_at=size if review else self.reviewed_at
        )


def u_of(runs: Collection[Run], problem: Problem) -> Array:
    """Where the runs lie in the problem's standard normal space."""
    space = space_of(problem)
    x = {name: np.array([run.x[name] for run in runs]) for name in space.laws}
    z = np.full((len(x), len(runs)), np.nan)
    for row, (name, law) in zip(z, space.laws.items(), strict=True):
        if name in space.conditionals:
            for i, run in enumerate(runs):  # singly, as the parameters may be out of range at some
                with suppress(InputError):
                    row[i] = space.conditionals[name].at(run.x | space.constants).to_u(run.x[name])
        elif runs:
            row[:] = law.to_u(x[name])
    # What lies outside a variable's range has no u, and counts as lying at the far end.
    z = np.nan_to_num(np.clip(z, -_FARTHEST, _FARTHEST), nan=_FARTHEST)
    return z if space.mixing is None else np.linalg.pinv(space.mixing, 1e-8) @ z


def _rows(problem: Problem, names: tuple[str, ...], u: Array) -> Array:
    space = space_of(problem)
    values = space.constants | space.x_of_u(u)
    return np.column_stack([np.broadcast_to(values[name], u.shape[1]) for name in names])


def untaught(problem: Problem, spans: Mapping[str, float] | None = None) -> Surrogate:
    """A surrogate with no runs yet. It is to vary with the constants in `spans` too, by about so much."""
    space, rng = space_of(problem), np.random.default_rng(0)
    used = space.limit_state.names
    spans = {name: span for name, span in (spans or {}).items() if name in used and name in space.constants}
    fixed = {
        name: float(space.constants[name]) for name in used if name in space.constants and name not in spans
    }
    inputs = tuple(name for name in problem.variables if name in used and name not in fixed)
    sample = (
        _rows(problem, inputs, rng.standard_normal((len(space.laws), 4000))) if inputs else np.empty((1, 0))
    )
    sample = sample[np.isfinite(sample).all(axis=1)]
    if (sample == sample[:1]).all():
        raise InputError("Nothing that g uses is random, so there is nothing to learn. Leave out the budget.")
    sample += rng.uniform(-1, 1, sample.shape) * [spans.get(name, 0) for name in inputs]
    names = tuple(name for name in problem.variables if name in used or name in space.laws)
    return Surrogate(names, inputs, fixed, spans, input_scales(sample))
