"""The figures of cut sets, given the rates and repair times of their lumps."""

from collections.abc import Iterable, Sequence

from zonemodel.core.cutsets.cone import Cone
from zonemodel.core.cutsets.terms import Overlap, Single, Span, Terms
from zonemodel.core.figure import H
from zonemodel.core.outage import NOTHING, Tally, overlap_tally, sum_of, tally


class Failures(dict[Span, tuple[float, float, float]]):
    """Failures, each a rate and an MTTR. By span of ages: the chance that one is in it, how often one
    begins in it, and how much more often switching takes one out of it than into it."""

    def __init__(self, parts: Iterable[tuple[float, float]], common_cause: bool = False) -> None:
        self.parts = list(parts)
        self.common_cause = common_cause

    def __missing__(self, span: Span) -> tuple[float, float, float]:
        start, end = span
        rate = hours = switched = 0.0
        for part_rate, mttr in self.parts:
            rate += part_rate
            if mttr > start:
                hours += part_rate * (min(end, mttr) - start)
                switched += part_rate * ((mttr > end) - (start > 0))
        self[span] = value = (hours / H, 0.0 if start else rate, switched)
        return value


def failures_of(cone: Cone) -> list[Failures]:
    return [Failures(lump.parts(), lump.common_cause) for lump in cone.lumps]


def single_value(single: Single, failures: Failures) -> Tally:
    added = NOTHING
    for chance, age, transfer in single.ends:
        value = tally(failures.parts, age)
        added = added.plus(value if transfer or not failures.common_cause else Tally(*value.figure), chance)
    if single.on_top:
        added = added.plus(tally(failures.parts, single.on_top), -1)._replace(rate=0.0)
    return added


def overlap_value(overlap: Overlap, failures: Sequence[Failures]) -> Tally:
    """`failures` lines up with the overlap's lumps."""
    rate = chance_of_all = switched_rate = 0.0
    for spans, together in overlap.boxes:
        begins = switched = 0.0
        for lump, span in zip(failures, spans, strict=True):
            within, entering, leaving = lump[span]
            begins = begins * within + entering * together
            switched = switched * within + leaving * together
            together *= within
        rate += begins
        chance_of_all += together
        switched_rate += switched
    return overlap_tally(rate, H * chance_of_all, switched_rate)


def values(terms: Terms, failures: Sequence[Failures]) -> list[tuple[tuple[int, ...], Tally]]:
    """Each set of lumps, and what it adds to the figure of the top."""
    found: list[tuple[tuple[int, ...], Tally]] = []
    for single in terms.singles:
        found.append(((single.lump,), single_value(single, failures[single.lump])))
    for overlap in terms.overlaps:
        found.append((overlap.lumps, overlap_value(overlap, [failures[lump] for lump in overlap.lumps])))
    return found


def total(terms: Terms, failures: Sequence[Failures]) -> Tally:
    return sum_of(value for _, value in values(terms, failures))
