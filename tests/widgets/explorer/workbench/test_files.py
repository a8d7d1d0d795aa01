"""Problem files and links on the workbench."""

import csv
import io

import ipywidgets
import pytest
from dashboards import press, run_python, tabs, text, type_in, visible
from scipy import stats
from workbenches import (
    SAMPLE,
    beta,
    choose,
    downloaded,
    enter,
    error,
    problem_of,
    rows,
    table,
    upload_problem,
)

import relwidgets as rw
from relwidgets.data import dumps, maximum_of
from relwidgets.widgets.explorer.workbench.examples import EXAMPLES

WHOLE = rw.Problem(
    "θ*R - S - W - k*pi",
    {
        "spare": rw.Uniform.between(0, 1),
        "θ": rw.Beta(1, cov=0.05, bounds=(0.5, 1.5)),
        "R": rw.Lognormal(400, std=30),
        "S": maximum_of(rw.Empirical(SAMPLE), 50),
        "W": rw.Empirical(SAMPLE).replace(mean=20, cov=0.2),
        "k": 0,
        "pi": rw.Exponential(3),
    },
    {("θ", "R"): 0.31, ("spare", "S"): -0.99},
    correlation_kind="spearman",
    units={"R": "kN", "k": "m²"},
    title="All that a file can hold",
)


def test_a_file_goes_through_the_page_and_a_link_whole(page, opened, tmp_path):
    upload_problem(page, dumps(WHOLE))
    assert not page.errors
    assert downloaded(page) == dumps(WHOLE)
    other = opened()
    other.open_link(page.to_link())
    rw.save(WHOLE, tmp_path / "whole.toml")
    for each in (other, opened(WHOLE), opened(tmp_path / "whole.toml"), opened(str(tmp_path / "whole.toml"))):
        assert not each.errors
        assert problem_of(each) == WHOLE
    assert run_python(page.to_python())["problem"] == WHOLE


def test_a_variable_that_the_formula_does_not_use_stays_until_it_is_removed(page):
    upload_problem(page, dumps(rw.Problem("R - 1", {"R": rw.Normal(4, std=1), "spare": 2})))
    type_in(page, "formula", "R - 2")
    assert table(page)["spare"]["remark"] == "The formula does not use it."
    enter(page, "spare")
    press(page, "Remove")
    assert rows(page) == ["R"]


def test_a_bad_upload_changes_nothing(page):
    before = dict(page.values)
    upload_problem(page, dumps(WHOLE).replace("mean =", "maen ="))
    assert "Did you mean 'mean'?" in error(page)
    assert page.values == before


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        ("no-such-file.toml", "no-such-file.toml"),
        (rw.Problem(lambda x: x, {"x": rw.Normal(3, std=1)}), "rw.explore"),
        (rw.Problem("x", {"x": stats.norm(3, 1)}), "distribution of x"),
        (rw.Problem("x", {"x": rw.Normal([3, 4], std=1)}), "batch"),
        (rw.Problem("x", {"x": rw.Normal(1e200, cov=0.1)}), "at most 1e+100"),
    ],
)
def test_what_cannot_be_opened_is_explained_on_an_empty_page(opened, problem, cause):
    page = opened(problem)
    assert cause in error(page)
    assert "no result" in text(page, "rw-headline")
    choose(page, "example", "margin")
    assert beta(page) == "2.63"


def test_text_from_a_file_stays_text(page):
    unit, title = "=1+1<img src=x>'\"\\", "<script>alert(1)</script>'''\nraise SystemExit"
    problem = rw.Problem("-E + 9*(E<R)", EXAMPLES["margin"].problem.variables, units={"E": unit}, title=title)
    upload_problem(page, dumps(problem))
    for _ in tabs(page):
        markup = "".join(widget.value for widget in visible(page) if isinstance(widget, ipywidgets.HTML))
        assert "<img" not in markup
        assert "<script" not in markup
    assert unit in text(page)
    cells = [cell for row in csv.reader(io.StringIO(page.to_csv())) for cell in row]
    assert {f"'{unit}", "'-E + 9*(E<R)", title} <= set(cells)
    assert not [cell for cell in cells if cell.startswith(("=", "-E"))]
    assert run_python(page.to_python().partition("result =")[0])["problem"] == problem


