"""Describes the public interface. `python tests/surface.py > FILE` records a release's."""

import dataclasses
import inspect
import json
import pkgutil
import re
import sys
from importlib import import_module

HANDED = " -> "  # "relwidgets.explore -> " is the class of what explore gives, whatever its name or home
DUNDERS = {"__call__", "__getitem__", "__iter__", "__len__", "__contains__"}


def modules():
    yield from ("relwidgets", "relwidgets.solvers", "relwidgets.data", "relwidgets.widgets")
    for package in ("relwidgets.engineering", "relwidgets.lessons"):
        for found in pkgutil.iter_modules(import_module(package).__path__):
            if not found.name.startswith("_") and hasattr(
                import_module(f"{package}.{found.name}"), "__all__"
            ):
                yield f"{package}.{found.name}"


def is_ours(thing):
    return inspect.isclass(thing) and thing.__module__.startswith("relwidgets")


def plain(value):
    """A default that can be compared between releases and machines, or else only that there is one."""
    if isinstance(value, tuple):
        return f"({', '.join(map(plain, value))})"
    if isinstance(value, float):
        return f"{value:.12g}"
    return repr(value) if value is None or isinstance(value, int | str) else "…"


def arguments(function):
    """Each as "name", "name=default", "*name" or "**name"; one that only a keyword gives begins with "."."""
    marks = {"VAR_POSITIONAL": "*", "VAR_KEYWORD": "**", "KEYWORD_ONLY": "."}
    return [
        marks.get(p.kind.name, "") + p.name + ("" if p.default is p.empty else f"={plain(p.default)}")
        for p in inspect.signature(function).parameters.values()
        if p.name != "self"
    ]


def members(cls):
    """Each public member's name, with the class of ours that defines it."""
    is_part = hasattr(cls, "adopt")  # whose other methods are for the dashboard to call
    return {
        name: base
        for base in filter(is_ours, reversed(cls.__mro__))
        for name in [*vars(base), *inspect.get_annotations(base)]
        if (name in ("law", "value") if is_part else not name.startswith("_") or name in DUNDERS)
    }


def handed(owner, name):
    """The class of ours, if any, that this function returns or that this member holds."""
    home = members(owner)[name] if inspect.isclass(owner) else owner
    thing = getattr(owner, name, None)
    thing = getattr(thing, "fget", None) or getattr(thing, "func", thing)
    if inspect.isroutine(thing):
        annotation, module = inspect.get_annotations(thing).get("return"), thing.__module__
    else:
        annotation = inspect.get_annotations(home).get(name)
        module = getattr(home, "__module__", home.__name__)
    words = re.findall(r"\w+", str(annotation))
    return next(filter(is_ours, (getattr(sys.modules[module], word, None) for word in words)), None)


def find(path):
    """The object at a path, which may lead through what functions hand out."""
    first, *steps = path.split(HANDED)
    owner, name = first.rsplit(".", 1)
    owner = pkgutil.resolve_name(owner)
    for step in steps:
        owner, name = handed(owner, name), step
    return getattr(owner, name) if name else owner


def describe(thing, *, constructible=True):
    if not inspect.isclass(thing):
        if callable(thing):
            return {"arguments": arguments(thing)}
        return {"keys": list(map(plain, thing))} if hasattr(thing, "keys") else {}
    entry = {"members": {}}
    for name in sorted(members(thing)):
        member = getattr(thing, name, None)
        is_method = inspect.isfunction(member) or inspect.ismethod(member)
        entry["members"][name] = arguments(member) if is_method else None
    if hasattr(thing, "_fields"):
        entry["unpacks"] = list(thing._fields)
    if constructible and (dataclasses.is_dataclass(thing) or inspect.isfunction(thing.__init__)):
        entry["arguments"] = arguments(thing.__init__)
    entry["bases"] = [base.__name__ for base in thing.__mro__[1:-1] if base.__module__ == "builtins"]
    return entry


def surface():
    paths = [f"{module}.{name}" for module in modules() for name in import_module(module).__all__]
    found = {path: find(path) for path in [*paths, "relwidgets.app.tuning.tune_jupyter"]}
    for path in (queue := list(found)):
        thing, stem = found[path], path if path.endswith(HANDED) else f"{path}."
        for route in [stem + name for name in sorted(members(thing))] if is_ours(thing) else [path]:
            cls = find(route + HANDED)
            if cls is not None and not any(cls is known for known in found.values()):
                found[route + HANDED] = cls
                queue.append(route + HANDED)
    return {path: describe(thing, constructible=HANDED not in path) for path, thing in found.items()}


def command_line():
    """The flags of each command; "" is the bare one."""
    parser = import_module("relwidgets.app.cli")._parser()
    (commands,) = (action.choices for action in parser._actions if isinstance(action.choices, dict))
    return {name: sorted(each._option_string_actions) for name, each in {"": parser, **commands}.items()}


def dashboard(page):
    return import_module(f"relwidgets.lessons.{page.replace('-', '_')}").dashboard()


def options(page):
    """The option values and tab titles of each control that has any."""
    found = {}
    for key, control in page._session.controls.items():
        offered = getattr(control, "_options", None) or getattr(control, "_titles", ())
        found |= {key: list(offered)} if offered else {}
    return found


def pages():
    for name in (page.name for page in import_module("relwidgets.lessons.pages").PAGES):
        page = dashboard(name)
        yield name, {"link": page.to_link(), "options": options(page)}
        page.close()


if __name__ == "__main__":
    sections = {"names": surface(), "commands": command_line(), "pages": dict(pages())}
    for section, entries in sections.items():
        for key, entry in entries.items():
            print(json.dumps([section, key, entry], ensure_ascii=False))
