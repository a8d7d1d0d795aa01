"""A block of variables, as spreadsheets and books give it."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relwidgets as rw
from relwidgets.data.variable_rows import variable_rows
from relwidgets.data.variable_words import family_in_cell

COLUMN = [
    ("R", "Lognormal", 300.5, 0.1, "cov", "kN"),
    ("Q", "Gumbel", 50, 0.3, "cov", "N"),
    ("L", "Constant", 1400, None, "", "mm"),
]


def read(text):
    return [tuple(row[1:]) for row in variable_rows(text)]


@pytest.mark.parametrize(
    "text",
    [
        "R\tLognormal\t300.5\t10%\tkN\r\nQ\tGumbel\t50\t30%\tN\r\nL\t\t1,400\t\tmm\r\n",
        "R\tLN\t300,5\t10 %\tkN\nQ\tEV I\t50\t30,0\u00a0%\tN\nL\tdet.\t1.400\t–\tmm",
        "R lognormal 300.5 10 % kN\nQ gumbel 50 cov=0.3 N\nL 1400 mm",
        "R, log-normal, 300.5, 10%, kN\nQ, Gumbel max, 50, V=0.3, N\nL, const, 1400, , mm",
        "Name;Distribution;Mean;CoV;Unit\nR;LN;300,5;0,1;kN\nQ;GUM;50;0,3;N\n;;;;\nL;Constant;1 400;0;mm",
        "Table 3\nVariable\tSymbol\tUnit\tμ\tV [%]\tDist.\nStrength\tR\t[kN]\t300.5\t10\tLN\n"
        "Imposed load\tQ\tN\t50\t30\tGU\nSpan\tL\tmm\t1400\t-\t-",
        "| name | law | mean | std | c.o.v. |\n|---|---|---|---|---|\n| R (kN) | LN | 300.5 | 30 | 0.1 |\n"
        "| Q [N] | Gumbel | 50 | | 0.3 |\n| L (mm) | | 1400 | | |",
        "R\tkN\tLN\t300.5\t10%\nQ\tN\tGumbel\t50\t30%\nL\tmm\t\t1400",
    ],
)
def test_the_usual_layouts_give_the_same_rows(text):
    assert read(text) == COLUMN


def test_the_kind_of_a_spread_is_never_guessed():
    assert [row[4] for row in read("R N 10 0.1\nE N 4 5%\nF N 4 σ=1")] == ["", "cov", "std"]
    assert read("name\tdist\tmean\tspread\nR\tN\t10\t0.1")[0][4] == ""
    assert read("name\tdist\tmean\tStd. dev.\nR\tN\t10\t0.1")[0][4] == "std"


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        ("E\tLognorml\t4\t10%", "Did you mean 'Lognormal'"),
        ("E\tG\t4\t10%", "no distribution 'G'"),
        ("E\t\t4\t10%", "a spread but no distribution"),
        ("E\tN\t4", "no spread"),
        ("E\tN\t4,500\t10%", "could be 4.5 or 4500"),
        ("E\tN\t4O\t10%", "'4O' is no number"),
        ("E\tN\t>4\t10%", "not a number"),
        ("E\tN\t4%\t10%", "not a number"),
        ("E\tBeta\t4\t1\t0\t9", "4 numbers"),
        ("E\tN\t4\t10%\tkN\ttruncated", "'truncated' is no number"),
        ("f'c\tN\t4\t10%", "cannot name a variable"),
        ("R\tN\t4\t10%", "in line 1 too"),
        ("E\texp\t4\t30%", "std equals its mean"),
    ],
)
def test_a_bad_row_is_named(bad, cause):
    with pytest.raises(rw.InputError, match=f"^Line 2 .*{cause}"):
        variable_rows(f"R\tN\t10\t10%\n{bad}")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name\tdist\tmean\tstd\tskewness\nR\tN\t10\t1\t0.5", "'skewness' would be lost"),
        ("name\tdist\tmean\tstd\tcov\nR\tN\t10\t1\t0.2", "disagree"),
        ("E\tN\t4\t1\nname\tdist\tmean\tstd\nR\tN\t10\t1", "above the headings"),
        ("name\tdist\tmean\tstd", "no variable"),
        ("name\tdist\tmean\tCoV (%)\nR\tN\t10\t0.1", "look like fractions"),
        ("R 1\n" * 6000, "limit"),
    ],
    ids=range(6),
)
def test_no_number_is_dropped(text, cause):
    with pytest.raises(rw.InputError, match=cause):
        variable_rows(text)


def test_spellings():
    spelt = {
        "Fréchet": "Frechet",
        "Student's t": "StudentT",
        "Gumbel (min)": "GumbelMin",
        "Gaussian": "Normal",
        "Rectangular distribution": "Uniform",
        "LN": "Lognormal",
        "constant": "Constant",
        "t": None,
    }
    assert {text: family_in_cell(text) for text in spelt} == spelt


@settings(max_examples=150, deadline=None, derandomize=True)
@given(
    st.lists(st.sampled_from([*'\t\t\n ;,%-|"RN1(=)', "0,5", "mean", "name", "cov", "std", "1e999"])).map(
        "".join
    )
)
def test_any_text_gives_rows_or_a_message(text):
    try:
        assert all(row.name.isidentifier() for row in variable_rows(text))
    except rw.InputError as error:
        assert str(error).endswith((".", "?", "kN", "…"))
