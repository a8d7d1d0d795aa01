"""What is special to the truss lesson: its drawing, its record of snow, its design and its tasks."""

import re

import bqplot
import numpy as np
import pytest
from dashboards import controls, drag, figures, having, press, run_python, text, upload

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.engineering import steel_truss as st
from relwidgets.lessons import steel_truss
from relwidgets.lessons.steel_truss import drawing
from relwidgets.lessons.steel_truss import state as case
from relwidgets.lessons.steel_truss.verdict import crude_verdict

NO_AGEING = {"strength_loss": 0, "cov_growth": 1}
LINK = (
    "?case=1.eNp9ksFOwzAMhl8F5VxCkrWl6xF2RByA25iqNPVKRdqUNOmEpr07TrcCGmK92P4_23Ea70kvayA5GRyAvnbWDwOJyCi1"
    "h4Hke1JB795ILqiIyNBL1XQ1yRPKMOrMDgsfTN0Z20pNjlKhjZKuMR3Js5QuT-KgpMZjREYTVJyFrp7appzG8Y9SKDOSnFGGWdNc"
    "C_YLaoPD5TwcjnlFbc0uNOFhNmW6AT48dCrc5ume4zifIC0WJCHfNg7sNBVRvvUaRxwBc7ay0VAVFQxNHSBKTpboPIMdGwVXutmG"
    "vBbaEizqKx5aO18CfeEY85S9esaqWy5OTjLzu4nHM4_P-WribOazs_jmInBx3j_-5gvk2UnN_lTHF2lykab_UAvK2Irk6zWjWcQp"
    "jxhN0SZol2jFZjMnFb5rHLZ5f7xpQ4NSzBtSGV8i4Sy8ZG1lFTYjOS4VvnV4ZBGLKZRtr8Mi4s8J3-HwBRifyIo"
)


def shown(page, changes=None, css_class="rw"):
    page.update(changes or {})
    page.wait()
    assert not page.errors
    return text(page, css_class)


def design(page, changes=None):
    page.update(changes or {})
    press(page, "Find the lightest tubes")
    return shown(page, css_class="rw-controls")


def member_colors(page):
    (lines,) = (m for m in figures(page)[0].marks if isinstance(m, bqplot.Lines) and len(m.colors) == 23)
    return dict(zip(st.roof_truss().sections, lines.colors, strict=True))


def test_the_headline_sets_the_product_rule_beside_the_joint_result(page):
    headline = shown(page, css_class="rw-headline")
    for figure in ("β = 3.59", "pf = 1.7 × 10⁻⁴", "pprod = 4.9 × 10⁻⁴", "Target not met"):
        assert figure in headline


def test_each_member_has_the_colour_that_the_legend_gives_its_beta(page):
    colors, (header,) = member_colors(page), having(page, "rw-plot-header")
    entries = header.value.split('class="rw-entry"')[1:]
    bands = {"B3": "below 3.7", "D2": "3.7 to the target, 4.7", "T2": "4.7 to 5.7", "T1": "above 5.7"}
    for member, band in bands.items():
        assert [band in entry for entry in entries] == [colors[member] in entry for entry in entries]
    page.update({"consequence": "RC1"})  # T3's β of 4.26 now meets the target
    assert member_colors(page)["T3"] == colors["T2"] != colors["T3"]


def test_only_the_chosen_members_tube_is_offered_and_its_mirror_image_follows(page):
    page.update({"member": "D11"})
    assert [key for key in controls(page) if key.startswith("tube.")] == ["tube.D2"]
    controls(page)["tube.D2"][0].value = "120×120×4"
    sections = page.state(case.roof).sections
    assert [name for name in sections if sections[name] != st.roof_truss().sections[name]] == ["D2", "D11"]
    assert "of compression" in shown(page)


def test_the_table_may_pair_mirror_images_since_they_agree(page):
    table = shown(page, {"tab": "Members", "tube.D2": "120×120×4", "depth": 2.4}, "rw-table")
    betas = page.state(case.annual).member_beta
    for left, right in (("T2", "T5"), ("B1", "B5"), ("D2", "D11"), ("D4", "D9")):
        assert f"{left}, {right} " in table
        assert f"{betas[right]:.2f}" in table
        assert betas[left] == pytest.approx(betas[right])


