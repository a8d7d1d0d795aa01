"""Marks that only move are drawn by static/marks.js, and must end up where bqplot would put them."""

import re

import pytest
from playwright.sync_api import expect
from visiting import open_page

DRAWN = """() => [...document.querySelectorAll('.bqplot :is(.line, .object_grp)')]
    .map(mark => [mark.textContent, mark.getAttribute('d') ?? mark.getAttribute('transform')])"""


def drawn(page):
    """The texts, and the coordinates of the curves, points and labels."""
    expect(page.locator(".rw-verdict")).to_contain_text("FORM confirmed")
    page.wait_for_timeout(300)
    texts, places = zip(*page.evaluate(DRAWN), strict=True)
    shapes = " ".join(place.partition("rotate")[0] for place in places)
    return texts, [float(number) for number in re.findall(r"-?[\d.]+(?:e-?\d+)?", shapes)]


def test_marks_that_move_and_come_back_are_as_they_were_first_drawn(page, gallery):
    open_page(page, gallery, "workbench")
    headline = page.locator(".rw-headline .rw-figure").first
    texts, places = drawn(page)
    before = headline.inner_text()

    page.get_by_role("slider").first.press("PageUp")
    expect(headline).not_to_have_text(before)
    moved_texts, moved_places = drawn(page)
    assert moved_texts != texts
    assert moved_places != pytest.approx(places, abs=0.01)

    page.get_by_role("button", name="Reset", exact=True).click()
    expect(headline).to_have_text(before)
    assert drawn(page) == (texts, pytest.approx(places, abs=0.01))
    assert not page.errors
