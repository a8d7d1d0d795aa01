from relwidgets import widgets as w


def test_a_sources_figures_have_only_the_columns_that_say_something():
    table = w.StaticTable.beside_source([("β", "3.8", "3.80"), ("α", None, "0.70")], "Cornell")
    assert table.columns == {"Figure": ["β", "α"], "Cornell": ["3.8", "–"], "Ours": ["3.80", "0.70"]}


def test_parts_and_long_remarks_are_not_repeated():
    why = "The source rounds its inputs first."
    rows = {"Beam": [("a", "1", "2", why), ("b", "1", "2", why)], "Slab": [("c", "1", "1", "Agrees.")] * 2}
    columns = w.StaticTable.beside_source(rows).columns
    assert columns["Part"] == ["Beam", "", "Slab", ""]
    assert columns["Remark"] == [why, "As above.", "Agrees.", "Agrees."]
