"""The directive `.. public-names:: MODULE`: the reference of all that the module promises.

What that is comes from tests/surface.py, which also holds later releases to it.
"""

import inspect
import sys
from functools import cache
from importlib import import_module

import surface
from sphinx.pycode import ModuleAnalyzer
from sphinx.util.docutils import SphinxDirective

import relwidgets

LONGEST_VALUE = 70  # characters of a constant that are still shown


@cache
def public_classes():
    """Each class with its path, which for one that is only handed out says by what."""
    found = {path: surface.find(path) for path in surface.surface()}
    return {thing: path for path, thing in found.items() if surface.is_ours(thing)}


def methods(cls):
    """The methods and properties that no public base class has. Fields are in the class's docstring."""
    inherited = [surface.members(base) for base in cls.__mro__[1:] if base in public_classes()]
    elsewhere = set().union(*inherited, getattr(cls, "_fields", ()), surface.DUNDERS)
    return [
        name
        for name in surface.members(cls)
        if name not in elsewhere and hasattr(type(inspect.getattr_static(cls, name, None)), "__get__")
    ]


def comment(name, constant):
    """The `#:` lines above a constant, in whichever module defines it."""
    for home, module in list(sys.modules.items()):
        if home.startswith("relwidgets.") and vars(module).get(name) is constant:
            yield from ModuleAnalyzer.for_module(home).find_attr_docs().get(("", name), ())


def entry(path, thing):
    if inspect.isclass(thing):
        is_result = "Attributes\n" in (doc := thing.__doc__ or "") and "Parameters\n" not in doc
        yield f".. autoclass:: {path}{'()' * is_result}"  # nobody calls a result's constructor
        if all(base in public_classes() or issubclass(base, Exception) for base in thing.__bases__):
            yield "   :show-inheritance:"
        if names := methods(thing):
            yield f"   :members: {', '.join(names)}"
    elif inspect.isroutine(thing):
        yield f".. autofunction:: {path}"
    else:
        name = path.rpartition(".")[2]
        yield f".. py:data:: {name}"
        if len(value := repr(thing)) <= LONGEST_VALUE and "\n" not in value:
            yield f"   :value: {value}"
        yield from ["", *(f"   {line}" for line in comment(name, thing))]
    yield ""


class PublicNames(SphinxDirective):
    required_arguments = 1

    def run(self):
        (name,) = self.arguments
        module = import_module(name)
        things = {each: getattr(module, each) for each in module.__all__}
        if module is not relwidgets:  # the top-level names are described once
            things = {each: it for each, it in things.items() if it is not getattr(relwidgets, each, None)}
        # A subject's own docstring gives its units and its source.
        lines = [f".. {'automodule' if '.engineering.' in name else 'py:module'}:: {name}", ""]
        if len(callables := [each for each, it in things.items() if callable(it)]) > 3:
            lines += [".. autosummary::", "   :nosignatures:", "", *(f"   {each}" for each in callables), ""]
        for each, thing in things.items():
            lines += entry(f"{name}.{each}", thing)
        for cls, path in public_classes().items():
            if surface.HANDED in path and path.removeprefix(f"{name}.").split()[0].split(".")[0] in things:
                lines += entry(f"{cls.__module__}.{cls.__name__}", cls)
        return self.parse_text_to_nodes("\n".join(lines))


def setup(app):
    app.add_directive("public-names", PublicNames)
    return {"parallel_read_safe": True}