def test_a_slender_member_warns_and_a_certain_failure_is_a_bound(page):
    assert "cannot be trusted" in shown(page, {"tube.T1": "40×40×3"}, "rw-verdict")
    assert text(page, "rw-headline").startswith("β < ")


def test_an_uploaded_record_becomes_the_snow(page):
    assert "synthetic" in shown(page, {"tab": "Snow"})
    loads = rw.Gumbel(1.2, cov=0.3).sample(40, 3).round(3)
    rows = "".join(f"{1980 + year},{load}\n" for year, load in enumerate(loads))
    upload(having(page, "rw-upload")[0], f"year,snow\n{rows}".encode())
    assert "synthetic" not in shown(page, {"record_unit": "kN/m²"})
    fitted = rw.fit(loads * 1000 / 9.81, rw.Gumbel).distribution
    expected = st.reliability(st.roof_truss(snow=fitted, strength_cov=0.05))
    assert page.state(case.annual).beta == pytest.approx(expected.beta)


def test_a_record_that_a_law_cannot_fit_leaves_that_law_out_and_says_why(page):
    words = shown(page, {"tab": "Snow", "record": [[0, 40, 55, 62, 80, 95, 130]]})
    assert "Lognormal distribution needs positive values" in words
    assert "Lognormal fit" not in words
    assert "With only 7 values" in text(page, "rw-verdict")
    page.update({"record": [[50, 60]]})
    assert "Too few values" in text(page, "rw-alerts")
    page.update({"record": [[50, 60, 70, -999]]})
    assert "holds -999, but a snow load cannot be negative" in text(page, "rw-alerts")


def test_the_p_box_brackets_the_law_in_use(page):
    table = shown(page, {"tab": "Snow", "snow_doubt": 20}, "rw-table")
    for edge, factor in (("upper", 1.2), ("lower", 0.8)):
        snow = rw.Gumbel.from_params(loc=86.9 * factor, scale=28.5 * factor)
        beta = st.reliability(st.roof_truss(snow=snow, strength_cov=0.05)).beta
        assert f"{edge} edge {snow.isf(1e-4):.0f} kg/m² {beta:.2f}" in table


@pytest.mark.parametrize("snow", case.SNOW_SOURCES)
def test_the_python_rebuilds_the_truss(page, snow):
    page.update({"snow": snow, "tube.D2": "120×120×4", "age": 20, "strength_loss": 2.3})
    assert run_python(page.to_python())["result"].beta == pytest.approx(page.state(case.annual).beta)


def test_the_verdict_follows_the_simulation_and_forgets_it(page):
    page.update({"tab": "Simulation", "samples": 10**5, "spacing": 4})
    press(page, "Run the simulation")
    assert "Too few failures" in shown(page, css_class="rw-verdict")
    assert "crude samples" not in shown(page, {"spacing": 7}, "rw-verdict")


def test_the_verdict_owns_up_when_the_simulation_differs():
    roof = st.roof_truss(spacing=9)
    verdict = crude_verdict(st.reliability(st.roof_truss()), st.simulate(roof, 10**4, seed=1))
    assert (verdict.text, verdict.tone) == ("The simulation differs.", "warn")


def test_a_long_life_is_followed_to_its_end(page):
    assert "Age, years 0 20 40 60 80 100" in shown(page, {"tab": "Service life", "years": 100})
    assert "At age 100 the CoV of the strength is 0.31" in text(page, "rw-verdict")
    assert "Target not met at age 0" in text(page, "rw-headline")  # which no doubt about old age can change


def test_the_cumulative_criterion_needs_less_steel(page):
    assert "Meets RC2 over the life" in design(page, {"criterion": "cumulative"})
    assert 810 < page.state(case.roof).mass < 1150
    assert "Misses RC2 at age" in shown(page, {"criterion": "annual"})


STOUT = {f"tube.{member}": "160×160×8" for member in ("T1", "B1", "D1", "D2", "D3", "D4", "D5", "D6")}
GOOD_WHEN_NEW = STOUT | {"tube.B1": "140×140×5", "spacing": 6.1}


def green(page):
    return any("rw-tone-good" in getattr(view, "value", "") for view in having(page, "rw-view"))


def test_a_truss_that_is_good_only_when_new_does_not_meet_its_target(page):
    headline = shown(page, GOOD_WHEN_NEW, "rw-headline")
    assert page.state(case.annual).beta > 4.72
    age = int(re.search(r"Target not met at age (\d+), β < 4.70", headline)[1])
    assert f"Misses RC2 at age {age}." in text(page, "rw-controls")
    assert not green(page)
    roof = page.state(case.roof)
    assert st.reliability(roof, age=age).beta < 4.7 < st.reliability(roof, age=age - 3).beta


