"""How close assess comes on problems drawn at random, which it was not developed on.

python benchmarks/unseen.py [--problems 200] [--seed 1]

Each is a series of parallel groups of events on separate variables, so its pf is a closed form.
The seeds 0 and 100 were used in development.
"""

import argparse
import itertools
import math
import sys

import numpy as np
from scipy import stats

import relwidgets as rw


def plane(names, p, rng):
    weights = rng.normal(size=len(names))
    total = " + ".join(f"{w:.17g}*{name}" for w, name in zip(weights, names, strict=True))
    return f"{stats.norm.isf(p) * np.linalg.norm(weights):.17g} - ({total})", rw.Normal(0, std=1)


def band(names, p, rng):
    near = stats.norm.isf(min(max(0.9, (1 + p) / 2), p * rng.uniform(1.1, 30)))
    far = stats.norm.isf(stats.norm.sf(near) - p)
    total = f"({' + '.join(names)})/sqrt({len(names)})"
    return f"abs({total} - {(near + far) / 2:.17g}) - {(far - near) / 2:.17g}", rw.Normal(0, std=1)


def ball(names, p, rng):
    centre = rng.normal(0, 1.2, len(names))
    squares = " + ".join(f"({name} - {c:.17g})^2" for c, name in zip(centre, names, strict=True))
    return f"{squares} - {stats.ncx2.ppf(p, len(names), centre @ centre):.17g}", rw.Normal(0, std=1)


def product(names, p, rng):
    sigma = rng.uniform(0.05, 0.5)
    limit = stats.lognorm.isf(p, sigma * math.sqrt(len(names)))
    return f"{limit:.17g} - {'*'.join(names)}", rw.Lognormal.from_params(log_mean=0, log_std=sigma)


def weak_sum(names, p, rng):
    shape = rng.uniform(1, 9)
    limit = stats.gamma.ppf(p, shape * len(names))
    return f"{' + '.join(names)} - {limit:.17g}", rw.Gamma.from_params(shape=shape, scale=1)


def largest(names, p, rng):
    limit = stats.gumbel_r.isf(p, math.log(len(names)))
    return f"{limit:.17g} - {either('max', names)}", rw.Gumbel.from_params(loc=0, scale=1)


def either(function, terms):
    return terms[0] if len(terms) == 1 else f"{function}({', '.join(terms)})"


def drawn(rng):
    """A problem and its pf. Some groups are hidden in a `where`, and the units differ widely."""
    numbers, variables, groups, survival = itertools.count(), {}, [], 1.0
    size = 10 ** rng.uniform(-7, -2.5)
    for _ in range(rng.integers(1, 5)):
        p, terms = size * 10 ** rng.uniform(-1, 0), []
        for part in rng.dirichlet(np.full(rng.integers(1, 4), 4.0)):
            names = [f"x{next(numbers)}" for _ in range(rng.integers(1, 5))]
            term, law = rng.choice([plane, band, ball, product, weak_sum, largest])(names, p**part, rng)
            terms.append(f"{10 ** rng.uniform(-2, 2):.3g}*({term})")
            variables |= dict.fromkeys(names, law)
        group = either("max", terms)
        groups.append(f"where({group} <= 0, -1, 1000)" if rng.random() < 0.25 else group)
        survival *= 1 - p
    return rw.Problem(either("min", groups), variables), 1 - survival


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--problems", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    errors, covered, wrong = [], 0, []
    for number in range(options.problems):
        problem, pf = drawn(np.random.default_rng([options.seed, number]))
        result = rw.assess(problem, seed=number)
        if result.established:
            errors.append(abs(result.pf / pf - 1))
            covered += result.interval[0] <= pf <= result.interval[1]
            wrong += [f"{number} ({result.pf / pf:.2f})"] * (errors[-1] > 0.1)
    print(f"Established: {len(errors)} of {options.problems}. The interval holds the true pf in {covered}.")
    print(f"Their error: median {np.median(errors):.1%}, worst {max(errors):.1%}.")
    if wrong:
        sys.exit(f"Established, but off by more than 10 %: {', '.join(wrong)}")


if __name__ == "__main__":
    main()
