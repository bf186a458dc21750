"""Who is live, found from the links alone, in many states at once: each bit of a row is one state."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from zonemodel.core.network import Network
from zonemodel.core.simulation.arrays import Bits


class Way(NamedTuple):
    """One direction of a link, seen from the zone that receives the power."""

    origin: int | None
    link: int
    standby: bool


class Standby(NamedTuple):
    link: int
    receivers: tuple[int, ...]
    chance: float


class Supply:
    def __init__(self, network: Network) -> None:
        self._required = [1 if zone.source else zone.required for zone in network.study.zones]
        self._feeds: list[list[Way]] = [[] for _ in range(network.size)]
        self._ties: list[list[Way]] = [[] for _ in range(network.size)]
        self._takers: list[list[tuple[int, Way, bool]]] = [[] for _ in range(network.size)]
        """By zone: who may draw on it, by which way, and whether that counts as a tie."""
        self.standbys: dict[float, list[Standby]] = {}
        """By switching time, in rising order."""
        self._add_links(network)
        self.way_count = sum(map(len, self._feeds)) + sum(map(len, self._ties))
        self.supplier = self._energise()
        """For each zone, in the order in which power reaches them: the zone that makes it live."""

    def live(self, out: Bits, closed: Mapping[int, Bits]) -> Bits:
        """Given where each element is out, and where each standby's link is closed.

        Power spreads from the sources until nothing changes, so that a ring cannot keep itself alive.
        The sweeps go down and up in turn, for power that is fed back.
        """
        live = np.zeros((len(self._feeds), out.shape[1]), np.uint64)
        order, stale = list(self.supplier), [True] * len(live)
        while any(stale):
            for zone in order:
                if stale[zone]:
                    stale[zone] = False
                    now = self._supplied(zone, live, out, closed) & ~out[zone]
                    if now.tobytes() != live[zone].tobytes():
                        live[zone] = now
                        for taker, _, _ in self._takers[zone]:
                            stale[taker] = True
            order.reverse()
        return live

    def _supplied(self, zone: int, live: Bits, out: Bits, closed: Mapping[int, Bits]) -> Bits:
        def carried(ways: list[Way]) -> list[Bits]:
            powers = []
            for origin, link, standby in ways:
                if not standby or link in closed:
                    power = ~out[~link] if origin is None else live[origin] & ~out[~link]
                    powers.append(power & closed[link] if standby else power)
            return powers

        # more_than[n] holds the states in which more than n feeds are live.
        more_than = [np.zeros(out.shape[1], np.uint64) for _ in range(self._required[zone])]
        for power in carried(self._feeds[zone]):
            for count in range(len(more_than) - 1, 0, -1):
                more_than[count] |= more_than[count - 1] & power
            more_than[0] |= power
        supplied = more_than[-1]
        for power in carried(self._ties[zone]):
            supplied |= power
        return supplied

    def _add_links(self, network: Network) -> None:
        self_fed = _with_other_supply(network)
        for number, link in enumerate(network.links):
            self._add_way(link.target, Way(link.origin, number, not link.closed), link.tie)
            receivers = [] if link.closed else [link.target]
            if link.origin is not None and (link.tie or link.switch):
                waits = not link.closed or (not link.tie and link.target in self_fed)
                self._add_way(link.origin, Way(link.target, number, waits), True)
                receivers += [link.origin] * waits
            if receivers:
                standby = Standby(number, tuple(receivers), 1.0 if link.closed else link.transfer_chance)
                self.standbys.setdefault(link.switching_time, []).append(standby)
        self.standbys = dict(sorted(self.standbys.items()))

    def _add_way(self, zone: int, way: Way, tie: bool) -> None:
        (self._ties if tie else self._feeds)[zone].append(way)
        if way.origin is not None:
            self._takers[way.origin].append((zone, way, tie))

    def _energise(self) -> dict[int, int | None]:
        order = [zone for zone, feeds in enumerate(self._feeds) if feeds and feeds[0].origin is None]
        supplier: dict[int, int | None] = dict.fromkeys(order)
        missing = list(self._required)
        for zone in order:
            for taker, way, tie in self._takers[zone]:
                if not way.standby and taker not in supplier:
                    missing[taker] -= 1
                    if tie or not missing[taker]:
                        supplier[taker] = zone
                        order.append(taker)
        assert len(supplier) == len(missing), "every zone of a study is live while nothing has failed"
        return supplier


def _with_other_supply(network: Network) -> set[int]:
    """Zones that could be live without a standby though one closed feed is not: by another, by a closed
    tie, or backwards from such a zone below them."""
    found = [
        zone
        for zone in range(network.size)
        if len(network.closed_feeds(zone)) != 1 or network.closed_ties(zone)
    ]
    known = set(found)
    for zone in found:
        for number in network.closed_feeds(zone):
            link = network.links[number]
            if link.switch and link.origin is not None and link.origin not in known:
                known.add(link.origin)
                found.append(link.origin)
    return known
