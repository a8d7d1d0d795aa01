"""A task: a question, and the page as it is set up for it."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from relwidgets._common.errors import InputError
from relwidgets.widgets.drawing.sketch import Sketch
from relwidgets.widgets.runtime import State

from .questions import Goal, Number, Pick, Text


@dataclass(frozen=True, eq=False)
class Task:
    """One step of a lesson: the student predicts, tries, answers, and then learns why.

    Give a list of them to `Dashboard` as `tasks`. Each text may be a function of the state, so that its
    numbers come from the model. Such functions see the *task's case*, which is the first values with
    `setup`, wherever the sliders stand. Only for a `Goal` do `hint` and `why` see the student's settings.

    Parameters
    ----------
    title : str
        A few words. A student's progress is stored under them.
    question : Pick, Number or Goal
        What is asked, and how it is marked.
    hint : str or callable
        Follows a wrong answer that is no known slip.
    why : str or callable
        Follows the right answer.
    predict : Pick, optional
        Asked first. It is not marked, but compared with the outcome at the end.
    setup : mapping, optional
        Values by key that differ from the first ones. The key of `Tabs` opens a tab.
    controls : collection of str, optional
        The keys of the controls and `Tabs`, and the labels of the buttons, that stay in view; by default all.
    hide : collection of str
        The labels of layers that plots leave out, "headline", and any names that you ask `is_shown` about.
    conceal : collection of str
        Like `hide`, but only until the task is answered.
    vary : mapping, optional
        For some keys, a list of values. The task, which must ask for a `Number`, then goes onto the
        problem sheets, with one of each list for each student.
    sensible : callable, optional
        A student's values are drawn again unless `sensible(s)` is true.
    sketch : callable, optional
        `sketch(s)` gives a `Sketch` to print with the problem.

    Examples
    --------
    >>> from relwidgets import widgets as w
    >>> moment = w.Number(
    ...     lambda s: f"The span is {s.span:g} m. Find the moment under 8 kN/m.",
    ...     lambda s: 8 * s.span**2 / 8,
    ...     unit="kNm",
    ...     slips={lambda s: 8 * s.span**2 / 2: "That is a cantilever's."},
    ... )
    >>> task = w.Task("At mid-span", moment, hint="Cut it in two.", why="M = qL²/8.", setup={"span": 5})
    >>> page = w.Dashboard(w.Slider("span", "Span", 4, 2, 8), tasks=[task])
    >>> page.answer(100).details
    ["That is a cantilever's."]
    >>> page.answer(25).text
    'Right: 25 kNm.'
    >>> page.close()
    """

    title: str
    question: Pick | Number | Goal
    _: KW_ONLY
    hint: Text
    why: Text
    predict: Pick | None = None
    setup: Mapping[str, Any] = field(default_factory=dict)
    controls: Collection[str] | None = None
    hide: Collection[str] = ()
    conceal: Collection[str] = ()
    vary: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    sensible: Callable[[State], bool] | None = None
    sketch: Callable[[State], Sketch] | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.title, str) or not self.title.strip():
            raise InputError(f"A task starts with its title, not {self.title!r:.60}.")
        name = f"The task {self.title!r}"
        if not isinstance(self.question, Pick | Number | Goal):
            raise InputError(f"{name} needs a Pick, a Number or a Goal, not {self.question!r:.60}.")
        if not isinstance(self.predict, Pick | None):
            raise InputError(f"{name} needs a Pick as its prediction, not {self.predict!r:.60}.")
        for names in (self.controls, self.hide, self.conceal):
            if isinstance(names, str):
                raise InputError(f"{name} needs a list of names. Write [{names!r}].")
        if self.vary and not isinstance(self.question, Number):
            raise InputError(f"{name} has `vary`, but only a Number can go onto a problem sheet.")
        for key, values in self.vary.items():
            if isinstance(values, str) or not isinstance(values, Collection) or not len(values):
                raise InputError(f"{name} needs a list of values to vary {key!r}, not {values!r:.40}.")
