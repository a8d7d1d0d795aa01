"""The tasks on systems."""

from functools import partial

import numpy as np

from relwidgets import widgets as w
from relwidgets.engineering.probability import pf_from_beta

from .bounds import bounds, chain_pf
from .drawing import lying_chain, tested_bundle
from .state import SYSTEMS, beta_of, element_pf, load, system_beta, system_pf, typical_strengths

_beta, _pf = w.format_fixed, partial(w.format_probability, digits=4)
_CHAIN, _IDEAL, _DUCTILE, _BRITTLE = (name for name, _ in SYSTEMS.values())
_BETAS = [round(1.5 + step / 20, 2) for step in range(41)]
_COUNTS = np.arange(1, 13)


def _longer_chain() -> w.Task:
    options = {
        "Less often": 0.3,
        "Equally often": 1,
        "About 3 times as often": 3,
        "About 10 times as often": 10,
    }

    def times(s: w.State) -> float:
        return system_pf(s.given({"n": 12})) / s(system_pf)

    return w.Task(
        "A longer chain",
        w.Number(
            "Lengthen the chain to 12 links. What is its β?",
            lambda s: beta_of(s, "series", 12),
            format=_beta,
            slips={lambda s: s.beta: "That is one link's. The headline gives the whole chain's."},
        ),
        predict=w.Pick.nearest(
            lambda s: (
                f"Each of these {s.n} links is an element with its own index β_{{e}} = {s.beta:g}. How "
                "often would a chain of 12 fail, compared with this one?"
            ),
            options,
            times,
        ),
        hint="Move n to 12, and read the headline or the dot on the plot.",
        why=lambda s: (
            f"Every link is one more chance to fail, so their p_{{f}} nearly add up: the longer chain "
            f"fails {times(s):.1f} times as often. A chain is a series system: it is never safer than its "
            "least safe element."
        ),
        controls=["n"],
        hide=[_IDEAL, _DUCTILE, _BRITTLE, "target"],
    )


def _chain_by_hand() -> w.Task:
    def holds(s: w.State) -> float:
        return 1 - s(element_pf)

    return w.Task(
        "A chain by hand",
        w.Number(
            lambda s: (
                f"A chain has {s.n} independent links. Each fails with the probability p = "
                f"{_pf(s(element_pf))}. The chain holds only if every link holds. Find its probability of "
                "failure."
            ),
            chain_pf,
            tolerance=0.01,
            format=_pf,
            slips={
                lambda s: s.n * s(element_pf): "n·p is an upper bound: it counts double failures twice.",
                lambda s: 1 - s(chain_pf): "That is the probability that the chain holds.",
            },
            working=lambda s: [
                f"One link holds: 1 − p = {holds(s):.5f}",
                f"All hold: (1 − p)ⁿ = {holds(s) ** s.n:.4f}",
                f"p_{{f}} = 1 − (1 − p)ⁿ = {_pf(s(chain_pf))}",
            ],
        ),
        hint="The probabilities of independent events multiply. First find the probability that all links "
        "hold.",
        why=lambda s: (
            f"The sum n·p = {_pf(s.n * s(element_pf))} is a little higher. For the far smaller p of "
            "real members, the two agree closely."
        ),
        setup={"n": 10, "beta": 2},
        controls=[],
        hide=[_IDEAL, _DUCTILE, _BRITTLE, "target"],
        conceal=["headline"],
        vary={"n": range(5, 41), "beta": _BETAS[:29]},
        sensible=lambda s: 0.07 < s(chain_pf) < 0.45,
        sketch=lying_chain,
    )


def _one_batch() -> w.Task:

    def betas(s: w.State, rho: float) -> list[float]:
        return [beta_of(s.given({"rho": rho}), system, s.n) for system in ("series", "parallel")]

    def gains(s: w.State) -> tuple[bool, ...]:
        """The chain, and the parallel system."""
        return tuple(np.greater(betas(s, 0.9), betas(s, 0)))

    def meet_at(s: w.State, beta: float) -> bool:
        return np.allclose(betas(s, 1), beta)

    return w.Task(
        "From one batch",
        w.Pick.where(
            "Drag ρ slowly up to 1. Where do the two curves lie then?",
            {
                "Still apart": True,
                "At one element's β": lambda s: meet_at(s, s.beta),
                "At the chain's first β": lambda s: meet_at(s, betas(s, 0)[0]),
                "At β = 0": lambda s: meet_at(s, 0),
            },
        ),
        predict=w.Pick.where(
            "Elements from one batch are weak or strong together: their correlation ρ is high. What does "
            "that do to the β of a chain, and of an ideal parallel system, which fails only if all its "
            "wires do?",
            {
                "Both gain": lambda s: all(s(gains)),
                "Both lose": lambda s: not any(s(gains)),
                "Only the chain gains": lambda s: s(gains) == (True, False),
                "Only the chain loses": lambda s: s(gains) == (False, True),
            },
        ),
        hint="Set ρ to 1, and compare the headline with the dashed line.",
        why=lambda s: (
            f"At ρ = 1 all elements fail together, as one. With {s.n} elements, the chain's β rises from "
            f"{_beta(betas(s, 0)[0])}, and the parallel system's falls from {_beta(betas(s, 0)[1])}. So "
            "assuming independence is cautious in series, and unsafe in parallel."
        ),
        setup={"system": "parallel", "n": 2},
        controls=["rho"],
        hide=[_DUCTILE, _BRITTLE, "target"],
    )


