"""The proof-load lesson's tasks."""

import math
from typing import Any

from relwidgets import widgets as w
from relwidgets.engineering import proof_load as pl
from relwidgets.engineering.probability import beta_from_pf

from . import state
from .drawing import printed_rig
from .gost import RULE
from .judge import WAYS, judgement
from .plan import BOTH_CASES, CAPACITY, OVER_COV, OVER_UNITS
from .risk import percent, true_quality

_RIG = 190  # kN
_CODE_MARKS = ["GOST 8829, S240"]
_BUT_UNITS = [OVER_COV, CAPACITY, BOTH_CASES, *_CODE_MARKS]
_MANY, _BETTER_MODEL = {"units": 30}, {"model_cov": 0.05}
# Without a break in the middle.
_NORMAL_FORMULA = "C = (1 − Φ⁻¹(f)·V)/(1 − Φ⁻¹(P)·V)".replace(" ", "\xa0")
_FREE_FORMULA = "(1 − γ)^(1/(n·C))".replace(" ", "\xa0")
_SLOPPY = {"true_cov": 0.25}
_NO_MODEL_ERROR, _LOWER_DEMAND = {"model_cov": 0}, {"requirement": "0.99"}


def _load(s: w.State, **changes: Any) -> float:
    case = s.given(changes)
    return state.test_load_of(case, case(state.chosen))


def _kn(s: w.State, **changes: Any) -> str:
    return f"{_load(s, **changes):.0f} kN"


def _more_units() -> w.Task:
    return w.Task(
        "More units, less load",
        w.Number(
            lambda s: (
                f"A batch of slabs is accepted for the design load Q_{{d}} = {s.design_load:g} kN if "
                f"{s.units} of them each carry the test load Q_{{c}} = {_kn(s)}. The ratio of the two is the "
                "load factor C. What test load is enough if you test ten slabs?"
            ),
            lambda s: _load(s, units=10),
            unit="kN",
        ),
        hint="Set n to 10. The curve gives the load factor C, and Q_{c} = C·Q_{d}.",
        why=lambda s: (
            "Ten passes are stronger evidence than three, so each test may be milder. But the gain is "
            f"slow: {_kn(s, units=1)} for one unit, {_kn(s, units=10)} for ten, and still "
            f"{_kn(s, units=100)} for a hundred."
        ),
        controls=["units"],
        hide=_BUT_UNITS,
    )


def _fewest(s: w.State) -> int:
    return int(pl.units_needed(_RIG / s.design_load, cov=s(state.capacity_cov), **s(state.demands)))


def _small_rig() -> w.Task:
    return w.Task(
        "A rig with a limit",
        w.Goal(
            f"The factory's rig can apply at most {_RIG} kN, and every tested slab is thrown away. Find "
            "the plan with the fewest slabs that the rig can carry out.",
            lambda s: s.units == s(_fewest) and _load(s) <= _RIG,
            lambda s: {"units": s(_fewest), "failures": 0},
            slips={lambda s: _load(s) <= _RIG: "The rig can do that, but fewer slabs would be enough."},
        ),
        predict=w.Pick.between(
            "Suppose that the plan allows one of the tested slabs to fail, and must still prove as much. "
            "What test load does it need?",
            ["A lower one", "The same one", "A higher one"],
            lambda s: _load(s, failures=1) - _load(s),
            (-0.5, 0.5),
        ),
        hint=f"Raise n until Q_{{c}} is at most {_RIG} kN. Try whether allowing a failure helps.",
        why=lambda s: (
            f"{s.units} slabs at {_kn(s)}, and all must pass. Allowing one failure weakens the "
            f"evidence: the same slabs would then need {_kn(s, failures=1)}."
        ),
        controls=["units", "failures"],
        hide=_BUT_UNITS,
    )


