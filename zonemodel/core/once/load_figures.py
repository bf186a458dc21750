"""A load's own figures: its point's terms after its ride-through, and its shortfalls, level by level."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from zonemodel.core.figure import Figure, H
from zonemodel.core.money import load_result
from zonemodel.core.once.engine import Engine, Solved
from zonemodel.core.results import LevelPart, LoadResult, Progress
from zonemodel.core.terms.ages import Span
from zonemodel.core.terms.sums import Sums, task_shares, weight
from zonemodel.core.terms.tally import NOTHING, Tally, parted
from zonemodel.core.terms.term import Term

if TYPE_CHECKING:
    from zonemodel.core.capacity.level import Short
    from zonemodel.core.capacity.shortfalls import Shortfalls


class InLevel(NamedTuple):
    """A load in one level."""

    share: float
    task_shares: Sequence[float]
    """Both are parts of the whole year."""
    demand: float
    planned: frozenset[int]
    shortfalls: Sequence[Term]


def find_shortfalls(engine: Engine) -> "list[Shortfalls]":
    """One for each group of loads that compete. Raises Unsolvable if a load is short with nothing failed."""
    study = engine.study
    if all(each.capacity is None for table in (study.zones, study.breakers) for each in table):
        return []
    from zonemodel.core.capacity.ratings import find_rivals
    from zonemodel.core.capacity.shortfalls import Shortfalls

    return [Shortfalls(engine.stretches, rivals) for rivals in find_rivals(engine.supply)]


class Loads:
    """Given `rows`, only those loads are solved."""

    def __init__(
        self,
        engine: Engine,
        points: Solved,
        rows: Sequence[int] | None = None,
        progress: Progress | None = None,
    ) -> None:
        self._study = study = engine.study
        wanted = set(range(len(study.loads)) if rows is None else rows)
        groups = [each for each in find_shortfalls(engine) if not wanted.isdisjoint(each.loads)]
        self.compete = bool(groups)
        self.plain = not (groups or study.levels or study.tasks)
        """Whether a load without a ride-through has the figures of its point."""
        self.solved = {0.0: points}
        """The points as a load sees them, by its ride-through."""
        places: dict[float, list[int]] = {}
        for load in map(study.loads.__getitem__, sorted(wanted.union(*(each.loads for each in groups)))):
            if load.ride_through:
                places.setdefault(load.ride_through, []).append(load.point)
        for ride_through, zones in places.items():
            self.solved[ride_through] = engine.solve(zones, ride_through, progress)
        self._levels = [
            (level.share, task_shares(study.tasks, number, level.share), study.demands(level))
            for number, level in enumerate(study.year)
        ]
        self._short: list[dict[int, Short]] = [{} for _ in study.year]
        for group in groups:
            figures = [self.sums(row).total(engine.shares).figure for row in group.loads]
            for known, more in zip(self._short, group.find(figures, progress), strict=True):
                known.update(more)

    def sums(self, row: int) -> Sums:
        """Of the outages in which it has no supply at all."""
        load = self._study.loads[row]
        sums = self.solved[load.ride_through].sums[load.point]
        if load.ride_through:
            # Its terms are not scaled as those of a parallel formula are, but it is no worse than its point.
            rate, downtime, switched_rate, switched_downtime = sums.normal
            most = self.solved[0.0].sums[load.point].normal
            sums = sums._replace(
                normal=Tally(
                    min(rate, most.rate), min(downtime, most.downtime), switched_rate, switched_downtime
                )
            )
        return sums

    def levels(self, row: int) -> Iterator[InLevel]:
        planned = self.sums(row).planned
        for (share, shares, demands), short in zip(self._levels, self._short, strict=True):
            if row in short:
                yield InLevel(share, shares, demands[row], planned | short[row].planned, short[row].terms)
            else:
                yield InLevel(share, shares, demands[row], planned, ())

    def result(self, row: int) -> LoadResult:
        load, sums = self._study.loads[row], self.sums(row)
        parts, whole, planned_hours = list[LevelPart](), NOTHING, 0.0
        for share, shares, demand, planned, terms in self.levels(row):
            missing = tally = (sums._replace(planned=planned) if planned else sums).total(shares, share)
            if terms:
                short, lacking = (
                    Sums.of(term for term in terms if term.shortfall and term.shortfall.energy == energy)
                    ._replace(planned=planned)
                    .total(shares, share)
                    for energy in (False, True)
                )
                tally, missing = tally.plus(short), tally.plus(lacking)
                missing = missing._replace(rate=missing.rate - _begun_short(terms, planned, shares, share))
            whole = whole.plus(tally) if parts else tally
            hours = missing.downtime if missing.downtime > 1e-200 else 0.0
            figure = Figure(tally.rate, tally.downtime if tally.downtime > 1e-200 else 0.0)
            parts.append(LevelPart(figure, demand * hours, demand * missing.rate))
            planned_hours += H * sum(shares[task] for task in planned) if planned else 0.0
        return load_result(load, parts, parted(whole)[1], planned_hours)


def _begun_short(
    terms: Sequence[Term], planned: frozenset[int], shares: Sequence[float], part: float
) -> float:
    """Where a shortfall becomes a total loss as a store runs out, the sums take the whole demand as missing
    at the beginning.

    This is the excess, as a part of the demand times a rate.
    """
    excess = 0.0
    for term in terms:
        if term.shortfall and any(span.end != span.last for span in term.condition.spans):
            spans = tuple(
                Span.part(each.first, each.begin, each.last, each.last) for each in term.condition.spans
            )
            going_on = (
                term._replace(condition=term.condition._replace(spans=spans)).figure().rate
                - term.figure().rate
            )
            excess += weight(term, planned, shares, part) * going_on * (-1 if term.shortfall.energy else 1)
    return excess
