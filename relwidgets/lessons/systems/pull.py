"""The tab on one typical bundle, pulled until its last wire gives."""

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering.systems import pull_curve

from .drawing import tested_bundle
from .state import SYSTEMS, load, typical_strengths


def pull_layers(strengths: np.ndarray) -> list[w.Layer]:
    layers: list[w.Layer] = []
    for kind, rise in (("ductile", 14), ("brittle", 0)):
        stretch, force = pull_curve(strengths, ductile=kind == "ductile")
        peak, (name, color) = force.argmax(), SYSTEMS[kind]
        layers += [
            w.Line(
                np.append(stretch, 1.3 * stretch[-1]), np.append(force, force[-1]), color=color, label=name
            ),
            w.Points(stretch[peak], force[peak], color=color),
            w.Labels(stretch[peak], force[peak], [f"{force[peak]:g} kN"], dx=10, dy=rise),
        ]
    return [*layers, w.Room(y=1.08 * strengths.sum())]


def pull_tab() -> w.Row:
    plot = w.Plot(
        lambda s: [
            *pull_layers(s(typical_strengths)),
            w.Rule(y=s.n * s(load), color="variable", label="load n·F"),
        ],
        title="A typical bundle, pulled to the end",
        x="stretch, as the force in an unbroken wire, kN",
        y=w.Axis("force in the bundle, kN", 0),
        height=360,
        visible=lambda s: w.is_shown(s, "curves"),
    )
    return w.Row(w.Drawing(tested_bundle), plot)
