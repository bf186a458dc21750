"""The order in which stores act: those of one layer draw only on the layers before it."""

from typing import NamedTuple

from zonemodel.core.simulation.ways import Wiring


class Layer(NamedTuple):
    stores: dict[int, float]
    """Zones, with their ride-through."""
    delayed: frozenset[int]
    """The ways that wait, and whose time these stores may keep from running."""
    kept_open: frozenset[int]
    """Those of them that cannot close before these stores have run out, and so cannot recharge them."""


class Holding:
    def __init__(self, wiring: Wiring) -> None:
        study = wiring.network.study
        times = {index: zone.ride_through for index, zone in enumerate(study.zones) if zone.ride_through}
        below = {store: wiring.below([store]) for store in times}
        self.behind: set[int] = set().union(*below.values())
        """The zones that have a store, or that one could feed."""
        self.depth = dict.fromkeys(times, 0)
        """By store: its layer. Stores that could feed one another are in the same one."""
        for store in sorted(times, key=lambda store: -len(below[store])):
            for lower in below[store] & times.keys():
                if store not in below[lower]:
                    self.depth[lower] = max(self.depth[lower], self.depth[store] + 1)

        self.layers: list[Layer] = []
        waiting = [way for way in wiring.ways if way.waits]
        for depth in sorted(set(self.depth.values())):
            stores = {store: time for store, time in times.items() if self.depth[store] == depth}
            reached = wiring.below(stores) - stores.keys()
            fed = wiring.below(stores, lambda way: not way.waits) - times.keys()
            delayed = frozenset(way.number for way in waiting if way.target in reached)
            self.layers.append(
                Layer(stores, delayed, frozenset(w.number for w in waiting if w.target in fed))
            )

        self.longest = sum(max(layer.stores.values()) for layer in self.layers)
        """Nothing rides through more than this."""
        self.longest += max((load.ride_through for load in study.loads), default=0.0)
