"""The engine of counting `once`, with all that is needed to write its sums out for other rates too."""

from zonemodel.core.cutsets.circuit import Work
from zonemodel.core.cutsets.stretch import Stretches
from zonemodel.core.events import physical_events
from zonemodel.core.network import Network
from zonemodel.core.once.common_causes import Cause, CommonCauses
from zonemodel.core.once.engine import Engine
from zonemodel.core.outages.index import Outages
from zonemodel.core.walk.walk import Walk

STAND_IN = 0.25
"""Of the shared rate. That is large enough for the search not to pass the event's overlaps over."""


class Recorded(Engine):
    """It keeps the walk under either method. Its terms are for writing out, and its figures are too high.

    Of junctions that share a common cause, the one with the least rate has none left over for itself. With
    other rates it may have, so here it gets that event all the same, at a rate that only stands in.
    """

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        self.events = physical_events(network)
        self.outages = Outages(self.supply, self.events)
        self.stretches = Stretches(self.outages, Work())
        self.walk = Walk(self.outages, self.junctions, self.supply.order)
        self.steps = {zone: self.walk.steps[zone] for zone in self.steps}
        self.stand_ins: set[int] = set()
        """The identities of those events."""
        stores = [*self.supply.stores, *(load.point for load in self.study.loads if load.ride_through)]
        self.above_stores = set(self.supply.upstream(stores, self.supply.root))
        self.causes = _WithEveryRest(self)


class _WithEveryRest(CommonCauses):
    def __init__(self, engine: Recorded) -> None:
        self._stand_ins = engine.stand_ins
        super().__init__(engine.stretches, engine.junctions, engine.walk.own)

    def _add_family(self, causes: list[Cause], task: int | None) -> None:
        super()._add_family(causes, task)
        shared, first = min(cause.figure.rate for cause in causes), len(self.events)
        for cause in causes if len(causes) > 1 else ():
            if cause.figure.rate - shared <= 1e-12 * shared:
                self._add_events([cause], STAND_IN * shared, [cause], causes, task)
        self._stand_ins.update(map(id, self.events[first:]))
