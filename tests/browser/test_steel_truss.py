"""The truss lesson in a browser: picking a member, the design, an upload and the simulation."""

import pytest
from playwright.sync_api import expect
from visiting import field, open_page, open_tab, upload


@pytest.fixture
def truss(page, gallery):
    open_page(page, gallery, "steel-truss")
    expect(page.locator(".rw-headline")).to_contain_text("β = 3.59")
    yield page
    assert not page.errors
    expect(page.locator(".rw-error")).to_have_count(0)


def click_member(page, place):
    """With the mouse, in the middle of the line that is drawn."""
    lines = page.locator(".rw-pickable g:has(> .curve:nth-of-type(23)) > .curve path.line")
    expect(lines).to_have_count(23)
    box = lines.nth(place).bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def test_a_click_or_the_keyboard_picks_a_member_whose_tube_can_then_be_changed(truss):
    views = truss.locator(".rw-views")
    click_member(truss, 12)
    expect(views).to_contain_text("D2: β = 3.80")
    expect(field(truss, "tube.D2")).to_be_visible()
    field(truss, "member").press("ArrowDown")
    expect(views).to_contain_text("D3: β = 5.82")
    click_member(truss, 8)
    expect(views).to_contain_text("B3: β = 3.64")
    field(truss, "tube.B1").select_option("120×120×5 mm, 17.5 kg/m")
    expect(truss.locator(".rw-headline")).to_contain_text("β = 3.71")


def test_the_design_button_meets_the_target(truss):
    truss.get_by_role("button", name="Find the lightest tubes").click()
    expect(truss.locator(".rw-controls")).to_contain_text("Meets RC2 every year")
    expect(truss.locator(".rw-headline")).to_contain_text("Target met")


def test_the_simulation_checks_a_truss_under_an_uploaded_record(truss):
    open_tab(truss, "Snow")
    loads = "\n".join(str(100 + (37 * year) % 120) for year in range(30))
    upload(truss, "Upload a table", "station.csv", loads.encode())
    expect(truss.locator(".rw-views")).to_contain_text("Using 30 values from station.csv")
    expect(field(truss, "snow")).to_have_value("Gumbel fit to the record")
    open_tab(truss, "Simulation")
    truss.get_by_role("button", name="Run the simulation").click()
    expect(truss.locator(".rw-verdict")).to_contain_text("of 1,000,000 crude samples failed")
    expect(truss.locator(".rw-verdict")).to_contain_text("Confirmed.")
