"""Every page, and the shared tools, in a real browser."""

import re
import xml.etree.ElementTree as ET

import pytest
from browsing import offline_page, wait_until
from playwright.sync_api import expect
from visiting import control, download, field, open_page, type_value

from relwidgets.lessons.pages import PAGES

CURVES = """[...document.querySelectorAll('.bqplot :is(.line, .object_grp)')]
    .map(p => p.getAttribute('d') + p.getAttribute('transform') + p.style.stroke).join()"""
# On these pages the first sliders only choose a storm or a year to look at.
LEADING = {"transformations": "H.mean", "load-combination": "imposed"}
# Text that is cut off, and anything that makes the page scroll sideways
CLIPPED = """() =>
    [...document.querySelectorAll('.rw-label, .rw-title, .rw-figure, .rw .jupyter-button, .rw-plot')]
    .filter(e => e.offsetParent && !e.matches('.rw-fold'))
    .filter(e => e.scrollWidth > e.clientWidth + 1 || e.getBoundingClientRect().right > innerWidth)
    .map(e => e.textContent.slice(-40))"""


@pytest.mark.parametrize("name", [page.name for page in PAGES])
def test_a_slider_moves_the_headline_and_a_curve(page, gallery, name):
    open_page(page, gallery, name)
    headline = page.locator(".rw-headline .rw-figure").first
    for part in (headline, page.locator(".bqplot:visible").first, page.get_by_role("slider").first):
        box = wait_until(part.bounding_box, "the part, which leaving the task may draw anew")
        assert box["y"] + box["height"] <= 768
    before, curves = headline.inner_text(), page.evaluate(CURVES)
    (control(page, LEADING[name]) if name in LEADING else page).get_by_role("slider").first.press("PageUp")
    expect(headline).not_to_have_text(before)
    page.wait_for_function(f"before => {CURVES} !== before", arg=curves)
    page.get_by_role("button", name="Reset", exact=True).click()
    expect(headline).to_have_text(before)

    for width in (1366, 400):
        page.set_viewport_size({"width": width, "height": 768})
        for tab in reversed(page.locator(".rw-tab-bar button").all()):
            tab.click()
            page.wait_for_timeout(400)
            assert page.evaluate(CLIPPED) == []
    assert "$" not in page.locator("#rendered_cells").inner_text()
    expect(page.locator('a[href="index.ipynb"]').first).to_be_attached()
    assert (page.locator(".rw-error").all_inner_texts(), page.errors, page.outside) == ([], [], [])


def test_the_gallery_leads_to_each_page_and_back(page, gallery):
    page.goto(gallery)
    cards = page.locator("a.rw-card")
    expect(cards).to_have_count(len(PAGES))
    assert [card.get_attribute("href").partition("?")[0] for card in cards.all()] == [
        f"{p.name}.ipynb" for p in PAGES
    ]
    page.wait_for_function("[...document.querySelectorAll('.rw-card img')].every(i => i.naturalWidth > 300)")
    for part, section in zip(
        dict.fromkeys(p.part for p in PAGES), page.locator("section").all(), strict=True
    ):
        expect(section.get_by_role("heading")).to_contain_text(part)
        expect(section.locator(".rw-card b")).to_contain_text([p.title for p in PAGES if p.part == part])
    page.get_by_role("link", name="Notation").click()
    expect(page.locator("h1")).to_contain_text("Notation")
    page.get_by_role("link", name="All lessons").click()
    cards.filter(has_text="Partial factors").click()
    expect(page.locator(".rw-headline")).to_contain_text("β = 3.21")
    page.get_by_role("link", name="All lessons").click()
    expect(cards).to_have_count(len(PAGES))


@pytest.fixture
def lesson(page, gallery):
    open_page(page, gallery, "partial-factors")
    return page


