"""The partial-factor lesson's tasks."""

import math

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering import partial_factors as pf
from relwidgets.solvers import FormResult

from .adjustable import achieved_betas
from .alphas import BAND, CODE, CONSERVATIVE, FITS
from .by_hand import SNOW_FACTOR, STEEL_FACTOR
from .calibration import calibrated
from .state import CHI, chosen_laws, form_over_chi, member

_HEAVY, _LIGHT = 0.3, 0.9
_SPARE = 0.1  # on β, before a design counts as wasteful
_SETS = {"EN 1990's fixed set": CODE, "The conservative set": CONSERVATIVE, "The straight-line fits": FITS}
_MEMBERS = {
    "A roof under soil, χ = 0.05": 0.05,
    "A concrete roof, χ = 0.3": 0.3,
    "A sheet-metal roof, χ = 0.7": 0.7,
}
_fixed = w.format_fixed


def _at(s: w.State, chi: float) -> FormResult:
    return s.given({"chi": chi})(w.form_of, member)


def _equal_say(s: w.State) -> float:
    alphas = pf.grouped_alphas(s(form_over_chi))
    return float(np.interp(0, alphas.G - alphas.Q, CHI))


def _alpha_q(s: w.State) -> dict[str, np.ndarray]:
    """For each load, on the heavy and the light member."""
    chi = np.array([_HEAVY, _LIGHT])
    cases = (pf.member(pf.member_laws(load), chi, pf.size_from_factors(chi)) for load in pf.PERIODS)
    return {load: pf.grouped_alphas(rw.form(case)).Q for load, case in zip(pf.PERIODS, cases, strict=True)}


def _by_load(s: w.State) -> float:
    return float(np.ptp(list(s(_alpha_q).values()), axis=0).max())


def _moves_more(s: w.State) -> str:
    ratio = np.ptp(s(_alpha_q)["snow"]) / s(_by_load)
    return "The load ratio χ" if ratio > 2 else "The kind of load" if ratio < 0.5 else "Both about equally"


def _odds(s: w.State) -> float:
    return _at(s, _LIGHT).pf / _at(s, _HEAVY).pf


def _checked_odds(s: w.State) -> float:
    light, heavy = (s.given({"chi": chi})(w.check_of, member).pf for chi in (_LIGHT, _HEAVY))
    return light / heavy


def _wasteful(s: w.State) -> bool:
    return not w.reaches(s.target + _SPARE, w.checked_beta(s, member))


def _passing_factor(s: w.State) -> dict[str, float]:
    reserve = pf.needed_reserve(s(chosen_laws), s.chi, s.target)
    size = pf.size_for_target(s(chosen_laws), s.chi, s.target + reserve)
    return {"gamma_q": math.ceil(100 * (size / s.gamma_m - s.gamma_g * (1 - s.chi)) / s.chi + 1) / 100}


def _lowest(s: w.State, name: str) -> float:
    return float(s(achieved_betas)[name][CHI >= _HEAVY].min())


def _safest_set(s: w.State) -> str:
    return max(_SETS, key=lambda option: _lowest(s, _SETS[option]))


def _after_calibration(s: w.State) -> w.State:
    return s.given(s(calibrated))


def _least_safe(s: w.State) -> str:
    return min(_MEMBERS, key=lambda option: _at(s(_after_calibration), _MEMBERS[option]).beta)


def _calibration_why(s: w.State) -> str:
    after, chi = s(_after_calibration), _MEMBERS[s(_least_safe)]
    return (
        f"γ_{{Q}} rises to {after.gamma_q:.2f} and γ_{{G}} falls to {after.gamma_g:.2f}, which evens β out "
        f"within the grey range. But at χ = {chi:g} nearly all the load now has the lower factor, and β "
        f"drops from {_fixed(_at(s, chi).beta)} to {_fixed(_at(after, chi).beta)}. Calibrated factors hold "
        "only where they were fitted."
    )


