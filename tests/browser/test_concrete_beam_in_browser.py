from playwright.sync_api import expect


def test_stepping_through_form_and_watching_a_simulation(gallery, page):
    page.goto(f"{gallery}voila/render/concrete-beam.ipynb")
    tabs, views = page.locator(".rw-tab-bar"), page.locator(".rw-views")
    tabs.get_by_text("FORM by steps").click()
    expect(views.locator(".rw-chosen")).to_contain_text("1.732")
    page.get_by_role("button", name="Next step").click()
    expect(views.locator(".rw-chosen")).to_contain_text("4.511")

    tabs.get_by_text("Simulation").click()
    page.get_by_role("button", name="Run", exact=True).click()
    expect(page.get_by_role("button", name="Stop")).to_be_visible()
    expect(views).to_contain_text("105 of 10,000,000 beams failed")
    expect(page.get_by_role("button", name="Run", exact=True)).to_be_visible()
    assert page.errors == []
