"""How far a fault spreads through closed switches, and what lies at the edge of the area that it trips."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from zonemodel.core.graph import groups
from zonemodel.core.network import Network
from zonemodel.core.terms.outage import Area


class Areas:
    def __init__(self, network: Network) -> None:
        self._switches: dict[int, list[tuple[int, float]]] = defaultdict(list)
        """By zone: the far end and the switching time of each closed switch."""
        pairs = []
        for link in network.links:
            if link.switch and link.closed and link.origin is not None:
                self._switches[link.origin].append((link.target, link.switching_time))
                self._switches[link.target].append((link.origin, link.switching_time))
                pairs.append((link.origin, link.target))
        self._uneven = {
            zone for zone, ways in self._switches.items() for _, time in ways if time != ways[0][1]
        }
        """The zones whose switches do not all take the same time."""
        self.joined = groups(network.size, pairs)
        """By zone: its area, or None if it has no closed switch."""

    def of(self, zone: int) -> Area:
        return self.joined[zone] or frozenset((zone,))

    def spread(self, faulted: Collection[int], isolation: float) -> tuple[tuple[Area, float], ...]:
        """An area is out until its quickest switch opens, and what lies behind a slower one for longer."""
        if len(faulted) == 1 and (zone := next(iter(faulted))) not in self._uneven:
            area = self.joined[zone]
            return ((area, min(self._switches[zone][0][1], isolation)),) if area else ()
        first: dict[Area, list[tuple[float, int]]] = {}
        for zone in faulted:
            if area := self.joined[zone]:
                ways = [(time, far) for far, time in self._switches[zone] if far not in faulted]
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
            for far, _ in self._switches[waiting.pop()]:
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
