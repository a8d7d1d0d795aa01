import math
import re

import ipywidgets
import pytest
from dashboards import controls, drawn, having, press, run_python, tabs, text, upload, words
from scipy.stats import norm

from relwidgets.lessons import proof_load

JUDGE, RISK, CODE = ({"tab": title} for title in ("Judge a batch", "Producer's risk", "GOST 8829"))
COV = math.hypot(0.1, 0.15)
BARE = {"model_cov": 0}
LINK = (
    "?case=1.eNpFkE1PwzAMhv_K5HOo2tIN1is3jnCcpspN3S1amgw3KULT_jtOVMbFyuuv94lvcMUTQQtX9n58sh4HULCgjTRDe4PR"
    "uEGqI-rgWSrRmSCFrfpLtVXRJGFs5DRSKRhoNifX5V1tvS2LUgHTVzRME7kg6z7eakg5a7A31oQfaMti_6pAezeagZymlHkRG4vf"
    "MuA8T2hlRuOcaD_rphQ1YSA2aDvtlzQg5pMf6KHFOGAv_e9xONEGNz0GfYYHb2YU6MPhuUzdTZVjnWMGb3YSj0cFc-TFLJ6lW7Y6"
    "76jr2V8EZkQ7kxhxpG4idOkku1X_c3G01K3Xq1c5n5HzR_eZ08q7ut9_AUtdfSw"
)


def shown(page, settings):
    page.update(settings)
    assert not page.errors
    return text(page, "rw-view")


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"units": 1}, "C = 2.48"),
        ({"units": 10}, "C = 1.76"),
        ({"units": 10}, "Cfree = 117"),
        (CODE, "too low in 7 of 7 cases"),
        (CODE | {"units": 1}, "S240 0.180 1.40 0.8650"),
        (BARE | {"units": 1, "requirement": "0.99"}, "C = 1.39"),
        ({"material_cov": 0.3}, "V = 0.335: no plan"),
        ({"material_cov": 0.3}, "below 1/Φ⁻¹(P) = 0.329"),
        (JUDGE, "1 of 3 units failed below 208 kN"),
        (JUDGE, "down to 86.97 kN"),
        (JUDGE, "Test more 4 units"),
        (JUDGE | {"survivors": 4}, "Accept the batch."),
        (JUDGE | {"survivors": 4, "failure_loads": [[50, 230, 260]]}, "results refute the model"),
        (RISK, "good batch is rejected 21.4 %"),
        (RISK | {"units": 10}, "good batch is rejected 18.2 %"),
        (RISK | {"true_cov": 0.25}, "poor batch passes 61.0 %"),
        (CODE, "code's C is 1.26"),
        (CODE, "proves P = 0.874"),
        (CODE, "safe from V = 0.165"),
        (CODE | {"rule_units": 3}, "safe from V = 0.107"),
        (CODE | {"rule_share": 0.95}, "safe from V = 0.078"),
    ],
)
def test_the_page_shows_the_known_figures(page, settings, expected):
    assert expected in shown(page, settings)


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"units": 5, "failures": 1}, "C = 1.42"),
        ({"find": "units"}, "n = 3 normal"),
        ({"law": "free", "requirement": "serviceability", "units": 2}, "C = 5.67"),
        ({"requirement": "0.99", "units": 1, "case": "concrete"}, "C = 1.59"),
        ({"requirement": "other", "reliability": 0.95, "units": 1}, "C = 1.28"),
        (
            JUDGE | {"law": "free", "find": "units", "factor": 1.6, "none_broke": True, "survivors": 6},
            "P ≥ 0.8655",
        ),
        (JUDGE | {"none_broke": True}, "Accept the batch. 0 of 3 units"),
        (JUDGE | {"none_broke": True, "survivors": 0}, "Nothing to judge."),
        (JUDGE | {"failure_loads": [[150]]}, "Too few units so far."),
        (JUDGE | {"law": "free", "failure_loads": [[90, 150, 160]]}, "a unit broke below Qd"),
    ],
)
def test_reference_cases(page, settings, expected):
    assert expected in shown(page, BARE | settings)


