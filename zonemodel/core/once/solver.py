"""Solves the points of a network under counting `once`, by formulas or by cut sets."""

from collections import Counter
from collections.abc import Sequence

from zonemodel.core.cutsets.cone import Cone, cone_of_point
from zonemodel.core.cutsets.finder import Dropped, Finder
from zonemodel.core.cutsets.search import TooMuchWork
from zonemodel.core.cutsets.values import failures_of, total
from zonemodel.core.cutsets.warnings import order_warnings, too_meshed, too_wide
from zonemodel.core.events import physical_events
from zonemodel.core.figure import NEVER, Figure
from zonemodel.core.junctions import find_junctions
from zonemodel.core.network import Network
from zonemodel.core.once.causes import add_common_causes
from zonemodel.core.outage import NOTHING, Tally
from zonemodel.core.outages import Outages
from zonemodel.core.results import PointResult, Progress
from zonemodel.core.supply import Supply
from zonemodel.core.walk.walk import Walk
from zonemodel.words import named

MOST_VISITS = 5_000_000
VISITS_FOR_EACH_ZONE = 100
"""A point that is solved by cut sets visits each zone of its supply. A million take some ten seconds."""
RARELY_DOWN = 20.0
"""Hours a year. The sum of cut sets is within 1 % while no feed is down for longer."""


class Solver:
    """Given `only`, it looks no further than the supply of those points."""

    def __init__(self, network: Network, only: Sequence[int] | None = None) -> None:
        self.network = network
        self.supply = supply = Supply(network)
        self.events = physical_events(network)
        self.outages = Outages(supply, self.events)
        self.finder = Finder(network.size)
        self._zones = supply.order
        junctions = find_junctions(network)
        if only is not None:
            needed = set(supply.upstream(only, supply.root))
            self._zones = [zone for zone in supply.order if zone in needed]
            junctions = [junction for junction in junctions if not needed.isdisjoint(junction.zones)]
        by_formulas = network.study.settings.method in ("revised", "original")
        walk = Walk(self.outages, junctions, self._zones if by_formulas or junctions else [])
        self._steps = walk.steps if by_formulas else {}
        causes = add_common_causes(self.outages, self.finder, junctions, walk.own)
        self.events += causes.events
        self.warnings = causes.warnings

    def points(self, progress: Progress | None = None) -> list[PointResult]:
        parent, steps = self.supply.parent, self._steps
        tallies = [NOTHING] * (self.network.size + 1)
        by_cut_sets: set[int] = set()
        dropped: dict[int, Dropped] = {}
        waiting = Counter(self.supply.stage[zone] for zone in self._zones if zone not in steps)
        visits_left = MOST_VISITS + VISITS_FOR_EACH_ZONE * self.network.size
        for done, zone in enumerate(self._zones):
            if step := steps.get(zone):
                tallies[zone] = tallies[parent[zone]].plus(step.added)
                if parent[zone] in by_cut_sets:
                    by_cut_sets.add(zone)
            else:
                if progress:
                    progress("Finding cut sets", done / len(self._zones))
                cone = cone_of_point(self.outages, zone, parent[zone])
                # Zones that can supply one another have cones of much the same size, so look ahead.
                alike = waiting[self.supply.stage[zone]]
                if cone.size * alike > visits_left:
                    raise too_wide(self.network.study, zone, cone.size)
                visits_left -= cone.size
                waiting[self.supply.stage[zone]] -= 1
                tallies[zone] = self._by_cut_sets(zone, cone, tallies[cone.top], dropped)
                by_cut_sets.add(zone)
        points = [_result(tally, zone in by_cut_sets) for zone, tally in enumerate(tallies[:-1])]
        if by_cut_sets:
            figures = [point.figure for point in points]
            self.warnings += order_warnings(self.network.study, dropped, figures)
            self.warnings += self._upper_bounds(by_cut_sets, figures)
        return points

    def _by_cut_sets(self, zone: int, cone: Cone, above: Tally, dropped: dict[int, Dropped]) -> Tally:
        order = self.network.study.settings.order
        try:
            (terms,) = self.finder.terms(cone, order)
        except TooMuchWork:
            raise too_meshed(self.network.study, zone, order) from None
        failures = failures_of(cone)
        tally = above.plus(total(terms, failures))
        if missing := self.finder.dropped(cone, terms, failures, order, tally.figure):
            dropped[zone] = missing
        return tally

    def _upper_bounds(self, zones: set[int], figures: list[Figure]) -> list[str]:
        inlets, root = self.supply.inlets, self.supply.root
        names = [
            self.network.study.zones[zone].name
            for zone in sorted(zones)
            if len(inlets[zone]) > 1
            and any(i.origin != root and figures[i.origin].downtime > RARELY_DOWN for i in inlets[zone])
        ]
        if not names:
            return []
        return [
            f"A feed of {named(names)} is down for more than {RARELY_DOWN:g} hours a year. The sum of cut "
            "sets is then an upper bound, and may be a few per cent high. Method simulation will tell."
        ]


def _result(tally: Tally, by_cut_sets: bool) -> PointResult:
    rate, downtime, switched_rate, switched_downtime = tally
    if downtime < 1e-200:  # only interruptions that take no time
        downtime = 0.0
    switched = NEVER
    if switched_rate > 1e-12 * rate:
        switched_downtime = min(switched_downtime, downtime) if switched_downtime > 1e-12 * downtime else 0.0
        switched = Figure(min(switched_rate, rate), switched_downtime)
    return PointResult(Figure(rate, downtime), "cut sets" if by_cut_sets else "formulas", switched)
