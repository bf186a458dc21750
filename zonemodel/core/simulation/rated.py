"""The parts of a network in which a capacity can bind. All that lies above them gives as much as is asked."""

from collections.abc import Collection
from math import inf
from typing import NamedTuple

from zonemodel.core.simulation.ways import Way, Wiring


class Area(NamedTuple):
    """No power passes from one area to another."""

    zones: dict[int, float]
    """With their capacities."""
    ways: list[tuple[Way, float]]
    """All that lead into those zones, likewise."""
    loads: list[int]
    unstarted: int
    """So many of the ways, at the end, are second inlets for sources that have not started. Each gives
    no more than the loads that it reaches through closed links, and so nothing through a standby."""


def rated_areas(wiring: Wiring, starting: Collection[int] = ()) -> list[Area]:
    """Given the sources that may not start."""
    network = wiring.network
    study = network.study
    zones = {index: zone.capacity for index, zone in enumerate(study.zones) if zone.capacity is not None}
    rated = zip(network.link_of, study.breakers, strict=True)
    links = {link: breaker.capacity for link, breaker in rated if breaker.capacity is not None}
    if not zones and not links:
        return []
    peak: dict[int, float] = {}
    for load, *demands in zip(study.loads, *map(study.demands, study.year), strict=True):
        if max(demands):
            peak[load.point] = peak.get(load.point, 0.0) + max(demands)
    total = sum(peak.values())

    limited: set[int] = set()
    for zone, capacity in [
        *zones.items(),
        *((w.target, links[w.link]) for w in wiring.ways if w.link in links),
    ]:
        if capacity < total and zone not in limited:
            below = wiring.below([zone])
            if capacity < sum(peak.get(each, 0.0) for each in sorted(below)):
                limited |= below
    limited &= wiring.above(peak)
    limited |= wiring.below(starting) & wiring.above(limited)

    areas = []
    while limited:
        members = [min(limited)]
        limited.remove(members[0])
        for zone in members:
            ends = {way.origin for way in wiring.into[zone]} | {way.target for way in wiring.out_of[zone]}
            members += sorted(limited.intersection(ends))
            limited.difference_update(ends)
        capacities = {zone: zones.get(zone, inf) for zone in members}
        ways = [(way, links.get(way.link, inf)) for zone in members for way in wiring.into[zone]]
        loads = [row for row, load in enumerate(study.loads) if load.point in capacities and load.mw]
        sources = [zone for zone in members if zone in starting]
        for source in sources:
            inlet, fed = wiring.into[source][0], wiring.below([source], lambda way: not way.standby)
            own = sum(peak.get(zone, 0.0) for zone in members if zone in fed)
            ways.append((inlet, min(own, links.get(inlet.link, inf))))
        areas.append(Area(capacities, ways, loads, len(sources)))
    return areas
