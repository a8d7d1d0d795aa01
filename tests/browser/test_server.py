"""The gallery's server in a real browser."""

import pytest
from browsing import SMALL_PAGE, serving, write_notebook, write_picture
from playwright.sync_api import expect


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    write_notebook(
        folder / "index.ipynb", r"# Margin $\beta = \frac{\mu}{\sigma}$", SMALL_PAGE, "# [Next](next.ipynb)"
    )
    write_notebook(folder / "next.ipynb", "# Next")
    write_picture(folder / "my beam.svg", 31)
    write_picture(folder / "week" / "rod.svg", 32)
    write_notebook(folder / "week" / "pictures.ipynb", "# A\n![](../my%20beam.svg) <img src=rod.svg>")
    write_notebook(folder / "dying.ipynb", "# Begun", "import os; os._exit(1)")
    write_notebook(folder / "unclosed.ipynb", "# Begun\n<!-- to do", "1")
    with serving("serve", folder) as server:
        yield server


def test_a_page_works_offline_and_keeps_its_query(server, page):
    page.goto(server.url + "?case=a%2Bb%20c")
    page.locator(".noUi-handle").press("ArrowRight")
    expect(page.locator(".square")).to_have_text("16")
    expect(page.locator(".badge")).to_have_text("ready")
    expect(page.locator(".bqplot path.line")).to_have_count(1)
    expect(page.locator("h1 mjx-container")).to_be_visible()
    assert page.url == server.page_url("index") + "?case=a%2Bb%20c"
    assert "width=device-width" in page.locator("meta[name=viewport]").get_attribute("content")
    assert (page.outside, page.errors) == ([], [])


def test_the_dark_theme_can_be_asked_for_and_lasts_through_links(server, page):
    page.goto(server.url + "?theme=dark")
    expect(page.locator(".square")).to_have_css("color", "rgb(255, 255, 255)")
    page.get_by_role("link", name="Next").click()
    expect(page).to_have_url(server.page_url("next") + "?theme=dark")


@pytest.mark.parametrize("theme", ["drak", "%22%3E%3Cb%20id%3Dadded%3E"])
def test_a_theme_that_does_not_exist_does_no_harm(server, page, theme):
    page.goto(f"{server.url}?theme={theme}")
    expect(page.locator(".badge")).to_be_visible()
    expect(page.locator("#added")).to_have_count(0)


def test_the_pictures_of_a_subfolders_page_are_drawn(server, page):
    page.goto(server.page_url("week/pictures"))
    expect(page.locator("img")).to_have_count(2)
    assert page.locator("img").evaluate_all("all => all.map(each => each.naturalWidth)") == [31, 32]


def test_a_page_that_breaks_off_says_so(server, page):
    page.goto(server.page_url("dying"))
    expect(page.get_by_role("heading")).to_have_text("This page could not be opened")
    expect(page.get_by_text("The kernel ended while a cell ran")).to_be_visible()
    assert page.errors == []


def test_a_page_whose_text_swallows_its_scripts_says_so(server, page):
    page.goto(server.page_url("unclosed"))
    expect(page.get_by_role("alert")).to_contain_text("leaves an HTML tag or comment open")


def test_scripts_may_be_cached(server, page):
    caching = {}
    page.on("response", lambda reply: caching.update({reply.url: reply.headers.get("cache-control", "")}))
    page.goto(server.url)
    expect(page.locator(".badge")).to_be_visible()
    scripts = [header for url, header in caching.items() if url.endswith(".js")]
    assert scripts
    assert all("max-age" in header for header in scripts)


def test_the_gallery_leads_to_a_lesson(gallery, page):
    page.goto(gallery)
    page.locator('.rw-card[href*="partial-factors"]').click()
    expect(page.locator(".rw-headline").first).to_contain_text("β")
    assert "partial factors" in page.title().lower()
    assert page.outside == []