def _ditlevsen_by_hand() -> w.Task:
    def pair(s: w.State) -> float:
        return float(pf_from_beta(beta_of(s, "parallel", 2)))

    def less(s: w.State, overlaps: float) -> float:
        return float(s.n * s(element_pf) - overlaps * s(pair))

    return w.Task(
        "Ditlevsen's bound by hand",
        w.Number(
            lambda s: (
                f"Each of a chain's {s.n} links fails with the probability {_pf(s(element_pf))}. Any given "
                f"two both fail with the probability {_pf(s(pair))}: their overlap. Find Ditlevsen's upper "
                "bound on the chain's p_{f}. Add the links' probabilities. Then, for each link after the "
                "first, subtract its largest overlap with an earlier link."
            ),
            lambda s: s(bounds).ditlevsen[1],
            tolerance=0.01,
            format=_pf,
            slips={
                lambda s: less(s, 0): "That is the simple bound. Now subtract the overlaps.",
                lambda s: less(s, s.n): "The first link has no earlier one, so there is one overlap fewer.",
                lambda s: less(s, s.n * (s.n - 1) / 2): "Subtract one overlap per link, not per pair.",
            },
            working=lambda s: [
                f"The sum: {s.n} × {_pf(s(element_pf))} = {_pf(less(s, 0))}",
                f"The overlaps: {s.n - 1} × {_pf(s(pair))} = {_pf((s.n - 1) * s(pair))}",
                f"Their difference: p_{{f}} ≤ {_pf(less(s, s.n - 1))}",
            ],
        ),
        hint="All overlaps are equal here. Count the links that have an earlier one.",
        why=lambda s: (
            f"The exact value is {_pf(s(chain_pf))}. Move ρ: Ditlevsen's bounds are close together for a "
            "weak correlation, and move apart when three links often fail at once."
        ),
        setup={"tab": "Bounds", "n": 5, "beta": 2.5, "rho": 0.7},
        controls=["rho"],
        conceal=["headline", "bounds"],
        vary={"n": range(4, 8), "beta": _BETAS, "rho": [0.7, 0.75, 0.8, 0.85]},
        sketch=lying_chain,
    )


def _bundle_by_hand() -> w.Task:
    def rising(s: w.State) -> np.ndarray:
        return np.sort(s(typical_strengths))

    def forces(s: w.State) -> np.ndarray:
        return s(rising) * np.arange(s.n, 0, -1)

    return w.Task(
        "A bundle by hand",
        w.Number(
            lambda s: (
                f"A bundle's {s.n} brittle wires break at "
                f"{', '.join(f'{r:g}' for r in s(typical_strengths))} kN. The unbroken wires always share "
                "the force equally, and a broken one carries nothing. Find the largest force that the "
                "bundle can carry."
            ),
            lambda s: s(forces).max(),
            unit="kN",
            tolerance=0.002,
            slips={
                lambda s: s(rising).sum(): "Only ductile wires all reach their strengths at once.",
                lambda s: s(forces)[0]: "The first wire breaks there. Can the others carry more without it?",
            },
            working=lambda s: [
                *(
                    f"Just before the break at {r:g}: {s.n - k} × {r:g} = {s(forces)[k]:g} kN"
                    for k, r in enumerate(s(rising))
                ),
                f"The largest is {s(forces).max():g} kN.",
            ],
        ),
        hint="Sort the strengths. Just before a wire breaks, it and every stronger wire carry its strength.",
        why=lambda s: (
            "A brittle bundle never uses all its wires' strengths at once. Ductile wires yield and keep "
            f"their load, so they would carry the sum, {s(rising).sum():g} kN."
        ),
        setup={"tab": "Pulling a bundle", "system": "brittle", "n": 5, "cov": 0.28},
        controls=[],
        conceal=["headline", "curves"],
        vary={"n": [5, 6, 7], "mean": range(60, 200, 2), "cov": [0.26, 0.27, 0.28, 0.29, 0.3]},
        sensible=lambda s: s(forces).max() > 1.01 * s(forces)[0],
        sketch=partial(tested_bundle, top=185),
    )


