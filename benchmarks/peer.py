"""The benchmark problems in OpenTURNS, with symbolic functions. Each function builds its problem too."""

import numpy as np
import openturns as ot

ot.Log.Show(ot.Log.NONE)

SOLVERS = {"AbdoRackwitz": ot.AbdoRackwitz, "SQP": ot.SQP, "Cobyla": ot.Cobyla}
_MEMBER = "(1.35*(1 - chi) + 1.5*chi)*tR*a*fy - tE*((1 - chi)*G + chi*tq*Q)"
_NAMES = ["tR", "a", "fy", "tE", "G", "tq", "Q"]


def _lognormal(mean: float, cov: float) -> ot.Distribution:
    return ot.LogNormalMuSigmaOverMu(mean, cov).getDistribution()


def _member_laws() -> ot.JointDistribution:
    resistance = [ot.Normal(1.075, 1.075 * 0.075), ot.Normal(1, 0.02), _lognormal(1.15, 0.07)]
    loads = [_lognormal(1, 0.075), ot.Normal(1.025, 1.025 * 0.085), _lognormal(0.85, 0.175)]
    return ot.JointDistribution([*resistance, *loads, ot.GumbelMuSigma(1, 0.21).getDistribution()])


def _event(g: ot.Function, laws: ot.JointDistribution) -> ot.ThresholdEvent:
    return ot.ThresholdEvent(ot.CompositeRandomVector(g, ot.RandomVector(laws)), ot.LessOrEqual(), 0.0)


def _form(g: ot.Function, laws: ot.JointDistribution, solver: str, start: ot.Point) -> ot.FORMResult:
    optimiser = SOLVERS[solver]()
    optimiser.setStartingPoint(start)
    optimiser.setMaximumCallsNumber(10_000)
    analysis = ot.FORM(optimiser, _event(g, laws))
    analysis.run()
    return analysis.getResult()


def beam(solver: str) -> float:
    laws = ot.JointDistribution([ot.Normal(600, 50), ot.Normal(30, 5), ot.Normal(8000, 1040)])
    g = ot.SymbolicFunction(["fs", "fc", "q"], ["49.022*fs - 0.325*fs^2/fc - q*3.7^2/8"])
    return _form(g, laws, solver, laws.getMean()).getHasoferReliabilityIndex()


def sweep(ratios: np.ndarray, solver: str) -> list[float]:
    """FORM at each χ, started from the last design point."""
    laws, g = _member_laws(), ot.SymbolicFunction([*_NAMES, "chi"], [_MEMBER])
    start, betas = laws.getMean(), []
    for chi in ratios:
        result = _form(ot.ParametricFunction(g, [7], [chi]), laws, solver, start)
        start = result.getPhysicalSpaceDesignPoint()
        betas.append(result.getHasoferReliabilityIndex())
    return betas


def sweep_by_hand(ratios: np.ndarray, solver: str) -> list[float]:
    """The optimiser alone, without FORM's events and results, started from the last design point."""
    to_x = _member_laws().getInverseIsoProbabilisticTransformation()
    g = ot.SymbolicFunction([*_NAMES, "chi"], [_MEMBER])
    start, betas = ot.Point(7), []
    for chi in ratios:
        in_u = ot.ComposedFunction(ot.ParametricFunction(g, [7], [chi]), to_x)
        optimiser = SOLVERS[solver](ot.NearestPointProblem(in_u, 0.0))
        optimiser.setStartingPoint(start)
        optimiser.setMaximumCallsNumber(10_000)
        optimiser.run()
        start = optimiser.getResult().getOptimalPoint()
        betas.append(start.norm())
    return betas


def _member_at_half() -> ot.SymbolicFunction:
    return ot.SymbolicFunction(_NAMES, [_MEMBER.replace("chi", "0.5")])


def simulation(n: int, block: int) -> float:
    ot.RandomGenerator.SetSeed(1)
    run = ot.ProbabilitySimulationAlgorithm(
        _event(_member_at_half(), _member_laws()), ot.MonteCarloExperiment()
    )
    run.setBlockSize(block)
    run.setMaximumOuterSampling(n // block)
    run.setMaximumCoefficientOfVariation(0)
    run.run()
    return run.getResult().getProbabilityEstimate()


def simulation_by_hand(n: int, block: int) -> float:
    ot.RandomGenerator.SetSeed(1)
    laws, g = _member_laws(), _member_at_half()
    return sum(np.count_nonzero(np.asarray(g(laws.getSample(block))) <= 0) for _ in range(n // block)) / n
