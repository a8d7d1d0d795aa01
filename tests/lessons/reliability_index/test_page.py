import math
import re

import pytest
from dashboards import drawn, press, tabs, text, type_in
from pytest import approx

from relwidgets.lessons import reliability_index

LINK = (
    "?case=1.eNo1js0OgjAQhF_F7Lk0RfxL73gyHngBs8iCTRZK2oIawrtLFee0k_lmshP02BBocMQGS8MmvBPTVfQCASPyQB70BIVk"
    "fC7UxTaddS3ykhayJexAp0qq6HyoQG_jna_09Y_mK7r_pV8ylakA97CglcwEBHQNBdCZPEVTLvWzHdyGaST2y0ZJAUHv5FFAX8d6"
    "Rok6CKjR8ODodrc-xGeipJrnD1_9QEw"
)


@pytest.mark.parametrize(
    ("settings", "answers"),
    [
        ({}, ["β = 2.63", "4.3 × 10⁻³", "FORM confirmed", "μ = 2.63 σ", "about 4 fail"]),
        ({"R.mean": 4}, ["about 500 fail"]),
        ({"R.mean": 12.7}, ["β = 3.81", "6.9 × 10⁻⁵", "Target met", "fewer than 1 fails"]),
        ({"tab": "Design point"}, ["αR = 0.876, αE = −0.482"]),
        ({"R.std": 1}, ["β = 4.04"]),
        ({"E.std": 0.55}, ["β = 2.89"]),
        ({"R.law": "Lognormal"}, ["β = 3.06", "μ/σ = 2.63 is no longer β"]),
        ({"R.law": "Lognormal", "E.law": "Gumbel"}, ["β = 2.71", "μ/σ = 2.63"]),
        ({"rho": 0.5}, ["β = 3.46"]),
        ({"rho": -0.5}, ["β = 2.20"]),
        ({"tab": "Three ways to write g"}, ["2.63 1.76 2.69 2.63 2.63 2.63"]),
        ({"tab": "Four levels"}, ["μR = 12.8 kN, where β = 3.86", "Rd = 3.92 < Ed = 6.93: it fails"]),
        ({"tab": "Four levels", "failure_cost": 1e6}, ["μR = 15.2 kN, where β = 4.91"]),
        ({"tab": "Four levels", "E.std": 0.05, "R.mean": 10.5}, ["it passes", "Target not met"]),
        ({"tab": "Four levels", "R.std": 0.1, "E.std": 0.1}, ["pf < 10⁻²⁰, by integration"]),
    ],
)
def test_the_page_shows_the_reference_values(page, settings, answers):
    page.update(settings)
    page.wait()
    shown, _ = drawn(page)
    assert [answer for answer in answers if answer not in shown] == []


def test_the_converter_works_both_ways(page):
    page.update({"tab": "β and pf"})
    for power, beta in enumerate([1.28, 2.33, 3.09, 3.72, 4.26, 4.75, 5.20], 1):
        type_in(page, "pf", f"1e-{power}")
        assert page.values["beta"] == approx(beta, abs=0.005)
    type_in(page, "beta", "4,7")
    assert "β = 4.70 means pf = 1.3 × 10⁻⁶, or 1 in 769,000" in text(page)
    for key, end in [("beta", -3.09), ("beta", 14.93), ("pf", 1e-50), ("pf", 0.999)]:
        page.update({key: end})
        assert page.values["pf"] == approx(math.erfc(page.values["beta"] / math.sqrt(2)) / 2, rel=0.01, abs=0)


def test_one_button_builds_the_cheapest_member(page):
    page.update({"tab": "Four levels"})
    press(page, "Build the cheapest")
    assert text(page, "rw-headline").startswith("β = 3.86")


@pytest.mark.parametrize(
    "settings", [{"R.std": 0}, {"E.std": 0}, {"R.mean": 4}, {"R.mean": 2}, {"E.mean": -1}]
)
def test_typed_extremes_show_no_error(page, settings):
    page.update(settings)
    assert [page.errors for _ in tabs(page)] == [()] * 5


def test_the_comparison_gives_the_article_only_what_it_prints():
    table = reliability_index.comparison().columns
    assert list(table["Article"])[4:] == ["–", "2.3", "3.1", "3.7", "4.2", "4.7", "5.2"]
    remarks = dict(zip(table["Article"], table["Remark"], strict=True))
    assert {printed: remark for printed, remark in remarks.items() if remark != "Agrees."} == {
        "–": "Illegible in our copy.",
        "4.2": "Ours rounds to 4.3.",
        "4.7": "Ours rounds to 4.8.",
    }


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("uncertainty", "brings that to 2 kN"),
        ("integral", "= 0.0043"),
        ("covariance", "β = 2.20"),
        ("design point", "2,000 random hangers"),
    ],
)
def test_the_figures_of_the_theory(name, shown):
    html = reliability_index.figure(name)._repr_html_()
    assert shown in html
    assert not re.search(r"\bnan\b", html)


@pytest.mark.parametrize(("task", "answer"), [(2, "2.63"), (3, "3.50"), (4, "5.39"), (6, "3.46")])
def test_the_page_does_not_give_an_answer_away(page, task, answer):
    page.open_task(task)
    page.wait()
    assert answer not in drawn(page)[0]
    assert page.answer(answer).tone == "good"
    assert answer in drawn(page)[0]


def test_an_old_link_still_opens(page):
    page.open_link(LINK)
    wanted = {"R.law": "Lognormal", "E.mean": 5, "rho": 0.3, "beta": 4.7, "failure_cost": 1e5}
    assert not page.errors
    assert page.values.items() >= (wanted | {"tab": "Four levels"}).items()
