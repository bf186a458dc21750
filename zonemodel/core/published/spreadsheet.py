"""The walk of the published spreadsheet: each formula takes the whole figures of the points above."""

from collections.abc import Generator, Sequence
from itertools import combinations
from typing import NamedTuple

from zonemodel.core import formulas
from zonemodel.core.booking import BreakerSplit, Item
from zonemodel.core.figure import NEVER, Figure, H
from zonemodel.core.graph import stages
from zonemodel.core.junctions import check_sets
from zonemodel.core.network import Network
from zonemodel.core.published.blocks import (
    NOTHING,
    Block,
    InParallel,
    StandbysOut,
    in_parallel,
    in_series,
    largest_ccf,
    transferred,
)
from zonemodel.core.redundancy import backfires
from zonemodel.core.study import Objection, Unsolvable

MOST_VIEWS = 30_000
"""Beyond one for each zone and each end of a tie. Only loops of ties need more."""


class Point(NamedTuple):
    block: Block
    roots: int
    """A bit for each of the uppermost zones in its supply that can fail."""
    twice: bool
    """Some zone is counted twice."""


View = tuple[int, frozenset[int]]
"""A zone, seen from the zones on the way to it, none of which can then supply it."""
Work = Generator[View, Point | None, Point | None]


class PublishedWalk:
    def __init__(self, network: Network, zones: Sequence[Figure], splits: Sequence[BreakerSplit]) -> None:
        self._network, self._zones, self._splits = network, zones, splits
        self._original = network.study.settings.method == "original"
        self._add = formulas.original_series if self._original else formulas.series
        before: list[list[int]] = [[] for _ in zones]
        for link in network.links:
            if link.origin is not None:
                before[link.target].append(link.origin)
                if link.tie:
                    before[link.origin].append(link.target)
        self._stage = stages(before)
        self._loops = self._stages_with_loops()
        self._known: dict[View, Point | None] = {}
        self._most = MOST_VIEWS + network.size + 2 * len(network.links)
        self._roots: dict[int, int] = {}
        self.backfired: list[str] = []

    def point(self, zone: int) -> Point:
        """Each point asks for those above it, and waits on a stack, so no chain is too long."""
        wanted: View = (zone, frozenset())
        stack = [] if wanted in self._known else [(wanted, self._work(*wanted))]
        answer = None
        while stack:
            view, work = stack[-1]
            try:
                asked = work.send(answer)
            except StopIteration as finished:
                self._known[view] = answer = finished.value
                stack.pop()
                continue
            answer = self._known.get(asked)
            if asked not in self._known:
                stack.append((asked, self._work(*asked)))
            if len(self._known) + len(stack) > self._most:
                name = self._network.study.zones[zone].name
                message = (
                    f'the ties around "{name}" make too many loops for this counting. Use Counting once.'
                )
                raise Unsolvable([Objection(message, "settings", "counting")])
        point = self._known[wanted]
        assert point is not None, "every zone of a study is supplied"
        return point

    def _stages_with_loops(self) -> set[int]:
        """In any other stage, the only way back to a zone on the way is the link just taken."""
        spare = [1] * len(self._stage)
        for stage in self._stage:
            spare[stage] -= 1
        for link in self._network.links:
            if link.origin is not None and self._stage[link.origin] == self._stage[link.target]:
                spare[self._stage[link.target]] += 1
        return {stage for stage in self._stage if spare[stage] > 0}

    def _work(self, zone: int, way: frozenset[int]) -> Work:
        network, stage = self._network, self._stage[zone]
        feeds, ties, standbys, tie_links, standby_links = [], [], [], [], []
        for index in (*network.feeds[zone], *network.ties.get(zone, ())):
            link = network.links[index]
            far = link.other(zone)
            if far is None:
                feeds.append(Point(NOTHING, 0, False))
                continue
            if far in way:
                continue
            onward = (way if stage in self._loops else frozenset()) | {zone}
            point = yield far, onward if self._stage[far] == stage else frozenset()
            if point is None:
                continue
            point = self._with_link(point, link.breaker)
            if not link.closed:
                standbys.append(point)
                standby_links.append(index)
            elif link.tie:
                ties.append(point)
                tie_links.append(~index)
            else:
                feeds.append(point)
        supply = self._closed(zone, feeds, ties, tie_links or [zone], not way)
        if supply is None:
            return None
        if standbys:
            supply = self._with_standbys(supply, standbys, standby_links)
        figure, roots = self._zones[zone], supply.roots
        if figure.rate and not roots:
            roots = 1 << self._roots.setdefault(zone, len(self._roots))
        block = in_series([supply.block, Block(figure, item=zone)], self._add)
        if block.parts and not block.name:
            block.name = network.study.zones[zone].name
        return Point(block, roots, supply.twice)

    def _with_link(self, point: Point, breaker: int | None) -> Point:
        if (
            breaker is None
            or self._splits[breaker].open_to is not None
            or not self._splits[breaker].open.rate
        ):
            return point
        figure = self._splits[breaker].open
        item = Item(f"{self._network.study.breakers[breaker].name} fails open", "breaker")
        block = Block(formulas.original_component(figure) if self._original else figure, item=item)
        return point._replace(block=in_series([point.block, block], self._add))

    def _closed(
        self, zone: int, feeds: list[Point], ties: list[Point], factors: list[int], warn: bool
    ) -> Point | None:
        name, _, _, required, *_ = self._network.study.zones[zone]
        if len(feeds) < required:
            feeds = []
        if len(feeds) + len(ties) < 2:
            return next(iter(feeds + ties), None)
        blocks = [feed.block for feed in feeds]
        if required > 1 and feeds:
            check_sets(len(feeds), required, zone, name)
            sets = combinations(blocks, len(feeds) - required + 1)
            blocks = [in_series(self._parallel(name, chosen, [zone], warn) for chosen in sets)]
        block = self._parallel(name, blocks + [tie.block for tie in ties], factors, warn)
        return _joined(block, feeds + ties)

    def _parallel(self, name: str, blocks: Sequence[Block], factors: list[int], warn: bool) -> Block:
        figures, ccf = [block.figure for block in blocks], largest_ccf(self._network, factors)
        cause = formulas.common_cause(figures, ccf)
        if warn and cause.rate and backfires(figures, cause):
            self.backfired.append(name)
        if self._original:
            both = formulas.original_parallel(figures, ccf), formulas.original_parallel(figures, 0.0)
        else:
            both = formulas.parallel(figures, cause), formulas.parallel(figures, NEVER)
        return in_parallel(InParallel(blocks, factors), *both, f"common cause at {name}")

    def _with_standbys(self, supply: Point, standbys: list[Point], links: list[int]) -> Point:
        """The transfer always works, but its supply may be down during the repair."""
        time = min(self._network.links[link].switching_time for link in links)
        brief = transferred(supply.block, time, links)
        on_standby = (supply.block.figure.downtime - brief.figure.downtime) / H
        other = formulas.overlap([standby.block.figure for standby in standbys])
        parts = [supply.block, *(standby.block for standby in standbys)]
        both = Block(Figure(other.rate * on_standby, other.downtime * on_standby), parts, overlap=True)
        both.step = StandbysOut(supply.block, brief, parts[1:])
        return _joined(in_series([brief, both]), [supply, *standbys])


def _joined(block: Block, points: list[Point]) -> Point:
    roots, twice = 0, False
    for point in points:
        twice = twice or point.twice or bool(roots & point.roots)
        roots |= point.roots
    return Point(block, roots, twice)
