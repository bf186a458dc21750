"""What designs are judged on: their loads if there are any, else their points, and one figure for all."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Literal, NamedTuple

from zonemodel.core.figure import Figure
from zonemodel.core.results import Results
from zonemodel.core.study import Study


class Subject(NamedTuple):
    """A load or a point."""

    name: str
    point: int


@dataclass(frozen=True, slots=True)
class Yardstick:
    kind: Literal["load", "point"]
    priced: bool
    """Some load has a cost of outage."""
    weighted: bool
    """Every design with loads has customers, so the overall figure is SAIFI and SAIDI."""
    shared: frozenset[str]
    """The keys of the points that all the designs have."""

    @classmethod
    def of(cls, studies: Sequence[Study]) -> "Yardstick":
        """The first study is the baseline."""
        if not studies[0].loads:
            names = [frozenset(zone.name.casefold() for zone in study.zones) for study in studies]
            return cls("point", False, False, frozenset.intersection(*names))
        priced = any(load.cost_per_outage or load.cost_per_hour for s in studies for load in s.loads)
        weighted = all(any(load.customers for load in s.loads) for s in studies if s.loads)
        return cls("load", priced, weighted, frozenset())

    @property
    def rate_name(self) -> str:
        return "SAIFI" if self.weighted else "Mean failure rate"

    @property
    def downtime_name(self) -> str:
        return "SAIDI" if self.weighted else "Mean downtime"

    @property
    def score_name(self) -> str:
        return "annual cost" if self.priced else "SAIDI" if self.weighted else "mean downtime"

    def score(self, results: Results) -> float | None:
        """The lowest wins."""
        if self.priced:
            return results.system.annual_cost
        overall = self.overall(results)
        return overall.downtime if overall else None

    def score_unit(self, currency: str) -> str:
        return f"{currency if self.priced else 'hours'} a year".lstrip()

    def subjects(self, study: Study) -> dict[str, Subject]:
        """By a key that is the same for the same name in any workbook."""
        if self.kind == "load":
            return {load.name.casefold(): Subject(load.name, load.point) for load in study.loads}
        return {zone.name.casefold(): Subject(zone.name, index) for index, zone in enumerate(study.zones)}

    def weights(self, study: Study) -> list[tuple[int, float]]:
        """The points that make the overall figure, each with its weight."""
        if self.kind == "load":
            return [(load.point, load.customers if self.weighted else 1.0) for load in study.loads]
        return [(subject.point, 1.0) for key, subject in self.subjects(study).items() if key in self.shared]

    def overall(self, results: Results) -> Figure | None:
        """None where the design has nothing to be judged on."""
        return self._mean(results.study, [point.figure for point in results.points])

    def interval(self, results: Results) -> Figure | None:
        """How far chance may have moved a simulated overall figure, if all its points err the same way."""
        intervals = [point.estimate.interval for point in results.points if point.estimate]
        return self._mean(results.study, intervals) if len(intervals) == len(results.points) else None

    def _mean(self, study: Study, figures: Sequence[Figure]) -> Figure | None:
        pairs = self.weights(study)
        if not pairs:
            return None
        weights = [weight for _, weight in pairs]
        return Figure(
            fmean([figures[point].rate for point, _ in pairs], weights),
            fmean([figures[point].downtime for point, _ in pairs], weights),
        )
