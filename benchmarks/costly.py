"""How close `assess(problem, budget=N)` comes, in how many calls, and whether it vouches rightly.

python benchmarks/costly.py [six] [development] [aside] [random] [shared] [moved]
                            [--seeds 10] [--first 0] [--only NAME ...]

The method was developed on SIX and DEVELOPMENT. SET_ASIDE was fixed before that, and run only afterwards.
"""

import argparse
import math
import sys
import time
from inspect import Parameter, Signature
from pathlib import Path

import numpy as np
from scipy.special import ndtr

import relwidgets as rw
from relwidgets.model.limit_state.formula import parse
from relwidgets.solvers.surrogate.budget import learn
from relwidgets.solvers.surrogate.verdict import assess_on

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
import unseen
from benchmark_problems import CASES, Case, chi_square_mean, disc, either, expectation, in_u, over, standard
from costly_problems import SIX

BUDGET = 200


def short_column():
    """Kuschel and Rackwitz's, with a correlated force and moment. Given Y and P, M is normal."""
    b, h, strength = 8.654, 25.0, rw.Lognormal(5, std=0.5)

    def given(u_y, u_p):
        y, p = strength.from_u(u_y), 500 + 100 * u_p
        limit = (1 - (p / (b * h * y)) ** 2) * b * h**2 * y / 4
        return ndtr((2000 + 200 * u_p - limit) / (400 * math.sqrt(0.75)))

    variables = {"P": rw.Normal(500, std=100), "M": rw.Normal(2000, std=400), "Y": strength, "b": b, "h": h}
    problem = rw.Problem("1 - 4*M/(b*h^2*Y) - (P/(b*h*Y))^2", variables, {("P", "M"): 0.5})
    return Case("Short column, correlated", problem, expectation(given, 2, 601))


def correlated_parabola():
    """Given a > 0, it fails where b is above (a² + 10)/a."""
    s = math.sqrt(math.log(2))
    rho = 0.5 / s

    def given(u):
        a = np.maximum(1 + u, 1e-9)
        return ndtr((rho * u - (np.log(a + 10 / a) + s**2 / 2) / s) / math.sqrt(1 - rho**2))

    variables = {"a": rw.Normal(1, std=1), "b": rw.Lognormal(1, cov=1)}
    problem = rw.Problem("a^2 - a*b + 10", variables, {("a", "b"): 0.5})
    return Case("Parabola, correlated", problem, expectation(given))


def correlated_sum():
    """Twelve equally correlated normal variables."""
    names = list(standard(12))
    pairs = {(a, b): 0.3 for i, a in enumerate(names) for b in names[:i]}
    problem = rw.Problem(f"32 - {over('#', 1, 12)}", standard(12), pairs)
    return Case("Sum of 12, correlated", problem, ndtr(-32 / math.sqrt(12 + 132 * 0.3)))


SET_ASIDE = [
    *(
        CASES[f"RP{n}"]
        for n in (8, 14, 22, 24, 25, 28, 31, 33, 35, 38, 53, 57, 60, 75, 77, 89, 91, 107, 110, 111)
    ),
    CASES["Axially stressed beam"],
    short_column(),
    correlated_parabola(),
    correlated_sum(),
]


def rounded(R, S):
    return float(f"{1 - S / R:.5g}")


def noisy(x1, x2, x3):
    return 3.5 - (x1 + x2 + x3) / math.sqrt(3) + 0.05 * math.sin(1e4 * (x1 + 2 * x2 + 3 * x3))


def lognormal_chain():
    laws = dict.fromkeys(standard(8), rw.Lognormal(1, cov=0.3))
    pairs = {(f"x{i}", f"x{i + 1}"): 0.4 for i in range(1, 8)}
    variance = 8 * math.log(1.09) + 14 * math.log(1 + 0.4 * 0.09)
    pf = ndtr(-(math.log(60) + 4 * math.log(1.09)) / math.sqrt(variance))
    return Case("Correlated product", rw.Problem(f"60 - {over('#', 1, 8, '*')}", laws, pairs), pf)


# Their logarithms have the means 8 and 0, and the stds 1 and 2.
_WIDE = {
    name: rw.Lognormal(mean, std=mean * math.sqrt(math.expm1(variance)))
    for name, mean, variance in (("R", math.exp(8.5), 1), ("S", math.exp(2), 4))
}
_NARROW = {
    "R": rw.Lognormal.from_params(log_mean=1, log_std=0.15),
    "S": rw.Lognormal.from_params(log_mean=0, log_std=0.2),
}

