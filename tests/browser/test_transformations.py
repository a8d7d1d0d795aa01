"""A point that is dragged in one space moves in the other, and sets its controls."""

import pytest
from browsing import offline_page
from playwright.sync_api import expect
from visiting import control, field, open_page, open_tab, type_value


def place(page, plot, across, up):
    """The pixel at these fractions of a visible plot's axes."""
    axes = page.locator(".rw-plot:visible").nth(plot).locator(".plotarea_background").first
    axes.scroll_into_view_if_needed()
    box = axes.bounding_box()
    return box["x"] + across * box["width"], box["y"] + (1 - up) * box["height"]


def assert_dot_at(page, plot, pixel):
    """The point is the plot's last dot."""
    page.wait_for_function(
        """([plot, [x, y]]) => {
            const shown = [...document.querySelectorAll('.rw-plot')].filter(each => each.offsetWidth)[plot];
            const box = [...shown.querySelectorAll('.dot')].at(-1).getBoundingClientRect();
            return Math.hypot(box.x + box.width / 2 - x, box.y + box.height / 2 - y) < 2;
        }""",
        arg=[plot, pixel],
    )


def test_a_drag_in_either_space_moves_the_point_in_both(page, gallery):
    open_page(page, gallery, "transformations")
    page.mouse.move(*place(page, 0, 5 / 12, 0.3))
    page.mouse.down()
    page.mouse.move(*place(page, 0, 6 / 12, 0.3), steps=10)
    expect(field(page, "height")).to_have_value("6")  # before it is released
    expect(page.get_by_text("u = 2.09")).to_be_visible()  # Φ⁻¹(1 − exp(−4))
    page.mouse.move(*place(page, 0, 1.02, -0.5), steps=3)
    page.mouse.up()
    expect(field(page, "height")).to_have_value("12")
    page.mouse.move(*place(page, 0, 0.2, 0.5))  # released, so it stays
    control(page, "height").get_by_role("slider").press("ArrowLeft")
    expect(field(page, "height")).to_have_value("11.95")

    open_tab(page, "Two spaces")
    expect(page.get_by_text("u-space: (")).to_be_visible()
    page.wait_for_timeout(1000)  # for the new plots to take their size
    for _ in range(2):  # the same place again still counts
        type_value(page, "height", "3")
        expect(page.get_by_text("u-space: (0.34")).to_be_visible()
        page.mouse.click(*place(page, 1, 0.7, 0.6))
        expect(page.get_by_text("u-space: (2.00, 1.00)")).to_be_visible()
    assert float(field(page, "height").input_value()) == pytest.approx(5.835, abs=0.02)
    assert_dot_at(page, 1, place(page, 1, 0.7, 0.6))

    page.wait_for_timeout(1000)  # for the axes to come to rest
    page.mouse.move(*place(page, 0, 0.5, 0.5))
    page.mouse.down()
    page.mouse.move(*place(page, 0, 0.92, 0.92), steps=20)
    expect(page.get_by_text("so it slides")).to_be_visible()
    assert_dot_at(page, 0, place(page, 0, 0.92, 0.92))
    page.mouse.up()
    assert not page.errors


def test_a_tap_moves_the_point_on_a_phone(browser, gallery):
    with offline_page(browser, viewport={"width": 400, "height": 800}, has_touch=True) as page:
        open_page(page, gallery, "transformations")
        page.touchscreen.tap(*place(page, 0, 0.25, 0.5))
        expect(field(page, "height")).to_have_value("3")
        assert not page.errors
