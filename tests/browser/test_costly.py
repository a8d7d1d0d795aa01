"""Sliders on a surrogate, in a real browser."""

import pytest
from browsing import serving, write_notebook
from playwright.sync_api import expect
from visiting import control, open_page

pytest.importorskip("sklearn")

PAGE = """
import relwidgets as rw
variables = {"R": rw.Normal(40, std=4), "E": rw.Normal(25, std=3)}
rw.explore(rw.Problem(lambda R, E: R - E, variables), budget=40)
"""


def test_a_drag_leaves_what_is_learnt_and_the_button_learns_on(page, tmp_path):
    write_notebook(tmp_path / "tie.ipynb", PAGE)
    with serving("serve", tmp_path) as server:
        open_page(page, server.url, "tie")
        verdict, button = page.locator(".rw-verdict"), page.get_by_role("button", name="Learn here")
        expect(verdict.locator(".rw-tone-good")).to_contain_text("FORM confirmed")
        expect(button).to_be_disabled()

        control(page, "R.mean").get_by_role("slider").hover()
        page.mouse.down()
        page.mouse.move(900, 400, steps=5)
        page.mouse.up()
        expect(verdict).to_contain_text("has not learnt this region")

        button.click()
        expect(page.locator(".rw-learning")).to_contain_text("The last press made")
        expect(verdict.locator(".rw-tone-good")).to_contain_text("FORM confirmed")
        assert (page.locator(".rw-error").all_inner_texts(), page.errors) == ([], [])
