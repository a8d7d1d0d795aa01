"""Typing, files and links on the workbench, in a real browser."""

import csv
import re

import pytest
from playwright.sync_api import expect
from visiting import control, download, field, open_page, open_tab, type_value, upload

import relwidgets as rw


@pytest.fixture
def bench(page, gallery):
    open_page(page, gallery, "workbench")
    expect(page.locator(".rw-verdict")).to_contain_text("FORM confirmed")
    yield page
    assert not page.errors
    assert not page.outside


def cell(page, name, column):
    return page.locator(f'.rw-vars [data-name="{name}"][data-column="{column}"]')


def test_a_formula_typed_key_by_key_gets_its_rows_and_a_checked_beta(bench):
    formula = field(bench, "formula")
    formula.fill("")
    formula.press_sequentially("resistance - (χ", delay=15)
    expect(bench.locator(".rw-error")).to_contain_text("A bracket is never closed")
    expect(bench.locator(".rw-controls .rw-code")).to_contain_text("^")
    formula.press_sequentially(")")
    expect(bench.locator(".rw-head")).to_contain_text("the mean and spread of resistance, χ")
    expect(formula).to_have_value("resistance - (χ)")
    expect(formula).to_be_focused()
    cell(bench, "resistance", "mean").click()
    for keys in (
        "10",
        "Tab",
        "Tab",
        "20 %",
        "Enter",
        "ArrowLeft",
        "s",
        "ArrowLeft",
        "4",
        "Tab",
        "Tab",
        "1,1",
        "Enter",
    ):
        bench.keyboard.press(keys) if keys[0].isupper() else bench.keyboard.type(keys)
    expect(bench.get_by_role("textbox", name="χ: Std σ", exact=True).first).to_have_value("1.1")
    expect(bench.locator(".rw-headline")).to_contain_text("β = 2.63")
    expect(bench.locator(".rw-verdict")).to_contain_text("FORM confirmed")
    expect(bench.locator(".rw-waiting")).to_be_hidden()


def test_ten_pasted_variables_fit_the_screen_with_their_result(bench):
    names = [f"x{i}" for i in range(10)]
    block = "Name\tDistribution\tMean\tStd\n" + "".join(f"{name}\tN\t1,5\t0,5\n" for name in names)
    field(bench, "formula").fill("")
    bench.locator(".rw-var-paste").evaluate(
        """(box, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
        }""",
        block,
    )
    expect(cell(bench, "x9", "spread")).to_have_value("0.5")
    field(bench, "formula").fill(f"a = {'+'.join(names[:5])}\nb = {'+'.join(names[5:])}\n20 - a - b")
    expect(bench.locator(".rw-headline")).to_contain_text(f"β = {10**0.5:.2f}")
    cell(bench, "x9", "mean").click()
    for part in (bench.locator(".rw-vars"), control(bench, "x9.std"), bench.locator(".rw-plot").first):
        expect(part).to_be_in_viewport(ratio=1)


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
    expect(cell(bench, "R", "unit")).to_have_value(unit)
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
    bench.get_by_role("button", name="Use this distribution").click()
    laws = {"fy": rw.Lognormal(315, cov=0.07), "N": rw.fit(forces, rw.Gumbel).maximum(50)}
    beta = rw.form(rw.Problem("1.4*fy - N", laws)).beta
    expect(bench.locator(".rw-headline")).to_contain_text(f"β = {beta:.2f}")
    expect(bench.locator(".rw-views")).to_contain_text("not rejected")


def test_a_member_is_entered_with_slips_sized_and_reported(bench):
    """Integrating Q's distribution over the others gives β = 2.746 at W = 500, and 3.8 at W = 676."""
    headline = bench.locator(".rw-headline")

    def pick(name, label):
        cell(bench, name, "unit").click()
        expect(control(bench, f"{name}.cov")).to_be_visible()
        menus = bench.locator(".rw-menu select:visible")
        option = menus.locator("option").filter(has_text=re.compile(label.replace(" ", r"\s")))
        menus.nth(0 if label == "a fractile" else 1).select_option(label=option.text_content())

    field(bench, "formula").fill("W*fy/1000 - (G + Q + S)")
    bench.locator(".rw-var-paste").fill("W const 500")  # and no Enter
    for name in "QS":
        cell(bench, name, "law").press_sequentially("Gu")
    pick("fy", "a fractile")
    type_value(bench, "fy.characteristic", "235")
    bench.context.grant_permissions(["clipboard-write"])
    cell(bench, "G", "mean").click()
    bench.evaluate("text => navigator.clipboard.writeText(text)", "40\t10%\r\n60\t0,25\r\n20\t0.4\r\n")
    bench.keyboard.press("ControlOrMeta+v")
    pick("Q", "Change its reference period")
    type_value(bench, "Q.periods", "1/50")
    pick("S", "Present only at times")
    type_value(bench, "S.present", "30")
    expect(headline).to_contain_text("Target undecided")
    type_value(bench, "S.present", "30 %")
    expect(headline).to_contain_text(re.compile(r"checked β 2\.7[3-6]"))

    open_tab(bench, "Design")
    bench.get_by_role("button", name="Use this value").click()
    expect(headline).to_contain_text(re.compile(r"Target met\s*checked β 3\.8"))
    assert 676 <= float(cell(bench, "W", "mean").input_value()) <= 685
    assert "present 30" in download(bench, "Report").read_text(encoding="utf-8")
