"""When, and with what chance, the lumps of a cut set keep the target dark.

A failure's age is the time since it began. What it takes out, and which standbys have had time to close,
change only at a few ages. Between them nothing changes, so each span of ages is judged once.
"""

from collections.abc import Sequence
from itertools import combinations, pairwise, product
from math import inf
from typing import NamedTuple

from zonemodel.core.cutsets.search import Found, TooMuchWork
from zonemodel.core.cutsets.shape import TOP, Flow, Standby, out_at

State = tuple[tuple[int, float], ...]
"""The lumps that have failed, each with its age."""
Span = tuple[float, float]


class End(NamedTuple):
    chance: float
    age: float
    transfer: bool = False


class Single(NamedTuple):
    lump: int
    ends: list[End]
    """Each way in which the interruption can end."""
    on_top: float
    """For how long the top is out too, which its own figure has counted."""


class Box(NamedTuple):
    """A span of ages for each lump, and the chance that all are dark together when no fewer would be."""

    spans: tuple[Span, ...]
    chance: float


class Overlap(NamedTuple):
    lumps: tuple[int, ...]
    boxes: list[Box]


class Terms(NamedTuple):
    singles: list[Single]
    overlaps: list[Overlap]
    complete: bool


def make_terms(flow: Flow, target: int, found: Found, budget: int) -> Terms:
    judge = _Judge(flow, target, found.groups, budget)
    singles = [judge.single(group[0]) for group in found.groups if len(group) == 1]
    overlaps = [judge.overlap(group) for group in found.groups if len(group) > 1]
    return Terms(singles, [overlap for overlap in overlaps if overlap.boxes], found.complete)


class _Judge:
    def __init__(self, flow: Flow, target: int, groups: dict[tuple[int, ...], int], budget: int) -> None:
        self._flow, self._target, self._groups, self._budget = flow, target, groups, budget
        self._effects = flow.shape.effects
        times = sorted({standby.time for standby in flow.shape.standbys})
        self._rounds = [(time, [s for s in flow.shape.standbys if s.time == time]) for time in times]
        self._works = {standby.bit: standby.chance for standby in flow.shape.standbys}
        self._ways: dict[tuple[State, int], int | None] = {}

    def single(self, lump: int) -> Single:
        standbys = self._standbys([(lump,)])
        effect = self._effects[lump]
        ends, dark = [], 1.0
        for start, _ in self._spans(lump, standbys)[1:]:
            still = self._chance([((lump, start),)], standbys)
            if still < dark * (1 - 1e-12):
                ends.append(End(dark - still, start, all(start != until for until, _ in effect)))
                dark = still
        if dark:
            ends.append(End(dark, inf))
        return Single(lump, ends, max((until for until, bits in effect if bits & TOP), default=0.0))

    def overlap(self, group: tuple[int, ...]) -> Overlap:
        smaller = [
            picks
            for size in range(1, len(group))
            for picks in combinations(range(len(group)), size)
            if tuple(group[pick] for pick in picks) in self._groups
        ]
        standbys = self._standbys([group, *(tuple(group[pick] for pick in picks) for picks in smaller)])
        spans = [self._spans(lump, standbys) for lump in group]
        boxes = []
        for box in product(*spans):
            state = tuple((lump, start) for lump, (start, _) in zip(group, box, strict=True))
            fewer = [tuple(state[pick] for pick in picks) for picks in smaller]
            already = self._chance(fewer, standbys)
            if already < 1 and (chance := self._chance([state, *fewer], standbys) - already) > 1e-14:
                boxes.append(Box(box, chance))
        return Overlap(group, _joined(boxes))

    def _standbys(self, groups: list[tuple[int, ...]]) -> list[Standby]:
        bits = 0
        for group in groups:
            bits |= self._groups[group]
        return [standby for standby in self._flow.shape.standbys if standby.bit & bits]

    def _spans(self, lump: int, standbys: list[Standby]) -> list[Span]:
        changes = {until for until, _ in self._effects[lump]} | {standby.time for standby in standbys}
        ages = sorted({0.0, inf, *changes})
        return list(pairwise(ages))

    def _chance(self, states: Sequence[State], standbys: list[Standby]) -> float:
        """That the target is dark in one of these states."""
        return self._chance_given(states, 0, sum(standby.bit for standby in standbys if standby.chance < 1))

    def _chance_given(self, states: Sequence[State], failed: int, undecided: int) -> float:
        """Only the standbys on one live way need be tried: while those work, no other matters."""
        used = self._used(states, failed)
        if used is None:
            return 1.0
        used &= undecided
        if not used or self._used(states, failed | undecided) is not None:
            return 0.0
        dark, working = 0.0, 1.0
        while used:
            bit = used & -used
            used ^= bit
            undecided ^= bit
            dark += working * (1 - self._works[bit]) * self._chance_given(states, failed | bit, undecided)
            working *= self._works[bit]
        return dark

    def _used(self, states: Sequence[State], failed: int) -> int | None:
        """The bits of a way to the target in each state, or None if it is dark in one."""
        flow, used = self._flow, 0
        if flow.work > self._budget:
            raise TooMuchWork
        for state in states:
            flow.work += 8
            key = state, failed
            if key not in self._ways:
                self._ways[key] = flow.support(self._dead(state, failed), self._target)
            if (way := self._ways[key]) is None:
                return None
            used |= way
        return used

    def _dead(self, state: State, failed: int) -> int:
        """A standby closes if the failures that are as old as its switching time leave an end of it dark."""
        outs = [(age, out_at(self._effects[lump], age)) for lump, age in state]
        dead = self._flow.all_standbys
        for time, standbys in self._rounds:
            old = 0
            for age, out in outs:
                if age >= time:
                    old |= out
            if old:
                unlit = ~self._flow.live(old | dead)
                dead -= sum(s.bit for s in standbys if s.ends & unlit and not s.bit & failed)
        for _, out in outs:
            dead |= out
        return dead


def _joined(boxes: list[Box]) -> list[Box]:
    """Neighbours with the same chance become one box."""
    for axis in range(len(boxes[0].spans) if len(boxes) > 1 else 0):
        joined: dict[tuple[object, ...], Box] = {}
        for box in boxes:
            before, (start, end), after = box.spans[:axis], box.spans[axis], box.spans[axis + 1 :]
            earlier = joined.pop((before, start, after, box.chance), box)
            spans = (*before, (earlier.spans[axis][0], end), *after)
            joined[before, end, after, box.chance] = box._replace(spans=spans)
        boxes = sorted(joined.values())
    return boxes
