"""The lesson on data in a browser: another record moves the fit and β."""

from playwright.sync_api import expect
from visiting import open_page, open_tab


def test_another_record_gives_another_beta_on_every_tab(page, gallery):
    open_page(page, gallery, "measurements")
    headline = page.locator(".rw-headline")
    expect(headline).to_contain_text("β = 4.07")
    page.get_by_role("button", name="Draw another record").click()
    expect(headline).to_contain_text("β = 4.84")
    expect(page.locator(".rw-drawing")).to_contain_text("the worst: 161 kg/m²")
    open_tab(page, "Tails")
    expect(page.locator(".rw-chosen")).to_contain_text("4.84")
    assert not page.errors
