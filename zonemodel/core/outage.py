"""One way for things to be out, and what it adds to a figure."""

from collections.abc import Iterable, Set
from typing import NamedTuple

from zonemodel.core.events import Event
from zonemodel.core.figure import Figure

Area = frozenset[int]


class Tally(NamedTuple):
    """A figure, and the part of it that is ended by switching."""

    rate: float = 0.0
    downtime: float = 0.0
    switched_rate: float = 0.0
    switched_downtime: float = 0.0

    def plus(self, other: "Tally", times: float = 1.0) -> "Tally":
        a, b, c, d = other
        return Tally(self[0] + times * a, self[1] + times * b, self[2] + times * c, self[3] + times * d)

    @property
    def figure(self) -> Figure:
        return Figure(self.rate, self.downtime)


NOTHING = Tally()


def tally(parts: Iterable[tuple[float, float]], until: float) -> Tally:
    """Of failures, each a rate and an MTTR, that interrupt until this time or their repair. 0 is never."""
    rate = downtime = switched = 0.0
    if not until:
        return NOTHING
    for part_rate, mttr in parts:
        rate += part_rate
        if until < mttr:
            switched += part_rate
        else:
            downtime += part_rate * mttr
    if not switched:
        return Tally(rate, downtime, 0.0, 0.0)
    return Tally(rate, downtime + switched * until, switched, switched * until)


def overlap_tally(rate: float, downtime: float, switched_rate: float) -> Tally:
    """The downtime is parted as the rate is.

    The switched rate is negative for an overlap that keeps switching from ending some other outage.
    """
    share = min(1.0, switched_rate / rate) if switched_rate > 0 and rate > 0 else 0.0
    return Tally(rate, downtime, switched_rate, share * downtime)


def sum_of(tallies: Iterable[Tally]) -> Tally:
    return Tally(*map(sum, zip(NOTHING, *tallies, strict=True)))


class Outage:
    """One course that an event can take: cleared as it should be, or with one device stuck."""

    __slots__ = ("areas", "event", "hits", "parts", "stuck")

    def __init__(
        self,
        event: Event,
        chance: float,
        hits: dict[int, float],
        areas: tuple[tuple[Area, float], ...] = (),
        stuck: int | None = None,
    ) -> None:
        self.event = event
        self.parts = [(chance * rate, mttr) for rate, mttr, _ in event.parts]
        self.hits = hits
        """Until when each element is out."""
        self.areas = areas
        """Likewise for whole areas, which many outages share, so that a long feeder stays cheap."""
        self.stuck = stuck
        """The device's link."""

    def until(self, element: int) -> float:
        """0 if it is left alone."""
        until = self.hits.get(element, 0.0)
        for area, time in self.areas:
            if time > until and element in area:
                until = time
        return until

    def touches(self, zones: Set[int]) -> bool:
        return not self.hits.keys().isdisjoint(zones) or any(not zones.isdisjoint(a) for a, _ in self.areas)
