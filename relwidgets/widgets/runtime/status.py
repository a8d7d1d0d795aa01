"""Under the headline: how far the slow work is, and what went wrong."""

from collections.abc import Iterable

import ipywidgets

from relwidgets._common.errors import ConvergenceError, InputError

from .background import Job
from .factory import WidgetFactory
from .markup import rich

_MOST_ALERTS = 3


def plain_words(error: Exception) -> str:
    if isinstance(error, InputError | ConvergenceError):
        return str(error)
    return f"The calculation failed with these settings ({type(error).__name__}: {error})."


class Status:
    def __init__(self, factory: WidgetFactory) -> None:
        self.errors: dict[str, Exception] = {}  # by their words, so that each shows once
        self.widgets = (
            factory.make(ipywidgets.HTML, "rw-progress"),
            factory.make(ipywidgets.HTML, "rw-alerts"),
        )
        self._assign = factory.assign

    def show(self, errors: Iterable[Exception], jobs: Iterable[Job]) -> None:
        progress, alerts = self.widgets
        self.errors = {plain_words(error): error for error in errors}
        texts = list(self.errors)[:_MOST_ALERTS]
        self._assign(
            alerts, value="".join(f'<div class="rw-error" role="alert">{rich(t)}</div>' for t in texts)
        )
        fractions = [job.fraction for job in jobs]
        done = min(filter(None, fractions), default=0)
        looks = (
            f'role="progressbar" aria-label="Progress" style="width:{done:.0%}"'
            if done
            else 'class="rw-busy"'
        )
        self._assign(progress, value=f"<div {looks}></div>" if fractions else "")
