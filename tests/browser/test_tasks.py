"""Tasks as a student meets them: by keyboard, after a reload, and all in view."""

import pytest
from browsing import offline_page, serving, write_notebook
from playwright.sync_api import expect
from visiting import open_page

from relwidgets.lessons.pages import PAGES

LESSON = """\
from relwidgets import widgets as w

def task(title, question, **options):
    return w.Task(title, question, hint="Think again.", why="That is why.", controls=["x"], **options)

guess = w.Pick("Up or down?", ["Up", "Down"], "Up")
w.Dashboard(
    [w.Slider("x", "x", 2, 0, 10, step=1), w.Slider("y", "y", 1, 0, 10)],
    w.Headline(lambda s: [w.Metric("z", s.x**2)]),
    w.Plot(lambda s: [w.Line([0, 1], [0, s.x])]),
    tasks=[
        task("Square", w.Number("Square it.", lambda s: s.x**2)),
        task("Reach", w.Goal("Make z 9.", lambda s: s.x == 3, lambda s: {"x": 3}), predict=guess),
        task("Choose", guess),
    ],
)
"""


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    write_notebook(folder / "own.ipynb", "# A lesson", LESSON)
    with serving("serve", folder) as server:
        yield server.url


def test_the_keyboard_works_the_tasks_and_progress_stays_in_the_browser(browser, page, course):
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(str(frame))))
    open_page(page, course, "own", tasks=True)
    card, said, focus = (page.locator(name) for name in (".rw-task", ".rw-feedback[role=status]", ":focus"))
    page.get_by_label("Your answer").fill("5")
    page.keyboard.press("Enter")
    expect(said).to_contain_text("Think again.")
    expect(page.get_by_label("Your answer")).to_be_focused()
    for key in ("Backspace", "4", "Enter"):
        page.keyboard.press(key)
    expect(focus).to_have_text("Next task")
    page.keyboard.press("Enter")
    expect(focus).to_contain_text("Up or down?")
    page.keyboard.press("Tab"), page.keyboard.press("Enter")
    expect(focus).to_contain_text("Make z 9.")
    for key in ("Tab", "Tab", "ArrowRight"):
        page.keyboard.press(key)
    expect(page.locator(".rw-headline")).to_contain_text("z = 9")
    page.keyboard.press("Shift+Tab"), page.keyboard.press("Enter")
    expect(said).to_contain_text("You predicted “Up”, and so it is.")
    page.get_by_role("button", name="Next task").click()
    expect(card).to_contain_text("Task 3 of 3")

    sent.clear()
    open_page(page, course, "own", tasks=True)
    expect(card).to_contain_text("Task 3 of 3")
    expect(page.locator(".rw-solved")).to_have_text(["1", "2"])
    assert any("Choose" in frame for frame in sent)
    assert not [frame for frame in sent if "Square" in frame or "Reach" in frame]
    with offline_page(browser) as other:
        open_page(other, course, "own", tasks=True)
        expect(other.locator(".rw-solved")).to_have_count(0)

    page.get_by_role("button", name="Whole instrument").click()
    expect(page.get_by_role("slider")).to_have_count(2)
    page.get_by_role("button", name="Forget progress").click()
    expect(page.locator(".rw-solved")).to_have_count(0)
    assert (page.errors, page.outside) == ([], [])


@pytest.mark.parametrize("stored", ["{", "7", '{"solved": 3, "open": {}}'])
def test_damaged_progress_is_passed_over(page, course, stored):
    page.add_init_script(
        f"try {{ localStorage.setItem('relwidgets.tasks.dashboard', {stored!r}) }} catch {{}}"
    )
    open_page(page, course, "own", tasks=True)
    page.get_by_label("Your answer").fill("4")
    page.keyboard.press("Enter")
    expect(page.locator(".rw-solved")).to_have_text(["1"])
    assert page.errors == []


@pytest.mark.parametrize("name", [entry.name for entry in PAGES if entry.is_lesson])
def test_each_task_is_in_view_with_its_controls_the_headline_and_the_plot(page, gallery, name):
    open_page(page, gallery, name, tasks=True)
    lowest = """() => Math.max(...[
        ...document.querySelectorAll('.rw-task, .rw-head, .rw-side .rw-control'),
        [...document.querySelectorAll('.rw-plot, .rw-drawing')].find((view) => view.offsetParent),
    ].map((part) => part.getBoundingClientRect().bottom + scrollY))"""
    for number, step in enumerate(page.locator(".rw-step").all(), start=1):
        step.click()
        expect(page.locator(".rw-task")).to_contain_text(f"Task {number} of")
        if page.locator("[data-do=predict]").count():
            page.locator("[data-do=predict]").first.click()
            expect(page.locator("[data-do=predict]")).to_have_count(0)
        page.wait_for_timeout(300)
        assert page.evaluate(lowest) <= 768, f"task {number}"
    assert page.errors == []
