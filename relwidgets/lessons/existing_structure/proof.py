"""The existing-structure lesson's tab on what a proof load gains and risks."""

import math

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering import existing_structure as es

from . import state


def _tests(s: w.State) -> tuple[np.ndarray, es.ProofTest]:
    loads = np.linspace(min(s(state.load).median, s(state.prior).from_u(-4)), 1.1 * s(state.prior).mean, 90)
    return loads, es.proof_test(s(state.untested), s(state.load), loads)


def _gain(s: w.State) -> list[w.Layer]:
    loads, tests = s(_tests)
    return [
        w.Rule(y=s.target, color="good", label="target"),
        w.Line(loads, tests.beta, color="resistance", width=3, label="β after a pass"),
        w.Points(s.proof or math.nan, s(state.beta), color="resistance", fit=False),
    ]


def _risk(s: w.State) -> list[w.Layer]:
    loads, tests = s(_tests)
    return [
        w.Line(loads, tests.risk, color="failure", width=3, label="the test breaks the beam"),
        w.Points(s.proof or math.nan, s(state.risk), color="failure", fit=False),
    ]


def proof_tab() -> w.Row:
    x = f"proof load q, {state.UNIT}"
    return w.Row(
        w.Plot(_gain, title="What the test gains", x=x, y="β, next year"),
        w.Plot(_risk, title="What it risks", x=x, y=w.Axis("probability", 1e-4, 1, log=True)),
    )
