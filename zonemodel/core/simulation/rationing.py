"""Who gets how much power in one state of one area, by maximum flow.

A state is a whole number, with these bits from the lowest up. An arc is a way, or a store that holds.
- by arc: it can carry power
- by arc: it cannot, though the zone that it leads to is live
- by load: its point is live
- by load: its point is live without any transfer
"""

from collections.abc import Sequence
from itertools import groupby
from math import inf
from typing import NamedTuple

from zonemodel.core.simulation.rated import Area
from zonemodel.core.study import Study

_SOURCE = -1


class Shares(NamedTuple):
    missing: tuple[float, ...]
    """By load, in MW."""
    short: frozenset[int]
    """The nodes at which more power would be of use."""


class Arc(NamedTuple):
    tail: int
    head: int
    capacity: float


class Graph:
    """A zone with a capacity is two nodes, with an arc of its own from the first to the second."""

    def __init__(self, study: Study, area: Area) -> None:
        self.entry = {zone: 2 * place for place, zone in enumerate(area.zones)}
        exits = {zone: self.entry[zone] + (capacity < inf) for zone, capacity in area.zones.items()}
        self.stores = [zone for zone in area.zones if study.zones[zone].ride_through]
        self.arcs = [
            Arc(
                _SOURCE if way.origin is None else exits.get(way.origin, _SOURCE),
                self.entry[way.target],
                most,
            )
            for way, most in area.ways
        ]
        self.arcs += [Arc(_SOURCE, self.entry[zone], inf) for zone in self.stores]
        self.switched = len(self.arcs)
        """So many arcs depend on the state. The zones' own come after them."""
        self.arcs += [
            Arc(self.entry[zone], exits[zone], most) for zone, most in area.zones.items() if most < inf
        ]
        self.into: list[list[tuple[int, int]]] = [[] for _ in range(2 * len(area.zones))]
        """By node: the edges into it, and where from. Arc n is edge 2n, and edge 2n + 1 undoes it."""
        for number, (tail, head, _) in enumerate(self.arcs):
            self.into[head].append((2 * number, tail))
            if tail != _SOURCE:
                self.into[tail].append((2 * number + 1, head))
        loads = [study.loads[row] for row in area.loads]
        self.node = [exits[load.point] for load in loads]
        self.priority = [inf if load.priority is None else load.priority for load in loads]


class Rationing:
    """For one load level. An answer is kept with the bits that it rests on, and serves all states that share
    them: those in which its flow can still pass, no further load is live, and the short part is the same."""

    def __init__(self, graph: Graph, demands: Sequence[float]) -> None:
        self._graph, self.demands = graph, demands
        self.negligible = 1e-9 * max(demands, default=0.0)
        self._known: list[tuple[int, int, Shares]] = []

    def shares(self, state: int) -> Shares:
        for mask, bits, shares in self._known:
            if state & mask == bits:
                return shares
        graph, demands = self._graph, self.demands
        arcs, loads = graph.switched, len(demands)
        live, kept = 2 * arcs, 2 * arcs + loads

        def rank(load: int) -> tuple[float, bool]:
            return graph.priority[load], not state >> (kept + load) & 1

        flow = _Flow(graph, state, demands, self.negligible)
        waiting = [load for load in range(loads) if demands[load] and state >> (live + load) & 1]
        for _, equals in groupby(sorted(waiting, key=rank), rank):
            flow.serve(list(equals))
        missing = [0.0] * loads
        for load in waiting:
            if (lack := demands[load] - flow.served[load]) > 10 * self.negligible:
                missing[load] = lack

        mask = 0
        for number, arc in enumerate(graph.arcs[:arcs]):
            mask |= (arc.head in flow.short) << number | (flow.room[2 * number + 1] > 0) << (arcs + number)
        for load, node in enumerate(graph.node):
            if node in flow.short:
                mask |= 1 << (live + load) | 1 << (kept + load)
            elif not state >> (live + load) & 1:
                mask |= 1 << (live + load)
        shares = Shares(tuple(missing), frozenset(flow.short))
        self._known.append((mask, state & mask, shares))
        return shares

    def is_worse(self, one: Shares, other: Shares) -> bool:
        """Whether it serves less of the first priority in which they differ."""
        more: dict[float, float] = {}
        for priority, first, second in zip(self._graph.priority, one.missing, other.missing, strict=True):
            if first != second:
                more[priority] = more.get(priority, 0.0) + first - second
        return next(
            (more[each] > 0 for each in sorted(more) if abs(more[each]) > 100 * self.negligible), False
        )


