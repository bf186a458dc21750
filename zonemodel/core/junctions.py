"""Zones, and groups of tied zones, that have more closed feeds than they need."""

from collections.abc import Callable, Iterator
from itertools import combinations
from math import comb
from typing import NamedTuple

from zonemodel.core.graph import both_ways, groups, stages
from zonemodel.core.network import Network
from zonemodel.core.study import Objection, Unsolvable

MOST_SETS = 20_000


class Junction(NamedTuple):
    zones: frozenset[int]
    feeds: tuple[int, ...]
    """The closed links from outside, a source's inlet among them."""
    required: int
    ccf: float
    name: str
    level: int = 0
    """Above that of every junction in its normal supply."""

    @property
    def fatal(self) -> int:
        """How many feeds it takes to darken it."""
        return len(self.feeds) - self.required + 1

    @property
    def factor(self) -> float:
        """For each set of feeds, so that a spare feed does not add to the common cause."""
        return self.ccf / comb(len(self.feeds), self.fatal)

    def sets(self) -> Iterator[tuple[int, ...]]:
        """Each set of feeds that darkens it, as positions in `feeds`."""
        return combinations(range(len(self.feeds)), self.fatal)


def find_junctions(network: Network) -> list[Junction]:
    zones, links = network.study.zones, network.links
    ties = [
        (link.origin, link.target) for link in links if link.tie and link.closed and link.origin is not None
    ]
    group_of = groups(network.size, both_ways(ties))
    candidates = dict.fromkeys(
        group or frozenset((zone,))
        for zone, group in enumerate(group_of)
        if group or len(zones[zone].feeds) > 1
    )
    if not candidates:
        return []
    normal = NormalSupply(network)
    junctions = []
    for group in candidates:
        members = sorted(group)
        feeds = [
            link for zone in members for link in network.closed_feeds(zone) if normal.enters(link, group)
        ]
        required = min(zones[links[link].target].required for link in feeds)
        if len(feeds) <= required:
            continue
        factors = [links[tie].ccf for zone in members for tie in network.closed_ties(zone)]
        fed = list(dict.fromkeys(zones[links[link].target].name for link in feeds))
        name = " and ".join(fed) if len(fed) < 3 else f"{fed[0]} and the zones tied to it"
        junction = Junction(group, tuple(feeds), required, max(factors or [network.ccf(members[0])]), name)
        check_sets(len(feeds), required, members[0], name)
        junctions.append(junction)
    return normal.with_levels(junctions)


def check_sets(feeds: int, required: int, zone: int, name: str) -> None:
    if (sets := comb(feeds, required - 1)) > MOST_SETS:
        message = (
            f'"{name}" can lose its supply through {sets:,} sets of feeds, and the limit is {MOST_SETS:,}. '
            "Gather some of the feeds on a zone of their own."
        )
        raise Unsolvable([Objection(message, "zones", "required", zone)])


class NormalSupply:
    """The closed feeds and closed ties."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._before: list[list[int]] = [[] for _ in range(network.size)]
        for link in network.links:
            if link.closed and link.origin is not None:
                self._before[link.target].append(link.origin)
                if link.tie:
                    self._before[link.origin].append(link.target)
        self._stage = stages(self._before)

    def enters(self, link: int, group: frozenset[int]) -> bool:
        """Whether a feed into the group brings power that does not come from the group itself."""
        origin = self._network.links[link].origin
        if origin is None:
            return True
        if origin in group:
            return False
        loop = self._stage[next(iter(group))]
        seen, waiting = {origin}, [origin]
        while waiting:
            zone = waiting.pop()
            if self._stage[zone] != loop or self._network.study.zones[zone].source:
                return True
            fresh = {other for other in self._before[zone] if other not in seen and other not in group}
            seen |= fresh
            waiting += fresh
        return False

    def feeds_drawn_on(self, junction: Junction) -> Callable[[int], int]:
        """For any zone: the junction's feeds that share its normal supply, as bits by position."""
        below: dict[int, int] = {}
        for place, index in enumerate(junction.feeds):
            origin = self._network.links[index].origin
            waiting = [] if origin is None else [origin]
            while waiting:
                zone = waiting.pop()
                if zone not in junction.zones and not below.get(zone, 0) >> place & 1:
                    below[zone] = below.get(zone, 0) | 1 << place
                    waiting += self._before[zone]

        def feeds(zone: int) -> int:
            found, seen, waiting = 0, {zone}, [zone]
            for each in waiting:
                if each in below:
                    found |= below[each]
                elif each not in junction.zones:
                    waiting += [other for other in self._before[each] if other not in seen]
                    seen.update(self._before[each])
            return found

        return feeds

    def with_levels(self, junctions: list[Junction]) -> list[Junction]:
        stage = self._stage
        holds_one = {stage[min(junction.zones)] for junction in junctions}
        level = [0] * len(stage)
        for zone in sorted(range(len(stage)), key=stage.__getitem__):
            here = stage[zone]
            for above in (stage[origin] for origin in self._before[zone]):
                if above != here:
                    level[here] = max(level[here], level[above] + (above in holds_one))
        return [junction._replace(level=level[stage[min(junction.zones)]]) for junction in junctions]