def tones(page):
    """The tone of each message that has one, by its bold words."""
    markup = "".join(note.value for note in having(page, "rw-note"))
    return {words(bold): tone for tone, bold in re.findall(r'rw-tone-(\w+)"><b>(.*?)</b>', markup)}


@pytest.mark.parametrize(
    ("settings", "statement", "tone"),
    [
        (JUDGE | {"none_broke": True}, "Accept the batch", "good"),
        (JUDGE | {"survivors": 4}, "Accept the batch", "warn"),
        (JUDGE | BARE | {"none_broke": True}, "Accept the batch", "warn"),
        (JUDGE | BARE | {"survivors": 4, "failure_loads": [[50, 150, 160]]}, "refute the model", "bad"),
        (JUDGE | {"failure_loads": [[210e3, 230e3, 260e3]]}, "Check the data first", "warn"),
        (
            JUDGE | {"failure_loads": [[210, 230, 220]], "failure_loads.doubts": [["220 may be a mean."]]},
            "Check the data first",
            "warn",
        ),
        (BARE, "Load 3 units", "warn"),
        (CODE | {"units": 1}, "Unsafe at V = 0.18", "bad"),
        (CODE | {"rule_units": 3, "rule_share": 0.95}, "Unsafe at V = 0.18", "bad"),
        (CODE | BARE | {"requirement": "0.95"}, "only without the model error", "warn"),
        (CODE | {"requirement": "0.95", "case": "S1400"}, "Safe at V = 0.154", "good"),
    ],
)
def test_a_verdict_is_green_only_without_reservation(page, settings, statement, tone):
    shown(page, settings)
    found = tones(page)
    assert [found[bold] for bold in found if statement in bold] == [tone]
    assert ("good" in found.values()) == (tone == "good")


def test_a_refuted_batch_is_offered_no_way_on(page):
    outcome = shown(page, JUDGE | BARE | {"failure_loads": [[50, 150, 160]]})
    assert "refute" in outcome and "Test more" not in outcome and "P ≥" not in outcome


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ({"material_cov": 0.4}, "below zero more often"),
        ({"failures": 3}, "proves nothing"),
        ({"law": "free", "find": "units", "factor": 0.9}, "Raise C to 1 or more"),
        (BARE | {"find": "units", "factor": 0.5}, "more than 1,000,000 units"),
    ],
)
def test_a_missing_plan_is_explained_on_every_tab(page, capsys, settings, reason):
    page.update(settings)
    for _ in tabs(page):
        assert not page.errors
        assert re.match(f"No plan exists.*{reason}", text(page, "rw-verdict"))
        assert not re.search(r"(?i)\b(nan|inf|none)\b", drawn(page)[0].replace("none may fail", ""))
    assert '"Error"' not in page.to_csv()
    run_python(page.to_python())
    assert reason in capsys.readouterr().out


def test_the_borderline_batch_passes_as_often_as_the_confidence_allows(page):
    page.update(RISK | BARE | {"material_cov": 0.15, "failures": 1, "confidence": 0.9})
    assert "rejected 90.0 %" in shown(page, {"true_mean": 1 / (1 - 3.04 * 0.15)})


def test_failure_loads_can_be_typed_or_uploaded(page):
    page.update(JUDGE | BARE)
    inputs = controls(page)["failure_loads"]
    next(box for box in inputs if isinstance(box, ipywidgets.Textarea)).value = "141 150 160"
    assert "Accept the batch. 0 of 3" in text(page, "rw-view")
    upload(inputs[0], b"unit;load, kN\n1;120,5\n2;135,0\n3;171,2\n")
    assert "2 of 3 units failed" in text(page, "rw-view")
    upload(inputs[0], b"load\n140\n-3\n")
    assert "Value 2 of the failure loads is -3" in text(page, "rw-alerts")