def test_typed_values_errors_and_a_drag(lesson):
    headline = lesson.locator(".rw-headline")
    type_value(lesson, "chi", "0,8137")
    expect(headline).not_to_contain_text("3.21")
    type_value(lesson, "Q.mean", "2.5")  # beyond the slider's end
    expect(headline).to_contain_text("β = −")
    lesson.wait_for_timeout(500)
    assert [field(lesson, key).input_value() for key in ("chi", "Q.mean")] == [
        "0.8137",
        "2.5",
    ]
    type_value(lesson, "Q.cov", "lots")
    expect(lesson.locator(".rw-error")).to_contain_text("not a number")
    lesson.get_by_role("button", name="Reset", exact=True).click()
    expect(lesson.locator(".rw-error")).to_have_count(0)
    expect(headline).to_contain_text("β = 3.21")

    ticks = lesson.locator(".bqplot").nth(1).locator(".tick")
    before = ticks.all_text_contents()
    lesson.get_by_role("slider", name="Variable load Q: Mean μ").hover()
    lesson.mouse.down()
    lesson.mouse.move(5, 500, steps=5)
    expect(field(lesson, "Q.mean")).to_have_value("0.1")
    expect(lesson.locator(".rw-verdict")).not_to_contain_text("Checking")
    assert ticks.all_text_contents() == before  # the button is still down
    lesson.mouse.up()
    expect(ticks).not_to_have_text(before)


def test_a_folded_group_opens_by_mouse_and_closes_by_keyboard(lesson):
    fold = lesson.get_by_role("button", name="Permanent load G")
    fold.click()
    expect(control(lesson, "G.mean")).to_be_visible()
    fold.press("Enter")
    expect(control(lesson, "G.mean")).to_be_hidden()


def test_a_copied_link_opens_the_case_for_someone_else(lesson, browser):
    lesson.context.grant_permissions(["clipboard-read", "clipboard-write"])
    field(lesson, "load").select_option(label="Wind")
    type_value(lesson, "chi", "0.8")
    expect(lesson.locator(".rw-headline")).to_contain_text("β = 2.75")
    lesson.get_by_role("button", name="Copy link").click()
    expect(lesson.locator(".rw-link")).to_contain_text("Copied")
    link = lesson.evaluate("navigator.clipboard.readText()")
    with offline_page(browser) as student:
        student.goto(link)
        expect(student.locator(".rw-headline")).to_contain_text("β = 2.75")
        expect(control(student, "chi").get_by_role("slider")).to_have_attribute("aria-valuenow", "0.8")
        student.goto(link[:-9])
        expect(student.locator(".rw-error")).to_contain_text("damaged")
        expect(student.locator(".rw-headline")).to_contain_text("β = 3.21")


def test_downloads_and_the_python(lesson):
    assert re.search(r'"Result","β","",3\.214', download(lesson, "CSV").read_bytes().decode("utf-8-sig"))
    svg = download(lesson, "SVG").read_bytes()
    assert "conservative" in "".join(ET.fromstring(svg).itertext())
    assert b"var(--" not in svg
    png = download(lesson, "PNG").read_bytes()
    assert png.startswith(b"\x89PNG")
    assert len(png) > 30_000
    lesson.get_by_role("button", name="Show as Python").click()
    expect(lesson.locator(".rw-code").first).to_contain_text("rw.Gumbel(1.0, cov=0.21)")


def test_a_page_still_answers_on_a_computer_too_slow_for_anywidgets_deadline(page, gallery):
    page.add_init_script(
        "const timeout = AbortSignal.timeout; AbortSignal.timeout = () => timeout.call(AbortSignal, 0)"
    )
    page.goto(f"{gallery}voila/render/partial-factors.ipynb")
    page.get_by_role("slider", name="Load ratio χ").press("End")
    expect(page.locator(".rw-headline")).to_contain_text("β = 2.64", timeout=20_000)
    page.get_by_role("button", name="Copy link").click()
    expect(page.locator(".rw-link")).to_be_visible()
