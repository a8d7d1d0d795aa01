"""Still pictures, read back as XML and measured against their own ticks."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relwidgets import InputError
from relwidgets import widgets as w
from relwidgets.widgets.plots.still import still_svg
from relwidgets.widgets.runtime.state import Snapshot

SQUARE = {"x": w.Axis("x", 0, 10), "y": w.Axis("y", 0, 10)}


def drawn(*layers, **options):
    picture = w.Plot(lambda s: layers, **options).picture(w.State(Snapshot({}, {}, {})))
    return ElementTree.fromstring(still_svg(picture).replace(' xmlns="http://www.w3.org/2000/svg"', ""))


def pieces(svg, place=0):
    """A path's pieces, in the units of the axes of SQUARE."""
    area = svg.find("svg")
    scale = np.array([10 / float(area.get("width")), -10 / float(area.get("height"))])
    parts = area.findall("path")[place].get("d").rstrip("Z").split("M")[1:]
    return [np.array([point.split() for point in part.split("L")], float) * scale + (0, 10) for part in parts]


def close(points):
    return pytest.approx(np.array(points, float), abs=0.01)


def test_a_point_lies_at_its_ticks():
    svg = drawn(w.Points(4, 1e-3), x=w.Axis("x", 0, 10), y=w.Axis("y", 1e-6, 1, log=True))
    ticks, area = {text.text: text for text in svg.findall("text")}, svg.find("svg")
    for axis, tick in (("x", "4"), ("y", "10⁻³")):
        at = float(area.get(axis)) + float(area.find("circle").get(f"c{axis}"))
        assert at == pytest.approx(float(ticks[tick].get(axis)), abs=0.2)


def test_a_gap_splits_a_line_and_each_row_has_its_colour():
    rows = [[1, 2, np.nan, 4, 5], [9, 9, 9, 9, 9]]
    svg = drawn(w.Line([0, 1, 2, 3, 4], rows, color=["resistance", "#123456"], style="dashed"), **SQUARE)
    assert pieces(svg) == [close([(0, 1), (1, 2)]), close([(3, 4), (4, 5)])]
    assert [path.get("stroke") for path in svg.find("svg")] == ["var(--rw-resistance,#0072b2)", "#123456"]
    assert svg.find("svg/path").get("stroke-dasharray") != "none"


@pytest.mark.parametrize(
    ("layer", "corners"),
    [
        (w.Bars([2], [5], width=2), [(1, 0), (1, 5), (3, 5), (3, 0)]),
        (w.Bars([2], [5], width=2, horizontal=True, color=["good"]), [(0, 1), (5, 1), (5, 3), (0, 3)]),
        (w.Band([1, 2], 3, [4, 5]), [(1, 4), (2, 5), (2, 3), (1, 3)]),
        (w.Region([1, 2, 3], [1, 5, 1]), [(1, 1), (2, 5), (3, 1)]),
        (w.Rule(x=3), [(3, 0), (3, 10)]),
        (w.Rule(y=3), [(0, 3), (10, 3)]),
    ],
)
def test_outlines_have_their_corners(layer, corners):
    assert pieces(drawn(layer, **SQUARE)) == [close(corners)]


@pytest.mark.parametrize("marker", ["square", "diamond", "cross", "triangle-up"])
def test_a_marker_has_its_size_as_area(marker):
    path = drawn(w.Points(5, 5, marker=marker, size=400), **SQUARE).find("svg/path").get("d")
    x, y = np.array(re.findall(r"([\d.]+) ([\d.]+)", path), float).T
    assert abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2 == pytest.approx(400, rel=0.03)


def test_equal_axes_have_one_scale_and_room_only_widens_them():
    area = drawn(w.Room(x=[0, 20]), y=w.Axis("y", 0, 10), equal=True).find("svg")
    assert float(area.get("width")) == pytest.approx(2 * float(area.get("height")), abs=0.2)
    assert not len(area)


def test_a_drawing_has_no_ticks_and_a_long_legend_wraps():
    hidden = dict.fromkeys("xy", w.Axis("unseen", hidden=True))
    labels = [f"a long label, number {i}" for i in range(4)]
    texts = drawn(*(w.Line([0, 1], [0, 1], label=label) for label in labels), **hidden).findall(".//text")
    assert [text.text for text in texts] == labels
    assert len({text.get("y") for text in texts}) > 1


def test_an_unknown_marker_is_named():
    with pytest.raises(InputError, match="Did you mean 'square'"):
        drawn(w.Points(1, 1, marker="sqare"))


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.lists(st.floats(), max_size=5), st.text("<>&\"'/\x01 ab", max_size=12), st.booleans())
def test_any_numbers_and_text_give_sound_xml(values, text, log):
    at = range(len(values))
    layers = [
        w.Line(at, values, label=text),
        w.Points(at, values),
        w.Labels(at, values, [text] * len(values)),
    ]
    svg = drawn(
        *layers, w.Bars(at, values), w.Band(at, 1, values), title=text, x=text, y=w.Axis(text, log=log)
    )
    assert {node.tag for node in svg.iter()} <= {"svg", "g", "text", "path", "circle"}
    assert svg.get("aria-label") == text.replace("\x01", "\ufffd")
    assert not re.search("nan|inf", " ".join(value for node in svg.iter() for value in node.attrib.values()))
