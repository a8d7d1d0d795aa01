"""What was released keeps working. `released/COMMIT.jsonl` is written by `surface.py` and never edited."""

import json
from pathlib import Path

import pytest
import surface

from relwidgets.widgets.runtime import links

RECORDS = [
    json.loads(line)
    for path in sorted((Path(__file__).parent / "released").glob("*.jsonl"))
    for line in path.read_text(encoding="utf-8").splitlines()
]


def released(section):
    return [pytest.param(key, entry, id=key) for kind, key, entry in RECORDS if kind == section]


def breaks(then, now):
    """What would stop a call that worked with the arguments `then`."""
    faults = []
    by_name = {argument.lstrip(".").partition("=")[0]: argument for argument in now}
    for place, argument in enumerate(then):
        name, has_default, default = argument.lstrip(".").partition("=")
        if name.startswith("_"):
            continue
        if name not in by_name:
            faults.append(f"{name} is gone")
        elif argument[0] not in ".*" and now[place].partition("=")[0] != name:
            faults.append(f"{name} has moved")
        elif has_default and by_name[name].partition("=")[2] != default:
            faults.append(f"{name} has another default")
    known = {argument.lstrip(".").partition("=")[0] for argument in then}
    return faults + [
        f"{name} is new and required"
        for name, argument in by_name.items()
        if name not in known and "=" not in argument and argument[0] != "*"
    ]


@pytest.mark.parametrize(
    ("now", "fault"),
    [
        (["a", "b=1", "d=0", ".c=2"], None),
        (["a", "b=1", "c=2"], None),
        (["a", "b=1"], "c is gone"),
        (["a", ".b=1", ".c=2"], "b has moved"),
        (["a", "b=3", ".c=2"], "b has another default"),
        (["a", "b=1", ".c=2", ".d"], "d is new and required"),
    ],
)
def test_a_break_is_told_from_an_addition(now, fault):
    assert breaks(["a", "b=1", ".c=2"], now) == ([fault] if fault else [])


@pytest.mark.parametrize(("path", "then"), released("names"))
def test_a_released_name_takes_the_same_calls_and_has_the_same_fields(path, then):
    now = surface.describe(surface.find(path))
    if "arguments" in then:
        assert breaks(then["arguments"], now["arguments"]) == []
    for name, arguments in then.get("members", {}).items():
        assert name in now["members"]
        assert (arguments is None) == (now["members"][name] is None), name
        assert breaks(arguments or [], now["members"][name] or []) == [], name
    assert now.get("unpacks") == then.get("unpacks") or "unpacks" not in then
    for part in ("bases", "keys"):
        assert set(then.get(part, ())) <= set(now.get(part, ()))


@pytest.mark.parametrize(("command", "flags"), released("commands"))
def test_a_released_command_keeps_its_flags(command, flags):
    assert set(flags) <= set(surface.command_line()[command])


@pytest.mark.parametrize(("name", "then"), released("pages"))
def test_a_released_page_keeps_its_keys_options_and_tabs(name, then):
    page = surface.dashboard(name)
    try:
        page.open_link(then["link"])
        assert not page.errors
        _, stored = links.decode(then["link"].removeprefix("?case="))
        assert json.loads(json.dumps({key: page.values[key] for key in stored})) == stored
        offered = surface.options(page)
        assert {key: set(values) - set(offered[key]) for key, values in then["options"].items()} == {
            key: set() for key in then["options"]
        }
    finally:
        page.close()
