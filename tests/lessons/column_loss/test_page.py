import math
import re
from dataclasses import replace
from pathlib import Path

import ipywidgets
import nbformat
import pytest
from dashboards import controls, drawn, having, press, run_python, tabs, text, upload
from scipy.optimize import brentq
from scipy.special import ndtr

import relwidgets as rw
from relwidgets.engineering.column_loss import SPECIMENS, Floor, floor
from relwidgets.lessons import column_loss
from relwidgets.widgets.teaching.sheets.drawing import drawn_case

NOTEBOOK = Path(__file__).parents[3] / "notebooks" / "column-loss.ipynb"
ENERGY, ERROR, SIZE = ({"tab": title} for title in ("Energy balance", "Model error", "Sample size"))
REPORTED, SLAB = {"mode": "reported"}, {"floor": "monolithic"}
FIND_STEEL = "Find the steel that meets the target"
TAKE_RHO = "Take the ρ that gives the published σ"
USE_ERROR = "Use this b and V in the teaching model"
LINK = (
    "?case=1.eNpNUstupDAQ_JWVz46FbfyAe277B6MIeaCZIBmMDMwqifLv2212ZsOhcVe7ql_-Ymu4AWtZn-IxLy8xbRvj7B7iARtr"
    "v9gYU8oYn9OS4rS_Tz2G5zQQJ8Oa8g4DIvsE3bYDRNaq2lqhtDfWa-Pw42yL4foMSyekrLTRlWvqyvsa42tYWGtFxdkAY4R-nxIC"
    "lbCcQc4pdzH8wYS_021JeQ6RPfAZiClR8YH06U5MaTj2lDPE8BBrLGLv4TPkASnwUqH6EObSv6Tce8g32M-YI_eKOV8XyLePX9cQ"
    "w9IDJu6PfKfuseWH18UUUFNVVZHBWYwp4-XW_Ed-9HhyfnYqhcJaDvRwxh-srelahm3vAtVzqmCv25Fh6P5VcLkQLA0aTSdDxhdM"
    "FevIqhLTRUKXaE0X3_jlRNBYhcaRjqOTIczQydJYPBUjpS-5iPmGDWFpG1VgvWg8l9aIuuayaYRTZ15tuMQfgk4YxyWKKK7wWsMV"
    "rYLrGneEVRhdhJ3wyGiUMLJ4JIdT0YiJmjIIY4iPO1TE0AoJVMoW5jXSW8UplQ-h6RO6dXwuufh9WsZpANohvQXzhM_n8v39FyAy"
    "1fY"
)


def shown(page, settings, button=None):
    page.update(settings)
    if button:
        press(page, button)
        page.wait()
    assert not page.errors
    return text(page, "rw-view")


@pytest.mark.parametrize(
    ("settings", "button", "template", "figure"),
    [
        ({"deflection": 1.5}, None, "P(C|DH) = {}", "8.3 × 10⁻³"),
        ({"deflection": 1.5}, None, "stretch by {}", "3.1 %"),
        (ENERGY | {"curve": "linear"}, None, "1.2 200 100 {} ", "0.5"),
        (ENERGY | {"curve": "cubic"}, None, "1.2 200 50 {} ", "0.25"),
        (ENERGY | {"curve": "elastic-plastic"}, None, "1.2 200 175 {} ", "0.875"),
        (ENERGY | {"curve": "tie"}, None, "Each area 1.2 {}", "196.1"),
        (ENERGY | {"curve": "tie"}, None, "196.1 {}", "99.02"),
        (REPORTED, None, "β = {}", "0.92"),
        (REPORTED, None, "P(C|DH) = {}", "0.18"),
        (REPORTED, None, "needs ρ = {}", "0.934"),
        (REPORTED, TAKE_RHO, "β = {}", "2.07"),
        (REPORTED, TAKE_RHO, "P(C|DH) = {}", "0.019"),
        (ERROR, None, "10 tests {}", "1.057"),
        (ERROR, None, "{} Published", "0.1251"),
        (ERROR, None, "P(C|DH) = {}", "0.081"),
        (ERROR, USE_ERROR, "P(C|DH) = {}", "0.099"),
        (SIZE, None, "fails {}", "3.0 × 10⁶"),
        (SIZE | {"size_confidence": 0.99}, None, "fails {}", "4.6 × 10⁶"),
        (SIZE, None, "CoV of 0.1 {}", "1.0 × 10⁸"),
    ],
)
def test_the_page_shows_the_reference_values(page, settings, button, template, figure):
    assert template.format(figure) in shown(page, settings, button)


