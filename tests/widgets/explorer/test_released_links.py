"""Links that release 1c30437 made, each beside the problem that its page then held."""

import json
from pathlib import Path

import pytest
from workbenches import problem_of

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.data import loads
from relwidgets.widgets.runtime import links

LINES = Path(__file__).with_name("released_links.jsonl").read_text(encoding="utf-8").splitlines()


@pytest.mark.parametrize("case", [*map(json.loads, LINES)], ids=lambda case: case["case"])
def test_it_opens_whole(keep, case):
    explored = case.get("explored")
    page = keep(rw.explore(loads(explored)) if explored else w.workbench())
    page.open_link(case["link"])
    assert not page.errors
    assert (page.problem if explored else problem_of(page)) == loads(case["problem"])
    _, stored = links.decode(case["link"].removeprefix("?case="))
    assert json.loads(json.dumps({key: page.values[key] for key in stored})) == stored


def test_its_mean_counts_where_the_page_starts_on_native_parameters(keep):
    page = keep(rw.explore(rw.Problem("50 - Q", {"Q": rw.Gumbel.from_params(loc=10, scale=2)})))
    page.open_link(f"case={links.encode(page._name, {'Q.law': 'Gumbel', 'Q.mean': 20, 'Q.std': 3})}")
    assert page.problem.laws["Q"] == rw.Gumbel(20, std=3)
    page.reset()
    page.update({"Q.std": 3})
    assert page.problem.laws["Q"].std == 3
