"""Reading and driving a dashboard through its widgets, as a browser would."""

import html
import re

import bqplot
import ipywidgets
import numpy as np


def visible(widget):
    """Every widget that a visitor could see, in the page's order."""
    if "rw-hidden" in widget._dom_classes:
        return
    yield widget
    children = getattr(widget, "children", ())
    for child in children[:2] if "rw-folded" in widget._dom_classes else children:
        yield from visible(child)


def having(dashboard, css_class):
    return [widget for widget in visible(dashboard) if css_class in widget._dom_classes]


def words(markup):
    markup = re.sub(r"<style>.*?</style>", "", markup, flags=re.S)
    markup = re.sub(r"</(td|th|p|div|summary)>", " ", markup)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", markup)).split())


def text(dashboard, css_class="rw"):
    """The text in all visible widgets of a class."""
    inside = [part for widget in having(dashboard, css_class) for part in visible(widget)]
    return " ".join(words(part.value) for part in inside if isinstance(part, ipywidgets.HTML)).strip()


def figures(dashboard):
    return [widget for widget in visible(dashboard) if isinstance(widget, bqplot.Figure)]


def drawn(dashboard):
    """What the headline and the views show, in a form that can be compared. Not the controls."""
    texts = [text(dashboard, "rw-view")]
    shapes = []
    for figure in figures(dashboard):
        for axis in figure.axes:
            texts += [axis.label, *(axis.tick_labels or {}).values()]
        for mark in figure.marks:
            if mark.y.size:
                texts += list(mark.text) if isinstance(mark, bqplot.Label) else []
                shapes.append((np.asarray(mark.x).tobytes(), np.asarray(mark.y).tobytes(), *mark.colors))
    return " ".join(texts), sorted(shapes)


def whole(dashboard):
    """With every control and tab in view, as after one click."""
    dashboard.open_task(None)
    return dashboard


def unfold(dashboard):
    while folded := [fold for fold in having(dashboard, "rw-fold") if not fold.value]:
        for fold in folded:
            fold.value = True


def controls(dashboard):
    """The input widgets of each visible control, by its key."""
    return {
        html.unescape(re.search(r'data-key="(.*?)"', row.children[0].value)[1]): row.children[1:]
        for row in having(dashboard, "rw-control")
    }


def drag(dashboard, key, position):
    controls(dashboard)[key][0].value = position


def type_in(dashboard, key, typed):
    controls(dashboard)[key][-1].value = typed


def press(dashboard, label):
    (button,) = (
        w
        for w in visible(dashboard)
        if getattr(w, "description", "") == label and "rw-fold" not in w._dom_classes
    )
    if isinstance(button, ipywidgets.Button):
        button.click()
    else:
        button.value = not button.value


def upload(button, content, name="data.csv"):
    file = {
        "name": name,
        "type": "",
        "size": len(content),
        "content": memoryview(content),
        "last_modified": 0,
    }
    button.set_state({"value": [file]})


def tabs(dashboard):
    """Open each tab in turn, and come back to the first."""
    bars = having(dashboard, "rw-tab-bar")
    if not bars:
        yield None
        return
    before = bars[0].value
    for title in bars[0].options:
        bars[0].value = title
        yield title
    bars[0].value = before


def run_python(code):
    """Run "Show as Python" code, and give its variables."""
    namespace = {}
    exec(compile(code, "shown.py", "exec"), namespace)
    return namespace


def widget_count():
    return len(ipywidgets.widgets.widget._instances)
