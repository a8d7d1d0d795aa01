"""Problems with a known pf, for the tests and for benchmarks/accuracy.py.

PUBLISHED and the RP entries of HARD are problems of the TNO black-box reliability challenge (RPrepo) and
of otbenchmark, under their names there. Every pf in HARD is computed here, without the solvers: in closed
form, or by quadrature over all variables but one.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special
from scipy.special import chdtrc, ndtr

from relwidgets import Exponential, Gamma, Gumbel, Lognormal, Normal, Problem, Uniform


@dataclass(frozen=True)
class Case:
    name: str
    problem: Problem
    pf: float
    nearest_beta: float | None = None


def standard(n):
    return {f"x{i}": Normal(0, std=1) for i in range(1, n + 1)}


def over(term, first, last, joint=" + "):
    """`term` for x{first} to x{last}, with # standing for the variable."""
    return "(" + joint.join(term.replace("#", f"x{i}") for i in range(first, last + 1)) + ")"


def in_u(name, formula, n, pf, nearest_beta=None):
    return Case(name, Problem(formula, standard(n)), float(pf), nearest_beta)


def expectation(function, dimension=1, points=40_001):
    """The mean of a function of standard normal variables, by the trapezoidal rule."""
    u = np.linspace(-9, 9, points)
    weights = np.exp(-(u**2) / 2) / np.exp(-(u**2) / 2).sum()
    values = function(*np.meshgrid(*[u] * dimension, indexing="ij", sparse=True))
    for _ in range(dimension):
        values = values @ weights
    return float(values)


def chi_square_mean(function, freedom):
    t = np.linspace(1e-9, 400, 80_001)
    weights = np.exp(special.xlogy(freedom / 2 - 1, t) - t / 2 - special.gammaln(freedom / 2))
    return float(function(t) @ weights / weights.sum())


def either(*pf):
    """The union of independent events."""
    return -math.expm1(sum(math.log1p(-p) for p in pf))


def disc(distance, radius):
    """The probability of a disc whose centre is this far from the origin."""
    return special.chndtr(radius**2, 2, distance**2)


def both_sides(u):
    return 2 * ndtr(-u)


_FRAME = {f"x{i}": Lognormal(120, std=12) for i in range(1, 5)}
_FRAME |= {"x5": Lognormal(50, std=10), "x6": Lognormal(40, std=8)}
_FOUR_BRANCHES = (
    "min(3 + 0.1*(x1 - x2)^2 - (x1 + x2)/sqrt(2), 3 + 0.1*(x1 - x2)^2 + (x1 + x2)/sqrt(2),"
    " x1 - x2 + 7/sqrt(2), x2 - x1 + 7/sqrt(2))"
)

PUBLISHED = [
    Case("RP8", Problem("x1 + 2*x2 + 2*x3 + x4 - 5*x5 - 5*x6", _FRAME), 7.89882e-4, 3.21164),
    in_u("RP22", "2.5 - (x1 + x2)/sqrt(2) + 0.1*(x1 - x2)^2", 2, 4.2073055e-3, 2.5),
    Case(
        "RP24",
        Problem(
            "2.5 - 0.2357*(x1 - x2) + 0.00463*(x1 + x2 - 20)^4",
            dict.fromkeys(("x1", "x2"), Normal(10, std=3)),
        ),
        2.8599457e-3,
        2.50001,
    ),
    in_u("RP25", "max(x1^2 - 8*x2 + 16, 32 - 16*x1 + x2)", 2, 4.1485663e-5),
    Case(
        "RP28",
        Problem("x1*x2 - 146.14", {"x1": Normal(78064, std=11710), "x2": Normal(0.0104, std=0.00156)}),
        1.4532947e-7,
        5.33312,
    ),
    in_u("RP33", "min(3*sqrt(3) - x1 - x2 - x3, 3 - x3)", 3, 2.5755978e-3, 3.0),
    Case(
        "RP54",
        Problem(f"{over('#', 1, 20)} - 8.951", dict.fromkeys(standard(20), Exponential(1))),
        9.9060307e-4,
        1.59342,
    ),
    in_u("RP75", "3 - x1*x2", 2, 9.8192987e-3, 2.44949),
    in_u("RP89", "min(8 - x1^2 - x2, 6 - x1/5 - x2)", 2, 5.4712805e-3, 2.78388),
    in_u("RP107", f"5*sqrt(10) - {over('#', 1, 10)}", 10, 2.8665157e-7, 5.0),
    in_u("Four branches", _FOUR_BRANCHES, 2, 2.2227951e-3, 3.0),
    Case("R − S", Problem("R - S", {"R": Normal(4, std=1), "S": Normal(2, std=1)}), 0.078649604, 1.41421),
    Case(
        "Axially stressed beam",
        Problem("R - F/(100*pi)", {"R": Lognormal(300, std=30), "F": Normal(75000, std=5000)}),
        0.029198195,
        1.88105,
    ),
]


