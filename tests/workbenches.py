"""Reading and driving the workbench."""

import re

from dashboards import controls, having, press, text, upload

import relwidgets as rw
from relwidgets.widgets.explorer.workbench.problem import written_problem

SAMPLE = [86.9, 121.4, 74, 158.2, 97.5, 103.1, 66.8, 112]


def problem_of(page):
    return page.state(written_problem)


def beta(page):
    assert not page.errors
    return re.search(r"β = (\S+)", text(page, "rw-headline"))[1]


def error(page):
    (only,) = page.errors
    assert isinstance(only, rw.InputError)
    return str(only)


def table(page):
    """The rows of the table of variables, by name, as the browser gets them."""
    return {row["name"]: row for row in having(page, "rw-vars")[0].table["rows"]}


def rows(page):
    return list(table(page))


def tell_table(page, kind, **message):
    having(page, "rw-vars")[0]._handle_custom_msg({"kind": kind, "number": 1, **message}, [])


def enter(page, name, **cells):
    """Type in a row's cells: law, mean, kind, spread and unit."""
    tell_table(page, "choose", name=name)
    for column, typed in cells.items():
        tell_table(page, "edit", name=name, column=column, text=typed)


def paste(page, block):
    tell_table(page, "paste", text=block)


def pick(page, option):
    """From the menus of the chosen row, by the option's label."""
    (menu,) = (each for each in having(page, "rw-menu") if option in dict(each.options))
    menu.label = option


def choose(page, key, value):
    controls(page)[key][0].value = value


def open_tab(page, title):
    having(page, "rw-tab-bar")[0].value = title


def upload_problem(page, content):
    upload(having(page, "rw-upload")[0], content.encode(), "problem.toml")


def downloaded(page):
    sent = []
    page._bridge.send = lambda message, *buffers: sent.append(message)
    press(page, "Download it")
    return sent[0]["text"]
