import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from relwidgets import InputError
from relwidgets.model.text import format_fixed, format_number, format_probability, parse_number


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
