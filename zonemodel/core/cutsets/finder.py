"""Finds the cut sets of one cone after another, within a bound on the work."""

from collections.abc import Sequence
from math import factorial, inf
from typing import NamedTuple

from zonemodel.core.cutsets.cone import Cone
from zonemodel.core.cutsets.search import TooMuchWork, search
from zonemodel.core.cutsets.shape import Flow, Shape
from zonemodel.core.cutsets.terms import Terms, make_terms
from zonemodel.core.cutsets.values import Failures, total
from zonemodel.core.figure import Figure, H

# Work is counted, not timed, so that a model is solved or refused alike on every machine.
# Five million is about a second.
WORK_FOR_A_SHAPE = 12_000_000
WORK_FOR_A_STUDY = 25_000_000
WORK_FOR_EACH_ZONE = 10_000
WORK_FOR_A_SECOND_LOOK = 1_000_000

MATTERS = 0.01
"""The share of a figure that may be dropped without a word."""
HIGHEST_ORDER = 20


class Dropped(NamedTuple):
    """What cut sets above the order would add. Both are None if there are too many to find out."""

    order: int | None
    share: float | None


class Finder:
    def __init__(self, zones: int) -> None:
        self._left = WORK_FOR_A_STUDY + WORK_FOR_EACH_ZONE * min(zones, 2000)
        self._left_to_look = 4 * WORK_FOR_A_SECOND_LOOK
        self._known: dict[tuple[Shape, int], list[Terms]] = {}

    def terms(self, cone: Cone, order: int) -> list[Terms]:
        """For each target. Raises TooMuchWork."""
        self._left -= 100 * max(0, len(cone.shape.needs) - 30)  # what it took to make a large shape
        terms, work = self._find(cone.shape, order, min(WORK_FOR_A_SHAPE, self._left))
        self._left -= work
        return terms

    def deeper(self, cone: Cone, order: int) -> Terms | None:
        """The terms of a point at a higher order than was asked for, if they come cheaply."""
        budget = min(WORK_FOR_A_SECOND_LOOK, self._left_to_look)
        try:
            terms, work = self._find(cone.shape, order, budget)
        except TooMuchWork:
            self._left_to_look -= budget
            return None
        self._left_to_look -= work // 10
        return terms[0]

    def dropped(
        self, cone: Cone, terms: Terms, failures: Sequence[Failures], order: int, figure: Figure
    ) -> Dropped | None:
        """None if nothing that matters to the point's whole figure lies above the order."""
        known = None
        while order < HIGHEST_ORDER and _may_matter(terms, failures, order, figure):
            known = known or total(terms, failures)
            order += 1
            more = self.deeper(cone, order)
            if more is None:
                return Dropped(None, None)
            terms = more
            added = total(terms, failures).plus(known, -1).figure
            share = max(new / (old + new) if new > 0 else 0.0 for old, new in zip(figure, added, strict=True))
            if share > MATTERS:
                return Dropped(order, share)
        return None

    def _find(self, shape: Shape, order: int, budget: int) -> tuple[list[Terms], int]:
        if known := self._known.get((shape, order)):
            return known, 0
        flow = Flow(shape)
        terms = [make_terms(flow, t, search(flow, t, order, budget), budget) for t in shape.targets]
        self._known[shape, order] = terms
        return terms, flow.work


def _may_matter(terms: Terms, failures: Sequence[Failures], order: int, figure: Figure) -> bool:
    """Judged as if any `order` + 1 lumps were a cut set, but for those that leave no time to overlap."""
    if terms.complete:
        return False
    fatal = {single.lump for single in terms.singles if single.ends[0].age == inf}
    others = [lump[0.0, inf] for index, lump in enumerate(failures) if index not in fatal]
    rate, chance = sum(other[1] for other in others), min(sum(other[0] for other in others), 1e6)
    together = chance**order / factorial(order)
    return (
        rate * together > MATTERS * figure.rate
        or H * chance * together / (order + 1) > MATTERS * figure.downtime
    )
