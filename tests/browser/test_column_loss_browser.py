from playwright.sync_api import expect


def test_ten_million_samples_run_with_progress(page, gallery):
    page.goto(f"{gallery}voila/render/column-loss.ipynb")
    page.get_by_role("button", name="Simulation", exact=True).click()
    page.get_by_role("button", name="Run the simulation").click()
    expect(page.locator(".rw-progress [role=progressbar]")).to_be_attached()
    tab = page.locator(".rw-page:visible")
    expect(tab).to_contain_text("of 10,000,000 samples collapsed")
    expect(tab).to_contain_text("is inside it")

    page.get_by_role("button", name="Find the steel").click()
    expect(page.locator(".rw-headline")).to_contain_text("Target met")
    expect(tab).to_contain_text("Not yet run for these settings")
    assert not page.errors
