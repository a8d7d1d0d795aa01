"""A plane pin-jointed truss: any nodes, members and supports, in any consistent units."""

import reprlib
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from relwidgets._common.arrays import Array, read_only
from relwidgets._common.checks import finite, require
from relwidgets._common.errors import InputError, suggestion
from relwidgets._common.results import Frozen

__all__ = ["Truss"]

_MAX_NODES = 300
_MAX_MEMBERS = 1000
_HELD_AXES = {"pin": (0, 1), "roller": (1,), "wall roller": (0,)}
_SINGULAR = 1e-8  # so near a mechanism, member forces would be a hundred million times the loads

Pair = tuple[float, float]


@dataclass(frozen=True)
class Truss:
    """A plane pin-jointed truss, in any consistent units.

    Parameters
    ----------
    nodes : dict
        Each node's (x, y) by its name, for up to 300 nodes; y points up.
    members : dict
        Each member's two nodes by its name, for up to 1,000 members.
    supports : dict
        Each supported node's kind: a "pin" holds x and y, a "roller" y, and a "wall roller" x.

    Attributes
    ----------
    ends : ndarray
        The members' coordinates, by member, end and axis, for drawing.
    lengths : ndarray
        In the order of `members`.

    Raises
    ------
    InputError
        If a member has no length, or the truss is a mechanism; the message then names the nodes that move.

    Examples
    --------
    >>> from relwidgets.engineering.truss import Truss
    >>> triangle = Truss(
    ...     nodes={"A": (0, 0), "B": (8, 0), "C": (4, 3)},
    ...     members={"AB": ("A", "B"), "AC": ("A", "C"), "BC": ("B", "C")},
    ...     supports={"A": "pin", "B": "roller"},
    ... )
    >>> {name: round(force, 3) for name, force in triangle.forces({"C": (0, -6)}).items()}
    {'AB': 4.0, 'AC': -5.0, 'BC': -5.0}
    """

    nodes: Mapping[str, Pair]
    members: Mapping[str, tuple[str, str]]
    supports: Mapping[str, str]
    ends: Array = field(init=False, repr=False, compare=False)
    lengths: Array = field(init=False, repr=False, compare=False)
    _balance: Array = field(init=False, repr=False, compare=False)  # member forces → loads on the nodes
    _free: Array = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        for what, limit in (("nodes", _MAX_NODES), ("members", _MAX_MEMBERS), ("supports", _MAX_NODES)):
            given = getattr(self, what)
            if not isinstance(given, Mapping) or not given:
                raise InputError(f"The truss needs {what}, given by name in a dict. Add at least one.")
            if len(given) > limit:
                raise InputError(f"The truss has {len(given):,} {what}. The limit is {limit:,}.")
        nodes = {name: _pair(point, f"The position of node {name!r}") for name, point in self.nodes.items()}
        members = {name: self._checked_member(name, pair) for name, pair in self.members.items()}
        joints = np.array([[self._index(node) for node in pair] for pair in members.values()])
        ends = np.array(list(nodes.values()))[joints]
        spans = ends[:, 1] - ends[:, 0]
        lengths = np.hypot(*spans.T)
        if lengths.min() <= 1e-12 * lengths.max():
            name = list(members)[lengths.argmin()]
            raise InputError(f"Member {name!r} has no length. Join two nodes that lie apart.")
        balance = np.zeros((len(nodes), 2, len(members)))
        for end, sign in enumerate((-1, 1)):
            balance[joints[:, end], :, np.arange(len(members))] = sign * spans / lengths[:, None]
        vars(self).update(nodes=Frozen(nodes), members=Frozen(members), supports=Frozen(self.supports))
        vars(self).update(ends=read_only(ends), lengths=read_only(lengths))
        vars(self).update(_balance=balance, _free=self._free_axes())
        self._refuse_mechanism()

    @property
    def redundancy(self) -> int:
        """How many members or restraints there are beyond those that equilibrium needs."""
        return len(self.members) - int(self._free.sum())

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader of its failure probability must know."""
        if not self.redundancy:
            return ()
        return (
            f"The truss is redundant (degree {self.redundancy}), so it may stand after one member fails. "
            "The probability of the first failure is only an upper bound on that of collapse.",
        )

    def forces(
        self, loads: Mapping[str, Pair], *, stiffness: Mapping[str, float] | None = None
    ) -> Mapping[str, float]:
        """The members' forces; in a redundant truss, the elastic ones.

        Parameters
        ----------
        loads : dict
            (Fx, Fy) by node; y points up.
        stiffness : dict, optional
            EA of every member. It matters only in a redundant truss, and is equal by default.

        Returns
        -------
        Mapping
            The force by member, with tension positive.
        """
        forces = forces_by_case(self, self._load_array(loads)[..., None], self._stiffness_array(stiffness))
        return Frozen(dict(zip(self.members, forces[:, 0].tolist(), strict=True)))

    def reactions(
        self, loads: Mapping[str, Pair], *, stiffness: Mapping[str, float] | None = None
    ) -> Mapping[str, Pair]:
        """The forces that the supports exert on the truss.

        Parameters
        ----------
        loads, stiffness
            As in `forces`.

        Returns
        -------
        Mapping
            (Rx, Ry) by supported node.
        """
        forces = np.array(list(self.forces(loads, stiffness=stiffness).values()))
        held = np.where(self._free, 0.0, self._balance @ forces - self._load_array(loads))
        return Frozen({node: tuple(held[self._index(node)].tolist()) for node in self.supports})

    def _index(self, node: str) -> int:
        if not isinstance(node, str) or node not in self.nodes:
            raise InputError(f"The truss has no node {node!r}. {suggestion(node, map(str, self.nodes))}")
        return list(self.nodes).index(node)

    def _checked_member(self, name: str, pair: object) -> tuple[str, str]:
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise InputError(
                f"Member {name!r} is {reprlib.repr(pair)}. Give its two nodes, as in ('A', 'B')."
            )
        return pair[0], pair[1]

    def _free_axes(self) -> Array:
        free = np.ones((len(self.nodes), 2), dtype=bool)
        for node, kind in self.supports.items():
            if not isinstance(kind, str) or kind not in _HELD_AXES:
                raise InputError(f"There is no support of the kind {kind!r}. {suggestion(kind, _HELD_AXES)}")
            free[self._index(node), _HELD_AXES[kind]] = False
        return free

    def _refuse_mechanism(self) -> None:
        balance = self._balance[self._free]
        rank = np.linalg.matrix_rank(balance, tol=_SINGULAR) if balance.size else 0
        if rank == len(balance):
            return
        motion = np.zeros(self._free.shape)
        motion[self._free] = np.linalg.norm(np.linalg.svd(balance)[0][:, rank:], axis=1)
        moving = [str(node) for node, size in zip(self.nodes, motion.max(axis=1), strict=True) if size > 1e-6]
        raise InputError(
            f"The truss is a mechanism: {', '.join(moving[:8])}{', …' if len(moving) > 8 else ''} can move "
            "without stretching any member. Add a member or a support, or move a node out of line."
        )

    def _load_array(self, loads: Mapping[str, Pair]) -> Array:
        if not isinstance(loads, Mapping):
            raise InputError("Give the loads by node, as in {'C': (0, -10)}.")
        array = np.zeros(self._free.shape)
        for node, load in loads.items():
            array[self._index(node)] = _pair(load, f"The load on node {node!r}")
        return array

    def _stiffness_array(self, stiffness: Mapping[str, float] | None) -> Array:
        if stiffness is None:
            return np.ones(len(self.members))
        if not isinstance(stiffness, Mapping) or set(stiffness) != set(self.members):
            raise InputError("The stiffness must name every member and nothing else. Give each one's EA.")
        array = finite([stiffness[name] for name in self.members], "Each stiffness")
        require(array > 0, array, "A stiffness of {} is impossible. It must be positive.")
        return array


def forces_by_case(truss: Truss, loads: Array, stiffness: Array) -> Array:
    """Forces by member and case, from loads by node, axis and case."""
    balance, applied = truss._balance[truss._free], loads[truss._free]
    if truss.redundancy:
        # Of all forces in equilibrium, the elastic ones have the least strain energy.
        root = np.sqrt(stiffness / truss.lengths)
        forces = root[:, None] * np.linalg.lstsq(balance * root, applied, rcond=1e-15)[0]
    else:
        forces = np.linalg.solve(balance, applied)
    # Rounding must not give a sign to the force in an idle member.
    return np.where(np.abs(forces) <= 1e-12 * np.abs(forces).max(axis=0), 0.0, forces)


def _pair(value: object, what: str) -> Pair:
    pair = finite(value, what)
    if np.shape(pair) != (2,):
        raise InputError(f"{what} is {reprlib.repr(value)}. Give two numbers, for x and y.")
    return float(pair[0]), float(pair[1])
