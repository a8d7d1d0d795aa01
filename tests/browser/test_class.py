"""A class on one server: who gets in, what they can do, and what becomes of their kernels."""

import pytest
from browsing import SMALL_PAGE, fetch, offline_page, serving, wait_until, write_notebook
from playwright.sync_api import expect

from relwidgets.app.serving.routes import MAX_MESSAGE_BYTES

TOKEN = "autumn-term"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    write_notebook(
        folder / "index.ipynb", SMALL_PAGE, "import os; ipywidgets.HTML(f'<i id=pid>{os.getpid()}</i>')"
    )
    return folder


@pytest.fixture(scope="module")
def server(folder):
    with serving("serve", folder, "--host", "127.0.0.1", "--token", TOKEN) as server:
        yield server


def enter(page, server):
    """Open the page, and return its kernel's process."""
    page.goto(f"{server.url}?token={TOKEN}")
    pid = int(page.locator("#pid").inner_text())
    return next(kernel for kernel in server.kernels() if kernel.pid == pid)


def assert_responds(page):
    page.locator(".noUi-handle").press("ArrowRight")
    expect(page.locator(".square")).to_have_text("16")


def test_the_login_keeps_a_links_settings(server, page):
    link = server.page_url("index") + "?case=a:b%2Fc&theme=dark"
    page.goto(link)
    page.get_by_label("Access token").fill("spring-térm")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("not this server's token")
    page.get_by_label("Access token").fill(f" {TOKEN} ")
    page.keyboard.press("Enter")
    assert_responds(page)
    assert page.url == link


def test_the_login_leads_to_no_other_site(server, page):
    page.goto(f"{server.url}login?token={TOKEN}&next=//other.invalid/")
    assert page.url == server.page_url("index")


def test_the_token_leaves_the_address_bar(server, page):
    page.goto(f"{server.page_url('index')}?token={TOKEN}&case=abc")
    assert_responds(page)
    assert page.url == server.page_url("index") + "?case=abc"


def test_a_visitor_cannot_run_code(server, page, folder):
    enter(page, server)
    page.evaluate("code => { jupyterapp.widgetManager.kernel.requestExecute({ code }) }", "open('ran', 'w')")
    assert_responds(page)  # the kernel takes its messages in order
    assert not (folder / "ran").exists()


def test_visitors_do_not_share_controls(server, page, browser):
    enter(page, server)
    with offline_page(browser) as other:
        enter(other, server)
        assert_responds(other)
    expect(page.locator(".square")).to_have_text("9")


@pytest.mark.parametrize("leave", ["navigate", "close"])
def test_a_page_that_is_left_gives_its_kernel_back(server, page, leave):
    kernel = enter(page, server)
    page.goto("about:blank") if leave == "navigate" else page.close(run_before_unload=True)
    wait_until(lambda: not kernel.is_running(), "the kernel's end", timeout=30)


def test_a_dead_kernel_is_announced_and_a_reload_mends_it(server, page):
    enter(page, server).kill()
    expect(page.get_by_role("alert")).to_contain_text("This page has stopped")
    with page.expect_navigation():
        page.get_by_role("button", name="Reload").click()
    assert_responds(page)
    expect(page.get_by_role("alert")).to_have_count(0)


def test_a_lost_connection_is_announced_until_it_is_back(server, page):
    enter(page, server)
    page.context.set_offline(True)
    expect(page.get_by_role("alert")).to_contain_text("does not answer")
    page.context.set_offline(False)
    expect(page.get_by_role("alert")).to_have_count(0)
    assert_responds(page)


def test_an_upload_within_the_limit_arrives_and_a_larger_one_is_refused(server, page):
    def upload(size):
        with page.expect_file_chooser() as chooser:
            page.get_by_role("button", name="Upload").click()
        chooser.value.set_files({"name": "loads.csv", "mimeType": "text/csv", "buffer": b"1" * size})

    enter(page, server)
    upload(5 * 2**20)
    expect(page.get_by_role("button", name="Upload (1)")).to_be_visible()
    assert_responds(page)
    expect(page.get_by_role("alert")).to_have_count(0)
    upload(MAX_MESSAGE_BYTES + 1)
    expect(page.get_by_role("alert")).to_contain_text("too large")


def test_a_full_class_turns_a_visitor_away_until_a_place_is_free(folder, page, browser):
    with serving("serve", folder, "--max-kernels", 1) as server:
        with offline_page(browser) as first:
            kernel = enter(first, server)
            assert page.goto(server.url).status == 503
            expect(page.get_by_role("heading")).to_have_text("The class is full")
            assert server.kernels() == [kernel]
        wait_until(lambda: not kernel.is_running(), "the kernel's end")
        page.get_by_role("link", name="Try now").click()
        assert_responds(page)


def test_an_idle_page_loses_its_kernel_and_says_so(folder, page):
    with serving("serve", folder, "--max-kernels", 1, "--idle-minutes", 0.2) as server:
        kernel = enter(page, server)
        expect(page.get_by_role("alert")).to_contain_text("This page has stopped")
        assert not kernel.is_running()
        assert fetch(server.url)[0] == 200