DEVELOPMENT = [
    in_u(
        "Three regions", "min(3.5 - x1, 3.6 + x1, 3.4 - x2)", 4, either(ndtr(-3.5) + ndtr(-3.6), ndtr(-3.4))
    ),
    in_u("Steep second mode", "min(4 - x1, 50*(4.1 - (x2 - x3)/sqrt(2)))", 5, either(ndtr(-4), ndtr(-4.1))),
    in_u("Trapdoor", "where(x2 + x3 < -5.2, -1, 3.8 - x1)", 3, either(ndtr(-3.8), ndtr(-5.2 / math.sqrt(2)))),
    in_u("Corner", "max(2.5 - x1, 2 - x2, 1 - x3)", 3, ndtr([-2.5, -2, -1]).prod()),
    in_u("Steep corner", "max(3.5 - x1, 100*(-0.7 - x2))", 4, ndtr(-3.5) * ndtr(0.7)),
    in_u("Jump", "3.6 - x1 - 0.8*(x2 > 1)", 3, ndtr(-1) * ndtr(-2.8) + ndtr(1) * ndtr(-3.6)),
    in_u(
        "Island",
        "min(4 - x1, (x1 + 2)^2 + (x2 - 2.5)^2 - 0.5)",
        2,
        ndtr(-4) + disc(math.hypot(2, 2.5), 0.5**0.5),
    ),
    in_u("Orders of magnitude", "exp(3*(4 - (x1 + x2 + x3)/sqrt(3))) - 1", 3, ndtr(-4)),
    in_u("Mostly failing", "x1 - 2 + 0.1*x2^2", 2, expectation(lambda x: ndtr(2 - 0.1 * x**2))),
    in_u("No failure", "1 + x1^2 + x2^2", 2, 0.0),
    in_u(
        "Paraboloid of 10",
        f"4 - x1 - 0.05*{over('#^2', 2, 10)}",
        10,
        chi_square_mean(lambda t: ndtr(0.05 * t - 4), 9),
    ),
    Case("Heavy tails", rw.Problem("R - S", _WIDE), ndtr(-8 / math.sqrt(5))),
    Case("Five digits", rw.Problem(rounded, _NARROW), ndtr(-4)),
    Case(
        "Noise",
        rw.Problem(noisy, standard(3)),
        ndtr(0.05 * np.sin(np.arange(360) * math.pi / 180) - 3.5).mean(),
    ),
    lognormal_chain(),
    *(
        CASES[name]
        for name in (
            "Concrete beam",
            "Sum of 10 gammas",
            "Outside a circle",
            "Ripples",
            "Pass or fail",
            "Far plane hides a near one",
            "Five in parallel",
            "Wedge",
        )
    ),
]


def drawn(number):
    """Up to three modes on separate variables, in unlike units. Some are corners, thin bands or balls."""
    rng = np.random.default_rng([7, number])
    kinds = [
        unseen.plane,
        unseen.plane,
        unseen.band,
        unseen.ball,
        unseen.product,
        unseen.weak_sum,
        unseen.largest,
    ]
    while True:
        variables, modes, shares, labels = {}, [], [], []
        size = 10 ** rng.uniform(-7, -1.5)
        for _ in range(rng.choice([1, 2, 2, 3])):
            p, terms, label = size * 10 ** rng.uniform(-0.8, 0), [], []
            for part in rng.dirichlet(np.full(rng.choice([1, 1, 1, 2]), 4.0)):
                names = [f"x{len(variables) + i}" for i in range(rng.integers(1, 5))]
                kind = rng.choice(kinds)
                term, law = kind(names, p**part, rng)
                terms.append(f"{10 ** rng.uniform(-0.7, 0.7):.3g}*({term})")
                variables |= dict.fromkeys(names, law)
                label.append(f"{kind.__name__} {len(names)}")
            modes.append(unseen.either("max", terms))
            shares.append(p)
            labels.append(" and ".join(label))
        if len(variables) <= 12:
            return Case(
                " or ".join(labels), rw.Problem(unseen.either("min", modes), variables), either(*shares)
            )


def shared(number):
    """The same, turned in u-space: every mode depends on every variable, so none stands idle."""
    case = drawn(number)
    laws = case.problem.laws
    turn = np.linalg.qr(np.random.default_rng([8, number]).normal(size=(len(laws),) * 2))[0]
    formula = parse(str(case.problem.limit_state))

    def g(**u):
        turned = np.clip(turn @ [u[name] for name in laws], -30, 30)
        return formula(
            {name: law.from_u(each) for (name, law), each in zip(laws.items(), turned, strict=True)}
        )

    g.__signature__ = Signature([Parameter(name, Parameter.KEYWORD_ONLY) for name in laws])
    return Case(case.name, rw.Problem(g, dict.fromkeys(laws, rw.Normal(0, std=1))), case.pf)


