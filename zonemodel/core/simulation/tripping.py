"""What an event puts out, and until when: the faulted zones, the spread through switches, and the devices
that do not clear or that trip unwanted.

What is put out is named by its row in the tables of a history. An element's row is its own number, so the
links count back from the end. After the zones come groups of zones, which spare a long feeder from being
listed again for each of its faults.
"""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from zonemodel.core.events import Event
from zonemodel.core.network import Link, Network
from zonemodel.core.simulation.standing import Standing


class Effect(NamedTuple):
    row: int
    until: float


class Edge(NamedTuple):
    """What may go wrong around a tripped area."""

    mishaps: tuple[tuple[float, Effect], ...] = ()
    """Stuck devices and unwanted trips, with their chances. At most one of them happens."""
    hidden: tuple[tuple[int, Effect], ...] = ()
    """What each row of the hidden failures puts out if it is found failed."""


class Groups:
    def __init__(self, zones: int) -> None:
        self._first = zones
        self.rows: dict[frozenset[int], int] = {}
        self.listed = 0
        """How many zones have been put into groups, as a measure of the work done."""

    def row(self, zones: frozenset[int]) -> int:
        return self.rows.setdefault(zones, self._first + len(self.rows))


class Tripping:
    """Of the network as it stands. What is out for a task is cut off from the rest."""

    def __init__(self, network: Network, groups: Groups, standing: Standing) -> None:
        self._network, self._groups = network, groups
        closed = [
            (number, link)
            for number, link in enumerate(network.links)
            if (link.closed or number in standing.closed)
            and standing.out.isdisjoint((~number, link.origin, link.target))
        ]
        ends = [
            (near, far, number, link)
            for number, link in closed
            if link.origin is not None
            for near, far in ((link.origin, link.target), (link.target, link.origin))
        ]
        self._switches: dict[int, list[tuple[int, float]]] = {}
        for near, far, _, link in ends:
            if link.switch:
                self._switches.setdefault(near, []).append((far, link.switching_time))
        self._area = self._areas()

        self._may_trip: dict[int | None, list[tuple[int, Link]]] = {}
        for number, link in closed:
            for zone in (link.origin, link.target) if link.unwanted else ():
                self._may_trip.setdefault(zone, []).append((number, link))
        hidden: dict[int, list[int]] = {}
        for row, failure in enumerate(network.study.hidden_failures):
            for breaker in failure.breakers:
                hidden.setdefault(network.link_of[breaker], []).append(row)
        # These three are by area.
        self._may_stick: dict[int, list[tuple[int, Link]]] = {}
        self._borders: dict[int, list[int]] = {}
        self._hidden: dict[int, dict[int, list[Effect]]] = {}
        for near, far, number, link in ends:
            area, beyond = self._area[near], self._area[far]
            if area != beyond:
                if link.stuck:
                    self._may_stick.setdefault(area, []).append((beyond, link))
                if far in self._may_trip:
                    self._borders.setdefault(area, []).append(far)
                for row in hidden.get(number, ()):
                    effects = self._hidden.setdefault(area, {}).setdefault(row, [])
                    effects.append(Effect(beyond, link.switching_time))

    def effects(self, event: Event) -> list[Effect]:
        """Of its faults, with every device working."""
        effects = [Effect(zone, event.isolation) for zone in event.faulted]
        return effects + [Effect(row, min(until, event.isolation)) for row, until in self._spread(event)]

    def tripped(self, event: Event) -> frozenset[int]:
        """The rows of the areas that protection cuts off."""
        return frozenset(self._area[zone] for zone in event.faulted)

    def edge(self, tripped: frozenset[int]) -> Edge:
        areas = sorted(tripped)
        mishaps = [
            (link.stuck, Effect(beyond, link.switching_time))
            for area in areas
            for beyond, link in self._may_stick.get(area, ())
            if beyond not in tripped
        ]
        neighbours = {
            number: link
            for area in areas
            for zone in self._borders.get(area, ())
            for number, link in self._may_trip[zone]
            if all(end is None or self._area[end] not in tripped for end in (link.origin, link.target))
        }
        mishaps += [(link.unwanted, Effect(~n, link.switching_time)) for n, link in neighbours.items()]
        scale = max(1.0, sum(chance for chance, _ in mishaps))
        rows = sorted({row for area in areas for row in self._hidden.get(area, ())})
        return Edge(
            tuple((chance / scale, effect) for chance, effect in mishaps),
            tuple((row, effect) for row in rows for effect in self._uncleared(row, tripped)),
        )

    def _uncleared(self, row: int, tripped: frozenset[int]) -> Iterable[Effect]:
        """The fault goes on through every breaker of the row that it meets."""
        behind, front = set(tripped), sorted(tripped)
        while front:
            met = [effect for area in front for effect in self._hidden.get(area, {}).get(row, ())]
            met = [effect for effect in met if effect.row not in behind]
            yield from met
            front = sorted({effect.row for effect in met})
            behind.update(front)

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
                zones = self._reach(by_time[time], faulted)
                self._groups.listed += len(zones)
                yield Effect(self._groups.row(zones), time)

    def _areas(self) -> list[int]:
        """By zone: the row of all the zones that closed switches join it to."""
        rows = list(range(self._network.size))
        for zone in self._switches:
            if rows[zone] == zone:
                area = self._reach([zone], ())
                row = self._groups.row(area)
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
