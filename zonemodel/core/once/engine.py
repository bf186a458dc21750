"""Solves the points of a network under counting `once`. Each is the sum of the stretches of its supply."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from zonemodel.core.cutsets.circuit import TooMuchWork, Work
from zonemodel.core.cutsets.omissions import too_meshed, too_wide
from zonemodel.core.cutsets.search import NOTHING_ABOVE, Above, Dropped, Found, Search
from zonemodel.core.cutsets.stretch import Stretch, Stretches
from zonemodel.core.events import physical_events
from zonemodel.core.figure import NEVER, Figure
from zonemodel.core.junctions import find_junctions
from zonemodel.core.network import Network
from zonemodel.core.once.common_causes import CommonCauses
from zonemodel.core.outages.index import Outages
from zonemodel.core.results import Progress
from zonemodel.core.supply import Supply
from zonemodel.core.terms.sums import Sums, task_shares
from zonemodel.core.terms.tally import Tally
from zonemodel.core.terms.term import Term
from zonemodel.core.walk.walk import Walk

MOST_VISITS = 5_000_000
VISITS_FOR_EACH_ZONE = 100
"""A stretch that is solved by cut sets visits each of its zones. A million take some ten seconds."""
KEPT_UP_TO = 1000
"""Zones. A larger study has few of its points explained, and searches those again."""
WORK_FOR_A_STUDY = 150_000_000
WORK_FOR_EACH_ZONE = 50_000


class Solved(NamedTuple):
    """All are by zone."""

    sums: list[Sums]
    by_cut_sets: set[int]
    dropped: dict[int, Dropped]


class _Added(NamedTuple):
    """What a stretch adds to the figure of its top."""

    top: int
    sums: Sums
    left_out: Figure


class Engine:
    """Given `only`, it looks no further than the supply of those points."""

    def __init__(self, network: Network, only: Sequence[int] | None = None) -> None:
        self.network, self.study = network, network.study
        self.supply = supply = Supply(network)
        self.events = physical_events(network)
        self.outages = Outages(supply, self.events)
        self.stretches = Stretches(self.outages, Work())
        self.shares = task_shares(self.study.tasks)
        self._zones = supply.order
        self.junctions = find_junctions(network)
        if only is not None:
            needed = set(supply.upstream(only, supply.root))
            self._zones = [zone for zone in supply.order if zone in needed]
            self.junctions = [each for each in self.junctions if not needed.isdisjoint(each.zones)]
        self.by_formulas = self.study.settings.method in ("revised", "original")
        walk = Walk(self.outages, self.junctions, self._zones)
        self.steps = {
            zone: step for zone, step in walk.steps.items() if self.by_formulas or not step.parallel
        }
        """The record of each series or parallel step, by zone."""
        self._open_loops = walk.open_loops if self.by_formulas else set()
        self.causes = CommonCauses(self.stretches, self.junctions, walk.own)
        self.events += self.causes.events
        self.closed_switches: dict[int, set[int]] = {}
        """By breaker: the tasks for which an open switch is closed beforehand."""
        self.kept: dict[tuple[int, float], tuple[int, list[Term]]] = {}
        """By zone and ride-through: the top and the terms of the stretches that were searched one by one."""

    def solve(
        self, points: Iterable[int] | None = None, ride_through: float = 0.0, progress: Progress | None = None
    ) -> Solved:
        """With `ride_through`, the figures are those that a load would have at each point."""
        supply, steps = self.supply, {} if ride_through else self.steps
        zones = self._zones if points is None else self._with_parents(points)
        solved = Solved([Sums()] * (supply.root + 1), set() if self.by_formulas else set(zones), {})
        sums, parents, left_out = solved.sums, supply.parent, dict[int, Figure]()
        waiting = Counter(supply.stage[zone] for zone in zones if zone not in steps)
        ready: dict[int, _Added] = {}
        self._visits_left = MOST_VISITS + VISITS_FOR_EACH_ZONE * self.network.size
        self._last_work = (
            self.stretches.work.done + WORK_FOR_A_STUDY + WORK_FOR_EACH_ZONE * min(len(zones), 2000)
        )
        for done, zone in enumerate(zones):
            top = parents[zone]
            if step := steps.get(zone):
                above = sums[top]
                planned = above.planned | step.planned if step.planned else above.planned
                sums[zone] = Sums(above.normal.plus(step.added), above.changes, planned)
                if top in left_out:
                    left_out[zone] = left_out[top]
            else:
                if zone not in ready:
                    if progress:
                        progress("Finding cut sets", done / len(zones))
                    stretch = self._stretch(zone, waiting)
                    above_it = Above(
                        sums[stretch.top].total(self.shares).figure, left_out.get(stretch.top, NEVER)
                    )
                    found = self.search(zone, stretch, above_it, ride_through)
                    if not stretch.row and self.network.size <= KEPT_UP_TO:
                        self.kept[zone, ride_through] = stretch.top, found.terms
                    self._note_switches(stretch)
                    ready |= _by_zone(zone, stretch, found, above_it)
                    if found.dropped:
                        solved.dropped.update(
                            dict.fromkeys(stretch.row.zones if stretch.row else [zone], found.dropped)
                        )
                top, added, left_out[zone] = ready.pop(zone)
                sums[zone] = sums[top].plus(added)
                if not self._without_order(zone, top):
                    solved.by_cut_sets.add(zone)
            if top in solved.by_cut_sets:
                solved.by_cut_sets.add(zone)
        return solved

    def search(
        self, zone: int, stretch: Stretch, above: Above = NOTHING_ABOVE, ride_through: float = 0.0
    ) -> Found:
        """The order follows the setting. But where a formula fits, there is no limit to it."""
        further = self._without_order(zone, stretch.top)
        order = 1 if further else self.study.settings.order
        target = stretch.bench.circuit.layout.targets[0]
        try:
            search = Search(stretch, target, self.study.tasks, above=above, ride_through=ride_through)
            return search.run(order, further=further)
        except TooMuchWork:
            raise too_meshed(self.study, zone, order) from None

    def _note_switches(self, stretch: Stretch) -> None:
        links = self.network.links
        switches = [
            (links[n].breaker, bit)
            for n, bit in stretch.graph.standby_bits.items()
            if links[n].switch and not links[n].closed
        ]
        for task, out in stretch.tasks.items() if switches else ():
            for row, bit in switches:
                if row is not None and bit & stretch.bench.closed_during(out):
                    self.closed_switches.setdefault(row, set()).add(task)

    def _without_order(self, zone: int, top: int) -> bool:
        fits = zone in self._open_loops or (zone in self.steps and self.by_formulas)
        return fits and top == self.supply.parent[zone]

    def _stretch(self, zone: int, waiting: Counter[int]) -> Stretch:
        """Refuses before the search where the whole study would take too long."""
        try:
            with self.stretches.work.limited(self._last_work - self.stretches.work.done):
                stretch = self.stretches.of_point(zone, self.supply.parent[zone], with_row=True)
        except TooMuchWork:
            raise too_meshed(self.study, zone, self.study.settings.order) from None
        # Zones that can supply one another have stretches of much the same size, so look ahead.
        stage, served = self.supply.stage[zone], len(stretch.row.zones) if stretch.row else 1
        if (
            stretch.size * waiting[stage] > 20 * served * self._visits_left
            or stretch.size > self._visits_left
        ):
            raise too_wide(self.study, zone, stretch.size)
        if self.stretches.work.done > self._last_work:
            raise too_meshed(self.study, zone, self.study.settings.order)
        self._visits_left -= stretch.size
        waiting[stage] -= served
        return stretch

    def _with_parents(self, points: Iterable[int]) -> list[int]:
        needed: set[int] = set()
        for zone in points:
            while zone != self.supply.root and zone not in needed:
                needed.add(zone)
                zone = self.supply.root if zone in self.supply.stores else self.supply.parent[zone]
        return [zone for zone in self._zones if zone in needed]


def _by_zone(zone: int, stretch: Stretch, found: Found, above: Above) -> dict[int, _Added]:
    """The sums of a row are arrays, which this takes apart."""
    left_out = Figure(
        above.left_out.rate + found.left_out.rate, above.left_out.downtime + found.left_out.downtime
    )
    if stretch.row is None:
        return {zone: _Added(stretch.top, found.sums, left_out)}
    size = len(stretch.row.zones)

    def apart(tally: Tally) -> list[Tally]:
        return list(
            map(Tally, *([each] * size if isinstance(each, float) else each.tolist() for each in tally))
        )

    normal, changes = (
        apart(found.sums.normal),
        {task: apart(each) for task, each in found.sums.changes.items()},
    )
    added = {}
    for place, each in enumerate(stretch.row.zones):
        its = {task: tallies[place] for task, tallies in changes.items()}
        added[each] = _Added(stretch.top, Sums(normal[place], its, found.sums.planned), left_out)
    return added
