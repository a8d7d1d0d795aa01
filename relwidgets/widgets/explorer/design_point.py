"""The design point, on the densities and in numbers."""

from relwidgets.widgets.layout import Row
from relwidgets.widgets.runtime import Part
from relwidgets.widgets.views.form_views import alpha_bars, densities, design_table
from relwidgets.widgets.views.reliability import ProblemOf


def design_point_tab(problem: ProblemOf) -> list[Part]:
    return [Row(densities(problem, height=290), alpha_bars(problem, height=290)), design_table(problem)]