def _scatter() -> w.Task:
    return w.Task(
        "Test more, or know more?",
        w.Number(
            "Try n = 30. Then go back to n = 3, and try the model error V_{δ} = 0.05. What is the lower of "
            "the two test loads?",
            lambda s: min(_load(s, **_MANY), _load(s, **_BETTER_MODEL)),
            unit="kN",
            slips={lambda s: _load(s, **_MANY, **_BETTER_MODEL): "That is both changes at once. Undo one."},
        ),
        predict=w.Pick.where(
            lambda s: (
                "V is the CoV of the load that breaks a slab. It combines the steel's scatter, V_{s} = "
                f"{s.material_cov:g}, and the error of the design formula, V_{{δ}} = {s.model_cov:g}. Which "
                "change lowers the test load more?"
            ),
            {
                "Thirty units instead of three": True,
                "A better formula, with 0.05": lambda s: _load(s, **_BETTER_MODEL) < _load(s, **_MANY),
            },
        ),
        hint="Change one thing at a time, and read Q_{c} in the headline.",
        why=lambda s: (
            f"Thirty units need {_kn(s, **_MANY)}; three with the better model need "
            f"{_kn(s, **_BETTER_MODEL)}. The test load lies in the body of the distribution and the design "
            "load far down its tail, so the gap between them grows quickly with V."
        ),
        controls=["units", "model_cov"],
        hide=[OVER_UNITS, CAPACITY, BOTH_CASES, *_CODE_MARKS],
    )


def _bound(s: w.State) -> float:
    return pl.confidence_bound(s.units, 0, s.confidence)


def _fractile(s: w.State) -> float:
    return -beta_from_pf(s(_bound))


def _normal_steps(s: w.State) -> list[str]:
    cov, factor = s(state.capacity_cov), _load(s) / s.design_load
    return [
        f"V = √({s.material_cov:g}² + {s.model_cov:g}²) = {cov:.4f}",
        f"C = (1 − {s(_fractile):.3f}·{cov:.4f})/(1 − {s(state.required_beta):.2f}·{cov:.4f}) = {factor:.3f}",
        f"Q_{{c}} = {factor:.3f}·{s.design_load:g} kN = {_load(s):.1f} kN",
    ]


def _normal_by_hand() -> w.Task:
    return w.Task(
        "A test load by hand",
        w.Number(
            lambda s: (
                f"A share P of a batch must carry Q_{{d}} = {s.design_load:g} kN, where Φ⁻¹(P) = "
                f"{s(state.required_beta):.2f}. Passing {s.units} tests proves that a share f carries the "
                f"test load, where Φ⁻¹(f) = {s(_fractile):.3f}. The capacity is normal; its CoV V combines "
                f"two independent ones, {s.material_cov:g} (steel) and {s.model_cov:g} (model). Find the "
                f"test load C·Q_{{d}}, with {_NORMAL_FORMULA}."
            ),
            _load,
            unit="kN",
            tolerance=0.01,
            slips={
                lambda s: _load(s, model_cov=0, material_cov=s.material_cov + s.model_cov): (
                    "Independent CoVs do not add. Their squares do."
                ),
                lambda s: _load(s, model_cov=0): "V must include the model error as well as the steel.",
                lambda s: _load(s) / s.design_load: "That is C. The test load is C·Q_{d}.",
            },
            working=_normal_steps,
        ),
        hint="First V = √(V_{s}² + V_{δ}²), then C, then Q_{c} = C·Q_{d}.",
        why="Both loads are fractiles of one normal distribution: Q_{c} = μ·(1 − Φ⁻¹(f)·V) and "
        "Q_{d} = μ·(1 − Φ⁻¹(P)·V). In their ratio the unknown mean μ cancels.",
        setup={"units": 5, "design_load": 80, "material_cov": 0.09, "model_cov": 0.12},
        controls=[],
        hide=[OVER_UNITS, OVER_COV, BOTH_CASES],
        conceal=["headline", CAPACITY],
        vary={
            "units": [3, 4, 5, 6, 8, 10],
            "design_load": list(range(40, 200, 10)),
            "material_cov": [0.06, 0.07, 0.08, 0.09, 0.1],
            "model_cov": [0.08, 0.1, 0.12, 0.15],
        },
        sketch=printed_rig,
    )


