import re
import time

import numpy as np
import pytest
from dashboards import drawn, figures, having, press, run_python, tabs, text
from pytest import approx

from relwidgets.engineering.concrete_beam import beam_problem
from relwidgets.engineering.form_by_hand import other_design_point
from relwidgets.engineering.probability import beta_from_pf
from relwidgets.lessons import concrete_beam
from relwidgets.lessons.concrete_beam.histogram import histogram_of
from relwidgets.lessons.concrete_beam.state import beam, first_point, other_point
from relwidgets.solvers import importance_sampling
from relwidgets.widgets import format_probability

LINK = (
    "?case=1.eNpdkM1ugzAMgF-l8hmiUGDquO2yU7dJewFkwKWV8gNJVjRVffc5GWXScvJnf5bt3GDCkaCB3preUaC8I9SQwRXVF3lo"
    "bqDtQIoNY426GELH1SM0lZAZBHQjBWhKccjg1AuFC5tHOxrrNCpISU1oWJGxgdGHAZo6gV8b3jfbr_aTlKvxqyea_-vzah-kXIVk"
    "F7JK-ML77-u06Jmzz2WMOo72qTyi1tiyU4iifmAfcaM5Uhnv5DZ4_fh823XfOx9o8jx-cLiYFvl-sOFMLp_sxQQuRIFHxwBdEKc0"
    "Q27IM_Lqj-dHFfWk4p8XMj5OEMVrMljQBBra3l6hkaK4338Atat_0g"
)
ALL, COMPATIBLE, LOGNORMAL = {"tab": "All methods"}, {"model": "compatible"}, {"fc.law": "Lognormal"}


@pytest.mark.parametrize(
    ("settings", "answers"),
    [
        ({}, ["β = 4.50", "β 3.91 ≥ 3.80", "ξ = 0.489", "25.52 17.57 13.69 17.80", "Level I fails"]),
        ({"L": 3.68}, ["Level I fails"]),
        ({"L": 3.67}, ["Level I passes"]),
        ({"tab": "FOSM"}, ["11.825 / 2.614 = 4.52"]),
        ({"tab": "FORM by steps", "start.fc": -4, "step": 12}, ["Settled", "|u| = 4.436", "−4.338"]),
        ({"tab": "SORM"}, ["Breitung 4.234", "Hohenbichler 4.295", "three terms 4.267", "−0.0851"]),
        ({"tab": "Sensitivity"}, ["1.441 1.015 1.351", "1.400 1.799 0.200 −3.199 1.918 0.230 −1.148"]),
        (ALL | {"fc.std": 1}, ["β = 4.55", "by integration 4.55 2.74 × 10⁻⁶", "FORM confirmed"]),
        ({"tab": "Simulation"}, ["N ≥ 9.51 × 10⁶"]),
        ({"tab": "Histogram of g"}, ["Mean over std of g is 4.44", "1.05 × 10⁻⁵, so β = 4.25"]),
        ({"drawn_at": "other-point"}, ["The steel would not yield", "fc = 8.31 MPa"]),
        (COMPATIBLE | {"drawn_at": "other-point"}, ["The concrete crushes first"]),
        (LOGNORMAL | {"drawn_at": "other-point"}, ["no such section"]),
        (ALL, ["β = 4.50 β = 4.44", "by integration 4.25 1.05 × 10⁻⁵", "lies nearer"]),
        (ALL | COMPATIBLE, ["β = 4.50 β = 3.94", "11.1 MPa", "by integration 3.91 4.53 × 10⁻⁵"]),
        (ALL | COMPATIBLE | LOGNORMAL, ["β = 5.39", "farther out", "FORM confirmed", "3.85 × 10⁻⁶"]),
        (ALL | LOGNORMAL, ["One design point"]),
    ],
)
def test_the_page_shows_the_reference_values(page, settings, answers):
    page.update(settings)
    page.wait()
    shown, _ = drawn(page)
    assert [answer for answer in answers if answer not in shown] == []


def number_after(words, shown):
    return float(re.search(re.escape(words) + r" (\d+\.\d+)", shown)[1])


def test_the_sampled_figures_agree_with_integration(page):
    page.update({"tab": "Simulation"})
    page.wait()
    shown, _ = drawn(page)
    assert number_after("Corrected: β =", shown) == approx(4.254, abs=0.015)
    assert number_after("50 %:", shown) == approx(25.373, abs=0.06)  # shown to one decimal


