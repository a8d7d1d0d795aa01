import re
from dataclasses import replace
from pathlib import Path

import ipywidgets
import nbformat
import pytest
from dashboards import controls, drawn, having, press, run_python, tabs, text, upload

import relwidgets as rw
from relwidgets.engineering.column_loss import Floor, floor
from relwidgets.lessons import column_loss

NOTEBOOK = Path(__file__).parents[3] / "notebooks" / "column-loss.ipynb"
ENERGY, ERROR, SIZE = ({"tab": title} for title in ("Energy balance", "Model error", "Sample size"))
REPORTED, SLAB = {"mode": "reported"}, {"floor": "monolithic"}
FIND_STEEL = "Find the steel that meets the target"
TAKE_RHO = "Take the ρ that gives the printed σ"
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


def answer(exercise):
    source = "".join(cell.source for cell in nbformat.read(NOTEBOOK, 4).cells)
    return re.findall(r"<details>(.*?)</details>", source, re.S)[exercise - 1]


@pytest.mark.parametrize(
    ("exercise", "settings", "button", "template", "figure"),
    [
        (1, {"deflection": 1.5}, None, "P(C|DH) = {}", "8.3 × 10⁻³"),
        (1, {"deflection": 1.5}, None, "stretch by {}", "3.1 %"),
        (2, ENERGY | {"curve": "linear"}, None, "Rdyn / P {} ", "0.5"),
        (2, ENERGY | {"curve": "cubic"}, None, "Rdyn / P {} ", "0.25"),
        (2, ENERGY | {"curve": "elastic-plastic"}, None, "Rdyn / P {} ", "0.875"),
        (2, ENERGY | {"curve": "tie"}, None, "P, kN {}", "196.1"),
        (2, ENERGY | {"curve": "tie"}, None, "Rdyn, kN {}", "99.02"),
        (3, REPORTED, None, "β = {}", "0.92"),
        (3, REPORTED, None, "P(C|DH) = {}", "0.18"),
        (3, REPORTED, None, "needs ρ = {}", "0.934"),
        (3, REPORTED, TAKE_RHO, "β = {}", "2.07"),
        (3, REPORTED, TAKE_RHO, "P(C|DH) = {}", "0.019"),
        (4, ERROR, None, "10 tests {}", "1.057"),
        (4, ERROR, None, "{} Printed", "0.1251"),
        (4, ERROR, None, "P(C|DH) = {}", "0.081"),
        (4, ERROR, USE_ERROR, "P(C|DH) = {}", "0.099"),
        (5, SIZE, None, "fails {}", "3.0 × 10⁶"),
        (5, SIZE | {"size_confidence": 0.99}, None, "fails {}", "4.6 × 10⁶"),
        (5, SIZE, None, "CoV of 0.1 {}", "1.0 × 10⁸"),
    ],
)
def test_the_answers_are_what_the_page_shows(page, exercise, settings, button, template, figure):
    assert figure in answer(exercise)
    assert template.format(figure) in shown(page, settings, button)


def test_the_steel_of_the_first_answer(page):
    before = page.values["tie_steel"]
    shown(page, {}, FIND_STEEL)
    assert f"from {before:.0f} to {page.values['tie_steel']:.0f} mm²" in answer(1)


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
        (REPORTED, "From the reported moments", "0.18", "0.0054"),
        (REPORTED | SLAB, "From the reported moments", "0.23", "0.0028"),
    ],
)
def test_each_mode_is_labelled_and_stands_beside_the_printed_figure(
    page, capsys, settings, label, ours, printed
):
    page.update(settings)
    assert text(page, "rw-headline").startswith(f"P(C|DH) = {ours} ")
    assert re.match(f"{label}.*The article prints {printed}", text(page, "rw-verdict"))
    assert f"{run_python(page.to_python())['margin'].pf:.2g}" == ours


@pytest.mark.parametrize(
    ("settings", "allowed"),
    [({}, "0.010"), ({"hazard": 1e-6}, "0.10"), ({"damage": 0.5}, "0.020"), ({"damage": 0}, "1")],
)
def test_the_allowed_probability_follows_the_hazard(page, settings, allowed):
    page.update(settings)
    assert text(page, "rw-headline").endswith(f"is {allowed}")


@pytest.mark.parametrize(
    ("steel", "headline"), [(1e5, r"P\(C\|DH\) < 10⁻⁸ .* β > 5.61"), (1, ".* β < −5.61")]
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
    assert "Rdyn 70 " in text(page, "rw-view")  # 80·(1 − 1/8)
    assert "Rdyn 40 " in shown(page, {"rest_at": 25})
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
