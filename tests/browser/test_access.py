"""The pages for those who use a keyboard or a screen reader."""

import os
import re
from contextlib import closing

import pytest
from browsing import ROOT
from playwright.sync_api import expect
from visiting import control, open_page, type_value

from relwidgets.lessons import reliability_index
from relwidgets.lessons.pages import PAGES

AXE = ROOT / "labextension" / "node_modules" / "axe-core" / "axe.min.js"
WIDE, NARROW = ({"width": width, "height": 768} for width in (1366, 400))
VIOLATIONS = """async () => {
    const { violations } = await axe.run({ resultTypes: ["violations"] });
    return violations.flatMap(({ id, nodes }) =>
        nodes.map(node => `${id}: ${node.html.slice(0, 160)} ${node.failureSummary.slice(0, 260)}`));
}"""
# A variable's name in the workbench's table is out of the Tab key's way; the arrow keys reach it.
CONTROLS = (
    ".rw :is(button, input, select, textarea, summary, [role=slider]):visible:not(:disabled, [tabindex='-1'])"
)
# Notes each stop of the Tab key, and whether a ring marks it.
NOTE_STOPS = """() => addEventListener("keyup", () => {
    const { outlineStyle, outlineWidth } = getComputedStyle(document.activeElement);
    document.activeElement.ringed = outlineStyle !== "none" && parseFloat(outlineWidth) >= 2;
})"""


@pytest.fixture(scope="module")
def axe():
    if not AXE.is_file():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            "axe-core is missing: run `npm ci` in labextension."
        )
    return AXE.read_text(encoding="utf-8")


def violations(page, axe):
    """By all of axe's default rules, once the page is at rest."""
    page.wait_for_timeout(500)
    expect(
        page.locator(".rw-head .rw-tone-wait:visible, .rw-progress .widget-html-content > div")
    ).to_have_count(0)
    page.wait_for_timeout(300)
    if not page.evaluate("'axe' in window"):
        page.evaluate(axe)
    return page.evaluate(VIOLATIONS)


@pytest.mark.parametrize("theme", ["light", "dark"])
@pytest.mark.parametrize("name", ["index", "notation"])
def test_axe_passes_a_page_of_text(page, gallery, axe, name, theme):
    page.goto(f"{gallery}voila/render/{name}.ipynb?theme={theme}")
    page.wait_for_selector(".rw-card" if name == "index" else "mjx-container")
    for size in (WIDE, NARROW):
        page.set_viewport_size(size)
        assert violations(page, axe) == []


@pytest.mark.parametrize("theme", ["light", "dark"])
@pytest.mark.parametrize("name", [page.name for page in PAGES])
def test_axe_passes_a_dashboard(page, gallery, axe, name, theme):
    page.goto(f"{gallery}voila/render/{name}.ipynb?theme={theme}")
    page.wait_for_selector(".rw-spoken:not(:empty)", state="attached")
    found = {"as it opens": violations(page, axe)}
    if page.locator(".rw-task").count():
        page.get_by_role("button", name="Whole instrument", exact=True).click()
        expect(page.locator(".rw-task")).to_have_count(0)
        page.locator(".rw-lecturer > summary").click()
    # The light theme goes through the tabs on a wide screen, and the dark one on a phone.
    page.set_viewport_size(WIDE if theme == "light" else NARROW)
    for tab in page.locator(".rw-tab-bar button").all():
        tab.click()
        found[tab.inner_text()] = violations(page, axe)
        for plot in page.locator(".bqplot:visible").all():
            expect(plot).to_have_accessible_name(re.compile(r"^(?!Plot$)."))
    assert {where: faults for where, faults in found.items() if faults} == {}


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_passes_a_task_and_its_feedback(page, gallery, axe, theme):
    with closing(reliability_index.dashboard()) as lesson:
        by_hand = next(task for task in lesson.tasks if getattr(task.question, "working", None))
    page.goto(f"{gallery}voila/render/reliability-index.ipynb?theme={theme}")
    page.get_by_role("button", name=f": {by_hand.title}").press("Enter")
    for miss in (1, 2):
        page.get_by_role("textbox", name="Your answer").fill("98765")
        page.keyboard.press("Enter")
        page.wait_for_selector(f"[data-misses='{miss}']")
    assert violations(page, axe) == []
    page.get_by_role("button", name="Show the answer").press("Enter")
    expect(page.get_by_role("button", name="Next task")).to_be_focused()
    assert violations(page, axe) == []


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_passes_the_tools_and_an_error(page, gallery, axe, theme):
    page.goto(f"{gallery}voila/render/workbench.ipynb?theme={theme}")
    page.wait_for_selector(".rw-spoken:not(:empty)", state="attached")
    for tool in ("Pin", "Copy link", "Show as Python", "Correlation"):
        page.get_by_role("button", name=tool, exact=True).click()
    page.locator(".rw-verdict summary").click()
    assert violations(page, axe) == []
    type_value(page, "formula", "A*fy/(1000 - N")
    expect(page.locator(".rw-error").first).to_be_visible()
    assert violations(page, axe) == []