def _unrounded(s: w.State) -> float:
    return math.log(1 - s.confidence) / (s.factor * math.log(s.reliability))


def _units(s: w.State, **changes: Any) -> float:
    return state.or_nan(s.given(changes)(state.chosen).n)


def _free_by_hand() -> w.Task:
    return w.Task(
        "With no distribution known",
        w.Number(
            lambda s: (
                "The scatter of a new type of slab is unknown. If n slabs all carry C times the design load, "
                f"that proves, with the confidence γ, that a share {_FREE_FORMULA} of the batch carries the "
                f"design load. The buyer wants a share of at least P = {s.reliability:g}, with γ = "
                f"{s.confidence:g}. Find the least n for C = {s.factor:g}."
            ),
            _units,
            tolerance=0,
            format=state.format_count,
            slips={
                lambda s: _units(s) - 1: "Round up: one slab fewer proves slightly too little.",
                lambda s: _units(s, factor=1): "That is for tests at the design load. Divide by C.",
                lambda s: math.ceil(math.log(s.confidence) / (s.factor * math.log(s.reliability))): (
                    "The formula takes 1 − γ, not γ."
                ),
            },
            working=lambda s: [
                "Take logarithms: n ≥ ln(1 − γ)/(C·ln P)",
                f"n ≥ ln {1 - s.confidence:.2f}/({s.factor:g}·ln {s.reliability:g}) = {s(_unrounded):.2f}",
                f"Rounded up, n = {_units(s):.0f}",
            ],
        ),
        hint="Set the proved share equal to P. Take logarithms, solve for n, and round up to a whole slab.",
        why=lambda s: (
            f"That is the price of knowing so little. Were the capacity known to be normal with V = "
            f"{s(state.capacity_cov):.2f}, the same proof would take "
            f"{state.counted(int(_units(s, law='normal')))}."
        ),
        setup={"find": "units", "law": "free", "requirement": "other", "reliability": 0.98, "factor": 1.6},
        controls=[],
        hide=_BUT_UNITS,
        conceal=["headline", OVER_UNITS],
        vary={
            "factor": [round(1.3 + 0.05 * k, 2) for k in range(17)],
            "reliability": [0.95, 0.96, 0.97, 0.975, 0.98, 0.985, 0.99],
            "confidence": [0.7, 0.75, 0.8, 0.85, 0.9, 0.95],
        },
        sensible=lambda s: 0.1 < s(_unrounded) % 1 < 0.9,  # so that rounding on the way cannot change n
        sketch=printed_rig,
    )


def _passes(s: w.State, **changes: Any) -> float:
    return float(s.given(changes)(true_quality, s.true_mean)[1])


def _wrong_scatter() -> w.Task:
    return w.Task(
        "If V was a guess",
        w.Number(
            "Raise the true V to 0.25, which makes this a poor batch. How often does it pass?",
            lambda s: 100 * _passes(s, **_SLOPPY),
            unit="%",
            within=1,
            format="{:.0f}".format,
            slips={lambda s: 100 - 100 * _passes(s, **_SLOPPY): "That is how often it is rejected."},
        ),
        predict=w.Pick.where(
            lambda s: (
                f"A poor batch is less reliable than required. With the confidence γ = {s.confidence:g}, it "
                f"should pass at most one time in four. But the plan assumed V = {s(state.capacity_cov):.2f}."
                " How often may a poor batch with V = 0.25 pass?"
            ),
            {
                "At most one time in four": lambda s: _passes(s, **_SLOPPY) <= 1 - s.confidence,
                "More often than that": True,
            },
        ),
        hint="Move only the true V, and read the line above the plots.",
        why=lambda s: (
            "That is the buyer's risk. The test sees only the body of the distribution, and relies on V for "
            f"the tail. The producer runs a risk too: with V = {s(state.capacity_cov):.2f} the batch is "
            f"good, and is still rejected {percent(1 - _passes(s))} of the time."
        ),
        setup={"tab": "Producer's risk"},
        controls=["true_cov"],
    )