def test_the_headline_is_not_green_before_the_life_is_known(page):
    shown(page, STOUT)
    assert green(page)
    page.update(GOOD_WHEN_NEW)
    assert not green(page)


@pytest.mark.parametrize("criterion", ["annual", "cumulative"])
def test_an_age_beyond_the_life_is_judged_too(page, criterion):
    assert "Target met" in shown(page, GOOD_WHEN_NEW | {"years": 2, "criterion": criterion})
    assert "Misses RC2 at age 60" in shown(page, {"age": 60})
    assert not green(page)


RECORD = st.synthetic_snow().tolist()


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"snow": "Normal"}, "understate its tail"),
        ({"snow": "empirical"}, "lognormal tail"),
        ({"tube.D6": "40×40×3", "depth": 3, "spacing": 1}, "cannot be trusted"),
        ({"years": 80}, "At age 80"),
        ({"record": [[round(load / 102, 3) for load in RECORD]]}, "the record's unit"),
        ({"record": [st.synthetic_snow(600).tolist()]}, "each winter's largest"),
        (
            {"record": [[*np.linspace(40, 50, 20), *np.linspace(90, 100, 20)]]},
            "rejects the Gumbel distribution",
        ),
        ({"record": [RECORD[:6]]}, "only 6 values"),
        ({"record": [RECORD], "record.doubts": [["Row 3 may be a gap."]], "snow": "Gumbel"}, "Row 3"),
    ],
)
def test_nothing_is_green_beside_a_doubt(page, settings, words):
    verdict = shown(page, STOUT | settings, "rw-verdict")
    assert verdict.count(words) == 1
    assert "Target undecided" in text(page, "rw-headline")
    assert not green(page)


def test_the_first_record_is_the_synthetic_one(page):
    assert page.values["record"] == (tuple(RECORD),)


def test_an_ordinary_record_raises_no_doubt_in_either_unit(page):
    assert "Target met" in shown(page, STOUT | {"snow": "Gumbel"})
    assert "Target met" in shown(page, {"record": [[load / 102 for load in RECORD]], "record_unit": "kN/m²"})


def test_a_stored_link_still_opens(page):
    page.open_link(LINK)
    expected = {"depth": 2.2, "spacing": 5, "snow": "Lognormal", "record_unit": "kN/m²", "age": 30}
    expected |= {"consequence": "RC1", "criterion": "cumulative", "member": "D11", "tab": "Service life"}
    assert not page.errors
    assert {key: page.values[key] for key in expected} == expected
    assert page.values["record"] == ((0.8, 1.1, 0.6, 1.5, 0.9, 1.2),)
    sections = page.state(case.roof).sections
    assert (str(sections["D11"]), str(sections["B4"])) == ("120×120×4", "140×140×5")


def test_the_simulation_confirms_the_joint_result(page):
    page.update({"tab": "Simulation"})
    press(page, "Run the simulation")
    verdict = shown(page, css_class="rw-verdict")
    assert verdict.startswith("Confirmed.")
    failures = int(re.search(r"(\d+) of 1,000,000", verdict)[1])
    assert failures == pytest.approx(164.5, abs=3 * 164.5**0.5)  # the reference pf is 1.645e-4


def test_the_life_waits_for_a_drag_to_rest_and_then_has_its_reference_values(page):
    assert "1.2 × 10⁻³" in shown(page, {"tab": "Service life"}, "rw-table")
    drag(page, "cov_growth", 1)
    assert "1.2 × 10⁻³" in text(page, "rw-stale")
    assert "8.2 × 10⁻³" in shown(page, NO_AGEING, "rw-table")
    assert not having(page, "rw-stale")


def test_a_design_without_ageing_is_lighter_and_one_that_cannot_be_says_so(page):
    masses = []
    for changes in ({}, NO_AGEING):
        assert "Meets RC2 every year" in design(page, changes)
        masses.append(page.state(case.roof).mass)
    assert masses[0] > masses[1] > st.roof_truss().mass
    page.update({"strength_loss": 1, "cov_growth": 1.2})
    assert "No listed tubes meet the target" in design(page, {"strength_cov": 0.1})
    assert "No listed tubes" not in shown(page, {"strength_cov": 0.05})


