"""A stretch is the supply of a point below some zone, as a circuit with the outages that act on it."""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from zonemodel.core.cutsets.circuit import TOP, Layout, Work
from zonemodel.core.cutsets.conditions import Bench
from zonemodel.core.cutsets.contraction import Cone, Contraction
from zonemodel.core.cutsets.rows import Row, Sides, row_of
from zonemodel.core.cutsets.sorting import Sorter, Times
from zonemodel.core.outages.index import Outages
from zonemodel.core.supply import Inlet
from zonemodel.core.terms.outage import Area, Equivalents, Outage

MOST_SHARED = 10_000


class Stretch(NamedTuple):
    bench: Bench
    graph: Contraction
    top: int
    events: list[Equivalents]
    """In the order of their effects' numbers."""
    tasks: dict[int, int]
    """The bits that each task takes out, for those that take out any."""
    row: Row | None
    size: int
    """In zones."""


class Stretches:
    """Makes stretches.

    Each reaches up to the sources if the zone that was asked for will not do as its top.
    """

    def __init__(self, outages: Outages, work: Work) -> None:
        self.outages, self.supply, self.work = outages, outages.supply, work
        self._benches: dict[Layout, Bench] = {}
        self._within: dict[int, set[Outage]] = defaultdict(set)
        """By top: outages that are known to leave it and its supply alone."""
        self._groups: dict[object, Equivalents] = {}

    def of_point(
        self, zone: int, top: int, *, with_row: bool = False, sources: Collection[int] = ()
    ) -> Stretch:
        """With its whole row, if it is in one. The zones in `sources` are taken as fed from the top."""

        choosy = self.outages.tasks or self.outages.demands.hidden

        def graph_of(cone: Cone) -> tuple[Contraction, Row | None]:
            row = row_of(cone, zone, self._is_plain if choosy else None) if with_row else None
            return Contraction(cone, self.outages.demands, [row.zones[0] if row else zone]), row

        return self._stretch([zone], top, sources, graph_of, None)

    def of_feeds(self, feeds: Sequence[Inlet], top: int, junction: frozenset[int]) -> Stretch:
        """What alone takes out the top, or a zone of the junction, is left out."""

        def graph_of(cone: Cone) -> tuple[Contraction, None]:
            return Contraction(cone, self.outages.demands, (), feeds), None

        return self._stretch([feed.origin for feed in feeds], top, (), graph_of, junction)

    def of_loads(self, points: Sequence[int], *, copies: bool = True) -> Stretch:
        """For a flow of power from the sources to all these points. `copies` is as for the layout."""
        cone = Cone(self.supply, points, self.supply.root)
        graph = Contraction(cone, self.outages.demands, points)
        stretch = self._with_events(graph, graph.layout(copies=copies), cone, None, None)
        assert stretch is not None, "nothing is above the sources"
        return stretch

    @property
    def quick_repairs(self) -> set[str]:
        return {name for bench in self._benches.values() for name in bench.quick_repairs}

    def _is_plain(self, element: int) -> bool:
        return element not in self.outages.tasks and (
            element < 0 or element not in self.outages.demands.hidden
        )

    def _stretch(
        self,
        zones: list[int],
        top: int,
        sources: Collection[int],
        graph_of: Callable[[Cone], tuple[Contraction, Row | None]],
        junction: frozenset[int] | None,
    ) -> Stretch:
        root = self.supply.root
        cone = Cone(self.supply, zones, top, sources)
        # A store acts on all that happens above it.
        if top == root or not cone.has_stores:
            graph, row = graph_of(cone)
            if stretch := self._with_events(graph, graph.layout(), cone, row, junction):
                return stretch
        return self._stretch(zones, root, sources, graph_of, junction)

    def _with_events(
        self, graph: Contraction, layout: Layout, cone: Cone, row: Row | None, junction: frozenset[int] | None
    ) -> Stretch | None:
        outages, top, bits = self.outages, cone.top, graph.bits
        bench = self._benches.get(layout) or self._benches.setdefault(layout, Bench(layout, self.work))
        tasks: dict[int, int] = defaultdict(int)
        for element in bits.keys() & outages.tasks.keys() if outages.tasks else ():
            for task in outages.tasks[element]:
                tasks[task] |= bits[element]
        sides = Sides(row, bits := dict(bits)) if row else None
        sorter = Sorter(bench, graph, sides, self.supply.network.study.tasks, tasks)
        within = self._within[top]
        for outage, times in self._times(bits, top, junction or ()).items():
            if junction and outage.touches(junction):
                continue
            if outage not in within:
                on_top = outage.until(top)
                if on_top and (junction or max(times) <= on_top):
                    continue
                if outages.reaches_above(outage, top):
                    return None
                if on_top:
                    times[on_top] = times.get(on_top, 0) | TOP
                else:
                    within.add(outage)
            sorter.add(outage, times)
        groups = sorter.groups()
        if not row:  # points that have the same group share its sums
            keys = ((bench, each.effect, each.suspended, each.during, *each.outages) for each in groups)
            groups = list(map(self._groups.setdefault, keys, groups))
            if len(self._groups) > MOST_SHARED:
                self._groups.clear()
        return Stretch(bench, graph, top, groups, dict(sorted(tasks.items())), row, len(cone.inlets))

    def _times(self, bits: dict[int, int], top: int, junction: Collection[int]) -> dict[Outage, Times]:
        outages = self.outages
        found: dict[Outage, Times] = defaultdict(dict)
        areas: dict[Area, int] = defaultdict(int)
        of_element, areas_of = outages.of_element, outages.areas_of
        for element, bit in bits.items():
            if element in of_element:
                for outage in of_element[element]:
                    times, until = found[outage], outage.hits[element]
                    times[until] = times.get(until, 0) | bit
            if element in areas_of:
                for area in areas_of[element]:
                    areas[area] |= bit
        for area, bit in areas.items():
            for outage, until in outages.of_area[area] if top not in area else ():
                times = found[outage]
                times[until] = times.get(until, 0) | bit
        for bundle, members in outages.to_part(found, (top, *junction)).items():
            found[bundle.without(members.keys())] = shared = found.pop(bundle)
            for member in members:
                times = found[member]
                for until, bit in shared.items():
                    times[until] = times.get(until, 0) | bit
        return found
