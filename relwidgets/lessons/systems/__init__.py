"""The lesson on series and parallel systems, and on what redundancy is worth."""

from relwidgets import widgets as w

from .bounds import bounds_tab
from .comparison import comparison_tab, headline
from .figures import figure
from .pull import pull_tab
from .state import SYSTEMS, load, wire
from .tasks import tasks

__all__ = ["dashboard", "figure"]


def _python(s: w.State) -> str:
    script = w.Script("from relwidgets.engineering import systems")
    if s.system in ("series", "parallel"):
        script.call(f"beta = systems.{s.system}_beta", beta=s.beta, n=s.n, rho=s.rho)
    else:
        given = {"strength": s(wire), "n": s.n, "load_per_wire": s(load), "rho": s.rho}
        script.call("beta = systems.bundle_beta", **given, ductile=s.system == "ductile")
    return str(script.add("print(beta)"))


def dashboard() -> w.Dashboard:
    """The lesson's page: a chain, an ideal parallel system, and bundles of brittle and of ductile wires.

    Returns
    -------
    Dashboard
        A new one, with the first settings.
    """
    controls = [
        w.Group(
            "System",
            w.Slider("n", "Elements n", 4, 1, 12, whole=True, limits=(1, 40)),
            w.Slider("rho", "Correlation ρ", 0, 0, 1, step=0.01, limits=(0, 1)),
            w.Choice("system", "Joined as", {key: name.capitalize() for key, (name, _) in SYSTEMS.items()}),
            w.target_slider(),
        ),
        w.Group(
            "Each link or wire",
            w.Slider("beta", "Its own β_{e}", 3, 1, 5, step=0.05, limits=(0, 8)),
            w.Slider("mean", "Mean strength μ", 100, 50, 200, step=1, unit="kN", limits=(1, 1e5)),
            w.Slider("cov", "Its CoV V", 0.1, 0.02, 0.18, step=0.005, limits=(0.001, 0.3)),
            color="resistance",
        ),
    ]
    tabs = {"Chain and bundle": comparison_tab(), "Bounds": bounds_tab(), "Pulling a bundle": pull_tab()}
    return w.Dashboard(controls, headline(), w.Tabs(tabs), python=_python, name="systems", tasks=tasks())
