import re

from playwright.sync_api import expect
from visiting import open_page, open_tab


def test_stepping_through_form_and_watching_a_simulation(gallery, page):
    open_page(page, gallery, "concrete-beam")
    views = page.locator(".rw-views")
    open_tab(page, "FORM by steps")
    expect(views.locator(".rw-chosen")).to_contain_text("1.732")
    page.get_by_role("button", name="Next step").click()
    expect(views.locator(".rw-chosen")).to_contain_text("4.511")

    open_tab(page, "Simulation")
    page.get_by_role("button", name="Run the simulation").click()
    expect(page.get_by_role("button", name="Stop")).to_be_visible()
    expect(views).to_contain_text(
        re.compile(r"(7[5-9]|[89]\d|1[0-3]\d) of 10,000,000 beams failed")
    )  # 105 ± 3σ
    expect(page.get_by_role("button", name="Run the simulation")).to_be_visible()
    assert page.errors == []
