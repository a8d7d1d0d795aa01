import io
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from relwidgets import InputError
from relwidgets._common.formats import (
    format_fixed,
    format_number,
    format_probability,
    parse_number,
    printable,
    stated,
)


def test_formats():
    numbers = [0, -1.23456, 12345.6, 2.5e-7, math.nan]
    assert [format_number(x) for x in numbers] == ["0", "−1.235", "12346", "2.50 × 10⁻⁷", "–"]
    assert [format_fixed(x) for x in (-0.001, -3.8, math.inf)] == ["0.00", "−3.80", "–"]
    shown = [format_probability(p) for p in (3.3e-6, 0.1, 0.999, 1 - 1e-9)]
    assert shown == ["3.3 × 10⁻⁶", "0.10", "0.9990", "1 − 1.0 × 10⁻⁹"]


@given(st.floats(0, 1, exclude_min=True, exclude_max=True), st.integers(1, 4))
def test_a_probability_never_rounds_to_certainty(p, digits):
    assert format_probability(p, digits).rstrip("0").rstrip(".") not in ("", "0", "1")


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_number_reads_back_with_either_decimal_sign(value):
    assert parse_number(repr(value)) == parse_number(repr(value).replace(".", ",")) == value


def test_typed_numbers():
    assert [parse_number(text) for text in (" −1,5 ", "12 000", "2e-3", ",5")] == [-1.5, 12000, 0.002, 0.5]


@pytest.mark.parametrize("text", ["", "nan", "inf", "1e999", "1,000", "1.2.3", "1 2", "1_0", "9" * 200])
def test_what_is_no_number(text):
    with pytest.raises(InputError):
        parse_number(text)


@pytest.mark.parametrize(("text", "old"), [("8,500", 8000), ("1,125", 1), ("-12,345", 0), ("8.500", 8000)])
def test_a_mark_that_may_set_off_thousands_is_refused_and_both_mends_work(text, old):
    with pytest.raises(InputError, match="could be") as caught:
        parse_number(text, replacing=old)
    small, large = str(caught.value).split("could be ")[1].split(". Type")[0].split(" or ")
    assert parse_number(large, replacing=old) == pytest.approx(1000 * parse_number(small, replacing=old))


def test_what_cannot_be_thousands_is_taken():
    typed = ("0,125", "8,5", "1234,567", "1,1250", "49.022")
    assert [parse_number(text, replacing=50) for text in typed] == [0.125, 8.5, 1234.567, 1.125, 49.022]


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [
        ("utf-8", "β = −1, 3 × 10⁻⁶ m², Ø"),
        ("cp1252", "beta = -1, 3e-6 m^2, Ø"),
        ("ascii", r"beta = -1, 3e-6 m^2, \xd8"),
    ],
)
def test_symbols_are_spelt_out_only_where_they_cannot_be_printed(encoding, expected):
    assert printable("β = −1, 3 × 10⁻⁶ m², Ø", io.TextIOWrapper(io.BytesIO(), encoding)) == expected


def test_what_a_method_cannot_resolve_is_printed_as_a_bound():
    betas = [format_fixed(beta, floor=-8, ceiling=8) for beta in (-math.inf, 3.8, 8, math.nan)]
    assert betas == ["< −8.00", "3.80", "> 8.00", "–"]
    pfs = [format_probability(pf, floor=1e-20, ceiling=0.9971) for pf in (0, 0.5, 1)]
    assert pfs == ["< 10⁻²⁰", "0.50", "> 0.997"]
    assert format_probability(0, 3, floor=3.689e-6) == "< 3.69 × 10⁻⁶"
    assert [stated("β", text) for text in betas[1:3]] == ["β = 3.80", "β > 8.00"]
