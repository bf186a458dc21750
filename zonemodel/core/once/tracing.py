"""Which junctions draw on the same supplies."""

from collections.abc import Sequence
from itertools import combinations, product

from zonemodel.core.junctions import Junction
from zonemodel.core.network import Network
from zonemodel.core.supply import Supply

_FEW = 6
"""A zone with more sources than this is not compared by its sources."""


class Tracer:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._heads: dict[int, int] = {}

    def supplies(self, junction: Junction) -> tuple[int, ...]:
        """For each feed, the furthest zone back through series zones that no other feed comes from."""
        links = [self._network.links[link] for link in junction.feeds]
        origins = [link.target if link.origin is None else link.origin for link in links]
        heads = [self._head(origin) for origin in origins]
        if len(set(heads)) == len(heads):
            return tuple(heads)
        ways = [self._way_up(origin) for origin in origins]
        users: dict[int, int] = {}
        for way in ways:
            for zone in way:
                users[zone] = users.get(zone, 0) + 1
        return tuple(next((zone for zone in reversed(way) if users[zone] == 1), way[0]) for way in ways)

    def _above(self, zone: int) -> int | None:
        feeds = self._network.closed_feeds(zone)
        if len(feeds) != 1 or self._network.closed_ties(zone):
            return None
        return self._network.links[feeds[0]].origin

    def _way_up(self, zone: int) -> list[int]:
        way = [zone]
        while (above := self._above(way[-1])) is not None:
            way.append(above)
        return way

    def _head(self, zone: int) -> int:
        way = []
        while zone not in self._heads and (above := self._above(zone)) is not None:
            way.append(zone)
            zone = above
        head = self._heads.get(zone, zone)
        self._heads.update(dict.fromkeys(way, head))
        return head


def unjoined(supply: Supply, families: Sequence[tuple[Junction, tuple[int, ...]]]) -> list[tuple[str, str]]:
    """Pairs of junctions that rely on the same two supplies to fail apart, yet share no common cause.

    `families` has one junction, with its supplies, of each family that does share one.
    """
    if len(families) < 2:
        return []
    sources = _sources(supply)
    first: dict[frozenset[int], Junction] = {}
    pairs: dict[tuple[str, str], None] = {}
    for junction, supplies in families:
        marks = []
        for place, zone in enumerate(supplies):
            others = [sources[other] for index, other in enumerate(supplies) if index != place]
            own = sources[zone] or frozenset()
            for shared in others:
                own = frozenset() if shared is None else own - shared
            marks.append({zone, *own})
        for one, other in combinations(marks, 2):
            for both in map(frozenset, product(one, other)):
                if len(both) == 2 and first.setdefault(both, junction) is not junction:
                    pairs[first[both].name, junction.name] = None
    return list(pairs)


def _sources(supply: Supply) -> list[frozenset[int] | None]:
    """By zone, the sources of its normal supply; None where there are more than a few."""
    sources: list[frozenset[int] | None] = [frozenset()] * supply.root
    by_stage: dict[int, list[int]] = {}
    for zone in supply.order:
        by_stage.setdefault(supply.stage[zone], []).append(zone)
    for zones in by_stage.values():
        for zone in [*zones, *reversed(zones), *zones] if len(zones) > 1 else zones:
            origins = [inlet.origin for inlet in supply.inlets[zone] if not inlet.standby]
            found = [frozenset((zone,)) if origin == supply.root else sources[origin] for origin in origins]
            joined = frozenset[int]().union(*(known for known in found if known))
            sources[zone] = None if None in found or len(joined) > _FEW else joined
    return sources
