"""The limit state in the plane of two variables that the visitor chooses."""

from relwidgets.widgets.controls.simple import Choice
from relwidgets.widgets.layout import Column, Row
from relwidgets.widgets.runtime import Part, State
from relwidgets.widgets.views.form_views import u_space, x_space
from relwidgets.widgets.views.readouts import Note
from relwidgets.widgets.views.reliability import ProblemOf


def limit_state_tab(problem: ProblemOf, pair: tuple[str | None, str | None]) -> list[Part]:
    def chosen(s: State) -> tuple[str, str]:
        return s["page.x"], s["page.y"]

    def has_plane(s: State) -> bool:
        return len(s(problem).laws) > 1

    def others(s: State) -> list[str]:
        return [name for name in s(problem).laws if name != s["page.x"]]

    across = Choice("page.x", "Across", lambda s: list(s(problem).laws), pair[0])
    plane = Column(
        Row(across, Choice("page.y", "Up", others, pair[1])),
        Row(u_space(problem, chosen, height=380), x_space(problem, chosen, height=380)),
        Note(
            lambda s: "The other variables are held at the design point." if len(s(problem).laws) > 2 else ""
        ),
        visible=has_plane,
    )
    return [plane, Note("This view needs two random variables.", visible=lambda s: not has_plane(s))]