_ONLY_ALPHAS = ["β plot", FITS, CONSERVATIVE, BAND]

TASKS = [
    w.Task(
        "Which load counts?",
        w.Number(
            "χ is the snow's share of this beam's load. The further a curve α lies from zero, the more "
            "its variable's scatter counts towards failure. Drag χ until the permanent load (α_{G}) and "
            "the snow (α_{Q}) count equally. What is χ?",
            _equal_say,
            within=0.02,
            format=_fixed,
            slips={lambda s: 0.5: "There the loads are equal in size. Look for where their α are equal."},
        ),
        hint="Bring the upright line to where the two lower curves cross, and read the slider.",
        why=lambda s: (
            f"Snow catches up while it is only {100 * s(_equal_say):.0f} % of the load, because it scatters "
            f"more: its CoV is {s['Q.cov']:g}, against {s['G.cov']:g}, and its model is uncertain too. "
            "α goes by scatter, not by size alone."
        ),
        controls=["chi"],
        hide=[*_ONLY_ALPHAS, CODE],
    ),
    w.Task(
        "Snow, wind or people",
        w.Pick(
            f"Drag χ from {_HEAVY} to {_LIGHT}, and try each variable load at both ends. Which moves α_{{Q}} "
            "more?",
            ["The kind of load", "The load ratio χ", "Both about equally"],
            _moves_more,
        ),
        predict=w.Pick.between(
            "The thin lines are the α that the Eurocode EN 1990 fixes, whatever χ is. If wind took the "
            "snow's place, how would the curve of α_{Q} change?",
            ["It would hardly move", "It would change completely"],
            _by_load,
            [0.15],
        ),
        hint=f"Note α_{{Q}} above the plot for all three loads at χ = {_HEAVY}, and again at {_LIGHT}.",
        why=lambda s: (
            "Under snow, χ takes α_{{Q}} from {} to {}. ".format(*map(_fixed, s(_alpha_q)["snow"]))
            + f"Another load moves it by {_fixed(s(_by_load))} at most. So one set of curves can serve all "
            f"three loads, but EN 1990's fixed {_fixed(pf.EN_1990.Q, 1)} cannot serve every χ."
        ),
        setup={"chi": _HEAVY},
        controls=["chi", "load"],
        hide=_ONLY_ALPHAS,
    ),
    w.Task(
        "Heavy roof, light roof",
        w.Number(
            f"Read p_{{f}} in the headline for the heavy roof, χ = {_HEAVY}, and for the light one, χ = "
            f"{_LIGHT}. How many times as likely is the light roof to fail?",
            _odds,
            unit="times",
            tolerance=0.08,
            format=lambda value: f"{value:.0f}",
            slips={
                lambda s: 1 / s(_odds): "Divide the light roof's p_{f} by the heavy one's.",
                _checked_odds: "Those are the simulation's figures. Here use FORM's, in large type.",
            },
        ),
        predict=w.Pick(
            lambda s: (
                "A heavy concrete roof and a light metal one stand on steel beams, sized with the code's "
                f"factors: {s.gamma_g:g} on the permanent load, and {s.gamma_q:g} on the snow. Which is "
                "safer?"
            ),
            ["They are equally safe", "The light roof", "The heavy roof"],
            lambda s: "The heavy roof" if s(_odds) > 1 else "The light roof",
        ),
        hint="Set each χ in turn, note p_{f} with its power of ten, and divide.",
        why=lambda s: (
            f"β falls from {_fixed(_at(s, _HEAVY).beta)} to {_fixed(_at(s, _LIGHT).beta)}. Snow scatters "
            f"far more than self-weight, and {s.gamma_q:g} is too close to {s.gamma_g:g} to make up "
            "for it. The same factors do not give the same safety."
        ),
        setup={"chi": _HEAVY},
        controls=["chi"],
        hide=["α plot"],
        conceal=["β by FORM"],
    ),
    w.Task(
        "Make the light roof pass",
        w.Goal(
            lambda s: (
                f"Raise the factor on the snow until the headline says that the target, β = {s.target:g}, is "
                f"met. Waste no steel: keep the checked β within {_SPARE} of it."
            ),
            lambda s: w.meets_target(s, member) and not s(_wasteful),
            _passing_factor,
            slips={
                _wasteful: "It passes, with steel to spare. Lower γ_{Q}.",
                lambda s: bool(w.reaches(s(w.form_of, member).beta, s.target)): (
                    "FORM's β is there, but the target goes by the checked β, which is a little lower. "
                    "Add a small reserve."
                ),
            },
        ),
        predict=w.Pick.between(
            lambda s: f"This roof misses its target with γ_{{Q}} = {s.gamma_q:g}. What will it need?",
            ["Up to 1.7", "From 1.7 to 2", "More than 2"],
            lambda s: s(_passing_factor)["gamma_q"],
            (1.7, 2),
        ),
        hint="Raise γ_{Q} until the dot reaches the dashed line, and wait for the check.",
        why=lambda s: (
            f"With γ_{{Q}} = {s.gamma_q:g} the section is "
            f"{100 * (s(member).constants['z'] / pf.size_from_factors(s.chi) - 1):.0f} % larger. But the "
            f"heavy roof, χ = {_HEAVY}, would now have β = {_fixed(_at(s, _HEAVY).beta)}, more than it "
            "needs. One factor cannot level the whole curve."
        ),
        setup={"chi": _LIGHT},
        controls=["gamma_q"],
        hide=["α plot"],
    ),
    STEEL_FACTOR,
    SNOW_FACTOR,
    w.Task(
        "Choose a set of α",
        w.Pick(
            "Factors like your last two need a set of α, and the theory lists three. Each curve shows the β "
            f"of members designed with one set. Which set reaches the target for every χ from {_HEAVY} to 1?",
            list(_SETS),
            _safest_set,
            slips={
                "EN 1990's fixed set": "Follow its curve to the light roofs, on the right.",
                "The straight-line fits": "They follow χ, but compare their curve with the target line.",
            },
        ),
        hint="Look for the curve that stays above the target line.",
        why=lambda s: (
            f"It never drops below {_fixed(_lowest(s, 'conservative'))} there. EN 1990's set understates the "
            f"snow on light roofs, and falls to {_fixed(_lowest(s, 'EN 1990'))}. Yet no fixed set is safe "
            f"everywhere: with no snow at all, the conservative one gives "
            f"{_fixed(s(achieved_betas)['conservative'][0])}."
        ),
        setup={"tab": "Adjustable factors"},
        controls=["chi"],
        hide=["notes", "headline"],  # its β is that of the usual factors, and lies on none of the curves
    ),
    w.Task(
        "Calibrate a code",
        w.Pick(
            lambda s: (
                f"Press Calibrate, which fits γ_{{G}} and γ_{{Q}} to the target for χ from {s.chi_low:g} to "
                f"{s.chi_high:g}. Which roof do the new factors leave far below the target?"
            ),
            [*_MEMBERS, "None of them"],
            _least_safe,
            slips={"None of them": "Follow the new curve out of the grey range, to the left."},
        ),
        predict=w.Pick.between(
            "You are to choose new factors, so that β is near its target for the usual roofs. γ_{Q} must "
            "rise. What will γ_{G} do?",
            ["It will rise too", "It will stay", "It will fall"],
            lambda s: s.gamma_g - s(calibrated)["gamma_g"],
            (-0.05, 0.05),
        ),
        hint="Calibrate, then set each roof's χ and compare its β with the target.",
        why=_calibration_why,
        setup={"tab": "Calibration"},
        controls=["Calibrate", "chi"],
        hide=["notes"],
    ),
]
