"""Chooses what to draw of a network that is too large to draw whole."""

from collections import defaultdict, deque
from collections.abc import Sequence

from zonemodel.core.figure import Figure
from zonemodel.core.study import Study
from zonemodel.diagram.bars import Link


def default_point(study: Study, figures: Sequence[Figure] | None) -> tuple[int, str]:
    """The point to draw when none is asked for, and the reason in words."""
    points: Sequence[int] = [load.point for load in study.loads] or range(len(study.zones))
    if figures is None:
        return (points[0], "the first load point") if study.loads else (points[-1], "the last zone")
    worst = max(points, key=lambda point: figures[point].downtime)
    return worst, f"the {'load point' if study.loads else 'point'} with the most downtime"


def supply_of(study: Study, links: Sequence[Link], point: int) -> list[int]:
    """The zones through which power can reach the point: its normal supply, nearest first, then standbys."""
    ways: dict[int, list[tuple[int, bool]]] = defaultdict(list)
    for origin, target, role, breaker in links:
        closed = breaker is None or breaker.closed
        ways[target].append((origin, closed))
        if role == "tie":
            ways[origin].append((target, closed))
        elif breaker is not None and breaker.kind == "switch":
            ways[origin].append((target, False))

    found: dict[int, None] = {}
    normal, standby = deque([point]), deque[int]()
    while normal or standby:
        zone = (normal or standby).popleft()
        if zone not in found:
            found[zone] = None
            for other, usual in ways[zone]:
                (normal if usual else standby).append(other)

    # A branch behind a switch or a tie supplies nothing unless it leads on to a source.
    near: dict[int, set[int]] = {zone: set() for zone in found}
    for zone in found:
        for other, _ in ways[zone]:
            near[zone].add(other)
            near[other].add(zone)
    ends = list(found)
    while ends:
        zone = ends.pop()
        if len(near[zone]) == 1 and zone != point and not study.zones[zone].source:
            other = near[zone].pop()
            near[other].remove(zone)
            del found[zone]
            ends.append(other)
    return list(found)


def nearest(supply: Sequence[int], links: Sequence[Link], most_zones: int, most_links: int) -> set[int]:
    """As much of the start of the supply as keeps within both limits."""
    place = {zone: index for index, zone in enumerate(supply[:most_zones])}
    needed = sorted(
        max(place[link.origin], place[link.target])
        for link in links
        if link.origin in place and link.target in place
    )
    return set(supply[: needed[most_links] if len(needed) > most_links else most_zones])
