"""A term says which events, with which demands failed, keep a point dark: how often, and for how long."""

from collections.abc import Iterator, Mapping, Sequence
from math import inf
from typing import NamedTuple

from zonemodel.core.figure import Figure, H
from zonemodel.core.terms.ages import Span
from zonemodel.core.terms.chance import Chance, Demand, bits_of
from zonemodel.core.terms.failures import Failures
from zonemodel.core.terms.outage import Equivalents
from zonemodel.core.terms.tally import Amount, Tally


class Failed(NamedTuple):
    """Demands whose failure is enough for a condition."""

    bits: int = 0
    share: float = 1.0
    """Of the condition's chance. The shares add up to 1."""
    by_itself: float = 1.0
    """The same, with all of the chance that other demands fail as well."""


NO_DEMANDS = (Failed(),)


class Condition(NamedTuple):
    """When some failures keep a point dark together: a span of ages for each, and a chance.

    It holds no rates, so all the points with the same circuit share it.
    """

    spans: tuple[Span, ...]
    chance: Chance
    """That the demands turn out so that these failures are enough, and no fewer are."""
    failed: tuple[Failed, ...] = NO_DEMANDS

    def after_store(self, ride_through: float) -> "Condition | None":
        spans = [late for span in self.spans if (late := span.after_store(ride_through))]
        return self._replace(spans=tuple(spans)) if len(spans) == len(self.spans) else None


class Shortfall(NamedTuple):
    """A load is live, but gets less than its demand."""

    level: int
    missing: float
    """In MW."""
    limits: tuple[str, ...]
    """The rated items that hold the rest back. A term without any has a negative chance: it takes back what
    the cut sets count as a new interruption although the load was short already."""
    energy: bool
    """Such a term is in no rate or downtime.

    Its chance is weighted by the part of the demand that is missing, so that with the demand it gives the
    interrupted power and the energy not supplied.
    """


class Term(NamedTuple):
    """Its value is that of a whole year in its state: with its task under way or with none, in its level."""

    events: tuple[Equivalents, ...]
    condition: Condition
    demands: Mapping[int, Demand]
    """What the bits of the condition stand for."""
    task: int | None = None
    """The task during which alone it holds."""
    cured_after: float = inf
    """The mean length of that task, if the task's end would end the interruption too."""
    suspended: frozenset[int] = frozenset()
    """The tasks during which it does not hold."""
    shortfall: Shortfall | None = None

    def failed_demands(self) -> list[tuple[tuple[Demand, ...], Failed]]:
        if self.condition.failed == NO_DEMANDS:
            return [((), NO_DEMANDS[0])]
        return [
            (tuple(map(self.demands.__getitem__, bits_of(each.bits))), each) for each in self.condition.failed
        ]

    def value(self) -> Tally:
        """What it adds to the point's figure."""
        events, (spans, chance, _), _, _, cured_after, _, _ = self
        known, key = events[0].sums, (events[1:], spans, chance, cured_after)
        value: Tally | None = known.get(key)
        if value is None:
            value = known[key] = overlap_value(events, spans, chance.value, cured_after)
        return value

    def figure(self, failures: Sequence[Failures] | None = None, *, whole: bool = False) -> Figure:
        """The same without the split, for all its events or for these failures in their place.

        With `whole`, it is what the combination does by itself, whatever other terms hold of that.
        """
        spans, cured_after = self.condition.spans, self.cured_after
        rate, together = 0.0, self.condition.chance.value
        for each, span in zip(failures or self.events, spans, strict=True):
            count, hours, _, _, _ = each.measure(span.whole if whole else span, cured_after)
            rate = rate * hours / H + count * together
            together *= hours / H
        return Figure(rate, H * together * (1.0 if cured_after == inf else self._for_one_task()))

    def slopes(self) -> list[tuple[float, float, float]]:
        """For each group of events: the rate by its count and by its hours, and the downtime by its hours."""
        known, key = (
            self.events[0].sums,
            (self.events[1:], self.condition.spans, self.condition.chance, self.cured_after, "slopes"),
        )
        if key not in known:
            known[key] = list(self._slopes())
        slopes: list[tuple[float, float, float]] = known[key]
        return slopes

    def _slopes(self) -> Iterator[tuple[float, float, float]]:
        measures = [
            each.measure(span, self.cured_after)
            for each, span in zip(self.events, self.condition.spans, strict=True)
        ]
        for place in range(len(measures)):
            rate, together = 0.0, self.condition.chance.value
            for other in measures[:place] + measures[place + 1 :]:
                rate = rate * other.hours / H + other.count * together
                together *= other.hours / H
            yield together, rate / H, together * self._for_one_task()

    def _for_one_task(self) -> float:
        if self.cured_after == inf or len(self.events) == 1:
            return 1.0
        return float(one_task_for_all(self.events, self.condition.spans, self.cured_after))


def overlap_value(
    failures: Sequence[Failures], spans: Sequence[Span], chance: float = 1.0, task: float = inf
) -> Tally:
    """Independent failures, each within its span: U = ΠUi/H^(n−1), begun by whichever comes last."""
    if len(failures) == 1:
        count, hours, switched_count, switched_hours, prolonged_hours = failures[0].measure(spans[0], task)
        return Tally(
            chance * count,
            chance * hours,
            chance * switched_count,
            chance * (switched_hours - prolonged_hours),
        )
    count, hours, switched_count, _, prolonged_hours = failures[0].measure(spans[0], task)
    rate, switched_rate, switched = chance * count, chance * switched_count, -chance * prolonged_hours
    together = chance / H * hours
    for each, span in zip(failures[1:], spans[1:], strict=True):
        count, hours, switched_count, _, prolonged_hours = each.measure(span, task)
        out = hours / H
        rate = rate * out + count * together
        switched_rate = switched_rate * out + switched_count * together
        switched = switched * out - prolonged_hours * together
        together = together * out
    for place, span in enumerate(spans):
        if span.last.age < inf:
            # Switching ends the overlap if it comes before the other failures are over.
            ended = chance * failures[place].measure(span, task).switched_hours
            length = span.last.age - span.first.age
            for other, each in enumerate(failures):
                if other != place:
                    ended = ended * each.hours_outlasting(spans[other], task, length) / H
            switched = switched + ended
    stretch = 1.0 if task == inf else one_task_for_all(failures, spans, task)
    return Tally(rate, H * stretch * together, switched_rate, switched)


def one_task_for_all(failures: Sequence[Failures], spans: Sequence[Span], task: float) -> Amount:
    """Each failure's hours allow for the task's end.

    But it is one end for them all, and this corrects that.
    """
    ends: Amount = 0.0
    for each, span in zip(failures, spans, strict=True):
        count, hours, *_ = each.measure(Span.of(span.first, span.last), task)
        ends = ends + (count + 1e-200) / (hours + 1e-200 * task)
    return ends / (ends - (len(spans) - 1) / task)
