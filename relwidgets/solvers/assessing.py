"""The public `assess`: the check on g itself or, within a budget of calls, on a surrogate of it."""

from concurrent.futures import Executor
from os import PathLike

from relwidgets._common.errors import InputError
from relwidgets.model.pace import watched
from relwidgets.model.problem import Problem

from .assessment.assess import Assessment
from .assessment.assess import assess as assess_directly
from .sampling.event import Seed
from .sampling.tally import Progress


def assess(
    problem: Problem,
    *,
    seed: Seed = None,
    budget: int | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: Progress = None,
    file: str | PathLike[str] | None = None,
) -> Assessment:
    """The checked probability of failure, and whether FORM can be trusted for this problem.

    It needs no tuning. Crude sampling is used where that will do, and otherwise adaptive importance sampling
    that does not rest on the design points alone, held against subset simulation. It aims at a standard error
    of 1.5 %, and calls pf established at 2.5 %. That takes some 100,000 to 600,000 evaluations of g, and
    millions in hard cases. No sampler can rule out a failure region that it never hit.

    For a costly g, such as a finite element model, give a `budget`. The calls then teach a surrogate
    (kriging), on which the same check is run. Some of them look for ways to fail of which g has given no
    sign, but so few calls can miss a small island or a thin band. It stops early once it is sure.
    Without a budget, a function that would take more than 30 s gets a warning, and one that would take more
    than 20 minutes an `InputError`, both with the estimate. `solvers.no_time_limit` lifts that.

    Parameters
    ----------
    problem : Problem
        A single problem. While it has `doubts`, they lead the notes and nothing is established.
        Where a Python function raises an error away from the median point, g counts as undefined.
    seed : int or numpy.random.Generator, optional
        Makes the result repeatable.
    budget : int, optional
        The most calls of g, everything included: up to 1,000, for up to 20 random variables. 200 suits most
        problems. A function gets one point at a time, as floats. This needs the extra
        ``relwidgets[surrogate]``, and the arguments below need a budget.
    workers : int, optional
        The number of calls that can run at once: in threads, or on the `executor`. Without it a batch has
        four calls or so, and a seed gives the same result with any executor or none.
    executor : concurrent.futures.Executor, optional
        Makes the calls. For other processes, a function must be picklable.
    progress : bool or callable, optional
        True prints a running line; by default it appears after 3 s, in a terminal or a notebook. A function
        gets a rough result after each batch, and stops the run by returning True. A run that is stopped, by
        that or by Ctrl-C, returns what it has.
    file : str or path, optional
        A CSV file that keeps each call as it arrives. Those that it holds already count against the budget:
        the same command finishes an interrupted job, and a larger budget pays only the difference. It stays
        valid when distributions change, and is refused when a constant or g's own code has changed. After a
        change in what g reads or calls elsewhere, start another file.

    Returns
    -------
    Assessment
        With `pf`, `beta`, `interval`, `established`, `form_ok` and `notes`. With a budget, `form` is that
        of the surrogate, and `evaluations` leaves out the calls that came from the file.

    Examples
    --------
    >>> import relwidgets as rw
    >>> R, E = rw.Normal(10, std=1.2), rw.Normal(4, std=1.6)
    >>> problem = rw.Problem("R - E", {"R": R, "E": E})
    >>> result = rw.assess(problem, seed=1)
    >>> round(result.beta, 1), result.established, result.form_ok
    (3.0, True, True)

    With two ways to fail, FORM sees only half of pf:

    >>> result = rw.assess(rw.Problem("min(R - E, 12 - (R - E))", problem.variables), seed=1)
    >>> round(result.form.beta, 1), round(result.beta, 1), result.form_ok
    (3.0, 2.8, False)
    >>> print(result.notes[0])
    There is a second design point, just as near, and FORM counts only one.

    Within a budget:

    >>> result = rw.assess(problem, budget=40, seed=1)
    >>> round(result.beta, 1), result.established, result.evaluations <= 40
    (3.0, True, True)
    """
    if budget is not None:
        from .surrogate.budget import learn  # it loads scipy.optimize

        return learn(
            problem, budget, seed=seed, workers=workers, executor=executor, progress=progress, file=file
        ).assessment
    options = {"workers": workers, "executor": executor, "progress": progress or None, "file": file}
    for name, value in options.items():
        if value is not None:
            raise InputError(f"assess takes {name} only with a budget of calls. Add one, such as budget=200.")
    with watched("assess"):
        return assess_directly(problem, seed=seed)