@pytest.mark.parametrize("name", [page.name for page in PAGES])
def test_the_tab_key_reaches_every_control_and_rings_it(page, gallery, name):
    open_page(page, gallery, name)
    while (folded := page.locator(".rw-fold[aria-expanded=false]:visible")).count():
        fold = folded.first.element_handle()
        fold.press("Enter")
        page.wait_for_function("fold => fold.ariaExpanded === 'true'", arg=fold)
    page.wait_for_timeout(1500)
    page.evaluate(NOTE_STOPS)
    page.get_by_role("link", name="All lessons").focus()
    controls = page.locator(CONTROLS)
    for _ in range(controls.count() + 12):  # links and scrolling tables are stops too
        page.keyboard.press("Tab")
        if page.locator(":focus[aria-label='N: unit']").count():  # a row brings its sliders with it
            expect(page.get_by_role("slider", name="N, kN: Mean μ")).to_be_visible()
    missed = "all => all.filter(each => !each.ringed).map(each => each.outerHTML.slice(0, 200))"
    assert controls.count() > 10
    assert controls.evaluate_all(missed) == []


def test_the_open_tab_a_fold_and_the_pin_tell_their_state(page, gallery):
    open_page(page, gallery, "workbench")
    pressed = page.locator(".rw").get_by_role("button", pressed=True)
    expect(pressed).to_have_text(["Design point"])
    page.get_by_role("button", name="Curves", exact=True).press("Enter")
    page.get_by_role("button", name="Pin").press("Space")
    expect(pressed).to_have_text(["Pin", "Curves"])
    page.get_by_role("button", name="Reset").press("Enter")
    expect(pressed).to_have_text(["Curves"])

    page.get_by_role("button", name="Target and title", expanded=True).press("Enter")
    expect(page.get_by_role("button", name="Target and title", expanded=False)).to_be_visible()
    expect(control(page, "target")).to_be_hidden()


def test_the_headline_is_spoken_once_the_controls_rest(page, gallery):
    open_page(page, gallery, "workbench")
    voice = page.locator(".rw-spoken[aria-live=polite]")
    expect(voice).to_have_text(
        re.compile("β = 3.93.*4.2 times 10 to the minus 5.*Target met.*FORM confirmed")
    )
    before = voice.text_content()
    handle = page.get_by_role("slider", name="Mean μ")
    handle.hover()
    box = handle.bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] - 30, box["y"], steps=6)
    expect(page.locator(".rw-headline")).to_contain_text("Target not met")
    page.wait_for_timeout(1500)
    assert voice.text_content() == before  # the button is still down
    page.mouse.up()
    expect(voice).to_have_text(re.compile("Target not met.*FORM confirmed"))
    expect(voice).to_contain_text(page.locator(".rw-figure").first.inner_text())

    typed = page.get_by_role("textbox", name="fy, MPa: Mean μ")
    typed.fill("301.7")  # between two of the slider's steps
    typed.press("Enter")
    expect(handle).to_have_attribute("aria-valuetext", "301.7")
