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


def rows(page):
    return [key.removesuffix(".law") for key in controls(page) if key.endswith(".law")]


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
