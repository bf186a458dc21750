"""Goes down the network, and gives each point the formula that fits it, if one does."""

from collections.abc import Iterable, Sequence

from zonemodel.core.figure import Figure
from zonemodel.core.junctions import Junction
from zonemodel.core.outages.index import Outages
from zonemodel.core.supply import Inlet
from zonemodel.core.walk.parallel import own_paths, parallel_step, path_tally, through_tie
from zonemodel.core.walk.steps import Path, Steps


class Walk:
    """`outages` holds no common causes of junctions, since the formulas bring their own."""

    def __init__(self, outages: Outages, junctions: Iterable[Junction], zones: Sequence[int]) -> None:
        self._steps = Steps(outages)
        self._supply = supply = outages.supply
        self._junction = {zone: junction for junction in junctions for zone in junction.zones}
        self.steps = self._steps.done
        self.own: dict[Junction, list[Figure]] = {}
        """The own figure of each feed, for the junctions that were reached."""
        self.open_loops: set[int] = set()
        """The zones of rows with a supply at each end and one standby. Their sums know no Cut-set order."""
        for zone in zones:
            if len(supply.inlets[zone]) == 1 and zone not in supply.stores:
                self._steps.add_series(zone, supply.inlets[zone][0])
        tried: set[int] = set()
        for zone in zones:
            if len(supply.inlets[zone]) > 1 and zone not in tried:
                row, inlets = self._row(zone)
                tried.update(row)
                self._solve(row, inlets)

    def _row(self, zone: int) -> tuple[list[int], list[Inlet]]:
        """The two-way row of zones with two inlets each that holds this zone, and one inlet of each link."""
        if len(self._supply.inlets[zone]) > 2:
            return [zone], self._supply.inlets[zone]
        (left, to_left), (right, to_right) = (self._follow(inlet) for inlet in self._supply.inlets[zone])
        return [*reversed(left), zone, *right], [*reversed(to_left), *to_right]

    def _follow(self, inlet: Inlet) -> tuple[list[int], list[Inlet]]:
        zones, inlets = [], [inlet]
        while len(further := self._supply.inlets[inlet.origin]) == 2:
            back, onward = further if further[0].link == inlet.link else further[::-1]
            if back.link != inlet.link or back.standby != inlet.standby:
                break
            zones.append(inlet.origin)
            inlets.append(inlet := onward)
        return zones, inlets

    def _solve(self, row: list[int], inlets: list[Inlet]) -> None:
        top = self._supply.parent[row[0]]
        standbys = [index for index, inlet in enumerate(inlets) if inlet.standby]
        zones = self._supply.network.study.zones
        if not self._supply.stores.isdisjoint(row):
            return
        if not standbys and len(row) == 1:
            self._parallel_feeds(row[0], inlets, top)
        elif any(zones[zone].required > 1 for zone in row) or len(inlets) != len(row) + 1:
            return
        elif len(standbys) == 1:
            self._open_loop(row, inlets, top)
        elif not standbys and len(row) == 2:
            self._closed_tie(row, inlets, top)

    def _parallel_feeds(self, zone: int, inlets: list[Inlet], top: int) -> None:
        junction = self._junction.get(zone)
        required = self._supply.network.study.zones[zone].required
        if junction is None:
            fits = required == len(inlets) and all(inlet.feed for inlet in inlets)
        else:
            fits = junction.feeds == tuple(inlet.link for inlet in inlets)
        if fits and (chains := self._steps.separate_chains(inlets, top)):
            own = own_paths(self._steps, chains, junction.zones, top) if junction else []
            if step := parallel_step(self._steps, zone, chains, junction, own):
                self.steps[zone] = step
                if junction:
                    self._keep(junction, own)

    def _closed_tie(self, row: list[int], inlets: list[Inlet], top: int) -> None:
        junction = self._junction.get(row[0])
        feeds = [inlets[0], inlets[2]]
        if junction is None or set(junction.feeds) != {feed.link for feed in feeds}:
            return
        if any(feed.origin == self._supply.root for feed in feeds):
            return  # the common cause takes out a source itself, which no parallel formula expresses
        if self._steps.tasks_on((*row, ~inlets[1].link)):
            return
        if chains := self._steps.separate_chains(feeds, top):
            own = own_paths(self._steps, chains, junction.zones, top)
            for near, far in (0, 1), (1, 0):
                paths = [chains[near], through_tie(self._steps, inlets[1].link, row[far], chains[far], top)]
                if step := parallel_step(self._steps, row[near], paths, junction, own):
                    self.steps[row[near]] = step
            if all(zone in self.steps for zone in row):
                self._keep(junction, own if junction.feeds[0] == feeds[0].link else own[::-1])

    def _keep(self, junction: Junction, own: Sequence[Path]) -> None:
        self.own[junction] = [path_tally(self._steps, path).figure for path in own]

    def _open_loop(self, row: list[int], inlets: list[Inlet], top: int) -> None:
        plain = not any(zone in self._junction for zone in row)
        if plain and self._steps.separate_chains([inlets[0], inlets[-1]], top):
            self.open_loops.update(row)
