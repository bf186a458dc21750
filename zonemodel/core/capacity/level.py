"""Gathers the shortfall terms of one load level, load by load."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import inf
from typing import NamedTuple

from zonemodel.core.capacity.dispatcher import Lack
from zonemodel.core.capacity.mains import Mains
from zonemodel.core.capacity.strain import Judged
from zonemodel.core.cutsets.circuit import Layout
from zonemodel.core.cutsets.conditions import NO_VERDICT, compared
from zonemodel.core.cutsets.stretch import Stretch
from zonemodel.core.events import NO_TASKS
from zonemodel.core.figure import Figure
from zonemodel.core.study import Study
from zonemodel.core.terms.chance import Chance
from zonemodel.core.terms.term import Condition, Failed, Shortfall, Term


class Short(NamedTuple):
    """What capacity does to one load in one level."""

    terms: list[Term]
    planned: set[int]
    """The tasks that leave it short by themselves."""


class _Key(NamedTuple):
    load: int
    """Its place among the rivals."""
    energy: bool
    task: int | None
    members: tuple[int, ...]


class LevelTerms:
    """`rows` are the rivals' rows in the study, and `shares` the parts of the level that the tasks fill."""

    def __init__(
        self,
        study: Study,
        stretch: Stretch,
        mains: Mains,
        rows: Sequence[int],
        level: int,
        shares: Sequence[float],
        layouts: dict[int | None, Layout],
    ) -> None:
        self._study, self._stretch, self._mains, self._rows = study, stretch, mains, rows
        self._level, self._shares = level, shares
        self.layouts = layouts
        """The circuit during each task, and without one."""
        self.strained: list[tuple[int | None, tuple[int, ...], float, float, float]] = []
        """The sets that leave a load short."""
        self.short: dict[int, Short] = defaultdict(lambda: Short([], set()))
        self._terms: dict[_Key, list[Term]] = defaultdict(list)

    def add(self, task: int | None, members: tuple[int, ...], now: Judged, usual: Judged | None) -> None:
        """During a task, `usual` is what the same failures do without it, if they occur then."""
        before = usual.verdicts if usual else {}
        for (load, energy), conditions in now.counted_twice.items():
            self._add(_Key(load, energy, task, members), conditions, None)
        for load, energy in sorted({*now.verdicts, *before}):
            key, verdict = _Key(load, energy, task, members), now.verdicts.get((load, energy), NO_VERDICT)
            if task is None:
                self._add(key, verdict.conditions, now)
                continue
            change = compared(verdict, before.get((load, energy), NO_VERDICT))
            self._add(key, change.cured, now, self._study.tasks[task].duration or inf)
            if change.instead is not None:
                self._add(key, change.instead, now)
                old = self._terms[key._replace(task=None)]
                old[:] = [term._replace(suspended=term.suspended | {task}) for term in old]

    def least(self, figures: Sequence[Figure]) -> Figure:
        """The smallest rate and downtime that a load has so far, given those without any capacity."""
        sums = [list(figure) for figure in figures]
        for (load, energy, task, _), terms in self._terms.items():
            for term in terms if not energy else ():
                rate, downtime, *_ = term.value()
                sums[load][0] += rate * (1.0 if task is None else self._shares[task])
                sums[load][1] += downtime * (1.0 if task is None else self._shares[task])
        return Figure(*(min(each) for each in zip(*sums, strict=True)))

    def result(self) -> dict[int, Short]:
        """By the load's row."""
        for key, terms in self._terms.items():
            self.short[self._rows[key.load]].terms.extend(terms)
        return dict(self.short)

    def _add(
        self, key: _Key, conditions: Sequence[Condition], judged: Judged | None, cured_after: float = inf
    ) -> None:
        ride_through = self._study.loads[self._rows[key.load]].ride_through
        events = tuple(self._stretch.events[place] for place in key.members)
        idle = NO_TASKS.union(*(group.suspended for group in events if key.task is None))
        for condition in conditions:
            if late := condition.after_store(ride_through) if ride_through else condition:
                for its, lack in _by_lack(late, judged, key.load):
                    missing, limits = (lack.missing, self._mains.names(lack)) if lack else (0.0, ())
                    shortfall = Shortfall(self._level, missing, limits, key.energy)
                    term = Term(
                        events, its, self._stretch.graph.demands, key.task, cured_after, idle, shortfall
                    )
                    self._terms[key].append(term)


def _by_lack(
    condition: Condition, judged: Judged | None, load: int
) -> Iterator[tuple[Condition, Lack | None]]:
    """Other failed demands can leave the load short by another amount, which then makes a term of its own."""
    if judged is None:
        yield condition, None
        return
    for bits, share, by_itself in condition.failed:
        chance = condition.chance if share == 1 else Chance((), [(share, condition.chance)])
        its = Condition(condition.spans, chance, (Failed(bits, 1.0, by_itself / share),))
        yield its, judged.lacks_by_demands[load].get(bits, judged.lacks[load])
