"""What an event puts out, and until when: the faulted zones, the spread through switches, stuck devices.

What is put out is named by its row in the tables of a history. An element's row is its own number, so the
links count back from the end. After the zones come groups of zones, which spare a long feeder from being
listed again for each of its faults.
"""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from zonemodel.core.events import Event
from zonemodel.core.network import Link, Network


class Effect(NamedTuple):
    row: int
    until: float


class Sticking(NamedTuple):
    chance: float
    effect: Effect


class Protection:
    def __init__(self, network: Network) -> None:
        self._size = network.size
        self.groups: dict[frozenset[int], int] = {}
        """The row of each."""
        self.listed = 0
        """How many zones have been put into groups, as a measure of the work done."""
        self._switches: dict[int, list[tuple[int, float]]] = {}
        closed = [(link.origin, link) for link in network.links if link.closed and link.origin is not None]
        ends = [
            (near, far, link)
            for origin, link in closed
            for near, far in ((origin, link.target), (link.target, origin))
        ]
        for near, far, link in ends:
            if link.switch:
                self._switches.setdefault(near, []).append((far, link.switching_time))
        self._area = self._areas()
        self._may_stick: dict[int, list[tuple[int, Link]]] = {}
        for near, far, link in ends:
            if link.stuck and not link.switch:
                self._may_stick.setdefault(self._area[near], []).append((self._area[far], link))

    def effects(self, event: Event) -> list[Effect]:
        """With every device working."""
        effects = [Effect(element, until) for element, until in event.lost]
        effects += [Effect(zone, event.isolation) for zone in event.faulted]
        return effects + [Effect(row, min(until, event.isolation)) for row, until in self._spread(event)]

    def tripped(self, event: Event) -> frozenset[int]:
        """The rows of the areas that protection cuts off."""
        return frozenset(self._area[zone] for zone in event.faulted)

    def stickings(self, tripped: frozenset[int]) -> list[Sticking]:
        """At most one of them happens."""
        edge = [
            (beyond, link)
            for area in sorted(tripped)
            for beyond, link in self._may_stick.get(area, ())
            if beyond not in tripped
        ]
        scale = max(1.0, sum(link.stuck for _, link in edge))
        return [Sticking(link.stuck / scale, Effect(beyond, link.switching_time)) for beyond, link in edge]

    def _spread(self, event: Event) -> Iterable[Effect]:
        """A whole area is out until its quickest switch opens, and what lies behind a slower one longer."""
        faulted = set(event.faulted)
        behind: dict[int, dict[float, list[int]]] = {}
        for zone in event.faulted:
            for far, time in self._switches.get(zone, ()):
                if far not in faulted:
                    behind.setdefault(self._area[zone], {}).setdefault(time, []).append(far)
        for area, by_time in behind.items():
            quickest, *slower = sorted(by_time)
            yield Effect(area, quickest)
            for time in slower:
                yield Effect(self._row(self._reach(by_time[time], faulted)), time)

    def _areas(self) -> list[int]:
        """By zone: the row of all the zones that closed switches join it to."""
        rows = list(range(self._size))
        for zone in self._switches:
            if rows[zone] == zone:
                area = self._reach([zone], ())
                row = self._row(area)
                for member in area:
                    rows[member] = row
        return rows

    def _reach(self, starts: list[int], barred: Collection[int]) -> frozenset[int]:
        reached, waiting = set(starts), list(starts)
        while waiting:
            for far, _ in self._switches[waiting.pop()]:
                if far not in reached and far not in barred:
                    reached.add(far)
                    waiting.append(far)
        return frozenset(reached)

    def _row(self, zones: frozenset[int]) -> int:
        self.listed += len(zones)
        return self.groups.setdefault(zones, self._size + len(self.groups))
