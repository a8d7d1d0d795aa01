"""The existing-structure lesson's controls, and the beam after each piece of evidence."""

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering import existing_structure as es

UNIT = "kNm"
PRIOR, LOAD = rw.Normal(100, std=15), rw.Gumbel(45, std=8)


def controls() -> list[w.Group]:
    return [
        w.Group(
            "Measurements of the resistance",
            w.Slider("count", "How many", 1, 0, 10, whole=True, limits=(0, 1000)),
            w.Slider("measured", "Their mean", 105, 70, 130, step=1, unit=UNIT),
            w.Slider("error", "Error of one", 10, 2, 30, step=0.5, unit=UNIT, limits=(0.01, 1e6)),
            color="accent",
        ),
        w.Group(
            "Loads that it has carried",
            w.Slider("years", "Years in service", 0, 0, 100, whole=True, limits=(0, 10_000)),
            w.Slider("proof", "Proof load q", 0, 0, 110, step=1, unit=UNIT, limits=(0, 1e9)),
            color="permanent",
        ),
        w.Group("Target", w.Slider("target", "Annual β", 3.3, 2.5, 4.7, step=0.05, limits=(0, 8))),
        w.Variable(
            "R",
            PRIOR,
            title="Prior resistance R",
            unit=UNIT,
            laws=("Normal", "Lognormal", "Weibull"),
            means=(70, 140),
            color="resistance",
            folded=True,
        ),
        w.Variable(
            "E",
            LOAD,
            title="A year's largest load effect E",
            unit=UNIT,
            laws=("Gumbel", "Lognormal", "Normal"),
            means=(30, 70),
            color="variable",
            folded=True,
        ),
    ]


def prior(s: w.State) -> rw.Distribution:
    return s(w.distribution_of, "R")


def load(s: w.State) -> rw.Distribution:
    return s(w.distribution_of, "E")


def measured(s: w.State) -> rw.Distribution:
    return es.after_measurements(s(prior), [s.measured] * s.count, error=s.error) if s.count else s(prior)


def untested(s: w.State) -> rw.Distribution:
    return es.after_survival(s(measured), s(load), years=s.years)


def posterior(s: w.State) -> rw.Distribution:
    return es.after_proof_load(s(untested), s.proof) if s.proof else s(untested)


def prior_beta(s: w.State) -> float:
    return es.exact_beta(s(prior), s(load))


def beta(s: w.State) -> float:
    return es.exact_beta(s(posterior), s(load))


def risk(s: w.State) -> float:
    return s(untested).cdf(s.proof) if s.proof else 0.0


def problem(s: w.State) -> rw.Problem:
    return rw.Problem("R - E", {"R": s(posterior), "E": s(load)}, units=dict.fromkeys("RE", UNIT))
