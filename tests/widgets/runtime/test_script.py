from dashboards import run_python

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.data import maximum_of


def test_values_come_back_from_the_code_and_text_stays_text():
    values = {"snow": maximum_of(rw.Normal(1, std=0.2), 50), "title": "Normal(')\nraise SystemExit"}
    script = w.Script().comment("a doubt\nraise SystemExit")
    script.call("found = dict", "span=2 * 3", comments={"snow": "kPa\nraise SystemExit"}, **values)
    assert run_python(str(script))["found"] == {"span": 6, **values}


def test_relwidgets_is_imported_only_where_it_is_used():
    assert str(w.Script("import math").add("print(math.pi)")) == "import math\n\nprint(math.pi)\n"
