"""The column-loss lesson's tab on the model error."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from relwidgets import widgets as w
from relwidgets._common.arrays import Array
from relwidgets._common.doubt import Doubt, doubts_among
from relwidgets._common.errors import InputError
from relwidgets.engineering import column_loss as cl
from relwidgets.widgets.controls.data_input import measurements

_TESTS = tuple(zip(*((test.tested, test.predicted) for test in cl.SPECIMENS), strict=True))


def _columns(s: w.State) -> list[Any]:
    return [measurements(s, "tests", column) for column in (0, 1)]


def _model_error(s: w.State) -> cl.ModelError:
    return cl.model_error(*s(_columns))


def doubts_in_use(s: w.State) -> tuple[Doubt, ...]:
    """The doubts about the tests, for as long as the teaching model has the b or the V taken from them."""
    doubts = doubts_among(note for column in s(_columns) for note in column.notes)
    if not doubts:
        return ()
    try:
        taken = _use_error(s)
    except InputError:  # tests that give no b and V cannot have given these
        return ()
    return doubts if any(math.isclose(s[key], taken[key]) for key in ("error_mean", "error_cov")) else ()


def _draw_tests(s: w.State) -> list[w.Layer]:
    error, own = s(_model_error), s.tests != _TESTS
    corner = (
        np.zeros(len(error.tested), bool) if own else np.array([t.column == "corner" for t in cl.SPECIMENS])
    )

    def tests(which: Array, **looks: Any) -> w.Points:
        return w.Points(error.predicted[which], error.tested[which], **looks)

    return [
        w.Line(
            error.line[0],
            error.line[0],
            color="muted",
            style="dashed",
            width=1.6,
            label="r_{e} = r_{t}",
            pin=False,
        ),
        w.Line(*error.line, color="accent", label="r_{e} = b·r_{t}"),
        tests(~corner, color="resistance", label="your tests" if own else "central column"),
        tests(corner, color="variable", marker="diamond", label="corner column" * (not own)),
    ]


def _error_table(s: w.State) -> dict[str, list[Any]]:
    error, printed = s(_model_error), cl.floor("precast").model_error
    return {
        "Model error θ_{R}": [f"From these {len(error.tested):,} tests", "Printed in the article"],
        "b": [error.bias, printed.mean],
        "V": [error.cov, printed.cov],
    }


def _use_error(s: w.State) -> dict[str, Any]:
    error = s(_model_error)
    return {"mode": "teaching", "error_mean": round(error.bias, 4), "error_cov": round(error.cov, 4)}


def error_page() -> list[Any]:
    tests = w.DataInput(
        "tests",
        "Two columns: tested, then predicted",
        _TESTS,
        columns=("Tested", "Predicted"),
        caption="the article's specimens, in kN.",
    )
    side = w.Column(
        w.Table(_error_table),
        w.Note(lambda s: " ".join(s(_model_error).notes)),
        w.Button("Use this b and V in the teaching model", _use_error, quick=True),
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
