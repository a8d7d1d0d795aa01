from playwright.sync_api import expect
from visiting import open_page, open_tab


def test_ten_million_samples_run_with_progress(page, gallery):
    open_page(page, gallery, "column-loss")
    open_tab(page, "Simulation")
    page.get_by_role("button", name="Run the simulation").click()
    expect(page.locator(".rw-progress [role=progressbar]")).to_be_attached()
    tab = page.locator(".rw-page:visible")
    expect(tab).to_contain_text("of 10,000,000 samples collapsed")
    expect(tab).to_contain_text("is inside it")

    page.get_by_role("button", name="Find the steel").click()
    expect(page.locator(".rw-headline")).to_contain_text("Target met")
    expect(tab).to_contain_text("Not yet run for these settings")
    assert not page.errors