def green(page):
    page.wait()
    assert not page.errors
    return any("rw-tone-good" in view.value for view in having(page, "rw-view") if hasattr(view, "value"))


OVER_REINFORCED = LOGNORMAL | {"As": 400, "fc.mean": 20, "fc.std": 2, "L": 3.8}


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"target": 4.0},
        {"fc.std": 4.3},  # FORM agrees with the formula's 4.47, but the beam has 4.35
        {"fc.std": 4, "target": 4.47},  # a small error, but it straddles the target
        OVER_REINFORCED | {"target": 5.5},
        OVER_REINFORCED | {"b": 80, "L": 3, "target": 5},  # here the formula is too cautious
    ],
)
def test_where_the_simple_formula_errs_the_valid_model_decides(page, settings):
    page.update(settings)
    page.wait()
    sampled = importance_sampling(beam_problem("compatible", **page.state(beam).variables), seed=2).beta
    word, shown = re.search(r"Target (met|not met) compatible β ([\d.]+)", text(page, "rw-headline")).groups()
    assert float(shown) == approx(sampled, abs=0.02)
    assert (word == "met") == (sampled > page.values["target"])
    verdict = text(page, "rw-verdict")
    assert f"out of range in the tail: strain compatibility gives {shown}" in verdict
    assert "confirmed" not in verdict


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"fc.mean": 80, "fc.std": 15}, "up to 58 MPa"),
        ({"fc.mean": 60}, "up to 58 MPa"),
        ({"model": "nonlinear", "fc.mean": 300}, "up to 98 MPa"),
    ],
)
def test_nothing_is_green_for_concrete_beyond_the_models_range(page, settings, words):
    page.update(settings)
    assert not green(page)
    assert words in text(page, "rw-verdict")


@pytest.mark.parametrize("settings", [LOGNORMAL, {"fc.std": 1}, {"fc.mean": 50}])
def test_a_model_within_its_range_is_confirmed(page, settings):
    page.update(settings)
    assert green(page)
    assert "Target met checked β" in text(page, "rw-headline")
    assert text(page, "rw-verdict").startswith("FORM confirmed")


def test_elasticities_point_the_same_way_when_beta_is_negative(page):
    def beta_and_bars(span):
        page.update({"tab": "Sensitivity", "L": span})
        bars = figures(page)[-1].marks
        labels = next(mark.text for mark in bars if len(getattr(mark, "text", ())) == 10)
        return page.state(first_point).beta, [float(label.replace("−", "-")) for label in labels]

    (beta, bars), (longer, _) = beta_and_bars(6), beta_and_bars(6.006)
    assert longer < beta < 0
    assert bars[3] == approx(1000 * (longer - beta) / -beta, rel=0.01)
    assert np.sign(bars[:7]).tolist() == [1, 1, 1, -1, 1, 1, -1]


def test_each_step_adds_a_row_and_moves_the_point(page):
    page.update({"tab": "FORM by steps"})
    assert "12473.3 1847.8 560.2 −1779.7" in text(page, "rw-table")
    places = []
    for distance in ["1.732", "4.511", "4.506", "4.505"]:
        assert text(page, "rw-table").split()[-6] == distance
        places.append([(figure.marks[-1].x[0], figure.marks[-1].y[0]) for figure in figures(page)])
        press(page, "Next step ▶")
    assert np.ravel(places[:2]) == approx([1, 1, 1, 1, -3.174, 3.057, -0.962, 3.057], abs=5e-4)
    for _ in range(20):
        press(page, "Next step ▶")
    last = int(re.search(r"Settled at step (\d+)", text(page))[1])
    press(page, "◀ Back")
    assert page.values["step"] == last - 1


@pytest.mark.exhaustive
def test_the_simulation_is_seen_to_converge(page):
    page.update({"tab": "Simulation"})
    page.wait()
    press(page, "Run the simulation")
    counts, deadline = set(), time.monotonic() + 120
    while "10,000,000" not in counts and time.monotonic() < deadline:
        counts.update(re.findall(r"of ([\d,]+) beams failed", text(page)))
        time.sleep(0.03)
    assert len(counts) > 5
    shown = text(page, "rw-views")
    failures = int(re.search(r"(\d+) of 10,000,000 beams failed", shown)[1])
    assert failures == approx(105.2, abs=3 * 105.2**0.5)  # integration gives pf = 1.052e-5
    pf = failures / 10**7
    assert f"failed. pf = {format_probability(pf, 3)} and β = {beta_from_pf(pf):.2f}" in shown
    ratio = re.search(r"Mean over std of g is [^=]+= (\d+\.\d+)", shown)[1]
    assert float(ratio) == approx(4.441, abs=0.01)


