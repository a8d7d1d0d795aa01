"""Opening a page in a browser and working its controls, as a visitor would."""

from pathlib import Path

from playwright.sync_api import expect


def open_page(page, gallery, name, tasks=False):
    """Come back once the page is drawn and its verdict is in. Without `tasks`, as the whole instrument."""
    page.goto(f"{gallery}voila/render/{name}.ipynb")
    page.wait_for_selector(".bqplot .line[d]", state="attached")
    if tasks:
        page.wait_for_selector(".rw-step[aria-label]")
    else:
        open_whole(page)


def open_whole(page):
    page.wait_for_selector(":is([role=slider], .rw-step)[aria-label]:visible")
    if page.locator(".rw-task").count():
        page.get_by_role("button", name="Whole instrument").click()
    expect(page.locator(".rw-task")).to_have_count(0)
    page.wait_for_selector("[role=slider][aria-label]:visible")
    expect(page.locator(".rw-verdict .rw-tone-wait")).to_have_count(0)


def open_tab(page, title):
    page.locator(".rw-tab-bar").get_by_role("button", name=title, exact=True).click()


def control(page, key):
    return page.locator(f'.rw-control:has([data-key="{key}"])')


def field(page, key):
    """The control's box or menu."""
    return control(page, key).locator("input, select, textarea").first


def type_value(page, key, typed):
    field(page, key).fill(typed)
    field(page, key).press("Enter")


def upload(page, label, name, content):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name=label).click()
    chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": content})


def download(page, label):
    with page.expect_download() as started:
        page.get_by_role("button", name=label, exact=True).first.click()
    return Path(started.value.path())
