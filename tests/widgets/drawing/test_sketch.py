import math
import re
from xml.etree import ElementTree

import pytest
from dashboards import having, words
from hypothesis import given, settings
from hypothesis import strategies as st

import relwidgets as rw
from relwidgets import widgets as w


def marks(sketch):
    return list(ElementTree.fromstring(sketch.to_svg()))


def corners(mark):
    return [tuple(map(float, pair)) for pair in re.findall(r"(-?[\d.]+) (-?[\d.]+)", mark.get("d"))]


def test_y_runs_upwards_and_an_arrow_ends_at_its_tip():
    sketch = w.Sketch(200, 100, "A force")
    sketch.arrow((50, 90), (50, 30))
    shaft, head = marks(sketch)
    assert corners(shaft)[0] == (50, 10)
    assert max(corners(head), key=lambda corner: corner[1]) == (50, 70)


@pytest.mark.parametrize(("start", "end", "side"), [((0, 50), (90, 50), 1), ((90, 50), (0, 50), -1)])
def test_a_floor_is_hatched_below_and_a_ceiling_above(start, end, side):
    sketch = w.Sketch(100, 100, "")
    sketch.ground(start, end)
    assert {side * (y - 50) for _, y in corners(marks(sketch)[0])} == {0, 6}


def test_text_stays_text_and_has_subscripts():
    sketch = w.Sketch(100, 100, '"<b>\0')
    sketch.text(1, 1, "f_{<y>} & <script>")
    (text,) = marks(sketch)
    assert [span.text.strip("\u200b") for span in text] == ["<y>", " & <script>"]


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([0, 40, -7.5, 1e12, math.nan]), min_size=4, max_size=4))
def test_any_numbers_give_a_small_sound_picture(numbers):
    a, b, c, d = numbers
    sketch = w.Sketch(100, 100, "")
    sketch.box(a, b, c, d), sketch.load(a, b, c, d), sketch.support(a, b, roller=True)
    sketch.arrow((a, b), (c, d)), sketch.ground((a, b), (c, d)), sketch.dimension((a, b), (c, d), "L")
    assert len(marks(sketch)) < 700
    assert not re.search("nan|inf", sketch.to_svg())


def test_a_drawing_follows_its_slider(board):
    def draw(s):
        sketch = w.Sketch(100, 100, f"{s.L:g} m long")
        sketch.line([0, s.L], 50)
        return sketch

    page = board(w.Slider("L", "L", 4, 1, 9), views=[w.Drawing(draw, title="Bar"), w.Drawing(lambda s: [])])
    page.update({"L": 7})
    assert 'aria-label="7 m long"' in having(page, "rw-drawing")[0].value
    assert "must return a Sketch" in str(page.errors[0])


def test_a_wrong_colour_is_named():
    with pytest.raises(rw.InputError, match="resistance"):
        w.Sketch(9, 9, "").dot(1, 1, color="resistence")


def test_figures_and_notes_for_the_text():
    figure = w.StaticFigure([w.Line([0, 1], [0, 2], label="rise")], "α_{R} < 1", x="time", y="load")
    assert {"rise", "time", "load"} <= set(re.findall(r">(\w+)</text>", figure._repr_html_()))
    assert "α<sub>R</sub> &lt; 1" in figure._repr_html_()
    notes = w.LecturerNotes(
        outcomes=["find <β>"], prerequisites="None.", comparison=w.StaticTable({"a": [7]})
    )
    assert notes._repr_html_().startswith('<details class="rw-lecturer">')
    assert "find <β>" in words(notes._repr_html_())
    assert words(notes._repr_html_()).endswith("a 7")