def _beam():
    def given(u_fs, u_fc):
        fs, fc = 600 + 50 * u_fs, np.maximum(30 + 5 * u_fc, 1e-3)
        moment = fs * 49.022 * (1 - 0.416 * fs * 254 / (0.81 * 0.85 * fc * 120 * 193))
        return ndtr((8000 - moment * 8 / 3.7**2) / 1040)

    variables = {"fs": Normal(600, std=50), "fc": Normal(30, std=5), "q": Normal(8000, std=1040), "L": 3.7}
    formula = "fs*49.022*(1 - 0.416*fs*254/(0.81*0.85*fc*120*193)) - q*L^2/8"
    return Case("Concrete beam", Problem(formula, variables), expectation(given, 2, 601), 4.4356)


def _rp14():
    nodes, weights = np.polynomial.hermite_e.hermegauss(12)
    u2, u4, u5 = np.meshgrid(nodes, nodes, nodes, indexing="ij")
    weight = np.einsum("i,j,k", weights, weights, weights) / weights.sum() ** 3
    x1 = 70 + 10 * (np.arange(200) + 0.5).reshape(-1, 1, 1, 1) / 200
    room = (x1 * math.pi * (39 + 0.1 * u2) ** 3 / 32) ** 2 - (250_000 + 35_000 * u5) ** 2
    scale = 350 * math.sqrt(6) / math.pi
    reduced = (4 * np.sqrt(np.maximum(room, 0)) / (400 + 0.1 * u4) - 1500) / scale + np.euler_gamma
    variables = {"x1": Uniform.between(70, 80), "x2": Normal(39, std=0.1), "x3": Gumbel(1500, std=350)}
    variables |= {"x4": Normal(400, std=0.1), "x5": Normal(250_000, std=35_000)}
    problem = Problem("x1 - 32/(pi*x2^3)*sqrt(x3^2*x4^2/16 + x5^2)", variables)
    return Case("RP14", problem, float((-np.expm1(-np.exp(-reduced)) * weight).sum() / 200))


def _rp35():
    def given(x):
        product = 4.5 / np.maximum(np.abs(x), 1e-9)
        upper = np.minimum(2 + np.exp(-0.1 * x**2) + (0.2 * x) ** 4, np.where(x > 0, product, np.inf))
        return ndtr(-upper) + np.where(x < 0, ndtr(-product), 0)

    return in_u("RP35", "min(2 - x2 + exp(-0.1*x1^2) + (0.2*x1)^4, 4.5 - x1*x2)", 2, expectation(given))


def _hermite_grid(laws, points):
    nodes, weights = np.polynomial.hermite_e.hermegauss(points)
    grid = np.meshgrid(*(mean + std * nodes for mean, std in laws), indexing="ij", sparse=True)
    return grid, math.prod(np.meshgrid(*[weights / weights.sum()] * len(laws), indexing="ij", sparse=True))


def _rp38():
    means = [350, 50.8, 3.81, 173, 9.38, 33.1, 0.036]
    variables = {f"x{i}": Normal(mean, cov=0.1) for i, mean in enumerate(means, 1)}
    shape = "(x4^2 - 4*x5*x6*x7^2 + x4*(x6 + 4*x5 + 2*x6*x7))/(x4*x5*(x4 + x6 + 2*x6*x7))"
    (x1, x2, x4, x5, x6, x7), weight = _hermite_grid([(m, m / 10) for m in means[:2] + means[3:]], 7)
    factor = (x4**2 - 4 * x5 * x6 * x7**2 + x4 * (x6 + 4 * x5 + 2 * x6 * x7)) / (x4 + x6 + 2 * x6 * x7)
    thickness = np.cbrt(x1 * x2**3 * factor / (x4 * x5 * 2 * 155_900))
    pf = float((ndtr((thickness - 3.81) / 0.381) * weight).sum())
    return Case("RP38", Problem(f"155900 - x1*x2^3/(2*x3^3)*{shape}", variables), pf)