def test_the_record_rejects_none_of_its_fits(page):
    assert shown(page, {"tab": "Snow"}, "rw-table").count("not rejected") == 3


def test_the_drawing_follows_the_sliders_and_tells_tension_from_compression(page):
    words = shown(page, {"depth": 2.2, "spacing": 3}, "rw-drawing")
    node_load = (535.5 + (187.31 + 264.74) / 2 + 18 * 103.35) * 9.81e-3 / 2
    for label in ("2.2 m", f"P = {node_load:.1f} kN", "T3", "B3", "D6"):
        assert label in words
    (svg,) = (view.value for view in having(page, "rw-drawing"))
    strokes = re.findall(rf'stroke="var\(--rw-({drawing.TENSION}|{drawing.COMPRESSION})', svg)
    signs = "".join("+" if role == drawing.TENSION else "-" for role in strokes)
    assert signs.startswith("---" + "+++" + "+-+-++")  # the top chord, the bottom chord, the diagonals


@pytest.mark.parametrize("depth", [1.2, 1.86, 2.6])
def test_the_end_labels_stand_below_the_supports(page, depth):
    page.update({"depth": depth})
    names = next(mark for mark in figures(page)[0].marks if isinstance(mark, bqplot.Label))
    heights = dict(zip(names.text, names.y, strict=True))
    assert heights["D1"] == pytest.approx(heights["D12"])
    assert heights["D1"] < -0.9  # m; a support reaches down to −0.47


def task_named(page, title):
    (number,) = (n for n, task in enumerate(page.tasks, start=1) if task.title == title)
    page.open_task(number)
    return page.tasks[number - 1]


@pytest.mark.parametrize(
    ("title", "answer"),
    [
        ("The weakest members", "D2"),
        ("The force in B3", 6.7164 * 25.7),
        ("Too much snow", 1 - np.exp(-np.exp(-((474 - 60) / 1.186 - 86.9) / 28.5))),
        ("One snowfall for all", 4.86 / 1.645),
    ],
)
def test_a_task_accepts_the_reference_value(page, title, answer):
    task_named(page, title)
    assert page.answer(answer).tone == "good"


@pytest.mark.parametrize(
    ("title", "settings", "words"),
    [
        ("Mend the weak links", {"tube.B1": "120×120×5"}, "weakest member is now D2"),
        ("Mend the weak links", STOUT, "That takes"),
        ("A deeper truss", {"depth": 2.6}, "past the peak"),
        ("Within the budget", STOUT, "It lasts, but weighs"),
    ],
)
def test_a_goal_is_met_neither_by_half_a_cure_nor_by_an_extreme(page, title, settings, words):
    task_named(page, title)
    page.update(settings)
    said = page.answer(None)
    assert said.tone == "bad"
    assert words in said.details[0]


def test_past_the_peak_the_chords_gain_while_the_strut_loses():
    peak, deep = (st.reliability(st.roof_truss(depth=depth)) for depth in (2.2, 2.6))
    assert deep.member_beta["B3"] > peak.member_beta["B3"]
    assert deep.member_beta["D2"] < peak.member_beta["D2"]
    assert peak.weakest == deep.weakest == "D2"


@pytest.mark.parametrize("name", ["section", "buckling", "system"])
def test_each_figure_is_drawn(name):
    figure = steel_truss.figure(name)
    assert isinstance(figure, w.StaticFigure)
    assert "<path" in figure._repr_html_()


def test_the_comparison_shows_both_figures_where_they_differ():
    rows = " ".join(repr(steel_truss.comparison()).split())
    assert "pf at V = 0.06 7.7 × 10⁻³ 8.0 × 10⁻³" in rows
    assert "counted once 7.0 × 10⁻⁵ 1.7 × 10⁻⁴" in rows
    assert "RC3 4.30 4.42" in rows


def test_a_failed_design_outlasts_a_change_in_the_snows_last_digits(page):
    assert "No listed tubes" in design(page, {"strength_cov": 0.1})
    assert "No listed tubes" in shown(page, {"snow_scale": 28.5 + 1e-12})
    assert "No listed tubes" not in shown(page, {"snow_scale": 28.6})


def test_a_released_links_failed_design_is_still_shown(page):
    assert "No listed tubes" in shown(page, {"strength_cov": 0.1, "failed_design": "ca95d31b"})
