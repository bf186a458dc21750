"""Sorts the outages in the supply of a point into lumps that act alike on it.

The outages of one lump stand for one another in any cut set, so the search meets a few lumps where the
network has hundreds of events.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from math import inf
from typing import NamedTuple

from zonemodel.core.cutsets.contraction import Contraction
from zonemodel.core.cutsets.shape import TOP, Effect, Shape
from zonemodel.core.outage import Area, Outage
from zonemodel.core.outages import Outages
from zonemodel.core.supply import Inlet


class Lump(NamedTuple):
    members: list[tuple[Outage, float]]
    """Each with the time at which it is over for this cone, if that comes before its repair."""
    common_cause: bool
    """Then all its times are repair times."""

    def parts(self) -> list[tuple[float, float]]:
        return [(rate, min(mttr, over)) for outage, over in self.members for rate, mttr in outage.parts]


class Cone(NamedTuple):
    shape: Shape
    lumps: list[Lump]
    top: int
    size: int
    """In zones."""


def cone_of_point(outages: Outages, zone: int, top: int, sources: Collection[int] = ()) -> Cone:
    """From `top`, or from the sources if something that acts below it also acts above it.

    The zones named in `sources` are taken as fed straight from the top.
    """
    return _cone(outages, top, lambda above: Contraction(outages.supply, [zone], [], above, sources), None)


def cone_of_feeds(outages: Outages, feeds: Sequence[Inlet], top: int, without: frozenset[int]) -> Cone:
    """The targets are these feeds. What alone takes out a zone of `without`, or the top, is left out."""
    return _cone(outages, top, lambda above: Contraction(outages.supply, [], feeds, above, ()), without)


def _cone(
    outages: Outages, top: int, graph_from: Callable[[int], Contraction], without: frozenset[int] | None
) -> Cone:
    graph = graph_from(top)
    lumped: dict[tuple[Effect, bool], Lump] = {}
    for outage, times in _times(outages, graph.bits, top).items():
        on_top = outage.until(top)
        if max(times) <= on_top or (without is not None and (on_top or outage.touches(without))):
            continue
        if outages.reaches_above(outage, top):
            return _cone(outages, outages.supply.root, graph_from, without)
        if on_top:
            times[on_top] = times.get(on_top, 0) | TOP
        common_cause = outage.event.kind == "common cause"
        over = max(times) if common_cause else inf
        key = _effect(times, over, graph.fatal), common_cause
        if key not in lumped:
            lumped[key] = Lump([], common_cause)
        lumped[key].members.append((outage, over))
    keys = sorted(lumped)
    shape = graph.shape(tuple(effect for effect, _ in keys))
    return Cone(shape, [lumped[key] for key in keys], top, graph.size)


def _times(outages: Outages, bits: dict[int, int], top: int) -> dict[Outage, dict[float, int]]:
    """For each outage that matters, the bits that it takes out, by their times."""
    times: dict[Outage, dict[float, int]] = defaultdict(dict)
    areas: dict[Area, int] = defaultdict(int)
    for element, bit in bits.items():
        for outage in outages.of_element.get(element, ()):
            known, until = times[outage], outage.hits[element]
            known[until] = known.get(until, 0) | bit
        for area in outages.areas_of.get(element, ()):
            if top not in area:
                areas[area] |= bit
    for area, bit in areas.items():
        for outage, until in outages.of_area[area]:
            known = times[outage]
            known[until] = known.get(until, 0) | bit
    return times


def _effect(times: dict[float, int], over: float, fatal: int) -> Effect:
    """While the point itself is out, it makes no difference what else is."""
    effect: list[tuple[float, int]] = []
    dead = 0
    for until in sorted(times, reverse=True):
        more = dead | times[until]
        if more & fatal:
            more = dead | fatal | (more & TOP)
        if more != dead:
            effect.append((inf if until >= over else until, more))
        dead = more
    return tuple(effect)
