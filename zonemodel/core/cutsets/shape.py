"""The supply of a point, boiled down to a small graph, and who is live in it.

Each node, arc and standby has a bit. A number called `dead` holds the bits of what is out, and of
the standbys that are not closed. Node 0 is the zone that all the power comes from.
"""

from typing import NamedTuple

TOP = 1
"""The bit of node 0."""

Effect = tuple[tuple[float, int], ...]
"""Pairs of a time and all the bits that are out until at least then, the longest time first."""


class Arc(NamedTuple):
    target: int
    bits: int
    """What it needs: its own bit, those of the nodes at both ends, and its standby's."""
    weight: int
    """What it counts towards the node's need."""


class Standby(NamedTuple):
    bit: int
    time: float
    chance: float
    ends: int
    """The nodes that it can feed, as bits by node number."""


class Shape(NamedTuple):
    """Many points have the same shape, and so the same cut sets."""

    arcs: tuple[tuple[Arc, ...], ...]
    """Out of each node."""
    needs: tuple[int, ...]
    standbys: tuple[Standby, ...]
    effects: tuple[Effect, ...]
    """Of each lump of outages."""
    targets: tuple[int, ...]


def out_at(effect: Effect, age: float) -> int:
    dead = 0
    for until, bits in effect:
        if until <= age:
            break
        dead = bits
    return dead


class Flow:
    def __init__(self, shape: Shape) -> None:
        self.shape = shape
        self.all_standbys = sum(standby.bit for standby in shape.standbys)
        self.work = 0
        arcs = sum(map(len, shape.arcs))
        self._size = arcs * (1 + arcs // 500)  # long numbers are slower
        self._live: dict[int, int] = {}
        self._supports: dict[tuple[int, int], int | None] = {}

    def live(self, dead: int) -> int:
        """The live nodes, as bits by node number."""
        live = self._live.get(dead)
        if live is None:
            self._live[dead] = live = sum(1 << node for node in self._spread(dead)[0])
        return live

    def support(self, dead: int, target: int) -> int | None:
        """The bits of one short way to supply the target, if any is left."""
        if (dead, target) not in self._supports:
            reached, bits = self._spread(dead, target)
            self._supports[dead, target] = bits[target] if target in reached else None
        return self._supports[dead, target]

    def _spread(self, dead: int, last: int | None = None) -> tuple[list[int], list[int]]:
        self.work += self._size
        arcs, needs = self.shape.arcs, list(self.shape.needs)
        bits = [0] * len(needs)
        reached = [] if dead & TOP else [0]
        for node in reached:
            if node == last:
                break
            for target, needed, weight in arcs[node]:
                if needs[target] > 0 and not needed & dead:
                    bits[target] |= bits[node] | needed
                    needs[target] -= weight
                    if needs[target] <= 0:
                        reached.append(target)
        return reached, bits
