"""The button that downloads the report of the problem on a page."""

import re

from relwidgets.widgets.controls.buttons import Run
from relwidgets.widgets.runtime import Part, State, Visible
from relwidgets.widgets.views.reliability import ProblemOf, Target, check_of, target_of

from .document import report_html
from .findings import Findings


class _ReportButton(Run):
    def __init__(self, problem: ProblemOf, target: Target, visible: Visible) -> None:
        def file(s: State) -> tuple[str, str]:
            given, wanted = s(problem), target_of(s, target)
            check = s.slow(check_of, problem)
            assert check is not None  # in the background it is there at once
            name = "-".join(re.findall(r"\w+", given.title.lower()))[:60].rstrip("-") or "report"
            return f"{name}.html", report_html(Findings(given, check, wanted))

        super().__init__("Report", file, visible=visible)
        self._on_done = lambda outcome: self.session.download(*outcome.unwrap())


def report_button(problem: ProblemOf, target: Target = None, *, visible: Visible = None) -> Part:
    """A button that makes the report in the background. It is dropped if the problem changes meanwhile.

    Parameters
    ----------
    problem, target, visible
        As for `Reliability`. While `problem(s)` raises an error, there is no report.
    """
    return _ReportButton(problem, target, visible)
