"""A circuit as a transport network: who is short of power in one state, and which devices that calls for."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from math import inf
from typing import NamedTuple

from zonemodel.core.capacity.ratings import Rating, Rivals
from zonemodel.core.capacity.transport import TINY, Edge, Flow, Transport, shed
from zonemodel.core.cutsets.circuit import TOP, Circuit
from zonemodel.core.cutsets.stretch import Stretch
from zonemodel.core.cutsets.timeline import waiting_in
from zonemodel.core.study import Study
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


_dispatcher = lru_cache(maxsize=8)(Dispatcher)


class Mains:
    """The transport network of some rivals.

    A rated node is two nodes, with its rating on the edge between.
    """

    def __init__(self, study: Study, stretch: Stretch, rivals: Rivals) -> None:
        circuit, graph = stretch.bench.circuit, stretch.graph
        layout = circuit.layout
        self.elements = ~(circuit.standbys | circuit.stores | circuit.demands)
        least: dict[int, Rating] = {}
        for rating in sorted(rivals.ratings, key=lambda rating: -rating.mw):
            if rating.element in graph.bits:
                least[graph.bits[rating.element]] = rating
        self.ratings: dict[int, Rating] = {}
        """By edge."""
        self.bits: list[int] = []
        """By edge: the elements that it runs through."""
        edges: list[Edge] = []

        def add(origin: int, target: int, bits: int, rating: Rating | None) -> int:
            if rating:
                self.ratings[len(edges)] = rating
            edges.append(Edge(origin, target, rating.mw if rating else inf))
            self.bits.append(bits)
            return 1 << len(edges) - 1

        exits, size, self.inner = list(range(len(layout.needs))), len(layout.needs), 0
        node_bits = sum(graph.bits.get(zone, 0) for zone in graph.nodes)
        for zone, node in graph.nodes.items():
            if node and graph.bits[zone] in least:
                exits[node], size = size, size + 1
                self.inner |= add(node, exits[node], graph.bits[zone], least[graph.bits[zone]])
        self.edge_of: dict[tuple[int, int, int], int] = {}
        """The bit of the edge for each arc, by the arc's origin, target and elements."""
        self.unless_started: dict[int, int] = {}
        """By the inlet of a source that may not start: the edge that takes its place then.

        That gives no more than the loads which closed links lead to, and so nothing through a standby.
        """
        shared: dict[tuple[int, int, int], int] = {}
        for origin, arcs in enumerate(layout.arcs):
            for target, bits, _ in arcs:
                bits &= self.elements
                key = near, far, _ = (
                    graph.original.get(origin, origin),
                    graph.original.get(target, target),
                    bits,
                )
                if key not in shared:
                    shared[key] = add(exits[near], far, bits, least.get(bits & ~node_bits & ~TOP))
                self.edge_of[origin, target, bits] = shared[key]
        self.points = layout.targets
        self.demands = [tuple(map(study.demands(level).__getitem__, rivals.loads)) for level in study.year]
        """By level, then by load."""
        for source, fed in graph.unstarted.items():
            key = _, node, bits = next(key for key in shared if key[:2] == (0, graph.nodes[source]))
            own = sum(max(mw) for point, *mw in zip(self.points, *self.demands, strict=True) if point in fed)
            idle = Rating(source, f"{study.zones[source].name} not starting", own)
            rating = min(self.ratings.get(shared[key].bit_length() - 1, idle), idle, key=lambda each: each.mw)
            self.edge_of[key] = self.unless_started[shared[key]] = add(0, node, bits, rating)
        self.store_edges = {
            store.node: add(0, store.node, 0, None)
            for store in layout.stores
            if store.node not in graph.original
        }
        """By node."""
        loads = [study.loads[row] for row in rivals.loads]
        ranks = tuple(inf if load.priority is None else load.priority for load in loads)
        self.dispatcher = _dispatcher(size, tuple(edges), tuple(exits[node] for node in self.points), ranks)

    def names(self, lack: Lack) -> tuple[str, ...]:
        """Of the rated items that hold the missing power back."""
        return tuple(dict.fromkeys(self.ratings[edge].name for edge in lack.limits))


class Dispatched(NamedTuple):
    served: Served
    live: int
    """A bit for each load that has supply."""
    waiting: int
    """The standbys that the shortfall calls for, and the stores that bridge it."""
    demands: int
    """Those that the flows rely on."""


class Dispatch:
    """One circuit, normal or during a task, in one load level."""

    def __init__(self, mains: Mains, circuit: Circuit, level: int) -> None:
        self._mains, self._circuit, self._demands = mains, circuit, mains.demands[level]
        self._arcs = [
            (mains.edge_of[origin, target, bits & mains.elements], 1 << origin | 1 << target, bits)
            for origin, arcs in enumerate(circuit.layout.arcs)
            for target, bits, _ in arcs
        ]
        self._on_demand = [
            (edge.bit_length() - 1, bits) for edge, _, bits in self._arcs if bits & circuit.demands
        ]
        self._without_supply = waiting_in(circuit)
        self._known: dict[int, Dispatched] = {}

    def waiting(self, dead: int) -> int:
        """A shortfall starts the clocks of standbys and stores as a total loss does."""
        return self._without_supply(dead) | self.of(dead).waiting

    def of(self, dead: int) -> Dispatched:
        if dead not in self._known:
            self._circuit.work.add(20 * len(self._arcs))
            self._known[dead] = self._dispatch(dead)
        return self._known[dead]

    def _dispatch(self, dead: int) -> Dispatched:
        mains, circuit = self._mains, self._circuit
        live = circuit.live(dead)
        usable, open_, out = mains.inner, 0, dead & ~circuit.standbys
        for edge, ends, bits in self._arcs:
            if not bits & out and live & ends == ends:
                if bits & dead:
                    open_ |= edge
                else:
                    usable |= edge
        usable &= ~sum(other for inlet, other in mains.unless_started.items() if usable & inlet)
        lit, kept = self._loads(live), self._loads(circuit.live(dead | circuit.standbys | circuit.stores))
        holding = [s for s in circuit.layout.stores if s.node in mains.store_edges and not s.needs & dead]
        running = [store for store in holding if not circuit.supplied(dead) >> store.node & 1]
        usable |= sum(mains.store_edges[store.node] for store in running)
        served = mains.dispatcher.serve(self._demands, usable, open_, lit, kept)
        waiting = 0
        for edge, _, bits in self._arcs if served.wanted else ():
            waiting |= bits & circuit.standbys if edge & served.wanted else 0
        starved = frozenset[int]().union(*(lack.starved for lack in served.lacks.values()))
        waiting |= sum(store.bit for store in circuit.layout.stores if store.node in starved)
        # A store bridges the shortfall of the loads behind it. It goes on drawing what it is given meanwhile.
        if bridging := {store.node for store in holding if store.node in starved and store not in running}:
            running += [store for store in holding if store.node in bridging]
            network = mains.dispatcher.network
            left = {
                load: lack
                for load, lack in served.lacks.items()
                if mains.points[load] not in Flow(network, usable, ()).reached(bridging & lack.starved)
            }
            served = served._replace(lacks=left)
        needed = 0
        for edge, bits in self._on_demand:
            needed |= bits if served.flows[edge] > TINY else 0
        needed |= circuit.layout.starts if needed & circuit.layout.starts else 0
        for store in running:
            needed |= store.needs
        return Dispatched(served, lit, waiting, needed & circuit.demands)

    def _loads(self, nodes: int) -> int:
        return sum(1 << load for load, node in enumerate(self._mains.points) if nodes >> node & 1)