def _needed(s: w.State, **changes: Any) -> float:
    return _load(s, units=1, **changes) / s.design_load


def _code(s: w.State) -> float:
    return pl.GOST_8829[s.case].factor


def _the_code() -> w.Task:
    ways = [
        "Only with no model error and P = 0.99",
        "With no model error alone",
        "With P = 0.99 alone",
        "Never, not even with both of these changes",
    ]

    def least(s: w.State) -> str:
        tried: dict[int, Any] = {1: _NO_MODEL_ERROR, 2: _LOWER_DEMAND, 0: _NO_MODEL_ERROR | _LOWER_DEMAND}
        return ways[next((k for k, changes in tried.items() if _needed(s, **changes) <= _code(s)), 3)]

    return w.Task(
        "Is the code's test enough?",
        w.Pick(
            lambda s: (
                f"The code GOST 8829 tests one slab at C = {_code(s):g}, if its steel is of grade S240. Try "
                "a model error of zero, then P = 0.99, then both. When is the code's C enough?"
            ),
            ways,
            least,
        ),
        hint="Watch the top pair of bars. The code's bar must be at least as long as the one needed.",
        why=lambda s: (
            f"Class RC2 needs C = {_needed(s):.2f}. Only with both changes does that fall to "
            f"{_needed(s, **_NO_MODEL_ERROR, **_LOWER_DEMAND):.2f}. Neither is justified: real formulas err, "
            f"and P = 0.99 allows {0.01 / (1 - s(state.required)):.0f} times as many weak slabs. The code's "
            "test proves too little."
        ),
        setup={"tab": "GOST 8829", "units": 1},
        controls=["requirement", "model_cov"],
        hide=[RULE],
    )


def _first_judgement(s: w.State) -> Any:
    return s.given({"survivors": 0})(judgement)


def _further(s: w.State) -> int:
    return s(_first_judgement).further_tests


def _one_broke() -> w.Task:
    return w.Task(
        "One slab broke early",
        w.Goal(
            "The producer wants to keep the full design load. Add further slabs that carry the test load "
            "unbroken: just enough for the batch to be accepted.",
            lambda s: s.survivors == s(_further),
            lambda s: {"survivors": s(_further)},
            slips={
                lambda s: s.survivors > s(_further): "Accepted, but you have scrapped more slabs than needed."
            },
        ),
        predict=w.Pick.between(
            lambda s: (
                f"The plan was {s.units} slabs to {_kn(s)}, with no failure. One broke at "
                f"{min(s.failure_loads[0]):g} kN. How many more must pass to make up for it?"
            ),
            ["One, in its place", "Two or three", "Four or more"],
            _further,
            (1, 3),
        ),
        hint="Raise the number of unbroken slabs one at a time, and watch the judgement.",
        why=lambda s: (
            f"A plan of {s.units + s(_further)} slabs with one failure proves as much as {s.units} "
            "passes. But changing the plan afterwards gives a poor batch a second chance. The producer could "
            "instead rate the batch down, to a design load of "
            f"{math.floor(s(_first_judgement).rated_load)} kN."
        ),
        setup={"tab": "Judge a batch"},
        controls=["survivors"],
        conceal=[WAYS],
    )


def tasks() -> list[w.Task]:
    steps = (
        _more_units,
        _small_rig,
        _scatter,
        _normal_by_hand,
        _free_by_hand,
        _wrong_scatter,
        _the_code,
        _one_broke,
    )
    return [step() for step in steps]