class _Flow:
    def __init__(self, graph: Graph, state: int, demands: Sequence[float], negligible: float) -> None:
        self._graph, self._demands, self._negligible = graph, demands, negligible
        self.room = [0.0] * (2 * len(graph.arcs))
        """By edge."""
        for number, arc in enumerate(graph.arcs):
            if number >= graph.switched or state >> number & 1:
                self.room[2 * number] = arc.capacity
        self.served = [0.0] * len(demands)
        self.short: set[int] = set()

    def serve(self, loads: list[int]) -> None:
        """Give these loads all that is left for them, in parts of their demand that are as even as can be."""
        for load in loads:
            self._draw(load, self._demands[load], {_SOURCE: []}, 0.0, self.short)
        groups = [[load for load in loads if self._graph.node[load] in self.short]]
        while groups:
            if len(group := groups.pop()) > 1:
                groups += self._even_out(group)

    def _even_out(self, loads: list[int]) -> list[list[int]]:
        """Move power to those that have less than the mean. If not all reach it, a bottleneck parts the loads
        in two groups, which are returned."""
        node, demands = self._graph.node, self._demands
        part = sum(self.served[load] for load in loads) / sum(demands[load] for load in loads)
        givers: dict[int, list[int]] = {}
        for load in loads:
            if self.served[load] > part * demands[load] + self._negligible:
                givers.setdefault(node[load], []).append(load)
        behind: set[int] = set()
        for load in loads:
            self._draw(load, part * demands[load], givers, part, behind)
        groups = [[load for load in loads if (node[load] in behind) == side] for side in (False, True)]
        return groups if all(groups) else []

    def _draw(
        self, load: int, target: float, givers: dict[int, list[int]], part: float, cut: set[int]
    ) -> None:
        """Raise the load to its target, from the source or from loads that have more than that `part`.

        If it falls short, all the nodes that could still reach it are added to those that are `cut` off.
        """
        served, room = self.served, self.room
        while (amount := target - served[load]) > self._negligible:
            if (found := self._path(self._graph.node[load], givers, cut)) is None:
                return
            start, edges = found
            amount = min(amount, *(room[edge] for edge in edges), inf)
            if start != _SOURCE:
                giver = givers[start][-1]
                spare = served[giver] - part * self._demands[giver]
                amount = min(amount, spare)
                served[giver] -= amount
                if spare - amount <= self._negligible:
                    givers[start].pop()
                    if not givers[start]:
                        del givers[start]
            for edge in edges:
                room[edge] -= amount
                room[edge ^ 1] += amount
            served[load] += amount

    def _path(self, end: int, givers: dict[int, list[int]], cut: set[int]) -> tuple[int, list[int]] | None:
        """The nearest giver with room all the way to this node, and the edges on the way."""
        if end in cut:
            return None
        onward: dict[int, tuple[int, int]] = {end: (-1, end)}
        reached = [end]
        for node in reached:
            if node in givers:
                start, edges = node, []
                while node != end:
                    edge, node = onward[node]
                    edges.append(edge)
                return start, edges
            for edge, tail in self._graph.into[node] if node != _SOURCE else ():
                if self.room[edge] > self._negligible and tail not in onward and tail not in cut:
                    onward[tail] = edge, node
                    reached.append(tail)
        cut.update(reached)
        return None
