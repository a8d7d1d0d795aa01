"""The column-loss lesson's tab on the model error."""

from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import column_loss as cl

from .state import error_settings, estimated_error

_TESTS = tuple(zip(*((test.tested, test.predicted) for test in cl.SPECIMENS), strict=True))
_AT_CORNER = np.array([test.column == "corner" for test in cl.SPECIMENS])
USE_TESTS = "Use this b and V in the teaching model"


def _draw_tests(s: w.State) -> list[w.Layer]:
    error, own = s(estimated_error), s.tests != _TESTS
    corner = np.zeros(len(error.tested), bool) if own else _AT_CORNER
    rt, re = error.line

    def tests(which: Any, **looks: Any) -> w.Points:
        return w.Points(error.predicted[which], error.tested[which], **looks)

    return [
        w.Line(rt, rt, color="muted", style="dashed", width=1.6, label="r_{e} = r_{t}", pin=False),
        w.Line(rt, re, color="accent", label="r_{e} = b·r_{t}"),
        tests(~corner, color="resistance", label="your tests" if own else "central column"),
        tests(corner, color="variable", marker="diamond", label="corner column" * (not own)),
    ]


def _error_table(s: w.State) -> dict[str, list[Any]]:
    error, printed = s(estimated_error), cl.floor("precast").model_error
    return {
        "Model error θ_{R}": [f"From these {len(error.tested):,} tests", "Published, used at first"],
        "b": [error.bias, printed.mean],
        "V": [error.cov, printed.cov],
    }


def model_error_tab() -> list[Any]:
    tests = w.DataInput(
        "tests",
        "Two columns: tested, then predicted",
        _TESTS,
        columns=("Tested", "Predicted"),
        caption="ten model floors, in kN.",
    )
    side = w.Column(
        w.Table(_error_table),
        w.Note(lambda s: " ".join(s(estimated_error).notes)),
        w.Button(USE_TESTS, error_settings, quick=True),
        w.Group("Tests", tests, color="resistance"),
    )
    plot = w.Plot(
        _draw_tests,
        title="Tests against predictions",
        x=w.Axis("predicted resistance r_{t}", 0),
        y=w.Axis("tested resistance r_{e}", 0),
        height=430,
        weight=4,
    )
    return [w.Row(side, plot)]