SETS = {
    "six": SIX,
    "development": [(case, BUDGET) for case in DEVELOPMENT],
    "aside": [(case, BUDGET) for case in SET_ASIDE],
    # The numbers below 1040 were developed on.
    "random": [(drawn(number), BUDGET) for number in range(2000, 2040)],
    "shared": [(shared(number), BUDGET) for number in range(3000, 3020)],
}

# The last three have a second mode that is harmless, and mostly unseen, until a slider moves.
SLIDERS = [
    *((case.problem, BUDGET) for case, _ in SIX[:5]),
    (rw.Problem("R - E", {"R": rw.Normal(40, std=4), "E": rw.Normal(25, std=3)}), 60),
    (rw.Problem("min(3 - (x1 + x2 + 0.3*x3)/1.45, 20*(4.6 - x3))", standard(3)), 100),
    (rw.Problem("min(3 - (x1 + x2 + x3 + x4)/2, 20*(4.6 - (x3 - x4)/sqrt(2)))", standard(4)), 100),
    (rw.Problem("min(2.5 - (x1 + x2 - x3)/sqrt(3), 20*(4.4 - (x2 + x3)/sqrt(2)))", standard(3)), 100),
]


def moved(seed):
    """The verdicts of `explore` after one slider has moved, against `assess` on the true g."""
    print("\n| move | settings | established | wrongly |")
    rng, verdicts = np.random.default_rng(seed), {1: [], 3: []}
    for problem, budget in SLIDERS:
        surrogate = learn(problem, budget, seed=seed, progress=False).surrogate
        for size in [1, 3] * 6:
            name, by = rng.choice(list(problem.laws)), size * rng.uniform(-1, 1)
            mean, std = problem.laws[name].mean, problem.laws[name].std
            change = (
                {f"{name}.mean": mean + by * std} if rng.random() < 0.6 else {f"{name}.std": std * 1.3**by}
            )
            found = assess_on(surrogate, there := problem.replace(change), seed=seed)
            is_wrong = found.established and abs(found.pf / rw.assess(there, seed=seed).pf - 1) > 0.1
            verdicts[size].append((found.established, is_wrong))
    for size, each in verdicts.items():
        established, wrong = np.sum(each, axis=0)
        move = f"mean by up to {size} std, or std by a factor of up to {1.3**size:.1f}"
        print(f"| {move} | {len(each)} | {established} | {wrong} |", flush=True)
    return sum(is_wrong for each in verdicts.values() for _, is_wrong in each)


def row(case, budget, seeds):
    """A line of the table, and the number of runs that were established but more than 10 % off."""
    start = time.process_time()
    results = [rw.assess(case.problem, budget=budget, seed=seed, progress=False) for seed in seeds]
    seconds = (time.process_time() - start) / len(results)
    errors = np.array([abs(result.pf / case.pf - 1) if case.pf else result.pf for result in results])
    vouched = np.array([result.established for result in results])
    covered = sum(result.interval[0] <= case.pf <= result.interval[1] for result in results)
    calls, wrong = [result.evaluations for result in results], int(np.sum(vouched & (errors > 0.1)))
    cells = [
        case.name,
        budget,
        f"{min(calls)}–{max(calls)}",
        np.sum(errors <= 0.1),
        f"{100 * errors.max():.1f} %",
    ]
    return " | ".join(map(str, [*cells, vouched.sum(), wrong, covered, f"{seconds:.1f}"])), wrong


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("sets", nargs="*", default=[*SETS, "moved"], help=", ".join([*SETS, "moved"]))
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--only", nargs="*", help="the names of problems")
    options = parser.parse_args()
    seeds, wrong = range(options.first, options.first + options.seeds), 0
    for name in options.sets:
        print(f"\n{name}, {len(seeds)} seeds")
        if name == "moved":
            wrong += sum(map(moved, seeds))
            continue
        print(
            "| problem | budget | calls | within 10 % | worst | established | wrongly | in interval | CPU s |"
        )
        for case, budget in SETS[name]:
            if not options.only or case.name in options.only:
                line, count = row(case, budget, seeds)
                print(f"| {line} |", flush=True)
                wrong += count
    print(f"\nEstablished and more than 10 % off: {wrong}")


if __name__ == "__main__":
    main()