def _rp60():
    laws = [Lognormal(mean, cov=0.1) for mean in (2200, 2100, 2300, 2000)] + [Lognormal(1200, cov=0.4)]

    def given(u):
        load = laws[4].from_u(u)
        (_, a2, a3, a4), (b1, b2, b3, b4) = ([law.cdf(x) for law in laws[:4]] for x in (load / 2, load))
        both = b4 * (1 - (1 - b2) * (1 - b3))
        none_at_half = (b4 - a4) * ((1 - a2) * (1 - a3) - (1 - b2) * (1 - b3))
        return b1 + (1 - b1) * (both - none_at_half)

    formula = "min(x1 - x5, max(min(x2, x3, x4) - x5/2, x4 - x5, min(x2, x3) - x5))"
    return Case("RP60", Problem(formula, dict(zip(standard(5), laws, strict=True))), expectation(given))


def _rp91():
    laws = [(0.07433, 0.005), (0.1, 0.01), (13, 60), (4751, 48), (-684, 11)]
    (x3, x4, x5), weight = _hermite_grid(laws[2:], 24)
    stress = np.maximum(np.sqrt(x3**2 + x4**2 - x3 * x4 + 3 * x5**2), x4)  # the first mode never fails
    formula = (
        "min(0.847 + 0.96*x2 + 0.986*x3 - 0.216*x4 + 0.077*x2^2 + 0.11*x3^2 + 7/378*x4^2 - x3*x2"
        " - 0.106*x2*x4 - 0.11*x3*x4, 84000*x1/sqrt(x3^2 + x4^2 - x3*x4 + 3*x5^2) - 1, 84000*x1/abs(x4) - 1)"
    )
    variables = {f"x{i}": Normal(mean, std=std) for i, (mean, std) in enumerate(laws, 1)}
    pf = float((ndtr((stress / 84000 - 0.07433) / 0.005) * weight).sum())
    return Case("RP91", Problem(formula, variables), pf)


def _rp55():
    # g depends on x1 − x2 alone, which has a triangular density.
    d = np.linspace(-2, 2, 400_001)
    g = np.minimum(0.2 + 0.6 * d**4 - np.abs(d) / math.sqrt(2), 5 / math.sqrt(2) - 2.2 - np.abs(d))
    formula = "min(0.2 + 0.6*(x1 - x2)^4 - abs(x1 - x2)/sqrt(2), 5/sqrt(2) - 2.2 - abs(x1 - x2))"
    problem = Problem(formula, dict.fromkeys(("x1", "x2"), Uniform.between(-1, 1)))
    return Case("RP55", problem, float(np.average(g <= 0, weights=2 - np.abs(d))))


def _rp57():
    def given(x):  # the band lies apart from the disc, which is added below
        return np.maximum(ndtr(np.cbrt(x**2 - 3)) - ndtr((2 - x) / 8), 0)

    formula = "min(max(-x1^2 + x2^3 + 3, 2 - x1 - 8*x2), (x1 + 3)^2 + (x2 + 3)^2 - 4)"
    return in_u("RP57", formula, 2, expectation(given) + disc(math.sqrt(18), 2))


def _product_beyond(limit):
    return expectation(lambda x: ndtr(-limit / np.maximum(np.abs(x), 1e-9)))


def _lognormal_chain():
    laws = dict.fromkeys(standard(30), Lognormal(1, cov=0.2))
    pairs = {(f"x{i}", f"x{i + 1}"): 0.4 for i in range(1, 30)}
    variance = 30 * math.log(1.04) + 58 * math.log(1 + 0.4 * 0.04)
    pf = ndtr(-(math.log(500) + 15 * math.log(1.04)) / math.sqrt(variance))
    return Case("30 correlated lognormals", Problem(f"500 - {over('#', 1, 30, '*')}", laws, pairs), pf)


def _weakest_link():
    laws = dict.fromkeys(standard(50), Normal(10, std=1)) | {"S": Normal(3, std=0.8)}
    pf = expectation(lambda u: -np.expm1(50 * special.log_ndtr(7 - 0.8 * u)))
    return Case("Weakest of 50 links", Problem(f"min{over('#', 1, 50, ', ')} - S", laws), pf)


