"""`report`: from a problem to the file."""

from __future__ import annotations

import os
from concurrent.futures import Executor
from dataclasses import dataclass
from html import escape
from pathlib import Path

from relwidgets._common.checks import finite
from relwidgets._common.errors import InputError
from relwidgets._common.formats import printable
from relwidgets._common.seed import SEED
from relwidgets.data.destination import writable, write_whole
from relwidgets.data.source import quoted
from relwidgets.model.pace import watched
from relwidgets.model.problem import Problem
from relwidgets.model.solving import require_single, stood_in
from relwidgets.solvers.assessment.assess import Assessment, assess
from relwidgets.solvers.sampling.event import Seed
from relwidgets.solvers.systems.system import System, as_problem
from relwidgets.widgets.costly import teacher_of

from .document import report_html
from .findings import Findings

# Files that would not open as what they claim to be, or that are more likely the user's own work.
_OTHER_KINDS = (".toml", ".pdf", ".doc", ".docx", ".csv", ".xlsx", ".json", ".ipynb", ".py")


@dataclass(frozen=True, repr=False, eq=False)
class Report:
    """What `report` gives. A notebook shows the document itself."""

    path: Path
    assessment: Assessment
    _html: str

    def __repr__(self) -> str:
        return printable(f"Wrote {self.path}\n{self.assessment}")

    def _repr_html_(self) -> str:
        # The frame keeps the two style sheets apart.
        looks = "width:100%;max-width:860px;height:520px;border:1px solid #8888;background:#fff"
        frame = (
            f'<iframe title="Report" sandbox="allow-downloads" style="{looks}" srcdoc="{escape(self._html)}">'
        )
        return f"<p>Wrote <code>{escape(str(self.path))}</code></p>{frame}</iframe>"


def report(
    problem: Problem | System,
    path: str | os.PathLike[str],
    *,
    target: float | None = None,
    budget: int | None = None,
    seed: Seed = None,
    workers: int | None = None,
    executor: Executor | None = None,
    file: str | os.PathLike[str] | None = None,
) -> Report:
    """Check a problem, and write the calculation as one HTML file to hand in, file or print.

    It holds the verdict, every doubt, the typeset limit state, the inputs, the results, the figures and the
    problem file, and needs no network. The numbers are those of ``assess(problem, seed=1)``, as on a page.

    Parameters
    ----------
    problem : Problem or System
        A single one. If a problem file cannot hold it, as with a Python function, the report says so.
    path : str or path
        Such as "beam.html". A file that is there is replaced, but stays whole if writing fails.
    target : float, optional
        The β that is required. With it, the report says whether the target is met.
    budget : int, optional
        The most calls of a costly g, as for `assess`. The report then says that it rests on a surrogate, and
        compares no methods. The arguments below need a budget.
    seed, workers, executor, file
        As for `assess`, but the seed is 1 unless given. With the file of an earlier `assess` or `explore`,
        its calls are not made again.

    Returns
    -------
    Report
        With the file's `path`, and the `assessment` that it reports. A notebook shows the document.

    Raises
    ------
    InputError
        If the problem is a batch, or the file cannot be written or is named as another kind, such as PDF.

    Examples
    --------
    >>> import tempfile
    >>> import relwidgets as rw
    >>> rod = rw.Problem("R - E", {"R": rw.Normal(40, std=4), "E": rw.Normal(20, std=3)}, title="Rod")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     written = rw.report(rod, f"{folder}/rod.html", target=3.8)
    ...     "FORM confirmed" in written.path.read_text(encoding="utf-8")
    True
    >>> round(written.assessment.beta, 1)
    4.0
    """
    if target is not None:
        target = finite(target, "The target β")
        if not isinstance(target, float):
            raise InputError("The target β must be one number, such as 3.8.")
    writable(path, "beam.html")  # before the long work
    if (ending := Path(path).suffix.lower()) in _OTHER_KINDS:
        cure = "End its name in .html" + ", and print that to PDF from a browser" * (ending == ".pdf")
        raise InputError(f"A report is an HTML file, so it cannot be {quoted(os.fspath(path), 200)}. {cure}.")
    if (
        isinstance(file, str | os.PathLike)
        and Path(file).expanduser().resolve() == Path(path).expanduser().resolve()
    ):
        raise InputError("The report would replace the file of calls. Give each a name of its own.")
    options = {"seed": seed, "workers": workers, "executor": executor, "file": file}
    if teacher := teacher_of(problem, "report", budget, **options):
        learnt, check = stood_in(teacher.problem, teacher.stand_in), teacher.first
        html = report_html(Findings(learnt, assess(learnt), target))
    else:
        with watched("report"):
            single = as_problem(problem)
            require_single(single, "report")
            system = problem if isinstance(problem, System) and callable(single.limit_state) else None
            check = assess(single, seed=SEED)
            html = report_html(Findings(single, check, target, system))
    write_whole(path, html.encode())
    return Report(Path(path).expanduser(), check, html)
