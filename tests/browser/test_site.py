"""The static site in real browsers, from a plain file server, below a path of its own."""

import csv
import io
import math
from functools import partial
from importlib import import_module

import pytest
from browsing import PATIENCE, offline_page, wait_until, write_notebook
from dashboards import tabs, whole
from firefox import firefox_tab
from hosting import compressed_size, hosted, runtime_folder
from playwright.sync_api import expect
from visiting import download, open_tab, open_whole, type_value, upload

from relwidgets.app import cli, notebooks
from relwidgets.lessons.pages import PAGES

# Its job never ends, so whatever the page does meanwhile, it does between the job's checkpoints.
ENDLESS = """\
import relwidgets as rw
from relwidgets import widgets as w

def tie(s):
    return rw.Problem("R - E", {"R": rw.Normal(s.R, std=4), "E": rw.Normal(20, std=3)})

def endless(s):
    while True:
        s.progress(0.5, rw.monte_carlo(s(tie), 20_000, seed=1).n)

page = w.Dashboard(
    [w.Slider("R", "R", 35, 25, 60, step=1), w.Slider("other", "O", 1, 0, 9, step=1), w.Run("Run", endless)],
    [w.Reliability(tie), w.Note(lambda s: f"other {s.other:g}, drawn {s.slow(endless)}")],
    w.alpha_bars(tie),
)
page.wait()
page
"""
PLAIN = """\
import ipywidgets
from model import FACTOR

@ipywidgets.interact(x=(0, 9))
def show(x=2):
    print("result", x * FACTOR * int(open("load.txt").read()))
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    runtime, course, root = (
        runtime_folder(),
        tmp_path_factory.mktemp("course"),
        tmp_path_factory.mktemp("www"),
    )
    notebooks.copy_to(course)
    (course / "own").mkdir()
    (course / "own" / "model.py").write_text("FACTOR = 3")
    (course / "own" / "load.txt").write_text("7")
    write_notebook(course / "own" / "plain.ipynb", "# Plain", PLAIN)
    write_notebook(course / "endless.ipynb", "# Endless", ENDLESS)
    out = root / "~a lecturer" / "course"
    assert cli.main(["site", str(out), "--notebooks", str(course), "--runtime", str(runtime)]) == 0
    return root


def address(server, name):
    return f"{server.url}~a%20lecturer/course/{name}"


@pytest.fixture(scope="module")
def server(site):
    with hosted(site) as server:
        yield server


def settle(page):
    """A link shows that Python has caught up: first with the tab, and then with starting its jobs."""
    for _ in range(2):
        page.get_by_role("button", name="Copy link").click()
        page.locator(".rw-link").get_by_role("button", name="Close").click()
        page.wait_for_timeout(300)
    expect(page.locator(".rw-progress div div, .rw-verdict .rw-tone-wait")).to_have_count(0)


def await_live(page):
    expect(page.locator(".rw-place > [inert]")).to_have_count(0, timeout=3000 * PATIENCE)
    expect(page.locator("#rw-notice")).to_be_hidden()


def rows(text):
    return list(csv.reader(io.StringIO(text.removeprefix("\ufeff"))))


def agree(a, b, share):
    try:
        return a == b or math.isclose(float(a), float(b), rel_tol=share, abs_tol=1e-7)
    except ValueError:
        return False


@pytest.mark.parametrize("name", [page.name for page in PAGES])
def test_every_tab_gives_the_native_results(page, server, name):
    native = whole(import_module(f"relwidgets.lessons.{name.replace('-', '_')}").dashboard())
    page.goto(address(server, f"{name}.html"))
    await_live(page)
    open_whole(page)
    for title in tabs(native):
        open_tab(page, title)
        native.wait()
        expect(page.locator(".rw-tab-bar .mod-active").first).to_have_text(title)
        settle(page)
        assert page.locator(".rw-error").all_inner_texts() == [], title
    open_tab(page, page.locator(".rw-tab-bar button").first.inner_text().strip())
    ours, theirs = rows(download(page, "CSV").read_text(encoding="utf-8")), rows(native.to_csv())
    native.close()

    def differing(share):
        pairs = zip(ours, theirs, strict=True)
        return [(a, b) for a, b in pairs if not all(map(partial(agree, share=share), a, b))]

    # A last digit can send an adaptive sampler another way, and its result then moves within its scatter.
    assert differing(0.01) == []
    assert len(differing(1e-5)) <= 0.01 * len(ours)
    assert "$" not in page.locator("#rendered_cells").inner_text()
    # bqplot complains if its tab is left before it has drawn, as it can be on a busy computer.
    errors = [error for error in page.errors if "A negative value is not valid" not in error]
    assert (errors, page.outside, page.locator(".katex-error").count()) == ([], [], 0)


def test_a_course_is_read_at_once_then_worked_and_then_kept_for_use_offline(browser, site, gallery):
    with offline_page(browser) as page:
        page.goto(f"{gallery}voila/render/partial-factors.ipynb")
        open_whole(page)
        type_value(page, "chi", "1")
        expect(page.locator(".rw-headline")).to_contain_text("β = 2.64")
        page.get_by_role("button", name="Copy link").click()
        case = page.get_by_label("Link to these settings").input_value().partition("?")[2]

    with offline_page(browser) as page:
        with hosted(site) as server:
            page.goto(address(server, "?theme=dark"))
            page.locator("a.rw-card").first.click()
            expect(page.locator("#rw-notice progress")).to_be_visible()
            expect(page.locator("[inert] .rw-headline")).to_contain_text("β = 2.63")
            expect(page.locator("[inert] .rw-plot svg").first).to_be_visible()
            expect(page.locator(".katex").first).to_be_attached()
            expect(page.locator("body")).to_have_css("background-color", "rgb(17, 17, 17)")
            await_live(page)
            page.locator(".rw-step").nth(1).click()
            page.get_by_label("Your answer").fill("2.6")
            page.keyboard.press("Enter")
            expect(page.locator(".rw-solved")).to_have_text(["2"])

            listed = "Promise.all([caches.keys().then(([name]) => caches.open(name)).then(c => c.keys()), "
            listed += "fetch('offline.js').then(r => r.text())]).then(([kept, script]) => "
            listed += "kept.length >= JSON.parse(script.match(/\\[.*?\\]/)[0]).length)"
            wait_until(lambda: page.evaluate(listed), "the offline copy")
            assert compressed_size(server.sent) < 25e6
            server.sent.clear()
            page.goto(address(server, f"partial-factors.html?{case}"))
            await_live(page)
            expect(page.locator(".rw-headline")).to_contain_text("β = 2.64")
            assert [path.name for path in server.sent if "runtime" in path.parts] == []

        page.goto(address(server, "workbench.html"))  # the server is gone
        await_live(page)
        expect(page.locator(".rw-verdict")).to_contain_text("FORM confirmed")
        assert "<svg" in download(page, "Report").read_text(encoding="utf-8")
        open_tab(page, "Data")
        upload(page, "Upload a table", "cubes.csv", b"fc\n31.2\n28.4\n35.1\n30.3\n27.7\n33.8\n29.9\n32.5\n")
        expect(page.locator(".rw-preview").first).to_contain_text("Using 8 values from cubes.csv")
        assert (page.locator(".rw-error").all_inner_texts(), page.outside) == ([], [])


# In the page's own language, for both browsers.
WORK_DURING_A_JOB = """(async () => {
  const live = (selector) => [...document.querySelectorAll(selector)].filter((e) => !e.closest("[inert]"));
  const pause = () => new Promise((go) => setTimeout(go, 50));
  const find = async (selector, words) => {
    for (const start = Date.now(); Date.now() - start < 240000; await pause()) {
      const found = live(selector).find((each) => each.textContent.includes(words));
      if (found) return found;
      const fault = live(".rw-failed, .rw-error")[0];
      if (fault) throw new Error(fault.textContent);
    }
    throw new Error(`No ${selector} says ${words}`);
  };
  const right = () => new KeyboardEvent("keydown", { key: "ArrowRight" });
  const press = (at) => live("[role=slider]")[at].dispatchEvent(right());
  await find(".rw-head", "FORM confirmed. Simulation gives β = 3.00");
  (await find("button", "Run")).click();
  await find(".rw-head", "drawn 20000");
  press(1);
  await find(".rw-head", "other 2");
  (await find("button", "Stop (50%)")).click();
  (await find("button", "Run")).click();
  await find("button", "Stop (50%)");
  press(0); // which outdates the job
  await find(".rw-head", "FORM confirmed. Simulation gives β = 3.20");
  await find("button", "Run");
  await find(".bqplot", "0.80");
  return "done";
})()"""


@pytest.mark.parametrize("jspi", [True, False], ids=["with JSPI", "without"])
def test_slow_work_gives_way_to_the_controls(page, site, jspi):
    with hosted(site, jspi=jspi) as server:
        page.goto(address(server, "endless.html"))
        assert page.evaluate(WORK_DURING_A_JOB) == "done"
    assert [error for error in page.errors if jspi or "ERR_FILE_NOT_FOUND" not in error] == []


@pytest.mark.parametrize("jspi", [True, False], ids=["as it is", "without JSPI"])
def test_firefox_runs_it_too(site, jspi):
    with hosted(site, jspi=jspi) as server, firefox_tab() as tab:
        tab.goto(address(server, "endless.html"))
        assert tab.evaluate(WORK_DURING_A_JOB) == "done"


def test_plain_widgets_with_a_lecturers_own_files(page, server):
    page.goto(address(server, "own/plain.html"))
    await_live(page)
    expect(page.locator(".rw-place")).to_contain_text("result 42")
    page.get_by_role("slider").press("End")
    expect(page.locator(".rw-place pre")).to_have_text("result 189")


@pytest.mark.parametrize("lack", ["WebAssembly", "JavaScript", "syntax", "runtime", "server"])
def test_a_browser_that_cannot_run_it_is_told_so_and_can_read_on(browser, site, lack):
    spoilt = {"syntax": "page-*.js", "runtime": "numpy-*.zip"}.get(lack, "none")
    with (
        hosted(site, alter=lambda path, content: b"?" if path.match(spoilt) else content) as server,
        offline_page(browser, java_script_enabled=lack != "JavaScript") as page,
    ):
        page.add_init_script("delete window.WebAssembly" * (lack == "WebAssembly"))
        on_disk = next(site.rglob("systems.html")).as_uri()
        page.goto(on_disk if lack == "server" else address(server, "systems.html"))
        expect(page.locator(".rw-failed, #rw-no-script")).to_be_in_viewport()
        assert "You can still read the page." in page.locator(".rw-failed, #rw-no-script").inner_text()
        expect(page.locator("[inert] .rw-drawing svg").first).to_be_visible()
        expect(page.get_by_role("heading", name="The theory")).to_be_visible()
