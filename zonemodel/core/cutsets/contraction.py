"""The supply of some points or feeds as a small graph, in which zones and links in series are one arc."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from zonemodel.core.cutsets.shape import TOP, Arc, Effect, Shape, Standby
from zonemodel.core.supply import Inlet, Supply


class Contraction:
    def __init__(
        self, supply: Supply, points: list[int], feeds: Sequence[Inlet], top: int, sources: Collection[int]
    ) -> None:
        self._supply = supply
        self._top = top
        wanted = [*points, *(feed.origin for feed in feeds)]
        self._inlets = _inlets_within(supply, wanted, top, sources)
        self.size = len(self._inlets)
        self.bits: dict[int, int] = defaultdict(int)
        """By element."""
        self._next_bit = TOP
        self._node = {zone: number for number, zone in enumerate(self._kept(wanted))}
        self._node_bit = {zone: self._new_bit() for zone in self._node}
        self._arcs: list[list[Arc]] = [[] for _ in range(len(self._node) + len(feeds))]
        self._needs = [0] + [1] * (len(self._arcs) - 1)
        self._link_bit: dict[int, int] = {}
        self._standbys: dict[int, Standby] = {}
        for zone, node in self._node.items():
            if node:
                self.bits[zone] |= self._node_bit[zone]
                self._add_arcs(zone, node)
        self._targets = [self._node[zone] for zone in points]
        for node, feed in enumerate(feeds, len(self._node)):
            bit = self._new_bit()
            self.bits[~feed.link] |= bit
            self._arcs[self._node[feed.origin]].append(Arc(node, bit | self._node_bit[feed.origin], 1))
            self._targets.append(node)
        self.fatal = self._node_bit[points[0]] if points else 0

    def shape(self, effects: tuple[Effect, ...]) -> Shape:
        arcs, standbys = tuple(map(tuple, self._arcs)), tuple(self._standbys.values())
        return Shape(arcs, tuple(self._needs), standbys, effects, tuple(self._targets))

    def _new_bit(self) -> int:
        self._next_bit <<= 1
        return self._next_bit >> 1

    def _kept(self, wanted: list[int]) -> list[int]:
        """All zones but those that only pass power on, from one link to one other."""
        zones = self._supply.network.study.zones
        kept = {*wanted}
        links: dict[int, set[int]] = defaultdict(set)
        for zone, inlets in self._inlets.items():
            for inlet in inlets:
                links[zone].add(inlet.link)
                links[inlet.origin].add(inlet.link)
                if inlet.standby:
                    kept.add(zone)
        return [self._top] + [
            z for z in self._inlets if z in kept or len(links[z]) != 2 or zones[z].required > 1
        ]

    def _add_arcs(self, zone: int, node: int) -> None:
        inlets = self._inlets[zone]
        self._needs[node] = need = min(len(inlets), self._supply.network.study.zones[zone].required)
        for inlet in inlets:
            way = self._way_back(inlet)
            if way is None:
                continue
            origin, elements = way
            if len(inlets) == 1:
                bit = self._node_bit[zone]  # in series with its only inlet
            else:
                bit = self._link_bit.get(inlet.link) or self._new_bit()
                self._link_bit[~elements[-1]] = bit  # the arc in the other direction starts there
            for element in elements:
                self.bits[element] |= bit
            bit |= self._node_bit[zone] | self._node_bit[origin] | self._standby_bit(inlet, node)
            self._arcs[self._node[origin]].append(Arc(node, bit, 1 if inlet.feed else need))

    def _way_back(self, inlet: Inlet) -> tuple[int, list[int]] | None:
        """The kept zone that an inlet draws on, and the elements between. None for a dead end."""
        elements = [~inlet.link]
        while inlet.origin not in self._node:
            onward = [other for other in self._inlets[inlet.origin] if other.link != inlet.link]
            if not onward:
                return None
            elements += (inlet.origin, ~onward[0].link)
            inlet = onward[0]
        return inlet.origin, elements

    def _standby_bit(self, inlet: Inlet, node: int) -> int:
        if not inlet.standby:
            return 0
        standby = self._standbys.get(inlet.link)
        if standby is None:
            link = self._supply.network.links[inlet.link]
            chance = 1.0 if link.closed else link.transfer_chance
            standby = Standby(self._new_bit(), link.switching_time, chance, 0)
        self._standbys[inlet.link] = standby._replace(ends=standby.ends | 1 << node)
        return standby.bit


def _inlets_within(
    supply: Supply, zones: list[int], top: int, sources: Collection[int]
) -> dict[int, list[Inlet]]:
    """Depth first, so that the order of the kept zones does not depend on how many lie between them."""
    found: dict[int, list[Inlet]] = {}
    waiting = zones[::-1]
    while waiting:
        zone = waiting.pop()
        if zone != top and zone not in found:
            if zone in sources:  # by a link past the last one, which nothing can cut
                found[zone] = [Inlet(len(supply.network.links) + zone, top, False, False)]
            else:
                found[zone] = supply.inlets[zone]
            waiting += [inlet.origin for inlet in found[zone]]
    return found
