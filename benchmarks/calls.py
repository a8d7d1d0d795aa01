"""How often FORM calls a Python function, beside OpenTURNS, and how near it comes through noise.

python benchmarks/calls.py

Both sides get the same counting function, and no gradient. OpenTURNS starts at the means, with its defaults.
"""

import contextlib
import math
import sys
from pathlib import Path

import openturns as ot
from peer import SOLVERS
from report import print_table

import relwidgets as rw
from relwidgets.model.solving import mixing_of
from relwidgets.solvers import importance_sampling

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from costly_problems import SIX
from noisy_problems import DEVELOPMENT, QUADRATIC, RIPPLED, SET_ASIDE, SMOOTH_PART, Counted, digits, spoilers

_PEERS = {
    rw.Normal: ot.Normal,
    rw.Lognormal: lambda mean, std: ot.LogNormalMuSigma(mean, std).getDistribution(),
    rw.Gumbel: lambda mean, std: ot.GumbelMuSigma(mean, std).getDistribution(),
}


def _cell(calls: int, beta: float, expected: float) -> str:
    if math.isnan(beta):
        return "fails"
    return f"{calls:,}" if abs(beta - expected) < 0.01 else f"{calls:,}, but β = {beta:.2f}"


def ours(problem: rw.Problem, arrays: bool) -> tuple[int, float]:
    counted = Counted(problem, arrays=arrays)
    beta = rw.form(counted.problem).beta
    return counted.calls, beta


def theirs(problem: rw.Problem, solver: str) -> tuple[int, float]:
    names, calls, beta = list(problem.laws), [], math.nan

    def g(x: ot.Point) -> list[float]:
        calls.append(x)
        return [float(problem.evaluate(dict(zip(names, x, strict=True))))]

    laws = ot.JointDistribution([_PEERS[type(law)](law.mean, law.std) for law in problem.laws.values()])
    if (mixing := mixing_of(problem)) is not None:
        laws.setCopula(ot.NormalCopula(ot.CorrelationMatrix((mixing @ mixing).round(12).tolist())))
    output = ot.CompositeRandomVector(ot.PythonFunction(len(names), 1, g), ot.RandomVector(laws))
    optimiser = SOLVERS[solver]()
    optimiser.setStartingPoint(laws.getMean())
    optimiser.setMaximumCallsNumber(10_000)
    optimiser.setMaximumIterationNumber(10_000)
    with contextlib.suppress(RuntimeError, TypeError):
        analysis = ot.FORM(optimiser, ot.ThresholdEvent(output, ot.LessOrEqual(), 0.0))
        analysis.run()
        beta = analysis.getResult().getHasoferReliabilityIndex()
    return len(calls), beta


def calls_table() -> None:
    frame = DEVELOPMENT["frame"]
    cases = {case.name: (case.problem,) * 2 for case, _ in SIX} | {"a² − ab + 10": (QUADRATIC,) * 2}
    cases["Frame, sway to 5 digits"] = frame.problem(digits(5)), frame.problem()
    cases["Plane with a ripple"] = RIPPLED, rw.Problem(SMOOTH_PART, RIPPLED.variables)
    rows = []
    for name, (problem, smooth) in cases.items():
        beta = rw.form(smooth).beta
        runs = [
            *(ours(problem, arrays) for arrays in (False, True)),
            *(theirs(problem, each) for each in SOLVERS),
        ]
        rows.append([name, str(len(problem.laws)), f"{beta:.3f}", *(_cell(*run, beta) for run in runs)])
    print_table(["Problem", "Variables", "β", "Ours, numbers", "Ours, arrays", *SOLVERS], rows)
    truss = Counted(SIX[3][0].problem)
    importance_sampling(truss.problem, 2000, seed=1)
    print(f"importance_sampling(truss, 2000) makes {truss.calls:,} calls.\n")


def noise_table() -> None:
    rows = []
    for kind in spoilers():
        row = [kind]
        for models in (DEVELOPMENT, SET_ASIDE):
            pairs = [(rw.form(m.problem(spoilers()[kind])), rw.form(m.problem())) for m in models.values()]
            error = max(abs(noisy.beta - clean.beta) for noisy, clean in pairs)
            row += [f"{error:.0e}", str(max(noisy.evaluations for noisy, _ in pairs))]
            row += [f"{sum(bool(noisy.notes) for noisy, _ in pairs)} of {len(pairs)}"]
        rows.append(row)
    columns = ["largest error of β", "most calls", "noted"]
    print_table(
        ["Noise", *(f"{group}: {each}" for group in ("Developed on", "Set aside") for each in columns)], rows
    )


if __name__ == "__main__":
    calls_table()
    noise_table()
