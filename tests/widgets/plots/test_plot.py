import numpy as np
import pytest
from dashboards import drag, figures, having, press, text
from hypothesis import given
from hypothesis import strategies as st

from relwidgets import widgets as w
from relwidgets.widgets.plots.axes import fitted, javascript_key, ticked

X = np.linspace(0, 1, 5)


def sloped(board, **options):
    plot = w.Plot(lambda s: [w.Line(X, s.k * X, label="line")], **options)
    page = board(w.Slider("k", "K", 1, 0, 50), views=plot)
    return page, figures(page)[0]


def test_axes_hold_still_during_a_drag_and_fit_at_rest(board):
    page, figure = sloped(board)
    top = figure.scale_y.max
    with page._session.lock:  # so that no rest comes between
        drag(page, "k", 40)
        assert (figure.scale_y.max, figure.marks[-1].y[-1]) == (top, 40)
    page.wait()
    assert 40 <= figure.scale_y.max <= 50


@pytest.mark.parametrize("y", [w.Axis("", 0, 0.4), w.Axis("", 1e-7, 1, log=True)])
def test_a_low_plot_has_fewer_ticks(board, y):
    low, tall = (len(sloped(board, y=y, height=height)[1].axes[1].tick_values) for height in (170, 340))
    assert 3 <= low <= 5 < tall


def test_pin_keeps_the_old_curve(board):
    page, figure = sloped(board)
    press(page, "Pin")
    drag(page, "k", 3)
    assert [mark.y[-1] for mark in figure.marks] == [1, 3]
    assert "pinned" in text(page)


def test_a_zero_leaves_a_gap_in_a_log_plot(board):
    page, figure = sloped(board, y=w.Axis("p", 1e-7, 1, log=True))
    assert figure.marks[-1].y == pytest.approx([np.nan, *np.log10(X[1:])], nan_ok=True)
    assert figure.axes[1].tick_labels["-6"] == "10⁻⁶"
    assert not page.errors


def test_a_cloud_is_thinned_and_a_click_picks_the_right_point(board):
    cloud = w.Points(np.arange(9000), 1, picks=range(9000))
    page = board(w.Slider("i", "I", 0, 0, 9000), views=w.Plot(lambda s: [cloud], pick="i"))
    mark = figures(page)[0].marks[-1]
    assert len(mark.x) <= 2000
    mark._handle_custom_msgs(None, {"event": "element_click", "data": {"index": 7}})
    assert page.values["i"] == mark.x[7]


def draggable(board, **axes):
    plot = w.Plot(lambda s: [w.Points(s.a, s.b)], drag=lambda s, x, y: {"a": x, "b": y}, **axes)
    page = board([w.Slider("a", "A", 1, 0, 9, limits=(0, 9)), w.Slider("b", "B", 1, 0, 9)], views=plot)
    return page, having(page, "rw-plot")[0].children[-1]


@pytest.mark.parametrize(
    ("y", "up", "value"),
    [
        (w.Axis("", -2, 2), 0.7501, 1),
        (w.Axis("", -2, 2), 7, 2),
        (w.Axis("", 2, -2), 0.75, -1),
        (w.Axis("", 1e-4, 1, log=True), 0.5, 0.01),
    ],
)
def test_a_drag_sets_controls_to_round_values_within_the_axes(board, y, up, value):
    page, pointer = draggable(board, x=w.Axis("", 0, 10), y=y)
    pointer.at = [1 / 3, up, 1]
    assert (page.values["a"], page.values["b"]) == (3.34, value)
    assert figures(page)[0].marks[-1].x == [3.34]


def test_the_axes_hold_still_until_the_pointer_is_released(board):
    page, pointer = draggable(board)
    scale = figures(page)[0].scale_x
    before = scale.min, scale.max
    pointer.at = [1, 1, 1]
    page.wait()
    assert (scale.min, scale.max) == before
    pointer.at = [1, 1, 0]
    page.wait()
    assert scale.max > before[1]


def test_a_drag_past_a_limit_is_refused_on_the_page(board):
    page, pointer = draggable(board, x=w.Axis("", 0, 10))
    pointer.at = [1, 0.5, 1]
    assert "A cannot be 10" in text(page, "rw-alerts")
    pointer.at = [0.5, 0.5, 0]
    assert (page.values["a"], page.errors) == (5, ())


@given(st.floats(-1e200, 1e200), st.floats(-1e200, 1e200), st.booleans())
def test_any_data_gets_a_range_with_distinct_ticks(a, b, upright):
    span = fitted(w.Axis(), [np.array([a, b])], None, upright)
    slack = 1e-8 * (span[1] - span[0])
    assert span[0] - slack <= min(a, b) <= max(a, b) <= span[1] + slack
    ticks, _ = ticked(w.Axis(), span, upright)
    assert 1 <= len(ticks) == len(set(ticks.values())) <= 9


@pytest.mark.parametrize(
    "printed", ["0", "-2", "0.00001", "1e-7", "2.5e-9", "150000000000000000000", "1e+21"]
)
def test_tick_keys_are_spelt_as_javascript_spells_them(printed):
    assert javascript_key(float(printed)) == printed


def test_a_long_curve_is_thinned_but_keeps_its_peak_and_ends(board):
    x = np.arange(100_001.0)
    page = board([], views=w.Plot(lambda s: [w.Line(x, np.where(x == 54_321, 9, 0))]))
    mark = figures(page)[0].marks[-1]
    assert len(mark.x) < 2100
    assert (mark.x[0], mark.x[mark.y.argmax()], mark.y.max(), mark.x[-1]) == (0, 54_321, 9, 100_000)


def test_a_pinned_curve_that_the_axes_ignore_stays_ignored(board):
    page = board([], views=w.Plot(lambda s: [w.Line(X, X), w.Line(X, 500 * X, fit=False)]))
    press(page, "Pin")
    assert figures(page)[0].scale_y.max < 2
