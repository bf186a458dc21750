"""Who is short of power in one state of a transport network, and what holds the rest back."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from zonemodel.core.capacity.transport import TINY, Edge, Flow, Transport, shed
from zonemodel.core.terms.chance import bits_of


class Lack(NamedTuple):
    missing: float
    """In MW."""
    limits: tuple[int, ...]
    """The full edges that hold it back."""
    starved: frozenset[int]
    """The nodes between those and the load. A store there can make up what is missing."""


class Served(NamedTuple):
    """One state, dispatched. Loads are numbered by their place among the rivals."""

    lacks: Mapping[int, Lack]
    flows: Sequence[float]
    """By edge."""
    wanted: int
    """The edges of open standbys that would serve more load, as bits."""


class Dispatcher:
    """It depends on no failure rate, so the solves of a comparison or a sweep share one."""

    def __init__(
        self, size: int, edges: tuple[Edge, ...], nodes: tuple[int, ...], ranks: tuple[float, ...]
    ) -> None:
        self.network, self._nodes, self._ranks = Transport(size, edges), nodes, ranks
        self._known: dict[tuple[object, ...], Served] = {}

    def serve(self, demands: tuple[float, ...], usable: int, open_: int, live: int, kept: int) -> Served:
        """`live` and `kept` have a bit for each load that has supply, and that has it without a transfer."""
        key = demands, usable, open_, live, kept
        if key not in self._known:
            if len(self._known) > 50_000:
                self._known.clear()
            ranks: dict[tuple[float, bool], dict[int, float]] = {}
            for load, demand in enumerate(demands):
                if demand and live >> load & 1:
                    ranks.setdefault((self._ranks[load], not kept >> load & 1), {})[load] = demand
            flow = shed(self.network, usable, self._nodes, [ranks[rank] for rank in sorted(ranks)])
            missing = {
                load: demand - flow.served[load] for rank in ranks.values() for load, demand in rank.items()
            }
            short = {load: mw for load, mw in missing.items() if mw > 100 * TINY}
            self._known[key] = (
                self._with_lacks(flow, short, usable, open_) if short else Served({}, flow.room[1::2], 0)
            )
        return self._known[key]

    def _with_lacks(self, flow: Flow, short: dict[int, float], usable: int, open_: int) -> Served:
        edges, fed = self.network.edges, flow.reached([0])
        limits: dict[int, tuple[tuple[int, ...], frozenset[int]]] = {}
        for node in {self._nodes[load] for load in short}:
            starved = flow.reached([node], backwards=True)
            entering = (
                n for n, edge in enumerate(edges) if edge.target in starved and edge.origin not in starved
            )
            limits[node] = tuple(number for number in entering if usable >> number & 1), frozenset(starved)
        wanted = 0
        if open_:
            starved = flow.reached(limits, backwards=True)
            could_give, could_take = flow.reached([0], also=open_), flow.reached(limits, True, open_)
            for bit in bits_of(open_):
                origin, target, _ = edges[bit.bit_length() - 1]
                if (
                    origin in could_give
                    and target in could_take
                    and origin not in starved
                    and target not in fed
                ):
                    wanted |= bit
        lacks = {load: Lack(missing, *limits[self._nodes[load]]) for load, missing in short.items()}
        return Served(lacks, flow.room[1::2], wanted)
