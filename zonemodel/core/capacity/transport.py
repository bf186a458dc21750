"""Maximum flow to loads in order of rank, with the shortfall of a rank shared as evenly as it can be.

A study solves thousands of networks of some fifty nodes, each several times over from the flow before. For
that, this is quicker than a library's solver, which starts afresh and takes longer to be called than to
solve.
"""

from collections.abc import Iterable, Sequence
from math import inf
from typing import NamedTuple

TINY = 1e-9
"""In MW."""


class Edge(NamedTuple):
    origin: int
    target: int
    capacity: float = inf


class Transport:
    """Node 0 is the source. Edge n has the number 2n, and its reverse 2n + 1."""

    def __init__(self, size: int, edges: Sequence[Edge]) -> None:
        self.edges = edges
        self.out: list[list[tuple[int, int]]] = [[] for _ in range(size)]
        """By node: the number and the far end of each edge, forward or reverse."""
        self.tails = [end for origin, target, _ in edges for end in (origin, target)]
        for number, (origin, target, _) in enumerate(edges):
            self.out[origin].append((2 * number, target))
            self.out[target].append((2 * number + 1, origin))


class Flow:
    """`usable` has a bit for each edge. Loads are given by their nodes."""

    def __init__(self, network: Transport, usable: int, nodes: Sequence[int]) -> None:
        self._network, self._nodes = network, nodes
        self.room = [0.0] * (2 * len(network.edges))
        """How much more each edge can take. That of a reverse edge is the flow."""
        for number, edge in enumerate(network.edges):
            if usable >> number & 1:
                self.room[2 * number] = edge.capacity
        self.served = [0.0] * len(nodes)
        self.rounds = 0

    def serve(self, wanted: dict[int, float]) -> list[int]:
        """Raise these loads towards these amounts, taking nothing from others.

        Gives those that fall short.
        """
        room, served, tails = self.room, self.served, self._network.tails
        short = [load for load, amount in wanted.items() if amount - served[load] > TINY]
        while short:
            by = self.reached([0])
            if not any(self._nodes[load] in by for load in short):
                break
            for load in short:
                node, more, path = self._nodes[load], wanted[load] - served[load], []
                if node not in by:
                    continue
                while node:
                    path.append(edge := by[node])
                    if room[edge] < more:
                        more = room[edge]
                    node = tails[edge]
                if more > 0:
                    served[load] += more
                    for edge in path:
                        room[edge] -= more
                        room[edge ^ 1] += more
            short = [load for load in short if wanted[load] - served[load] > TINY]
        return short

    def share(self, demands: dict[int, float]) -> None:
        """Give these loads the same part of their demands, and more to those before the bottleneck."""
        while demands:
            part, stuck = 1.0, []
            room, served = self.room.copy(), self.served.copy()
            while self.serve({load: part * demand for load, demand in demands.items()}):
                by = self.reached([0])
                stuck = [load for load in demands if self._nodes[load] not in by]
                part = sum(self.served[load] for load in stuck) / sum(demands[load] for load in stuck)
                self.room, self.served = room.copy(), served.copy()
            demands = {load: demand for load, demand in demands.items() if stuck and load not in stuck}

    def reached(self, starts: Iterable[int], backwards: bool = False, also: int = 0) -> dict[int, int]:
        """The nodes that more power could get to, or come from, each with the edge that leads there.

        The edges with a bit in `also` are taken to have room.
        """
        self.rounds += 1
        room, out = self.room, self._network.out
        if also:
            room = room.copy()
            for number in range(len(room) // 2):
                room[2 * number] += also >> number & 1
        by = dict.fromkeys(starts, -1)
        nodes = list(by)
        for node in nodes:
            for edge, other in out[node]:
                if other not in by and room[edge ^ backwards] > TINY:
                    by[other] = edge
                    nodes.append(other)
        return by


def shed(network: Transport, usable: int, nodes: Sequence[int], ranks: Sequence[dict[int, float]]) -> Flow:
    """`ranks` has the demands by load, those that are served first in front."""
    flow = Flow(network, usable, nodes)
    if flow.serve({load: demand for rank in ranks for load, demand in rank.items()}):
        flow = Flow(network, usable, nodes)
        for rank in ranks:
            flow.share(rank)
    return flow
