"""`help()` teaches: each public callable explains its arguments, and each top-level name has an example."""

import inspect
import re

import pytest
import surface

import relwidgets as rw


def callables():
    """Those that `__all__` lists, and the methods that their classes define and that are public."""
    seen = set()
    for module in surface.modules():
        for name in surface.import_module(module).__all__:
            thing = surface.find(f"{module}.{name}")
            methods = surface.members(thing) if surface.is_ours(thing) else ()
            owned = {f"{name}.{each}": getattr(thing, each, None) for each in methods if each[0] != "_"}
            for label, each in ({name: thing} | owned).items():
                key = getattr(each, "__func__", each)
                is_called = callable(each) and (inspect.isroutine(each) or surface.is_ours(each))
                if is_called and key not in seen:
                    seen.add(key)
                    yield pytest.param(each, id=f"{module.removeprefix('relwidgets.')}.{label}")


def explained(thing):
    """The names that begin an entry in a section of the docstring, as in "mean, std : float"."""
    entries = re.findall(
        r"^(\*{0,2}\w+(?:, \*{0,2}\w+)*)(?: :.*)?\n    \S", inspect.getdoc(thing), re.MULTILINE
    )
    return set(re.findall(r"\w+", " ".join(entries)))


@pytest.mark.parametrize("thing", list(callables()))
def test_each_argument_or_field_is_explained(thing):
    assert inspect.getdoc(thing)
    if inspect.isclass(thing) and issubclass(thing, Exception):
        return
    parameters = inspect.signature(thing).parameters.values()
    needed = {p.name for p in parameters if p.name not in ("self", "unnamed") and p.name[0] != "_"}
    assert needed - explained(thing) == set()


@pytest.mark.parametrize("name", rw.__all__)
def test_each_top_level_name_has_an_example_with_its_output(name):
    assert re.search(
        r"^(>>>|\.\.\.) .*\n(?!>>>|\.\.\. )\S", inspect.cleandoc(getattr(rw, name).__doc__), re.M
    )
