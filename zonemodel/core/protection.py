"""What a fault takes out, and for how long: its zones, the tripped area, and more if a device sticks."""

from collections import defaultdict
from collections.abc import Iterator

from zonemodel.core.events import Event
from zonemodel.core.graph import groups
from zonemodel.core.outage import Area, Outage
from zonemodel.core.supply import Supply


class Protection:
    def __init__(self, supply: Supply) -> None:
        self._supply = supply
        self._links = supply.network.links
        self._switches: dict[int, list[tuple[int, float]]] = defaultdict(list)
        """By zone: the far end and the switching time of each closed switch."""
        self._sticky: dict[int, list[tuple[int, int]]] = defaultdict(list)
        """By zone: the far end and the link of each device that can stick."""
        pairs = []
        for index, link in enumerate(self._links):
            if link.origin is None or not link.closed or not (link.switch or link.stuck):
                continue
            for near, far in (link.origin, link.target), (link.target, link.origin):
                if link.switch:
                    self._switches[near].append((far, link.switching_time))
                else:
                    self._sticky[near].append((far, index))
            if link.switch:
                pairs.append((link.origin, link.target))
        self._area = groups(supply.network.size, pairs)
        self._heads: dict[Area, int] = {}
        self._edges: dict[Area, list[tuple[int, int, int]]] = {}

    def head(self, area: Area) -> int:
        if area not in self._heads:
            self._heads[area] = min(area, key=self._supply.stage.__getitem__)
        return self._heads[area]

    def courses(self, event: Event) -> list[Outage]:
        hits = dict.fromkeys(event.faulted, event.isolation)
        hits.update(event.lost)
        areas = self._spread(event) if self._switches else ()
        cleared = Outage(event, 1.0, hits, areas)
        return self._with_stuck_devices(cleared) if self._sticky else [cleared]

    def _spread(self, event: Event) -> tuple[tuple[Area, float], ...]:
        faulted = event.faulted
        first: dict[Area, list[tuple[float, int]]] = {}
        for zone in faulted:
            if area := self._area[zone]:
                ways = [(time, far) for far, time in self._switches[zone] if far not in faulted]
                first[area] = first.get(area, []) + ways
        spread = []
        for area, ways in first.items():
            if ways:
                quickest = min(ways)[0]
                spread.append((area, min(quickest, event.isolation)))
                for time, far in ways:
                    if min(time, event.isolation) > quickest:
                        spread.append((self._beyond(far, faulted), min(time, event.isolation)))
        return tuple(spread)

    def _beyond(self, start: int, faulted: tuple[int, ...]) -> Area:
        found, waiting = {start}, [start]
        while waiting:
            for far, _ in self._switches[waiting.pop()]:
                if far not in found and far not in faulted:
                    found.add(far)
                    waiting.append(far)
        return frozenset(found)

    def _with_stuck_devices(self, cleared: Outage) -> list[Outage]:
        edges = list(self._edge(cleared.event.faulted))
        scale = max(1.0, sum(self._links[index].stuck for _, _, index in edges))
        courses, rest = [], 1.0
        for near, far, index in edges:
            time, chance = self._links[index].switching_time, self._links[index].stuck / scale
            if self._supply.parent[far] == near and time <= cleared.until(near):
                continue  # all that it adds is dark meanwhile anyway
            rest -= chance
            if area := self._area[far]:
                courses.append(
                    Outage(cleared.event, chance, cleared.hits, (*cleared.areas, (area, time)), index)
                )
            else:
                courses.append(
                    Outage(cleared.event, chance, cleared.hits | {far: time}, cleared.areas, index)
                )
        if rest > 1e-12:
            courses.append(Outage(cleared.event, rest, cleared.hits, cleared.areas))
        return courses

    def _edge(self, faulted: tuple[int, ...]) -> Iterator[tuple[int, int, int]]:
        """The devices that can stick at the edge of the tripped area: inner end, outer end and link."""
        tripped = dict.fromkeys(self._area[zone] or frozenset((zone,)) for zone in faulted)
        for area in tripped:
            if area not in self._edges:
                self._edges[area] = [
                    (near, *far) for near in sorted(area) for far in self._sticky.get(near, ())
                ]
            for edge in self._edges[area]:
                if (self._area[edge[1]] or frozenset((edge[1],))) not in tripped:
                    yield edge
