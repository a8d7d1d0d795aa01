"""From the workbench's button to a report, and from the report back to the same result."""

from playwright.sync_api import expect

import relwidgets as rw


def test_a_downloaded_report_agrees_with_the_page_and_gives_its_problem_file(page, gallery):
    page.goto(f"{gallery}voila/render/workbench.ipynb")
    expect(page.locator(".rw-verdict")).to_contain_text("Simulation gives")
    shown = page.locator(".rw-verdict").inner_text().partition("more")[0].split()
    with page.expect_download() as report:
        page.get_by_role("button", name="Report").click()
    assert report.value.suggested_filename.endswith(".html")

    paper = page.context.new_page()
    paper.set_content(report.value.path().read_text("utf-8"))
    verdict = " ".join(paper.locator(".verdict").inner_text().split())
    assert " ".join(shown) in verdict
    with paper.expect_download() as file:
        paper.get_by_role("link", name="problem.toml").click()
    assert verdict.startswith(f"β = {rw.assess(rw.load(file.value.path()), seed=1).beta:.2f}")
    for media, width in (("screen", 400), ("print", 660)):
        paper.emulate_media(media=media)
        paper.set_viewport_size({"width": width, "height": 900})
        assert paper.evaluate("document.documentElement.scrollWidth") == width