def test_the_first_steel_reads_as_a_whole_number_and_keeps_its_digits(page):
    box = controls(page)["tie_steel"][1]
    assert (box.value, page.values["tie_steel"]) == ("2466", floor("precast").steel)
    page.update({"tie_steel": 2466.5})
    assert box.value == "2466.5"


def test_the_drawn_floor_stops_where_its_ties_have_absorbed_the_loads_work(page):
    def spare_energy(drop, area, span):  # in kNm, of four elastic-plastic half ties
        strain, at_yield = math.hypot(1, drop / span) - 1, 300 / 200e3
        stored = 300 * (strain - at_yield / 2) if strain > at_yield else 100e3 * strain**2
        return 1.11 * 4 * area * span * stored / 1000 - 6.24 * span**2 * drop

    for area, span in [(2000, 6), (5000, 6), (3000, 4)]:
        drop = brentq(spare_energy, 0.01, 1.2, args=(area, span))
        page.update({"tie_steel": area, "span": span})
        assert f"stops at δ = {drop:.2f} m" in text(page, "rw-drawing")
    page.update({"tie_steel": 1500, "span": 6})
    assert spare_energy(1.2, 1500, 6) < 0
    assert "collapses" in text(page, "rw-drawing")


def test_the_problems_by_hand_have_the_answers_of_their_formulas(page):
    tie, risk = (task for task in page.tasks if task.vary)
    moments = {"precast": (8.69, 2.27, 6.29, 1.29), "monolithic": (10.55, 2.22, 8.48, 1.70)}
    for seed in "abcdef":
        _, s = drawn_case(page, tie, seed)
        stretch = math.hypot(s.tie_span, s.curve_deflection) - s.tie_span
        assert tie.question.value(s) == pytest.approx(
            2 * s.tie_force * stretch / s.curve_deflection, rel=1e-5
        )
        _, s = drawn_case(page, risk, seed)
        r, sr, e, se = moments[s.floor]
        pf = ndtr((e - r) / math.sqrt(sr**2 + se**2 - 2 * s.correlation * sr * se))
        assert risk.question.value(s) == pytest.approx(pf * s.damage * s.hazard, rel=1e-9)


def test_the_risk_is_found_with_the_table_on_the_screen(page):
    page.open_task([task.title for task in page.tasks].index("The risk in a year") + 1)
    beta = (8.69 - 6.29) / math.sqrt(2.27**2 + 1.29**2 - 2.27 * 1.29)
    nearest_entry = f"{ndtr(-round(beta, 1)):.4f}"
    assert nearest_entry in text(page, "rw-table")
    assert page.answer(float(nearest_entry) * 0.4 * 1e-5).tone == "good"


def test_too_much_steel_is_no_answer(page):
    page.open_task([task.title for task in page.tasks].index("Size the ties") + 1)
    for steel, tone in [(3040, "bad"), (3240, "bad"), (3200, "good")]:  # the least is 3057
        page.update({"tie_steel": steel})
        assert page.answer().tone == tone


def test_the_theory_lists_the_ten_specimens():
    source = "".join(cell.source for cell in nbformat.read(NOTEBOOK, 4).cells)
    rows = re.findall(r"\| ([^|]*) \| (central|corner) \|.* m \| (.*) \| (.*) \|", source)
    listed = {
        (name, column, float(tested), float(predicted))
        for names, column, *figures in rows
        for name, tested, predicted in zip(*(cell.split(", ") for cell in (names, *figures)), strict=True)
    }
    assert listed == set(SPECIMENS)


