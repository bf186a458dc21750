"""How far a fault spreads through closed switches, and what lies at the edge of the area that it trips."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from zonemodel.core.graph import groups
from zonemodel.core.network import Network
from zonemodel.core.terms.outage import Area


class Areas:
    def __init__(self, network: Network) -> None:
        self._switches: dict[int, dict[int, float]] = defaultdict(dict)
        """By zone: the far end and the switching time of each closed switch."""
        self._times: dict[int, float] = {}
        """By zone: the time that its switches take, or 0 if they differ."""
        for link in network.links:
            if link.switch and link.closed and link.origin is not None:
                time = link.switching_time
                for near, far in (link.origin, link.target), (link.target, link.origin):
                    ways = self._switches[near]
                    if time >= ways.get(far, 0.0):  # Two switches side by side must both open.
                        ways[far] = time
                    if self._times.setdefault(near, time) != time:
                        self._times[near] = 0.0
        self.joined = groups(network.size, self._switches)
        """By zone: its area, or None if it has no closed switch."""

    def of(self, zone: int) -> Area:
        return self.joined[zone] or frozenset((zone,))

    def spread(self, faulted: Sequence[int], isolation: float) -> tuple[tuple[Area, float], ...]:
        """An area is out until its quickest switch opens, and what lies behind a slower one for longer."""
        if len(faulted) == 1:
            if not (area := self.joined[faulted[0]]):
                return ()
            if time := self._times[faulted[0]]:
                return ((area, time if time < isolation else isolation),)
        first: dict[Area, list[tuple[float, int]]] = {}
        for zone in faulted:
            if area := self.joined[zone]:
                ways = [(time, far) for far, time in self._switches[zone].items() if far not in faulted]
                first[area] = first.get(area, []) + ways
        spread = []
        for area, ways in first.items():
            if ways:
                quickest = min(ways)[0]
                spread.append((area, min(quickest, isolation)))
                for time, far in ways:
                    if min(time, isolation) > quickest:
                        spread.append((self._beyond(far, faulted), min(time, isolation)))
        return tuple(spread)

    def _beyond(self, start: int, faulted: Collection[int]) -> Area:
        found, waiting = {start}, [start]
        while waiting:
            for far in self._switches[waiting.pop()]:
                if far not in found and far not in faulted:
                    found.add(far)
                    waiting.append(far)
        return frozenset(found)


class Devices:
    """Some of the closed breakers and fuses, to be looked up by the areas that they bound."""

    def __init__(self, network: Network, areas: Areas, links: Iterable[int]) -> None:
        self._areas = areas
        self._of_area: dict[Area, list[tuple[int, int, int]]] = defaultdict(list)
        for index in links:
            link = network.links[index]
            if link.closed and not link.switch and link.origin is not None:
                self._of_area[areas.of(link.origin)].append((link.origin, link.target, index))
                self._of_area[areas.of(link.target)].append((link.target, link.origin, index))

    def __bool__(self) -> bool:
        return bool(self._of_area)

    def around(self, tripped: Collection[Area]) -> list[tuple[int, int, int]]:
        """Those that lead out of these areas: the inner end, the outer end and the link of each."""
        edge = (device for area in tripped for device in self._of_area.get(area, ()))
        return [device for device in edge if self._areas.of(device[1]) not in tripped]
