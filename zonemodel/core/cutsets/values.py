"""The figures of cut sets, given the rates and repair times of their lumps."""

from collections.abc import Iterable, Sequence

from zonemodel.core.cutsets.cone import Cone
from zonemodel.core.cutsets.terms import Overlap, Single, Span, Terms
from zonemodel.core.figure import H
from zonemodel.core.outage import NOTHING, Tally, tally


class Failures(dict[Span, tuple[float, float]]):
    """Failures, each a rate and an MTTR. By span of ages: how often one enters it by beginning, and the
    chance that one is in it."""

    def __init__(self, parts: Iterable[tuple[float, float]], common_cause: bool = False) -> None:
        self.parts = list(parts)
        self.common_cause = common_cause

    def __missing__(self, span: Span) -> tuple[float, float]:
        start, end = span
        rate = hours = 0.0
        for part_rate, mttr in self.parts:
            rate += part_rate
            if mttr > start:
                hours += part_rate * (min(end, mttr) - start)
        self[span] = value = (0.0 if start else rate, hours / H)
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
    rate = downtime = switched_rate = switched_downtime = 0.0
    for spans, chance, switched in overlap.boxes:
        begins, together = 0.0, 1.0
        for lump, span in zip(failures, spans, strict=True):
            entering, within = lump[span]
            begins = begins * within + entering * together
            together *= within
        rate += chance * begins
        downtime += chance * together
        if switched:
            switched_rate += switched * begins
            switched_downtime += switched * together
    return Tally(rate, H * downtime, switched_rate, H * switched_downtime)


def values(terms: Terms, failures: Sequence[Failures]) -> list[tuple[tuple[int, ...], Tally]]:
    """Each set of lumps, and what it adds to the figure of the top."""
    found: list[tuple[tuple[int, ...], Tally]] = []
    for single in terms.singles:
        found.append(((single.lump,), single_value(single, failures[single.lump])))
    for overlap in terms.overlaps:
        found.append((overlap.lumps, overlap_value(overlap, [failures[lump] for lump in overlap.lumps])))
    return found


def total(terms: Terms, failures: Sequence[Failures]) -> Tally:
    tallies = [value for _, value in values(terms, failures)]
    return Tally(*map(sum, zip(NOTHING, *tallies, strict=True)))