def test_a_student_never_reads_of_the_article(page):
    for settings in ({}, REPORTED):
        page.update(settings)
        for _ in tabs(page):
            assert not re.search(r"(?i)article|\blaws?\b", text(page))


@pytest.mark.parametrize(("settings", "key"), [({}, "tie_steel"), (SLAB, "slab_steel")])
def test_the_steel_found_is_the_least_that_meets_the_target(page, settings, key):
    assert "was sized" in shown(page, settings)
    words = shown(page, {}, FIND_STEEL)
    assert "Target met" in words
    assert "was sized" not in words
    assert "Target not met" in shown(page, {key: page.values[key] - 1})


@pytest.mark.parametrize(
    ("settings", "outcome"),
    [
        ({"tie_steel": 4000}, "Target met"),
        ({"damage": 0}, "Target met"),
        ({"deflection": 1.5}, "Target undecided"),
        ({"deflection": 1.5, "tie_steel": 1000}, "Target not met"),
        (REPORTED | {"correlation": 0.99}, "Target undecided"),
        (REPORTED | {"hazard": 2e-7}, "Target met"),
    ],
)
def test_the_target_is_never_green_beside_the_verdicts_warning(page, settings, outcome):
    assert outcome in shown(page, settings)
    assert "rw-tone-good" not in having(page, "rw-headline")[0].value


def test_a_doubt_about_the_tests_follows_their_b_and_v_to_the_verdict(page):
    tests = {"tests": [[11, 9, 13], [10, 10, 10]], "tests.doubts": [["13 may mark a gap."], []]}
    assert "Target met" in shown(page, ERROR | tests | {"tie_steel": 5000})
    assert "Target undecided" in shown(page, {}, USE_ERROR)
    assert "13 may mark a gap" in text(page, "rw-verdict")
    assert "Target met" in shown(page, {}, "The values are right")


@pytest.mark.parametrize(
    ("errors", "remark", "tone"), [(2.6, r"about one run of 1\d\d\b", "warn"), (6, "more than chance", "bad")]
)
def test_a_simulation_that_disagrees_says_by_how_much(page, monkeypatch, errors, remark, tone):
    """The headline is moved so many standard errors off the run; 2.6 has a chance of about 1 in 107."""
    pf = rw.monte_carlo(floor("precast", span=6.05).problem, 10**5, seed=1).pf
    moved, margin = pf - errors * (pf * (1 - pf) / 1e5) ** 0.5, Floor.margin
    monkeypatch.setattr(Floor, "margin", lambda model: replace(margin(model), pf=moved))
    settings = {"tab": "Simulation", "samples": 10**5, "span": 6.05}
    assert re.search(remark, shown(page, settings, "Run the simulation"))
    assert f"rw-tone-{tone}" in having(page, "rw-note")[-1].value


def test_a_floor_that_no_steel_can_save_says_so(page):
    page.update({"deflection": 0.05})
    press(page, FIND_STEEL)
    page.wait()
    assert "Allow more deflection" in text(page, "rw-alerts")


@pytest.mark.parametrize(
    ("settings", "label", "ours", "printed"),
    [
        ({}, "Our teaching model", "0.081", "0.0054"),
        (SLAB, "Our teaching model", "0.18", "0.0028"),
        (REPORTED, "From published moments", "0.18", "0.0054"),
        (REPORTED | SLAB, "From published moments", "0.23", "0.0028"),
    ],
)
def test_each_mode_is_labelled_and_stands_beside_the_printed_figure(
    page, capsys, settings, label, ours, printed
):
    page.update(settings)
    assert text(page, "rw-headline").startswith(f"P(C|DH) = {ours} ")
    assert re.match(f"{label}.*A study of this floor gives {printed}", text(page, "rw-verdict"))
    assert f"{run_python(page.to_python())['margin'].pf:.2g}" == ours