def test_the_worked_iteration(page):
    page.update({"tab": "Confidence bound"})
    press(page, "Try n = 10, r = 1, γ = 0.9")
    words = text(page, "rw-view")
    assert "f(10, 1, 0.9) = 0.66315" in words
    cells = re.findall(r"0\.\d{4}", words.partition("From above")[2])[:6]
    assert list(map(float, cells)) == pytest.approx([0.599, 0.774, 0.653, 0.684, 0.662, 0.667], abs=6e-4)


@pytest.mark.parametrize(
    ("table", "row"),
    [
        (1, "0.8849 5.67 (4.2) * 3.78 (2.8) * 2.27 (1.7) *"),
        (
            2,
            "0.9988 0.15 2.02 (2.02) 1.84 (1.84) 1.75 (1.75) 1.65 (1.65) 1.53 (1.53) 1.42 (1.42) 1.23 (1.23)",
        ),
        (3, "S400 0.9988 0.18 1.4 2.48 (2.47) 2.21 (2.47) * 2.08 (2.07)"),
        (4, "S1400 0.99 0.034 1.55 1.11 (1.11)"),
    ],
)
def test_the_tables_show_both_figures(page, table, row):
    assert row in shown(page, {"tab": "The article's tables", "table": table})


def test_the_comparison_lists_every_figure_that_differs():
    table = proof_load.comparison().columns
    pairs = zip(table["Article"], table["Ours"], strict=True)
    apart = [(a, b) for a, b in pairs if not math.isclose(float(a), float(b), rel_tol=0.04)]
    assert apart == [("4.2", "5.67"), ("2.8", "3.78"), ("1.7", "2.27"), ("2.47", "2.21")]


def test_a_link_that_was_handed_out_still_opens(page):
    page.open_link(LINK)
    assert not page.errors
    assert (page.values["tab"], page.values["failure_loads"]) == (
        "Judge a batch",
        ((300, 410, 420, 450, 460),),
    )
    assert "C = 1.42" in text(page, "rw-headline")
    assert "Accept the batch. 1 of 5 units failed below 355" in text(page, "rw-view")


@pytest.mark.parametrize(
    ("task", "answer"),
    [
        (1, 100 * (1 - norm.ppf(0.25**0.1) * COV) / (1 - 3.04 * COV)),
        (4, 80 * (1 - 0.699 * 0.15) / (1 - 3.04 * 0.15)),
        (5, math.ceil(math.log(0.25) / (1.6 * math.log(0.98)))),
        (6, 100 * norm.sf(2.08, 2.8, 0.25 * 2.8) ** 3),
        (7, "Only with no model error and P = 0.99"),
    ],
)
def test_the_tasks_take_answers_that_were_worked_apart_from_the_page(page, task, answer):
    page.open_task(task)
    assert page.answer(answer).tone == "good"


def test_the_drawing_follows_the_plan_and_keeps_a_task_s_answer_back(page):
    page.update(BARE | {"units": 5, "failures": 1, "design_load": 200})
    drawing = text(page, "rw-drawing")
    assert "= 284 kN" in drawing and "n = 5 tested" in drawing and "r = 1 may fail" in drawing
    page.update({"failures": 5})
    assert "no plan" in text(page, "rw-drawing")
    for task, answer in ((4, "131.6"), (5, "43")):
        page.open_task(task)
        assert answer not in text(page, "rw-view")
        page.answer(answer)
        assert answer in text(page, "rw-drawing")


def test_no_box_shows_the_digits_of_a_computed_value(page):
    page.update(RISK)
    assert controls(page)["true_cov"][1].value == "0.18"
    page.update({"case": "concrete"})
    assert controls(page)["true_cov"][1].value == "0.2018"
