"""The shortfall of a circuit in one state, and the standbys and stores that it calls for."""

from typing import NamedTuple

from zonemodel.core.capacity.dispatcher import Served
from zonemodel.core.capacity.mains import Mains
from zonemodel.core.capacity.transport import TINY, Flow
from zonemodel.core.cutsets.circuit import Circuit
from zonemodel.core.cutsets.timeline import waiting_in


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
            reached = Flow(mains.dispatcher.network, usable, ()).reached
            left = {
                load: lack
                for load, lack in served.lacks.items()
                if mains.points[load] not in reached(bridging & lack.starved)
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