def test_the_code_has_the_imposed_load_that_the_page_has(page):
    page.update({"period": 50})
    assert run_python(page.to_python())["floor"].period == 50


@pytest.mark.parametrize(
    ("settings", "allowed"),
    [({}, "0.010"), ({"hazard": 1e-6}, "0.10"), ({"damage": 0.5}, "0.020"), ({"damage": 0}, "1")],
)
def test_the_allowed_probability_follows_the_hazard(page, settings, allowed):
    page.update(settings)
    assert text(page, "rw-headline").endswith(f"is {allowed}")


@pytest.mark.parametrize(
    ("steel", "headline"), [(1e5, r"P\(C\|DH\) < 10⁻⁸ .* β > 5.61"), (1, ".* > 1 − 1.0 × 10⁻⁸ .* β < −5.61")]
)
def test_what_the_integration_cannot_resolve_is_a_bound(page, steel, headline):
    page.update({"tie_steel": steel})
    for _ in tabs(page):
        page.wait()
        assert not page.errors
        assert not re.search(r"(?i)\b(nan|inf)\b", drawn(page)[0])
    assert re.match(headline, text(page, "rw-headline"))


def test_a_measured_curve(page):
    page.update(ENERGY | {"curve": "measured"})
    button = controls(page)["measured_curve"][0]
    upload(button, b"mm,kN\n0,0\n10,80\n40,80\n")
    assert "Each area 40 80 70 " in text(page, "rw-view")  # 80·(1 − 1/8)
    assert "Each area 10 80 40 " in shown(page, {"rest_at": 25})
    upload(button, b"mm,kN\n0,0\n40,80\n10,80\n")
    assert "Deflection 3 is 10" in text(page, "rw-alerts")


def test_ones_own_tests_become_the_model_error(page):
    page.update(ERROR | REPORTED)
    box = next(box for box in controls(page)["tests"] if isinstance(box, ipywidgets.Textarea))
    box.value = "11 10\n9 10\n13 10"
    assert "your tests" in shown(page, {}, USE_ERROR)
    assert (page.values["mode"], page.values["error_mean"]) == ("teaching", 1.1)


@pytest.mark.parametrize("settings", [{}, REPORTED | SLAB | {"correlation": 0.9}])
def test_the_simulation_confirms_the_headline_until_a_setting_changes(page, settings):
    words = shown(page, settings | {"tab": "Simulation", "samples": 10**5}, "Run the simulation")
    assert re.search("of 100,000 samples collapsed.* is inside it", words)
    assert "Not yet run" in shown(page, {"span": 7, "correlation": 0.5})


def test_a_simulation_without_a_collapse_gives_a_bound(page):
    words = shown(page, {"tab": "Simulation", "samples": 10**4, "span": 4}, "Run the simulation")
    assert "P(C|DH) < 3.688 × 10⁻⁴" in words  # 1 − 0.025^(1/n)


def test_the_comparison_shows_both_figures():
    rows = column_loss.comparison()._repr_html_()
    for printed, ours in [("0.0054", "0.0812"), ("0.0028", "0.18"), ("1.11", "1.06"), ("2.07", "2.55")]:
        assert re.search(f">{printed}</td><td[^>]*>{ours}<", rows)


def test_the_comparison_says_agrees_only_after_comparing(monkeypatch):
    assert list(column_loss.comparison().columns["Remark"]).count("Agrees.") == 3
    monkeypatch.setattr("relwidgets.engineering.column_loss.article.simulation_cov", lambda pf, n: 0.12)
    assert "20 % apart." in list(column_loss.comparison().columns["Remark"])


def test_a_link_that_was_handed_out_still_opens(page):
    page.open_link(LINK)
    assert not page.errors
    assert (page.values["tab"], page.values["curve"], page.values["hazard"]) == (
        "Energy balance",
        "tie",
        1e-6,
    )
    assert re.match(r"P\(C\|DH\) = 2.3 × 10⁻³ .* β = 2.83", text(page, "rw-headline"))