def _bar_or_wires() -> w.Task:

    def enough(s: w.State) -> int:
        return int(_COUNTS[1:][beta_of(s, "brittle", _COUNTS[1:]) >= s.beta][0])

    return w.Task(
        "One bar or many wires",
        w.Goal(
            "Raise n from 2. The load grows with n, so the stress stays that of the bar. Stop at the first "
            "brittle bundle that is at least as safe as the one bar.",
            lambda s: s.n == s(enough),
            lambda s: {"n": s(enough)},
            slips={lambda s: s.n > s(enough): "This bundle is safer than the bar, but so is a smaller one."},
        ),
        predict=w.Pick.where(
            "A load hangs from one brittle bar, or from two independent wires of half its area each. Which "
            "is safer?",
            {
                "The two wires": lambda s: beta_of(s, "brittle", 2) > s.beta,
                "The one bar": lambda s: beta_of(s, "brittle", 2) < s.beta,
                "They are equally safe": True,
            },
        ),
        hint="Raise n until the dot climbs back over the dashed line of one element.",
        why=lambda s: (
            f"Two wires have only β = {_beta(beta_of(s, 'brittle', 2))}. There are two chances of a weak "
            f"one, and its break doubles the other's load, to {2 * s(load):.0f} kN against a mean strength "
            f"of {s.mean:g}. So it fails like a chain. Only from {s(enough)} wires on do the others survive "
            "a break often enough."
        ),
        setup={"system": "brittle", "n": 1},
        controls=["n"],
        hide=[_IDEAL, _DUCTILE, "target"],
        conceal=[_BRITTLE, _CHAIN],
    )


def _hanger() -> w.Task:

    def passing(s: w.State, system: str) -> list[int]:
        betas = beta_of(s, system, _COUNTS)
        return [int(n) for n, beta in zip(_COUNTS, betas, strict=True) if w.reaches(beta, s.target)]

    def able(s: w.State) -> list[str]:
        return [system for system in ("ductile", "brittle") if s(passing, system)]

    def is_safe(s: w.State) -> bool:
        return s.system in ("ductile", "brittle") and w.reaches(s(system_beta), s.target)

    def is_best(s: w.State) -> bool:
        return s(is_safe) and s.n in s(passing, "ductile")[:1]

    return w.Task(
        "Design a hanger",
        w.Goal(
            lambda s: (
                f"Choose the kind of bundle, and the fewest wires that give the hanger β ≥ {s.target:g}."
            ),
            is_best,
            lambda s: {"system": "ductile", "n": s(passing, "ductile")[0]},
            slips={
                lambda s: (
                    s.system == "parallel"
                ): "A hanger's wires share one load. The ideal system ignores that.",
                is_safe: "That meets the target, but fewer wires can.",
            },
        ),
        predict=w.Pick.where(
            lambda s: (
                f"A hanger's wires come from one batch, with ρ = {s.rho:g}, and each has β_{{e}} = "
                f"{s.beta:g}. With up to 12 wires, which kind can reach β = {s.target:g}?"
            ),
            {
                "Both kinds": lambda s: len(s(able)) == 2,
                "Only ductile wires": lambda s: s(able) == ["ductile"],
                "Only brittle wires": lambda s: s(able) == ["brittle"],
                "Neither kind": True,
            },
        ),
        hint="Try both kinds of bundle, and raise n until the dot passes the dotted line of the target.",
        why=lambda s: (
            f"{s.n} ductile wires give β = {_beta(s(system_beta))}, while 12 brittle ones give only "
            f"{_beta(beta_of(s, 'brittle', 12))}. Redundancy pays when an overloaded member keeps carrying "
            "its load, which is why codes ask for ductility."
        ),
        setup={"system": "brittle", "n": 1, "rho": 0.45},
        controls=["system", "n"],
        hide=[_IDEAL, _CHAIN],
        conceal=[_DUCTILE, _BRITTLE],
    )


def tasks() -> list[w.Task]:
    makers = (
        _longer_chain,
        _chain_by_hand,
        _one_batch,
        _ditlevsen_by_hand,
        _bundle_by_hand,
        _bar_or_wires,
        _hanger,
    )
    return [make() for make in makers]
