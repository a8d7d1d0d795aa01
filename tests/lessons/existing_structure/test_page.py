import pytest
from dashboards import run_python, tabs, text

UNMEASURED = {"count": 0}
EVERYTHING = {"count": 3, "years": 30, "proof": 95, "R.law": "Lognormal"}


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({}, ["β = 3.68", "2.99 without evidence", "Target met"]),
        (UNMEASURED, ["β = 2.99", "Target not met"]),
        ({"count": 3, "measured": 85}, ["β = 3.10"]),
        (UNMEASURED | {"years": 20}, ["β = 3.16"]),
        (UNMEASURED | {"proof": 80}, ["β = 3.50", "ptest = 0.091"]),
    ],
)
def test_the_headline_has_the_reference_values_and_a_simulation_confirms_them(page, settings, expected):
    page.update(settings)
    page.wait()
    assert [each for each in expected if each not in text(page, "rw-headline")] == []
    assert "Confirmed" in text(page, "rw-verdict")


def test_surprising_evidence_decides_nothing_and_impossible_evidence_is_refused(page):
    page.update({"measured": 170})
    assert "Target undecided" in text(page, "rw-headline")
    assert "Check the evidence" in text(page, "rw-verdict")
    page.update({"measured": 105_000})
    assert "Check the units" in text(page, "rw-alerts")


def test_all_the_evidence_at_once_on_every_tab_and_in_python(page, capsys):
    page.update(EVERYTHING | {"alphas": "FORM"})
    for _ in tabs(page):
        assert not page.errors
    run_python(page.to_python())
    assert capsys.readouterr().out.splitlines()[-1].strip() in text(page, "rw-headline")


def test_the_drawing_names_the_evidence(page):
    page.update(EVERYTHING)
    drawing = text(page, "rw-drawing")
    assert "mean of 3 readings: 105 kNm" in drawing and "q = 95 kNm" in drawing and "30 counted" in drawing


def test_a_check_that_passes_an_unsafe_beam_is_called_out(page):
    page.update({"tab": "Partial factors", "count": 5, "measured": 92, "target": 3.7})
    assert "holds, although the exact β misses the target" in text(page, "rw-view")
    page.update({"alphas": "FORM"})
    assert "fails, as the exact β says it should" in text(page, "rw-view")


@pytest.mark.parametrize(
    ("task", "answer"),
    [
        (1, "Nearer the measurement"),
        (2, (100 / 15**2 + 2 * 116 / 12**2) / (1 / 15**2 + 2 / 12**2)),
        (3, 3.096),
        (4, 1.4e-3 / 5.9e-4),  # as the headline rounds them
        (6, (104.35 - 1.645 * 5.39) / (104.35 - 0.8 * 3.3 * 5.39)),
        (7, "No: it fails with its own α"),
    ],
)
def test_the_tasks_take_answers_that_were_worked_apart_from_the_page(page, task, answer):
    page.open_task(task)
    assert page.answer(answer).tone == "good"


@pytest.mark.parametrize(("proof", "tone"), [(70, "bad"), (72, "good"), (74, "bad")])
def test_the_proof_load_must_be_neither_too_mild_nor_too_risky(page, proof, tone):
    page.open_task(5)
    page.update({"proof": proof})
    assert page.answer().tone == tone
