import math
import re
from pathlib import Path

import pytest
from dashboards import having, text
from scipy.special import ndtr

import relwidgets as rw
from relwidgets.widgets.views.target import target_metric


@pytest.mark.parametrize(
    ("beta", "options", "word", "tone"),
    [
        (3.8, {}, "Target met", "good"),
        (3.796, {}, "Target met", "good"),  # shown as 3.80
        (3.79, {}, "Target not met", "bad"),
        (4.5, {"standing": "pending"}, "Target met", ""),
        (4.5, {"standing": "doubtful"}, "Target undecided", "warn"),
        (math.nan, {}, "Target undecided", "warn"),
        (3.81, {"interval": (ndtr(-3.84), ndtr(-3.78))}, "Too close to call", "warn"),
        (3.78, {"interval": (ndtr(-3.81), ndtr(-3.75))}, "Too close to call", "warn"),
        (50, {"interval": (0.0, 0.0)}, "Target met", "good"),
    ],
)
def test_the_rule(beta, options, word, tone):
    metric = target_metric(beta, 3.8, **options)
    assert (metric.value, metric.tone) == (word, tone)


def test_a_confirmed_form_result_does_not_outvote_its_check(keep):
    normal = rw.Normal(0, std=1)
    page = keep(rw.explore(rw.Problem("3.82 - a - 0.04*b^2", {"a": normal, "b": normal})))
    with page._session.lock:
        assert "rw-tone-good" not in having(page, "rw-headline")[0].value
    page.wait()
    assert text(page, "rw-verdict").startswith("FORM confirmed")
    assert re.search(r"β = 3.82 .* Target not met checked β 3.7\d < 3.80", text(page, "rw-headline"))


def test_one_module_says_it():
    sources = Path(rw.__file__).parent.rglob("*.py")
    assert [path.name for path in sources if '"Target met"' in path.read_text(encoding="utf-8")] == [
        "target.py"
    ]
