"""The results of counting `once`: the points, the loads, their warnings, and what lies behind them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from zonemodel.core.cutsets.omissions import order_warnings
from zonemodel.core.figure import Figure, H
from zonemodel.core.network import Network
from zonemodel.core.once.engine import Engine
from zonemodel.core.once.explain import Explainer
from zonemodel.core.once.ledger import Ledger
from zonemodel.core.once.loads import Loads
from zonemodel.core.redundancy import without_factors
from zonemodel.core.results import Explanation, LoadResult, PointResult, Progress
from zonemodel.core.terms.tally import parted
from zonemodel.memory import collector_paused
from zonemodel.words import named

RARELY_DOWN = 20.0
"""Hours a year. The sum of cut sets is within 1 % while no feed is down for longer."""


class Answers:
    """Given `points`, it looks no further than their supply, and given `loads`, it solves only those."""

    def __init__(
        self,
        network: Network,
        progress: Progress | None = None,
        points: Sequence[int] | None = None,
        loads: Sequence[int] | None = None,
    ) -> None:
        self._study, self._progress, self._rows = network.study, progress, loads
        self.engine = Engine(network, points)
        self.solved = self.engine.solve(progress=progress)
        self._ledgers: dict[float, Ledger] = {}
        self._explainer = Explainer(network.study)

    @cached_property
    def loads(self) -> Loads:
        return Loads(self.engine, self.solved, self._rows, self._progress)

    def point(self, zone: int) -> PointResult:
        sums, shares = self.solved.sums[zone], self.engine.shares
        figure, switched = parted(sums.total(shares))
        planned = H * sum(shares[task] for task in sums.planned) if sums.planned else 0.0
        by_cut_sets = zone in self.solved.by_cut_sets
        return PointResult(figure, "cut sets" if by_cut_sets else "formulas", switched, None, None, planned)

    def load(self, row: int) -> LoadResult:
        return self.loads.result(row)

    def ledger(self, ride_through: float = 0.0) -> Ledger:
        if ride_through not in self._ledgers:
            solved = self.loads.solved[ride_through] if ride_through else self.solved
            self._ledgers[ride_through] = Ledger(self.engine, solved, ride_through)
        return self._ledgers[ride_through]

    def warnings(self, figures: Sequence[Figure]) -> list[str]:
        """`figures` are those of the points."""
        dropped = {
            zone: each for solved in self.loads.solved.values() for zone, each in solved.dropped.items()
        }
        warnings = [*self.engine.causes.warnings, *order_warnings(self._study, dropped, figures)]
        inlets, root = self.engine.supply.inlets, self.engine.supply.root
        names = [
            self._study.zones[zone].name
            for zone in sorted(self.solved.by_cut_sets)
            if len(inlets[zone]) > 1
            and any(i.origin != root and figures[i.origin].downtime > RARELY_DOWN for i in inlets[zone])
        ]
        if names:
            warnings.append(
                f"A feed of {named(names)} is down for more than {RARELY_DOWN:g} hours a year. The sum of "
                "cut sets is then an upper bound, and may be a few per cent high. Method simulation will "
                "tell."
            )
        return warnings

    def explain_points(self, zones: Sequence[int], top: int) -> list[Explanation]:
        with collector_paused():
            bare, unguessed = self._without_common_causes(zones, ())
            return [
                Explanation(
                    *self._explainer.lists(self.ledger().entries(zone), self.point(zone).figure, top),
                    bare.point(zone).figure,
                    unguessed.point(zone).figure,
                )
                for zone in zones
            ]

    def explain_loads(self, rows: Sequence[int], top: int) -> list[Explanation]:
        with collector_paused():
            loads = [self._study.loads[row] for row in rows]
            bare, unguessed = self._without_common_causes([load.point for load in loads], rows)
            explanations = []
            for row, load in zip(rows, loads, strict=True):
                entries = self.ledger(load.ride_through).entries(load.point, list(self.loads.levels(row)))
                lists = self._explainer.lists(entries, self.load(row).figure, top, load)
                explanations.append(Explanation(*lists, bare.load(row).figure, unguessed.load(row).figure))
            return explanations

    def _without_common_causes(
        self, zones: Sequence[int], rows: Sequence[int]
    ) -> tuple["Answers", "Answers"]:
        """Solved without any, and solved without the factors alone."""
        study, network = self._study, self.engine.network
        guessed = self.engine.causes.events or any(link.ccf and not link.closed for link in network.links)
        guessed = guessed or any(row.redundancy > 1 for row in study.hidden_failures)
        # Loads that compete for capacity need one another's figures.
        only = None if rows and self.loads.compete else zones
        unguessed = Answers(Network(without_factors(study)), None, only, rows) if guessed else self
        if not study.common_causes:
            return unguessed, unguessed
        return Answers(
            Network(replace(without_factors(study), common_causes=())), None, only, rows
        ), unguessed
