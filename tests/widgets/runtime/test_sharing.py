"""Links, the CSV and Show as Python."""

import base64
import csv
import io
import zlib

import pytest
from dashboards import having, run_python, text, visible
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.data import Maximum
from relwidgets.widgets.runtime import links

HOSTILE = "=1+1<img src=x onerror=alert(1)>'\"\nimport os"
JSON = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(), inner, max_size=2),
    max_leaves=8,
)


def every_kind():
    parts = [w.Slider("x", "X", 1), w.Choice("c", "C", ["a", 2]), w.Toggle("t", "T"), w.TextBox("s", "S")]
    return w.Dashboard([*parts, w.DataInput("d", "D")], views=w.Tabs({"one": []}), name="kinds")


@pytest.mark.parametrize(
    "damage", [lambda s: s[:-3], lambda s: s[:20] + "A" + s[21:], lambda s: "?case=", lambda s: s + "é"]
)
def test_a_damaged_link_opens_the_defaults_and_says_so(keep, damage):
    page = keep(every_kind())
    page.update({"x": 5, "s": "text"})
    page.open_link(damage(page.to_link()))
    page.wait()
    assert "damaged" in text(page, "rw-alerts")
    assert (page.values["x"], page.values["s"]) == (1, "")


def test_a_link_reaches_only_its_own_dashboard(keep, board):
    mine, other = keep(every_kind()), board(w.Slider("x", "X", 1), name="other")
    mine.update({"x": 5})
    other.open_link(mine.to_link())
    assert (other.values["x"], other.errors) == (1, ())
    other.open_link("?case=" + links.encode("a third", {"x": 5}))
    assert "another page" in text(other, "rw-alerts")


def test_limits_of_a_link(keep):
    bomb = base64.urlsafe_b64encode(zlib.compress(b" " * 5_000_000)).decode().rstrip("=")
    for case in (
        f"1.{bomb}",
        "1." + "A" * 9000,
        "1." + base64.urlsafe_b64encode(zlib.compress(b"[" * 99_999)).decode(),
    ):
        with pytest.raises(rw.InputError):
            links.decode(case)
    page = keep(every_kind())
    page.update({"d": [rw.Normal(0, std=1).sample(2000, seed=1)]})
    with pytest.raises(rw.InputError, match="limit is 8,000"):
        page.to_link()


@given(
    st.text() | st.binary().map(lambda data: "1." + base64.urlsafe_b64encode(zlib.compress(data)).decode())
)
def test_any_text_is_a_link_or_is_refused(case):
    with pytest.raises(rw.InputError):
        links.decode(case)


@given(st.dictionaries(st.sampled_from(["x", "c", "t", "s", "d", "tab", "unknown"]), JSON, max_size=2))
def test_any_values_in_a_link_are_taken_or_refused(values):
    page = every_kind()
    page.open_link("?case=" + links.encode("kinds", values))
    assert all(isinstance(error, rw.InputError) for error in page.errors)
    page.close()


def test_a_users_text_stays_text(keep):
    problem = rw.Problem("-(-R) - 4", {"R": rw.Normal(10, std=2)}, units={"R": HOSTILE}, title=HOSTILE)
    page = keep(rw.explore(problem))
    having(page, "rw-tool")[-1].value = True
    assert not any("<img" in str(getattr(widget, "value", "")) for widget in visible(page))
    rows = list(csv.reader(io.StringIO(page.to_csv())))
    assert "'" + HOSTILE in {cell for row in rows for cell in row}
    assert not any(cell.startswith("=") for row in rows for cell in row)
    assert run_python(page.to_python())["problem"] == problem


def test_the_csv_holds_every_tab(keep, beam):
    page = keep(rw.explore(beam))
    page.wait()
    rows = list(csv.DictReader(io.StringIO(page.to_csv()[1:])))
    cell = {(row["section"], row["name"], row["x"]): row["value"] for row in rows}
    assert float(cell["Result", "β", ""]) == rw.form(beam).beta
    assert float(cell["Design point", "α", "q"]) == rw.form(beam).alpha["q"]
    assert float(cell["Reliability index", "β by FORM", "3.7"]) == pytest.approx(rw.form(beam).beta)
    assert any("Corrected" in row["value"] for row in rows if row["section"] == "Note")


@pytest.mark.parametrize(
    "law",
    [
        rw.Beta(3, std=0.5, bounds=(0, 8)),
        rw.Exponential(1),
        rw.Empirical([2.1, 3.3, 2.8, 4.0, 3.1]).replace(mean=3.5),
        Maximum(rw.Normal(3, std=0.5), 50),
        stats.lognorm(0.2, scale=3),
    ],
)
def test_the_python_rebuilds_every_kind_of_law(law):
    problem = rw.Problem(
        "R - E", {"R": rw.Lognormal(7, cov=0.1), "E": law}, {("R", "E"): 0.2}, correlation_kind="spearman"
    )
    assert run_python(w.problem_code(problem, "pass"))["problem"] == problem


def test_the_python_holds_a_functions_source():
    def margin(R, E):
        return R - E

    problem = rw.Problem(margin, {"R": rw.Normal(10, std=2), "E": 4})
    assert run_python(w.problem_code(problem))["result"].beta == pytest.approx(3)


def test_the_csv_holds_no_outdated_result(board):
    def slow(s):
        return 111 * s.x

    table = w.Table(lambda s: {"name": ["slow"], "value": [s.slow(slow)]})
    page = board(w.Slider("x", "X", 7), views=w.Tabs({"shown": table, "other": []}))
    page.wait()
    assert "777" in page.to_csv()
    page.update({"tab": "other", "x": 8})
    page.wait()
    assert "777" not in page.to_csv()
