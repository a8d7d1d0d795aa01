import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from relwidgets import InputError
from relwidgets.engineering.truss import Truss

NODES = {"A": (0, 0), "B": (8, 0), "C": (4, 3)}
MEMBERS = {"AB": ("A", "B"), "AC": ("A", "C"), "BC": ("B", "C")}
SUPPORTS = {"A": "pin", "B": "roller"}


def test_a_triangle_has_the_forces_found_by_hand():
    truss = Truss(NODES, MEMBERS, SUPPORTS)
    assert dict(truss.forces({"C": (0, -6)})) == pytest.approx({"AB": 4, "AC": -5, "BC": -5})
    assert truss.reactions({"C": (8, 0)})["A"] == pytest.approx((-8, -3))
    assert truss.lengths == pytest.approx([8, 5, 5])
    assert (truss.redundancy, truss.notes) == (0, ())


@pytest.mark.parametrize("ratio", [1, 3])
def test_three_bars_share_a_load_by_their_stiffness(ratio):
    nodes = {"O": (0, 0), "L": (-1, 1), "M": (0, 1), "R": (1, 1)}
    truss = Truss(nodes, {name: ("O", name) for name in "LMR"}, dict.fromkeys("LMR", "pin"))
    forces = truss.forces({"O": (0, -1)}, stiffness={"L": ratio, "M": 1, "R": ratio})
    assert forces["M"] == pytest.approx(1 / (1 + 2 * ratio * math.cos(math.pi / 4) ** 3))
    assert forces["L"] == pytest.approx(forces["M"] * ratio / 2)
    assert truss.redundancy == 1
    assert "upper bound" in truss.notes[0]


def test_a_wall_roller_holds_only_x():
    truss = Truss({"A": (0, 0), "B": (0, 3), "C": (4, 0)}, MEMBERS, {"A": "pin", "B": "wall roller"})
    assert truss.reactions({"C": (0, -3)})["B"] == pytest.approx((-4, 0))


def test_a_member_between_two_pins_is_idle():
    truss = Truss({"A": (0, 0), "B": (1, 0)}, {"AB": ("A", "B")}, {"A": "pin", "B": "pin"})
    assert truss.forces({"B": (5, 0)})["AB"] == 0


@given(st.integers(0, 10**6), st.integers(1, 8), st.sampled_from([1e-6, 1, 1e6]), st.booleans())
def test_the_reactions_balance_any_loads_at_any_scale(seed, extra, scale, redundant):
    rng = np.random.default_rng(seed)
    nodes, members = dict(NODES), dict(MEMBERS)
    for i in range(extra):
        for other in rng.choice(list(nodes), 2 + redundant, replace=False):
            members[f"{i}{other}"] = (f"N{i}", str(other))
        nodes[f"N{i}"] = tuple(rng.uniform(-10, 10, 2))
    truss = Truss({name: np.multiply(xy, scale) for name, xy in nodes.items()}, members, SUPPORTS)
    loads = {name: tuple(rng.normal(size=2)) for name in nodes}
    acting = [*loads.items(), *truss.reactions(loads).items()]
    assert np.sum([force for _, force in acting], axis=0) == pytest.approx(0, abs=1e-6)
    assert sum(nodes[n][0] * fy - nodes[n][1] * fx for n, (fx, fy) in acting) == pytest.approx(0, abs=1e-6)
    assert truss.redundancy == extra * redundant


@pytest.mark.parametrize(
    ("nodes", "members", "supports", "message"),
    [
        (NODES | {"D": (9, 9)}, MEMBERS | {"CD": ("C", "D")}, SUPPORTS, "mechanism: D can move"),
        (NODES | {"C": (4, 0)}, MEMBERS, SUPPORTS, "mechanism: C can move"),
        (NODES, MEMBERS, dict.fromkeys("ABC", "roller"), "mechanism: A, B, C can move"),
        (NODES | {"C": (0, 0)}, MEMBERS, SUPPORTS, "'AC' has no length"),
        (NODES, MEMBERS | {"X": ("A", "c")}, SUPPORTS, "Did you mean 'C'"),
        (NODES, MEMBERS | {"X": "A"}, SUPPORTS, "two nodes"),
        (NODES, MEMBERS, {"A": "pinned"}, "Choose from pin, roller"),
        (NODES, MEMBERS, {}, "needs supports"),
        (NODES | {"C": (1, 2, 3)}, MEMBERS, SUPPORTS, "two numbers"),
        (NODES | {"C": (1, math.nan)}, MEMBERS, SUPPORTS, "finite"),
        ({str(i): (i, 0) for i in range(301)}, MEMBERS, SUPPORTS, "limit is 300"),
    ],
)
def test_a_bad_truss_is_refused(nodes, members, supports, message):
    with pytest.raises(InputError, match=message):
        Truss(nodes, members, supports)


def test_bad_loads_and_stiffnesses_are_refused():
    truss = Truss(NODES, MEMBERS, SUPPORTS)
    with pytest.raises(InputError, match="no node 'Z'"):
        truss.forces({"Z": (0, 1)})
    with pytest.raises(InputError, match="every member"):
        truss.forces({}, stiffness={"AB": 1})
    with pytest.raises(InputError, match="positive"):
        truss.forces({}, stiffness=dict.fromkeys(MEMBERS, 0))
