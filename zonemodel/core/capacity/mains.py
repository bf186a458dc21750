"""A circuit as a transport network, with its ratings on the edges."""

from functools import lru_cache
from math import inf

from zonemodel.core.capacity.dispatcher import Dispatcher, Lack
from zonemodel.core.capacity.ratings import Rating, Rivals
from zonemodel.core.capacity.transport import Edge
from zonemodel.core.cutsets.circuit import TOP
from zonemodel.core.cutsets.contraction import Contraction
from zonemodel.core.cutsets.stretch import Stretch
from zonemodel.core.study import Study

_dispatcher = lru_cache(maxsize=8)(Dispatcher)


class Mains:
    """The transport network of some rivals.

    A rated node is two nodes, with its rating on the edge between. A node and its copy are one.
    """

    def __init__(self, study: Study, stretch: Stretch, rivals: Rivals) -> None:
        circuit, graph = stretch.bench.circuit, stretch.graph
        layout = circuit.layout
        self.elements = ~(circuit.standbys | circuit.stores | circuit.demands)
        self.points = layout.targets
        self.demands = [tuple(map(study.demands(level).__getitem__, rivals.loads)) for level in study.year]
        """By level, then by load."""
        self.ratings: dict[int, Rating] = {}
        """By edge."""
        self.bits: list[int] = []
        """By edge: the elements that it runs through."""
        self.edge_of: dict[tuple[int, int, int], int] = {}
        """The bit of the edge for each arc, by the arc's origin, target and elements."""
        self.unless_started: dict[int, int] = {}
        """By the inlet of a source that may not start: the edge that takes its place then."""
        self._edges: list[Edge] = []

        least: dict[int, Rating] = {}
        for rating in sorted(rivals.ratings, key=lambda rating: -rating.mw):
            if rating.element in graph.bits:
                least[graph.bits[rating.element]] = rating
        exits, size, self.inner = list(range(len(layout.needs))), len(layout.needs), 0
        node_bits = sum(graph.bits.get(zone, 0) for zone in graph.nodes)
        for zone, node in graph.nodes.items():
            if node and graph.bits[zone] in least:
                exits[node], size = size, size + 1
                self.inner |= self._add(node, exits[node], graph.bits[zone], least[graph.bits[zone]])
        for origin, arcs in enumerate(layout.arcs):
            for target, bits, _ in arcs:
                bits &= self.elements
                near, far = graph.original.get(origin, origin), graph.original.get(target, target)
                if (near, far, bits) not in self.edge_of:
                    weakest = least.get(bits & ~node_bits & ~TOP)
                    self.edge_of[near, far, bits] = self._add(exits[near], far, bits, weakest)
                self.edge_of[origin, target, bits] = self.edge_of[near, far, bits]
        self._add_unstarted(study, graph)
        stores = [store.node for store in layout.stores if store.node not in graph.original]
        self.store_edges = {node: self._add(0, node, 0, None) for node in stores}
        """By node."""

        loads = [study.loads[row] for row in rivals.loads]
        ranks = tuple(inf if load.priority is None else load.priority for load in loads)
        self.dispatcher = _dispatcher(size, tuple(self._edges), tuple(exits[n] for n in self.points), ranks)

    def names(self, lack: Lack) -> tuple[str, ...]:
        """Of the rated items that hold the missing power back."""
        return tuple(dict.fromkeys(self.ratings[edge].name for edge in lack.limits))

    def _add(self, origin: int, target: int, bits: int, rating: Rating | None) -> int:
        if rating:
            self.ratings[len(self._edges)] = rating
        self._edges.append(Edge(origin, target, rating.mw if rating else inf))
        self.bits.append(bits)
        return 1 << len(self._edges) - 1

    def _add_unstarted(self, study: Study, graph: Contraction) -> None:
        """A source that has not started gives no more than the loads which closed links lead to."""
        for source, fed in graph.unstarted.items():
            arc = next(arc for arc in self.edge_of if arc[:2] == (0, graph.nodes[source]))
            inlet = self.edge_of[arc]
            own = sum(max(mw) for point, *mw in zip(self.points, *self.demands, strict=True) if point in fed)
            idle = Rating(source, f"{study.zones[source].name} not starting", own)
            rating = min(self.ratings.get(inlet.bit_length() - 1, idle), idle, key=lambda each: each.mw)
            self.edge_of[arc] = self.unless_started[inlet] = self._add(*arc, rating)
