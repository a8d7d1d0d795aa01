from playwright.sync_api import expect


def test_failure_loads_are_typed_and_uploaded(page, gallery):
    page.goto(f"{gallery}voila/render/proof-load.ipynb")
    page.get_by_role("button", name="Judge a batch").click()
    tab = page.locator(".rw-page:visible")
    expect(tab).to_contain_text("1 of 3 units failed")

    tab.locator("textarea").press_sequentially("141 150 160 170")
    expect(tab).to_contain_text("Accept the batch. 0 of 4 units")

    with page.expect_file_chooser() as chooser:
        tab.locator(".rw-upload").click()
    table = b"unit;load\n1;120,5\n2;135,0\n3;171,2\n"
    chooser.value.set_files({"name": "loads.csv", "mimeType": "text/csv", "buffer": table})
    expect(tab).to_contain_text("2 of 3 units failed")
    assert not page.errors
