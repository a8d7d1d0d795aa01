"""The existing-structure lesson's tasks."""

from typing import Any

from relwidgets import widgets as w
from relwidgets.engineering.existing_structure import AdjustedFactors
from relwidgets.engineering.probability import pf_from_beta

from . import state
from .drawing import measured_beam
from .partial import factors

_MOST_RISK = 0.04
_UPDATES = {"count": [2, 3, 4, 5], "measured": list(range(84, 122, 2)), "error": [8, 9, 10, 12, 14, 16, 18]}


def _beta(s: w.State, **changes: Any) -> float:
    return s.given(changes)(state.beta)


def _weight(s: w.State, **changes: Any) -> float:
    """Of the measurements in the posterior's mean."""
    return 1 - (s.given(changes)(state.measured).std / s(state.prior).std) ** 2


def _mean_with(s: w.State, weight: float) -> float:
    return (1 - weight) * s(state.prior).mean + weight * s.measured


def _mean(s: w.State) -> float:
    return s(state.posterior).mean


def _std(s: w.State) -> float:
    return s(state.posterior).std


def _own(s: w.State) -> AdjustedFactors:
    return s.given({"alphas": "FORM"})(factors)


def _meets(s: w.State) -> bool:
    return w.reaches(s(state.beta), s.target)


