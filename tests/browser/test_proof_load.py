from playwright.sync_api import expect
from visiting import open_page, open_tab, upload


def test_failure_loads_are_typed_and_uploaded(page, gallery):
    open_page(page, gallery, "proof-load")
    open_tab(page, "Judge a batch")
    tab = page.locator(".rw-page:visible")
    expect(tab).to_contain_text("1 of 3 units failed")

    tab.locator("textarea").press_sequentially("211 250 232 270")
    expect(tab).to_contain_text("Accept the batch. 0 of 4 units")
    expect(tab.locator(".rw-data select:visible")).to_have_count(0)
    tab.get_by_role("button", name="Import options…").click()
    expect(tab.locator(".rw-data select:visible")).to_have_count(3)

    table = b"unit;load\n1;180,5\n2;195,0\n3;251,2\n"
    upload(page, "Upload a table", "loads.csv", table)
    expect(tab).to_contain_text("2 of 3 units failed")
    assert not page.errors