def test_a_run_without_failures_gives_only_a_bound(page):
    page.update({"tab": "Simulation", "samples": 10**5})
    press(page, "Run the simulation")
    page.wait()
    assert "No sample failed, which shows only that pf is below 3.69 × 10⁻⁵" in text(page)


EXTREMES = [{"fc.std": 0}, {"q.std": 0}, {"L": 1}, {"As": 1500}]


@pytest.mark.parametrize(
    "settings", [{"L": 6}, *(pytest.param(each, marks=pytest.mark.exhaustive) for each in EXTREMES)]
)
def test_typed_extremes_show_no_error(page, settings):
    page.update(settings)
    for tab in tabs(page):
        page.wait()
        assert not page.errors, tab


def test_the_python_shown_keeps_the_section_model(page, capsys):
    page.update({"model": "nonlinear"})
    run_python(page.to_python())
    assert "FORM: β = 4.5158" in capsys.readouterr().out


def test_the_comparison_holds_the_reference_values():
    ours = " ".join(concrete_beam.comparison().columns["Ours"])
    references = [
        "0.4887",
        "17575, 17797",
        "4.5046",
        "0.7201, 0.1724, −0.6722",
        "1.052 × 10⁻⁵, 4.254",
        "4.4356",
    ]
    assert [value for value in references if value not in ours] == []


def test_an_old_link_still_opens(page):
    page.open_link(LINK)
    wanted = {
        "model": "nonlinear",
        "L": 4,
        "step": 2,
        "start.fc": -4,
        "samples": 10**5,
        "tab": "FORM by steps",
    }
    assert not page.errors
    assert page.values.items() >= (wanted | LOGNORMAL | {"drawn_at": "other-point"}).items()


def test_all_methods_give_their_cost(page):
    page.update(ALL)
    page.wait()
    table = text(page, "rw-table")
    assert "Fourth moment" in table and "…" not in table
    assert re.search(r"Crude Monte Carlo.* 1,000,000 .*Latin hypercube.* 100,000 ", table)
    rows = re.findall(r"<tr.*?</tr>", having(page, "rw-methods")[0].value)[1:]
    cells = [re.findall(r"<td.*?>(.*?)</td>", row) for row in rows]
    assert [row[0] for row in cells if row[3] == "–"] == ["Level I: fails", "Exact, by integration"]


@pytest.mark.parametrize("cases", [8, pytest.param(100, marks=pytest.mark.exhaustive)])
def test_the_page_finds_the_other_point_that_a_wide_search_finds(page, cases):
    rng = np.random.default_rng(0)
    ranges = {"fc.mean": (20, 40), "fc.std": (3, 7), "As": (200, 400), "L": (3, 4.2), "q.std": (600, 1500)}
    for _ in range(cases):
        values = {key: rng.uniform(*ends) for key, ends in ranges.items()}
        kinds = {"model": rng.choice(["simple", "compatible"]), "fc.law": rng.choice(["Normal", "Weibull"])}
        s = page.case(values | {key: str(kind) for key, kind in kinds.items()})
        wide, quick = other_design_point(s(first_point)), s(other_point)
        assert (quick and quick.beta) == (wide and approx(wide.beta, abs=1e-3))


def test_the_exact_histogram_agrees_with_the_sampled_one():
    histogram = histogram_of(beam_problem())
    assert histogram.exact.sum() == approx(1, abs=1e-4)
    assert (abs(histogram.sampled - histogram.exact) < 4e-3 * np.sqrt(histogram.exact) + 2e-6).all()


def test_the_drawings_follow_the_sliders(page):
    page.update({"L": 4.25, "q.mean": 9500, "b": 150, "As": 300})
    shown = text(page, "rw-drawing")
    assert all(words in shown for words in ("L = 4.25 m", "9.5 kN/m", "b = 150 mm", "300 mm²", "135 kN"))


def test_the_goals_refuse_an_overshoot_and_more_steel(page):
    for number, values, words in [
        (1, {"L": 3.3}, "span to spare"),
        (4, {"step": 12}, "usual point"),
        (8, {"fc.mean": 50}, "material to spare"),
        (8, {"As": 400}, "Try each slider"),
    ]:
        page.open_task(number)
        page.update(values)
        said = page.answer(None)
        assert said.tone == "bad" and words in said.details[0]