def tasks() -> list[w.Task]:
    return [
        w.Task(
            "Two sources of knowledge",
            w.Pick.where(
                "The grey curve, the prior, is what old drawings say of the beam's resistance. The blue one, "
                "the posterior, is what we know after one measurement. Move the measurement. Where does the "
                "posterior's peak lie?",
                {
                    "Nearer the prior's peak": lambda s: _weight(s) < 0.5,
                    "Halfway to the measurement": True,
                    "Nearer the measurement": lambda s: _weight(s) > 0.5,
                    "On the measurement itself": False,
                },
            ),
            hint="Move the measurement far to one side, and compare the three positions.",
            why=lambda s: (
                f"The more precise source counts for more. The prior's std is {s(state.prior).std:g} and the "
                f"measurement's {s.error:g}, so the measurement gets {100 * _weight(s):.0f} % of the weight. "
                f"The posterior is narrower than either: {s(_std):.1f} kNm."
            ),
            controls=["measured"],
        ),
        w.Task(
            "Bayes by hand",
            w.Number(
                lambda s: (
                    f"The prior of a beam's resistance is normal, with the mean {s(state.prior).mean:g} and "
                    f"the std σ = {s(state.prior).std:g} kNm. Then n = {s.count} measurements average "
                    f"{s.measured:g} kNm, each with an independent error of std s = {s.error:g} kNm. The "
                    "posterior mean is a weighted average of the two means, with weights in proportion to "
                    "their precisions, 1/σ² and n/s². Find it to one decimal."
                ),
                _mean,
                unit=state.UNIT,
                tolerance=0,
                within=0.15,
                format="{:.1f}".format,
                slips={
                    lambda s: _mean_with(
                        s, _weight(s, count=1)
                    ): "An average of n measurements has 1/n of the variance of one.",
                    lambda s: _mean_with(
                        s, 1 - _weight(s)
                    ): "The weights are swapped: the smaller variance counts for more.",
                },
                working=lambda s: [
                    f"Precisions: 1/{s(state.prior).std:g}² = {s(state.prior).std ** -2:.5f} and "
                    f"{s.count}/{s.error:g}² = {s.count / s.error**2:.5f}",
                    f"The measurements' share of their sum: {_weight(s):.3f}",
                    f"Mean: {1 - _weight(s):.3f}·{s(state.prior).mean:g} + {_weight(s):.3f}·{s.measured:g} = "
                    f"{s(_mean):.1f} kNm",
                ],
            ),
            hint="Multiply each mean by its precision, add the two, and divide by the sum of the precisions.",
            why=lambda s: (
                f"The precisions add too, so the std falls from {s(state.prior).std:g} to "
                f"{s(_std):.1f} kNm, whatever the measurements read."
            ),
            setup={"count": 2, "measured": 116, "error": 12},
            controls=[],
            conceal=["headline", "posterior", "failures"],
            vary=_UPDATES | {"R.std": [12, 15, 18]},
            sensible=lambda s: abs(s.measured - s(state.prior).mean) >= 8,
            sketch=measured_beam,
        ),
        w.Task(
            "Bad news",
            w.Number(
                "Raise the number of measurements to 3. What is β now?",
                lambda s: _beta(s, count=3),
                tolerance=0,
                within=0.02,
                format=w.format_fixed,
            ),
            predict=w.Pick.between(
                lambda s: (
                    f"Unmeasured, the beam has β = {s(state.prior_beta):.2f}. Suppose that three "
                    f"measurements average only {s.measured:g} kNm, well below the prior mean of "
                    f"{s(state.prior).mean:g}. What happens to β?"
                ),
                ["It falls", "It stays the same", "It rises"],
                lambda s: _beta(s, count=3) - s(state.prior_beta),
                (-0.005, 0.005),
            ),
            hint="Move “How many” to 3, and read β in the headline.",
            why=lambda s: (
                f"The beam is weaker than expected, yet β rises from {s(state.prior_beta):.2f}. Failures "
                "come from the far lower tail, and the measurements nearly rule it out. The beam has not "
                "changed: β describes what we know of it."
            ),
            setup={"count": 0, "measured": 85},
            controls=["count"],
        ),
        w.Task(
            "Fifty winters",
            w.Number(
                "Note p_{f}, and then set the years in service to 50. How many times smaller is p_{f} now?",
                lambda s: pf_from_beta(_beta(s)) / pf_from_beta(_beta(s, years=50)),
                tolerance=0.06,
                format="{:.1f}".format,
                slips={
                    lambda s: _beta(s, years=50) / _beta(s): "That is the ratio of the two β. Compare p_{f}."
                },
            ),
            predict=w.Pick.between(
                "Nobody has measured this beam, but it has carried fifty winters without decay. How does its "
                "β for the next winter compare with a new beam's?",
                ["It is lower", "It is the same", "It is higher"],
                lambda s: _beta(s, years=50) - _beta(s),
                (-0.005, 0.005),
            ),
            hint="Note p_{f} at 0 years and at 50, and divide the first by the second.",
            why=lambda s: (
                "Every winter was a load test, and the weakest beams would have failed by now. The posterior "
                "hardly moves, but the lower plot loses the failures of those beams. Still, β reaches only "
                f"{_beta(s, years=50):.2f}: ordinary winters are mild tests."
            ),
            setup={"count": 0},
            controls=["years"],
        ),
        w.Task(
            "Choose a proof load",
            w.Goal(
                lambda s: (
                    f"Choose a proof load after which the beam meets the target β = {s.target:g}. The owner "
                    f"accepts at most a chance of {_MOST_RISK:g} that the test breaks it."
                ),
                lambda s: s(_meets) and s(state.risk) <= _MOST_RISK,
                lambda s: {"proof": int(s(state.untested).ppf(_MOST_RISK))},
                slips={
                    lambda s: (
                        s(state.risk) > _MOST_RISK
                    ): "That test is too likely to break the beam. Lower q."
                },
            ),
            hint="A mild test proves little. Raise q until the left curve reaches the target.",
            why=lambda s: (
                f"A pass rules out every resistance below {s.proof:g} kNm. But the test breaks the beam with "
                f"the probability {s(state.risk):.3f}, which is "
                f"{s(state.risk) / pf_from_beta(s(state.prior_beta)):.0f} times a year's p_{{f}} without a "
                "test. It moves the risk to a day when nobody stands underneath."
            ),
            setup={"count": 0, "proof": 50, "tab": "Proof load"},
            controls=["proof"],
        ),
        w.Task(
            "A factor for this beam",
            w.Number(
                lambda s: (
                    f"After measurements, a beam's resistance is normal with μ = {s(_mean):.2f} and σ = "
                    f"{s(_std):.2f} kNm. The target is β = {s.target:g}, and α_{{R}} = 0.8. Its "
                    "characteristic value R_{k} lies 1.645·σ below the mean, and its design value R_{d} lies "
                    "α_{R}·β·σ below. Find the partial factor γ_{M} = R_{k}/R_{d} to three decimals."
                ),
                lambda s: s(factors).gamma_M,
                tolerance=0,
                within=0.004,
                format="{:.3f}".format,
                slips={
                    lambda s: 1 / s(factors).gamma_M: "Upside down: γ_{M} = R_{k}/R_{d}.",
                    lambda s: s(_mean) / s(factors).Rd: "The factor divides R_{k}, not the mean.",
                    lambda s: s(factors).Rk / s(state.posterior).from_u(-s.target): "You left out α_{R}.",
                },
                working=lambda s: [
                    f"R_{{k}} = {s(_mean):.2f} − 1.645·{s(_std):.2f} = {s(factors).Rk:.2f} kNm",
                    f"R_{{d}} = {s(_mean):.2f} − 0.8·{s.target:g}·{s(_std):.2f} = {s(factors).Rd:.2f} kNm",
                    f"γ_{{M}} = R_{{k}}/R_{{d}} = {s(factors).gamma_M:.3f}",
                ],
            ),
            hint="R_{k} = μ − 1.645·σ, and R_{d} = μ − α_{R}·β·σ. Keep two decimals in each.",
            why=lambda s: (
                "Before the measurements, the same target needed γ_{M} = "
                f"{s(factors, state.prior).gamma_M:.2f}. A partial factor pays for uncertainty, so a beam "
                "that is better known may have a smaller one."
            ),
            setup={"count": 3, "tab": "Partial factors"},
            controls=[],
            conceal=["factors", "R_{d}"],
            vary=_UPDATES | {"target": [3.1, 3.3, 3.7, 4.2]},
            sketch=measured_beam,
        ),
        w.Task(
            "Would you sign?",
            w.Pick.where(
                lambda s: (
                    f"The building becomes a school, and the target β rises to {s.target:g}. A colleague "
                    "checks E_{d} ≤ R_{d} for the measured beam, with EN 1990's sensitivity factors α. Try "
                    "the other sets of α. Is the beam safe enough?"
                ),
                {
                    "Yes: EN 1990's check is enough": lambda s: s(_own).utilisation <= 1,
                    "No: it fails with its own α": lambda s: (
                        s(factors).utilisation <= 1 < s(_own).utilisation
                    ),
                    "No: it fails with every set of α": True,
                },
                slips={
                    "Yes: EN 1990's check is enough": (
                        "It holds with these α. Are they this beam's? Try its own."
                    )
                },
            ),
            hint="The check does hold with EN 1990's α. Choose the beam's own, and compare E_{d} with R_{d}.",
            why=lambda s: (
                f"β is only {s(state.beta):.2f}. After measuring, the load is the main uncertainty: α_{{E}} "
                f"is now {w.format_fixed(s(_own).alpha_E)}. EN 1990's −0.7, meant for a new design and a "
                "50-year target, gives too low a design load. Strengthen the beam, or lighten its load."
            ),
            setup={"count": 5, "measured": 92, "target": 3.7, "tab": "Partial factors"},
            controls=["alphas"],
            conceal=["headline"],
        ),
    ]
