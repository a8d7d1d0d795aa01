import pytest
from dashboards import controls, drag, press, text, type_in, upload, visible
from hypothesis import given
from hypothesis import strategies as st

from relwidgets import widgets as w


@pytest.mark.parametrize(
    ("typed", "value"), [("0,123", 0.123), (" 7.5 ", 7.5), ("−2e3", -2000), ("1 500", 1500)]
)
def test_a_typed_value_is_kept_exactly_even_outside_the_range(board, typed, value):
    page = board(w.Slider("x", "X", 1, 0, 2, step=0.1))
    type_in(page, "x", typed)
    assert page.values["x"] == value
    slider = controls(page)["x"][0]
    reached = []
    for position in (1.0, slider.min, slider.max):
        drag(page, "x", position)
        reached.append(page.values["x"])
    assert min(reached) <= value <= max(reached)
    press(page, "Reset")
    drag(page, "x", slider.max)
    assert page.values["x"] == 2


@pytest.mark.parametrize(
    ("typed", "cause"),
    [("abc", "not a number"), ("11", "at most 10"), ("2.5", "whole"), ("1e999", "too large")],
)
def test_a_refused_entry_stays_to_be_mended(board, typed, cause):
    page = board([w.Slider("n", "Units", 3, 1, 8, whole=True, limits=(1, 10)), w.Toggle("t", "T")])
    type_in(page, "n", typed)
    page.wait()
    assert cause in text(page, "rw-alerts")
    assert (page.values["n"], controls(page)["n"][1].value) == (3, typed)
    page.update({"t": True})
    assert (page.errors, controls(page)["n"][1].value) == ((), "3")


@given(st.floats(-1e99, 1e99), st.floats(-1e99, 1e99), st.floats(0, 1))
def test_a_slider_without_a_range_copes_with_any_scale(first, second, share):
    page = w.Dashboard(w.Slider("x", "X", first))
    page.update({"x": second})
    assert page.values["x"] == second
    slider = controls(page)["x"][0]
    slider.value = slider.min + share * (slider.max - slider.min)
    assert not page.errors
    page.close()


def test_a_log_slider(board):
    page = board(w.Slider("p", "P", 1e-4, 1e-7, 1e-1, log=True))
    drag(page, "p", -6)
    assert page.values["p"] == 1e-6


def test_options_follow_an_earlier_control(board):
    page = board([w.Choice("n", "N", [2, 3]), w.Choice("k", "K", lambda s: list(range(s.n)))])
    page.update({"n": 3, "k": 2})
    controls(page)["n"][0].value = 2
    assert (page.values["k"], len(controls(page)["k"][0].options)) == (0, 2)


class TestDataInput:
    def test_an_upload_prefers_measurements_to_years_and_tells_what_it_left_out(self, board):
        page = board(w.DataInput("d", "Snow"))
        button, _, _, details = controls(page)["d"]
        upload(button, "Год;Снег\n2001;81,5\n2002;\n2003;96,25\n".encode("cp1251"))
        assert page.values["d"] == ((81.5, 96.25),)
        assert "Left out 1 missing value" in text(page)
        details.children[0].value = "Год"
        assert page.values["d"] == ((2001, 2002, 2003),)

    def test_an_ambiguous_file_is_settled_by_an_option_that_the_next_file_does_not_inherit(self, board):
        page = board(w.DataInput("d", "Loads", [[1, 2]]))
        button, _, _, details = controls(page)["d"]
        upload(button, b"load\tid\n1,234\ta\n2,345\tb\n")
        assert "decimal" in text(page, "rw-alerts")
        assert page.values["d"] == ((1, 2),)
        decimal = details.children[-1].children[0]
        decimal.value = ","
        assert (page.values["d"], page.errors) == (((1.234, 2.345),), ())
        upload(button, b"1.5\n2.5\n")
        assert (page.values["d"], decimal.value) == (((1.5, 2.5),), None)

    def test_the_import_options_wait_until_they_are_asked_for_or_needed(self, board):
        page = board(w.DataInput("d", "Loads"))
        button, box, _, details = controls(page)["d"]

        def offered():
            return [each.description for each in visible(details) if getattr(each, "description", "")]

        box.value = "211 250 232"
        assert offered() == ["Import options…"]
        details.children[-2].value = True
        assert offered() == ["Import options…", "decimal", "separator", "header", "missing"]
        details.children[-2].value = False
        upload(button, b"load\tid\n1,234\ta\n2,345\tb\n")
        assert offered() == ["decimal", "separator", "header", "encoding", "missing"]
        details.children[-1].children[0].value = ","
        assert offered()[:2] == ["Column", "decimal"]

    def test_pasted_pairs_stay_together(self, board):
        page = board(w.DataInput("d", "Curve", columns=("δ", "P")))
        controls(page)["d"][1].value = "0\t0\n0,5\t\n1\t20\n2,5\t30"
        assert page.values["d"] == ((0, 1, 2.5), (0, 20, 30))
        press(page, "Reset")
        assert (page.values["d"], controls(page)["d"][1].value) == (((), ()), "")

    def test_a_large_file_is_refused(self, board):
        page = board(w.DataInput("d", "Loads"))
        upload(controls(page)["d"][0], b"1\n" * 2_600_000)
        assert "limit is 5 MB" in text(page, "rw-alerts")

    def test_headers_stay_text(self, board):
        page = board(w.DataInput("d", "Loads"))
        upload(controls(page)["d"][0], b"<img/src=x>\n1\n2\n", name="<b>.csv")
        assert "<img" not in controls(page)["d"][2].value
        assert "from <b>.csv" in text(page)


def test_a_choice_survives_while_its_options_cannot_be_listed(board):
    def make():
        return board([w.Slider("n", "N", 1, 0, 2), w.Choice("k", "K", lambda s: ["a", f"b{2 / s.n:g}"])])

    page, other = make(), make()
    page.update({"n": 2, "k": "b1"})
    page.update({"n": 0})
    other.open_link(page.to_link())
    other.update({"n": 2})
    assert (other.values["k"], other.errors) == ("b1", ())