_SUM, _SUM_20 = f"{over('#', 1, 100)}/10", f"{over('#', 1, 20)}/sqrt(20)"
_CONTRAST = f"({over('#', 1, 50)} - {over('#', 51, 100)})/10"
_CONTRAST_20 = f"({over('#', 1, 10)} - {over('#', 11, 20)})/sqrt(20)"

HARD = [
    _beam(),
    _rp14(),
    in_u("RP31", "2 - x2 + 256*x1^4", 2, expectation(lambda x: ndtr(-2 - 256 * x**4))),
    _rp35(),
    _rp38(),
    in_u(
        "RP53",
        "sin(5*(x1 + 1.5)/2) + 2 - ((x1 + 1.5)^2 + 4)*(x2 + 1.5)/20",
        2,
        expectation(lambda x: ndtr(1.5 - 20 * (np.sin(2.5 * (x + 1.5)) + 2) / ((x + 1.5) ** 2 + 4))),
    ),
    _rp55(),
    _rp57(),
    _rp60(),
    in_u(
        "RP63",
        f"0.1*{over('#^2', 2, 100)} - 4.5 - x1",
        100,
        chi_square_mean(lambda t: ndtr(4.5 - 0.1 * t), 99),
    ),
    Case(
        "RP77",
        Problem(
            "where(x3 <= 5, x1 - x2 - x3, x3 - x2)",
            {"x1": Normal(10, std=0.5), "x2": Normal(0, std=1), "x3": Normal(4, std=1)},
        ),
        expectation(lambda u: np.where(u <= 1, ndtr((u - 6) / math.sqrt(1.25)), ndtr(-4 - u))),
    ),
    _rp91(),
    in_u(
        "RP110",
        "min(where(x1 <= 3.5, 0.85 - 0.1*x1, 4 - x1), where(x2 <= 2, 2.3 - x2, 0.5 - 0.1*x2))",
        2,
        either(ndtr(-4), ndtr(-5)),
    ),
    in_u("RP111", "12.5 - abs(x1*x2)", 2, 2 * _product_beyond(12.5)),
    in_u("Plane, 100 variables", f"5.2 - {_SUM}", 100, ndtr(-5.2)),
    in_u(
        "Two planes, 100 variables",
        f"min(5 - {_SUM}, 1000*(4.8 - {_CONTRAST}))",
        100,
        either(ndtr(-5), ndtr(-4.8)),
    ),
    in_u("Largest of 100", f"5.5 - max{over('#', 1, 100, ', ')}", 100, either(*[ndtr(-5.5)] * 100)),
    in_u("Corner, 100 variables", f"max(3.2 - {_SUM}, 3.4 - {_CONTRAST})", 100, ndtr(-3.2) * ndtr(-3.4)),
    in_u(
        "Paraboloid, 100 variables",
        f"4 - x1 + 0.01*{over('#^2', 2, 100)}",
        100,
        chi_square_mean(lambda t: ndtr(-4 - 0.01 * t), 99),
    ),
    in_u("Outside a sphere, 100 variables", f"185 - {over('#^2', 1, 100)}", 100, chdtrc(100, 185)),
    in_u("Outside a cylinder, 10 of 50", f"48 - {over('#^2', 1, 10)}", 50, chdtrc(10, 48)),
    in_u("Outside a circle", "30 - x1^2 - x2^2", 2, math.exp(-15)),
    in_u("Failing median in a small ball", f"{over('#^2', 1, 5)} - 0.02", 5, special.chdtr(5, 0.02)),
    in_u("Failing median in a slit", "abs(x1 + x2) - 1e-4", 2, 1 - both_sides(1e-4 / math.sqrt(2))),
    in_u("Thin slab", "abs((x1 + x2 + x3)/sqrt(3) - 3.5) - 0.01", 3, ndtr(-3.49) - ndtr(-3.51)),
    in_u("Small island", "(x1 - 3)^2 + (x2 - 2)^2 - 0.0025", 2, disc(math.sqrt(13), 0.05)),
    in_u(
        "Island before a plane",
        "min(4.5 - x1, 50*((x1 + 2)^2 + (x2 - 2.5)^2 - 0.01))",
        2,
        ndtr(-4.5) + disc(math.hypot(2, 2.5), 0.1),
    ),
    in_u(
        "Unmarked island",
        "where((x1 + 2)^2 + (x2 - 3)^2 < 0.04, -1, 4.2 - x1)",
        2,
        ndtr(-4.2) + disc(math.sqrt(13), 0.2),
    ),
    in_u(
        "Unmarked speck",
        "where((x1 + 2)^2 + (x2 - 2)^2 < 0.0009, -1, 4.5 - x1)",
        2,
        ndtr(-4.5) + disc(math.sqrt(8), 0.03),
    ),
    in_u("Ripples", "4.5 - x1 + sin(6*x2)", 2, expectation(lambda x: ndtr(-4.5 - np.sin(6 * x)))),
    in_u("Five in parallel", f"max{over('1.6 - #', 1, 5, ', ')}", 5, ndtr(-1.6) ** 5),
    in_u("Ten in parallel", f"max{over('0.8 - #', 1, 10, ', ')}", 10, ndtr(-0.8) ** 10),
    in_u("Sixteen corners", f"max{over('2.2 - abs(#)', 1, 4, ', ')}", 4, both_sides(2.2) ** 4),
    in_u("Pass or fail", "where(abs(x1 - x2) > 7, -1, 1)", 2, both_sides(7 / math.sqrt(2))),
    in_u(
        "Pass or fail, 20 variables",
        f"where(max({_SUM_20}, {_CONTRAST_20}) > 4.8, -1, 1)",
        20,
        either(ndtr(-4.8), ndtr(-4.8)),
    ),
    in_u(
        "Trapdoor, 20 variables",
        f"where({_CONTRAST_20} > 4.3, -1, 4.5 - {_SUM_20})",
        20,
        either(ndtr(-4.3), ndtr(-4.5)),
    ),
    in_u(
        "Trapdoor, 100 variables",
        f"where({_CONTRAST} > 4.5, -1, 4.5 - {_SUM})",
        100,
        either(ndtr(-4.5), ndtr(-4.5)),
    ),
    in_u("Product, 2 of 100", "12 - x1*x2", 100, _product_beyond(12)),
    Case(
        "Sum of 100 exponentials",
        Problem(f"{over('#', 1, 100)} - 58", dict.fromkeys(standard(100), Exponential(1))),
        special.gammainc(100, 58),
    ),
    in_u(
        "Parabolic valley",
        "abs(x2 - 3 - x1^2) - 0.005",
        2,
        expectation(lambda x: ndtr(-2.995 - x**2) - ndtr(-3.005 - x**2)),
    ),
    in_u("Thin ring", "abs(x1^2 + x2^2 - 16) - 0.05", 2, math.exp(-15.95 / 2) - math.exp(-16.05 / 2)),
    in_u("Stripes", "max(4 - x1, cos(20*x2) + 0.9)", 2, ndtr(-4) * math.acos(0.9) / math.pi),
    in_u(
        "Staircase",
        "3.5 - (x1 > 1) - (x2 > 1.5) - (x3 > 2) - (x4 > 2.5)",
        4,
        ndtr([-1, -1.5, -2, -2.5]).prod(),
    ),
    in_u(
        "Far plane hides a near one", "min(0.001*(6 - x1), 1000*(4.5 - x2))", 10, either(ndtr(-6), ndtr(-4.5))
    ),
    in_u("Wedge", "max(5*abs(x2) + 4 - x1, 4 - x1)", 2, expectation(lambda x: ndtr(-4 - 5 * np.abs(x)))),
    in_u("Inside a sphere, 30 variables", f"{over('#^2', 1, 30)} - 6", 30, special.chdtr(30, 6)),
    in_u(
        "Hollow paraboloid, 50 variables",
        f"7 - x1 - 0.05*{over('#^2', 2, 50)}",
        50,
        chi_square_mean(lambda t: ndtr(0.05 * t - 7), 49),
    ),
    in_u(
        "Three of ten",
        f"2.5 - {over('(# > 2.8)', 1, 10)}",
        10,
        special.bdtrc(2, 10, ndtr(-2.8)),
    ),
    Case(
        "Sum of 10 gammas",
        Problem(f"75 - {over('#', 1, 10)}", dict.fromkeys(standard(10), Gamma(4, std=2))),
        special.gammaincc(40, 75),
    ),
    _lognormal_chain(),
    _weakest_link(),
]

CASES = {case.name: case for case in PUBLISHED + HARD}
