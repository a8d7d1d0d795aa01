"""Problems and strategies that the tests of the model and the analytic solvers share."""

import math

from hypothesis import strategies as st

from relwidgets import Beta, Exponential, Gamma, Gumbel, Lognormal, Normal, Problem, Uniform, Weibull

U = Normal(0, std=1)
MARGIN = Problem("R - E", {"R": Normal(10, std=2), "E": Normal(4, std=1.1)})
MARGIN_BETA = 6 / math.hypot(2, 1.1)
BEAM_FORMULA = "fs*As*h/1000*(1 - 0.416*fs*As/(0.81*0.85*fc*b*h)) - q*L^2/8"
BEAM = Problem(
    BEAM_FORMULA,
    {"fs": Normal(600, std=50), "fc": Normal(30, std=5), "q": Normal(8000, cov=0.13)}
    | {"As": 254, "h": 193, "b": 120, "L": 3.7},
)

# Each distribution from a mean up to about 15 and a CoV up to about 0.5.
MAKERS = {law.__name__: law for law in (Normal, Lognormal, Gumbel, Gamma, Weibull, Uniform)} | {
    "Beta": lambda mean, cov: Beta(mean, cov=cov, bounds=(0, 40)),
    "Exponential": lambda mean, cov: Exponential(mean),
}
UNBOUNDED = ("Normal", "Lognormal", "Gumbel", "Gamma", "Weibull")


def laws(low=1.0, high=12.0, names=tuple(MAKERS), most_cov=0.4):
    return st.builds(
        lambda name, mean, cov: MAKERS[name](mean, cov=cov),
        st.sampled_from(names),
        st.floats(low, high),
        st.floats(0.05, most_cov),
    )


def standard(formula, names="ab", correlation=None):
    """A problem in standard normal variables."""
    return Problem(formula, dict.fromkeys(names, U), correlation)


def reversed_variables(problem):
    variables = dict(reversed(list(problem.variables.items())))
    return Problem(
        problem.limit_state, variables, problem.correlation, correlation_kind=problem.correlation_kind
    )


def _margin_in_si(fs, fc, q, As, h, b, L):
    return fs * As * h * (1 - 0.416 * fs * As / (0.81 * 0.85 * fc * b * h)) - q * L**2 / 8


def beam_in_si(as_function):
    """BEAM in Pa and m."""
    variables = {"fs": Normal(600e6, std=50e6), "fc": Normal(30e6, std=5e6), "q": Normal(8000, cov=0.13)}
    variables |= {"As": 254e-6, "h": 0.193, "b": 0.12, "L": 3.7}
    return Problem(_margin_in_si if as_function else BEAM_FORMULA.replace("/1000", ""), variables)


def mixed(spearman):
    """Six distributions in one problem. The tests hold its results to those of OpenTURNS 1.27."""
    variables = {"f": Lognormal(30, std=4.5), "W": Weibull(2, std=0.2), "Q": Gumbel(12, std=3)}
    variables |= {"G": Gamma(8, std=2), "k": Uniform.between(0.9, 1.3), "S": Beta(2, std=0.8, bounds=(0, 6))}
    pairs = {("Q", "G"): spearman, ("f", "W"): -spearman / 2}
    return Problem("f*W - k*(Q + G) - S", variables, pairs, correlation_kind="spearman")
