"""The lesson that takes one reinforced-concrete beam through every method."""

from typing import Any

from relwidgets import widgets as w
from relwidgets.engineering import concrete_beam as cb

from .article import comparison
from .figures import figure
from .form_steps import form_steps_tab, step_controls
from .fosm import fosm_tab
from .headline import BeamReliability, valid_beta
from .histogram import histogram_tab
from .methods import methods_tab
from .section import section_tab
from .sensitivity import sensitivity_tab
from .simulation import simulation_tab
from .sorm import sorm_tab
from .state import MODELS, SYMBOLS, variables
from .tasks import tasks

__all__ = ["comparison", "dashboard", "figure"]

_STRENGTH_LAWS = ("Normal", "Lognormal", "Weibull", "Gamma")


def _controls() -> list[w.Group]:
    def size(key: str, label: str, low: float, high: float, step: float, unit: str) -> w.Slider:
        return w.Slider(key, label, cb.VARIABLES[key], low, high, step=step, unit=unit, limits=(step, 1e5))

    def variable(name: str, title: str, means: tuple[float, float], **options: Any) -> w.Variable:
        options = {"unit": "MPa", "laws": _STRENGTH_LAWS, "color": "resistance"} | options
        return w.Variable(name, cb.VARIABLES[name], title=f"{title} {SYMBOLS[name]}", means=means, **options)

    def factor(key: str, label: str, value: float) -> w.Slider:
        return w.Slider(key, label, value, 1, 2, step=0.01, limits=(0.5, 5))

    load_laws = ("Normal", "Lognormal", "Gumbel", "Gamma")
    return [
        step_controls(),
        w.Group(
            "Beam",
            w.Choice("model", "Section model", MODELS),
            size("L", "Span L", 3, 4.6, 0.01, "m"),
            w.target_slider(),
        ),
        variable("fc", "Concrete strength", (20, 50)),
        variable("fs", "Steel strength", (400, 700)),
        variable("q", "Load", (5000, 12_000), unit="N/m", laws=load_laws, color="variable"),
        w.Group(
            "Section",
            size("As", "Steel A_{s}", 150, 400, 1, "mm²"),
            size("h", "Effective depth h", 150, 260, 1, "mm"),
            size("b", "Width b", 80, 200, 1, "mm"),
            folded=True,
        ),
        w.Group(
            "Partial factors of level I",
            factor("gamma_s", "Steel γ_{s}", 1.15),
            factor("gamma_c", "Concrete γ_{c}", 1.5),
            factor("gamma_q", "Load γ_{q}", 1.3),
            folded=True,
        ),
    ]


def _python(s: w.State) -> str:
    script = w.Script("from relwidgets.engineering.concrete_beam import beam_problem")
    if s(valid_beta) is not None:
        script.comment('The simple formula is out of range for this beam: compare it with "compatible".')
    script.call("beam = beam_problem", repr(s.model), **variables(s, *cb.VARIABLES))
    return str(script.add("print(rw.form(beam))", "print(rw.assess(beam, seed=1))"))


def dashboard() -> w.Dashboard:
    """The lesson's page: one beam by partial factors, FOSM, FORM, SORM and simulation.

    Returns
    -------
    Dashboard
        A new one, with the first settings.
    """
    tabs = {
        "Section and level I": section_tab(),
        "FOSM": fosm_tab(),
        "FORM by steps": form_steps_tab(),
        "SORM": sorm_tab(),
        "Sensitivity": sensitivity_tab(),
        "Simulation": simulation_tab(),
        "Histogram of g": histogram_tab(),
        "All methods": methods_tab(),
    }
    return w.Dashboard(
        _controls(), BeamReliability(), w.Tabs(tabs), python=_python, name="concrete-beam", tasks=tasks()
    )
