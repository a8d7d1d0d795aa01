"""Typing, files and links on the workbench, in a real browser."""

import csv

import pytest
from playwright.sync_api import expect
from visiting import download, field, open_page, type_value, upload

import relwidgets as rw


@pytest.fixture
def bench(page, gallery):
    open_page(page, gallery, "workbench")
    expect(page.locator(".rw-verdict")).to_contain_text("FORM confirmed")
    yield page
    assert not page.errors
    assert not page.outside


def test_a_formula_typed_key_by_key_gets_its_rows_and_a_checked_beta(bench):
    formula = field(bench, "formula")
    formula.fill("")
    formula.press_sequentially("resistance - (χ", delay=15)
    expect(bench.locator(".rw-error")).to_contain_text("A bracket is never closed")
    expect(bench.locator(".rw-controls .rw-code")).to_contain_text("^")
    formula.press_sequentially(")")
    expect(bench.locator(".rw-head")).to_contain_text("Placeholders in resistance, χ")
    expect(formula).to_have_value("resistance - (χ)")
    expect(formula).to_be_focused()
    typed = {"resistance.mean": "10", "resistance.cov": "0,2", "χ.mean": "4", "χ.cov": "0,275"}
    for key, number in typed.items():
        type_value(bench, key, number)
    expect(bench.locator(".rw-headline")).to_contain_text("β = 2.63")
    expect(bench.locator(".rw-verdict")).to_contain_text("FORM confirmed")
    expect(bench.locator(".rw-head")).not_to_contain_text("Placeholders")


def test_a_file_comes_back_whole_and_its_text_stays_text(bench, tmp_path):
    unit, title = "=<img src=x>$a$", "<script>document.title='ran'</script><b id=bold>$x^2$"
    variables = {"R": rw.Normal(10, std=2), "lambda": rw.Normal(4, std=1.1), "S": rw.Empirical([1, 2, 4])}
    problem = rw.Problem("-lambda + R", variables, {("S", "R"): 0.2}, units={"R": unit}, title=title)
    rw.save(problem, tmp_path / "mine.toml")
    upload(bench, "Upload a problem", "mine.toml", (tmp_path / "mine.toml").read_bytes())
    expect(bench.locator(".rw-headline")).to_contain_text("β = 2.63")
    bench.get_by_role("button", name="Copy link").click()
    bench.goto(bench.locator(".rw-link input").input_value())
    expect(bench.locator(".rw-views")).to_contain_text(title)
    expect(bench.locator(".rw-table")).to_contain_text(unit)
    bench.get_by_role("button", name="Show as Python").click()
    expect(bench.locator(".rw-main .rw-code")).to_contain_text(repr(title))
    bench.get_by_role("button", name="Limit state").click()
    expect(bench.locator(".axislabel", has_text=unit)).to_be_visible()
    expect(bench.locator(".rw :is(img, script, #bold, mjx-container)")).to_have_count(0)
    assert rw.load(download(bench, "Download it")) == problem
    with open(download(bench, "CSV"), encoding="utf-8-sig", newline="") as file:
        assert {f"'{unit}", "'-lambda + R"} <= {cell for row in csv.reader(file) for cell in row}


def test_a_spreadsheet_reaches_the_headline(bench):
    forces = [86.9, 121.4, 74, 158.2, 97.5, 103.1, 66.8, 112]
    table = "Год;Сила\n" + "".join(f"{2000 + i};{x}\n" for i, x in enumerate(forces)).replace(".", ",")
    bench.get_by_role("button", name="Data", exact=True).click()
    upload(bench, "Upload a table", "forces.csv", table.encode("cp1251"))
    expect(bench.locator(".rw-preview")).to_contain_text("Using 8 values")
    field(bench, "fit_law").select_option(label="Gumbel")
    type_value(bench, "years", "50")
    bench.get_by_role("button", name="Use this law").click()
    laws = {"fy": rw.Lognormal(315, cov=0.07), "N": rw.fit(forces, rw.Gumbel).maximum(50)}
    beta = rw.form(rw.Problem("1.4*fy - N", laws)).beta
    expect(bench.locator(".rw-headline")).to_contain_text(f"β = {beta:.2f}")
    expect(bench.locator(".rw-views")).to_contain_text("not rejected")
