"""The workbench's P-box tab."""

import math
import re

import numpy as np
import pytest
from dashboards import text, type_in


def test_the_pbox_bounds_are_those_of_its_corners(page):
    page.update({"example": "margin"})
    page.update({"page.tab": "P-box", "box_variable": "E", "box_mean": 0.5, "box_std": 0})
    page.wait()
    shown = re.search(r"Best .*? (\d\.\d\d) Worst .*? (\d\.\d\d)$", text(page, "rw-table")).groups()
    assert list(map(float, shown)) == pytest.approx(
        (6 + np.array([0.55, -0.55])) / math.hypot(2, 1.1), abs=0.02
    )
    type_in(page, "formula", "R - 3*(E - 4)^2")
    page.wait()
    assert "No bounds. A larger E is safer in some cases" in text(page)


def test_the_pbox_of_data_leaves_its_margin_at_the_upper_bound(page):
    page.update({"page.tab": "P-box", "box_kind": "data", "box_high": "1000"})
    page.wait()
    assert "Type the two bounds" in text(page)
    type_in(page, "box_low", "0")
    page.wait()
    worst = float(re.search(r"Worst (\S+)", text(page, "rw-table"))[1])
    assert worst == pytest.approx(math.sqrt(math.log(2 / 0.05) / 80), abs=0.015)
