"""The headline, and the first tab: the four systems' β over the number of elements."""

import numpy as np

from relwidgets import widgets as w

from .drawing import chain_and_bundle
from .state import SYSTEMS, beta_of, element_pf, system_beta, system_pf


def _metrics(s: w.State) -> list[w.Metric]:
    beta, caption = s(system_beta), f"of the {SYSTEMS[s.system][0]}"
    # A bundle's β is not resolved beyond the ceiling.
    return [*w.beta_metrics(beta, caption, ceiling=35), w.target_metric(beta, s.target)]


def _verdict(s: w.State) -> w.Message:
    gain, basis = s(system_beta) - s.beta, "β is exact for normal strengths under a fixed load."
    if s.system == "parallel" and gain > 0.005:
        return w.Message("An ideal.", ["Wires that share a load are less safe than this.", basis], "warn")
    if gain < -0.005:
        times = w.format_number(s(system_pf) / s(element_pf), 3)
        return w.Message("Less safe than one element.", [f"It fails {times} times as often. {basis}"], "warn")
    return w.Message("Safer than one element." if gain > 0.005 else "As safe as one element.", [basis])


def headline() -> list[w.Headline | w.Verdict]:
    return [w.Headline(_metrics), w.Verdict(_verdict)]


def _curve(s: w.State, system: str, most: int) -> tuple[np.ndarray, np.ndarray]:
    n = np.unique(np.round([*range(1, 7), *np.linspace(7, most, 6)]))
    return n, beta_of(s, system, n)


def _draw(s: w.State) -> list[w.Layer]:
    most = max(12, s.n)
    curves = [
        w.Line(
            *s(_curve, key, most), color=color, label=name, width=3.5 if key == s.system else 1.5, fit=False
        )
        for key, (name, color) in SYSTEMS.items()
    ]
    return [
        w.Rule(y=s.beta, label="one element"),
        w.Rule(y=s.target, color="ink", style="dotted", label="target"),
        *curves,
        w.Points(s.n, s(system_beta), color=SYSTEMS[s.system][1], size=130),
        w.Room(x=[0.7, most + 0.3], y=[s.beta - 1.2, s.beta + 1.8]),
    ]


def comparison_tab() -> w.Row:
    plot = w.Plot(
        _draw, title="More elements: safer or not?", x="number of elements n", y="β of the system", height=380
    )
    return w.Row(w.Drawing(chain_and_bundle), plot)