def test_a_link_that_was_handed_out_still_opens(page):
    page.open_link(
        "?case=1.eNq9VkuP4jgQ_itRjqMQxUmcB9Ie9jG33T0QrTg0rZYBAxaJHYXwGI2mf_tW2ZUQ6J7DXpYD8vdV2a53_N1vxV76c_"
        "9quuNa6s3BD_yLqM_y5M-_-1o0uPBPreiktzpHybrwFl7lLb2j1yrQPcq2HxUs0wrV4R6n_b7wrOy9ApG8iaat8Tpz1YB3pmvO"
        "tRiVvyy8GRw-g-Nn3vGLPc7uDvfqIjXojURbi408mHor7WUjfzLnbiOnTC2uAP_RCm8bWeujP49CPjCNFPqB2JiLxXme8CjOSl"
        "aUWcyL8aZ-i-K4KLKcsyTlZVqwuByvNXDtLApH_YPaH_w5uxNnrfoH09tOii0GE04OKCRTz4n56DoJpr4T5Zz_TfbizpHrLIxG"
        "yvk-Zcj5iN9Pd_5OGOuiDRgRg4t35u7jcMrgJF4Q-Iupf4tPXFs8eLUgh_40ew3ZFLXlyKE0itCBBXkzwsGVnNvj0I2ERNaDuC"
        "DkzOcxQbL9-Lcz4zE71Wg4lpXo3y5gsjLa-8VjK12rRvVvp170EoiVX638lV7pl4volFjX8hRWr6Alrlb6l7ip5tygDu7ncP-z"
        "dmh2kw1fm1Z1aiNq3OK6FfiXlfbgV2RhGbgli1mY0jpPwSuieRHGtC5zyBbRURIyWmcZ1CnRLLY74X7r98ccVQ85qihHLj6Ih4"
        "Irk5DHrEyjvEgSnmcoo8r7TER5Y5wDkYF1ZcFz7L9qTCKL8rQALi3iIrMSm9HMZrCihCYxwXsxVs_pXP6ndC4_pHP5s-ygf8DG"
        "NqfgEaxhZvzfWVt-krXlQ9aWT1lbDllzwVtSogZEuYntMZiM1PE2_LSm6GcO3YO_fB4Cx-kQOD6bSsoomRp8JIN_NxoSo3tLjV"
        "M9QjRMdAuGarLnuFFm18OcThE4kwmQxQ1MrmgdOwMeq6ZVU8sBfYwykFOrATqzv95ao6XulZ1hQJPpCVoL0Nk-IGs8I-CKn4Az"
        "n0UEaQJnBO9Bx32PUd-YrpO16KHK345KW69aKaD69UQqh487DsF3N8QxQgkEr3p3EgxfOXz4Jjo4RQcVVzcPqFWPEB4iYS-6ve"
        "zRPejmXvX2sfBrXXv9QfSe8Haqlt4GWgqD7I-b1qD1hzypvfZao2wxWMltYr0lvo1vjYEBKTxyetnhqB_IXWcaipu9wDiwFfAd"
        "nb-8ZEmYBIylUP9ZDrazFAISlBxauCzhj0W4LNIwD7A9o6DgoFpmqISpYXYXkCyApuYBtDOI8a3A4sIezcMsyDHhGW53h7AU1e"
        "ypOfa802JRjPs4x30JfnsZS_DiGK-DbwmocLS0ZPCHZ4ARMVR4ge2bl3gRtzYXYfb6Co8yGHWuRtfyhJG0BJaZT8AV2YAgeAeD"
        "1dPUGOZvUEJQ-8wJhwkJYvuaW5vbpxwVYGMa6IkTkUP_Jg7auneVjnBj9E5t4ckKB0HoiR0NRXA3tDFbWWMxaHOd8QgYbRqlof"
        "lcW1n5k2U_fvwLzRgsAA"
    )
    assert not page.errors
    assert problem_of(page) == WHOLE
