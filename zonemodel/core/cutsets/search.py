"""Finds the terms of a stretch, order by order.

A set of failures is worth judging only if its last member breaks a way that the others leave. And no set
can add more than its failures' overlap for all of their repair times. Sets whose overlap is negligible are
therefore passed over, as long as all of them together stay below a small part of the point's figure.
"""

from collections.abc import Sequence
from math import floor, inf, log10
from typing import NamedTuple

from zonemodel.core.cutsets.circuit import TooMuchWork
from zonemodel.core.cutsets.stretch import Stretch
from zonemodel.core.events import NO_TASKS
from zonemodel.core.figure import NEVER, Figure, H
from zonemodel.core.study import Task
from zonemodel.core.terms.ages import START, Span
from zonemodel.core.terms.sums import Sums, task_shares
from zonemodel.core.terms.tally import NOTHING, Amount, least, most
from zonemodel.core.terms.term import Condition, Term

LEFT_OUT = 9e-4
"""The part of a figure that may be left out in all, at worst."""
COARSE = 8e-3
"""The same for a figure that is only shown for comparison."""
NEGLIGIBLE = 5e-3
"""Of that allowance: what one set may be worth and still be passed over, at the first try."""
SMALL = 100
"""Zones. A larger study uses more of the allowance, by a first try that is five times as bold."""
MATTERS = 0.01
"""The part of a figure that the Cut-set order may cut off without a word."""
HIGHEST_ORDER = 20
# Five million steps are about a second.
WORK_FOR_A_STRETCH = 25_000_000
WORK_FOR_A_SECOND_LOOK = 1_500_000


class Dropped(NamedTuple):
    """What cut sets above the order would add. Both are None if there are too many to find out."""

    order: int | None
    share: float | None


class Found(NamedTuple):
    terms: list[Term]
    sums: Sums
    left_out: Figure
    """A bound on what was passed over."""
    dropped: Dropped | None


class _Set(NamedTuple):
    """Failures that have been judged, during a task or without one."""

    task: int | None
    members: tuple[int, ...]
    rate: float
    chance: float
    """These two are of their whole overlap."""
    support: int


class _Candidates(NamedTuple):
    """The groups of events that could be added to a set."""

    each: list[tuple[int, float, float]]
    """The position, the rate, and the chance of being out."""
    rate: float
    chance: float


class Above(NamedTuple):
    """What is known of the point before its stretch is added."""

    figure: Figure = NEVER
    left_out: Figure = NEVER


NOTHING_ABOVE = Above()
_Key = tuple[int | None, tuple[int, ...]]
"""A task or None, and the positions of some groups of events."""


class _Order(NamedTuple):
    """All that has been found up to one order."""

    number: int
    terms: dict[_Key, list[Term]]
    sums: Sums
    left_out: Figure
    sets: list[_Set]
    """Those of this order that leave a way, and so can be part of larger ones."""


class Search:
    """With `ride_through`, the terms are those of a load that rides through so long.

    The standbys in `left_open` never close. Given no tasks, it leaves maintenance out.
    """

    def __init__(
        self,
        stretch: Stretch,
        target: int,
        tasks: Sequence[Task],
        *,
        above: Above = NOTHING_ABOVE,
        ride_through: float = 0.0,
        left_open: int = 0,
        coarse: bool = False,
    ) -> None:
        self._stretch, self._tasks, self._shares = stretch, tasks, task_shares(tasks)
        self._allowance = COARSE if coarse else LEFT_OUT
        self._above, self._ride_through = above, ride_through
        self._events, self._work = stretch.events, stretch.bench.circuit.work
        self._judge = stretch.bench.judge(target, 0, left_open)
        during = {task: stretch.bench.judge(target, out) for task, out in stretch.tasks.items() if tasks}
        self._planned = frozenset(task for task, judge in during.items() if not judge.live)
        self._during = {task: judge for task, judge in during.items() if judge.live}
        effects = stretch.bench.effects
        self._sizes = {}
        """By position: the bits that a group can take out, its rate, and the chance that it is out."""
        for place, group in enumerate(self._events):
            count, hours, *_ = group.measure(Span.of(START, effects.all[group.effect].phases[-1][0]))
            self._sizes[place] = effects.reach[group.effect], most(count), most(hours) / H
        self._fatal: set[int] = set()
        self._hitting: dict[tuple[int | None, int], _Candidates] = {}

    def run(self, order: int, *, further: bool = False, look: bool = True) -> Found:
        """Raises TooMuchWork. With `further`, it goes on above the order for as long as that comes cheaply.

        Otherwise it takes a `look` at the next orders, to tell whether they would matter.
        """
        start = _Set(None, (), 0.0, 1.0, self._judge.verdict(()).support)
        found = _Order(0, {}, Sums(planned=self._planned), NEVER, [start])
        with self._work.limited(WORK_FOR_A_STRETCH):
            while found.number < order and found.sets:
                found = self._next_order(found)
        deeper, dropped = found, None
        try:
            with self._work.limited(WORK_FOR_A_SECOND_LOOK * (10 if further else 1)):
                while (
                    look and not dropped and self._may_matter(deeper, self._allowance if further else MATTERS)
                ):
                    deeper = self._next_order(deeper)
                    if further:
                        found = deeper
                    elif (share := max(map(_new_part, self._figure(found), self._figure(deeper)))) > MATTERS:
                        dropped = Dropped(deeper.number, share)
        except TooMuchWork:
            dropped = Dropped(None, None) if self._may_matter(deeper, MATTERS) else None
        return Found([term for terms in found.terms.values() for term in terms], *found[2:4], dropped)

    def _figure(self, found: _Order) -> Figure:
        """The point's whole figure. For a row, it holds arrays."""
        total = found.sums.total(self._shares)
        return Figure(self._above.figure.rate + total.rate, self._above.figure.downtime + total.downtime)

    def _may_matter(self, found: _Order, part: float) -> bool:
        rate = chance = 0.0
        for each in found.sets if found.number < HIGHEST_ORDER else ():
            _, more_rate, more_chance = self._candidates(each)
            rate += each.rate * more_chance + more_rate * each.chance
            chance += each.chance * more_chance
        figure = self._figure(found)
        return rate > part * least(figure.rate) or H * chance > part * least(figure.downtime)

    def _next_order(self, before: _Order) -> _Order:
        """Try with a threshold, and lower it until what is passed over is within the allowance."""
        scale = Figure(*map(least, self._figure(before))) if before.number else None
        threshold = NEGLIGIBLE * self._allowance * (5 if self._stretch.graph.zones > SMALL else 1)
        while True:
            limit = scale and Figure(threshold * scale.rate, threshold * scale.downtime)
            found = self._try(before, limit)
            whole = Figure(*map(least, self._figure(found)))
            bounds = zip(whole, self._above.left_out, before.left_out, found.left_out, strict=True)
            # Each order may use most of what the stretches above and the lower orders have left.
            if all(
                new - old <= 0.9 * max(self._allowance * of - up - old, self._allowance * of / 20)
                for of, up, old, new in bounds
            ):
                break
            if scale:
                threshold = threshold / 3 if threshold > 1e-14 else 0.0
            scale = whole
        if found.number == 1:
            self._after_first_order(before.sets[0], found.sets)
        return found

    def _after_first_order(self, empty: _Set, sets: list[_Set]) -> None:
        """What leaves no way at any age is in no larger set. A task counts as one event of a set."""
        self._fatal = {place for place, _, _ in self._candidates(empty).each} - {
            each.members[0] for each in sets
        }
        self._hitting = {}
        for task, judge in self._during.items():
            sets.append(_Set(task, (), 0.0, self._shares[task], judge.verdict(()).support))

    def _candidates(self, judged: _Set) -> _Candidates:
        """A task can also keep a failure from mattering, so what hits the usual way is tried too."""
        task = judged.task
        key = task, judged.support if judged.members else judged.support | self._judge.verdict(()).support
        if key not in self._hitting:
            self._work.add(3 * len(self._sizes))
            found = [
                (place, rate, chance)
                for place, (reach, rate, chance) in self._sizes.items()
                if reach & key[1]
                and (task is not None or place not in self._fatal)
                and self._events[place].during in (None, task)
                and task not in self._events[place].suspended
            ]
            self._hitting[key] = _Candidates(
                found, sum(each[1] for each in found), sum(each[2] for each in found)
            )
        return self._hitting[key]

    def _try(self, before: _Order, limit: Figure | None) -> _Order:
        """Without a limit there is no figure to go by yet, and unlikely outcomes wait for a second try."""
        terms: dict[_Key, list[Term]] = {}
        replaced: dict[_Key, set[int]] = {}
        seen: set[_Key] = set()
        sets = []
        rate_left, chance_left = before.left_out.rate, before.left_out.downtime / H
        least_rate, least_chance = (limit.rate, limit.downtime / H) if limit else (0.0, 0.0)
        for smaller in before.sets:
            task, members, rate_before, chance_before, _ = smaller
            candidates, all_rates, all_chances = self._candidates(smaller)
            rate, chance = rate_before * all_chances + all_rates * chance_before, chance_before * all_chances
            if rate < least_rate and chance <= least_chance:
                rate_left, chance_left = rate_left + rate, chance_left + chance
                continue
            self._work.add(2 * len(candidates))
            for place, its_rate, its_chance in candidates:
                rate, chance = rate_before * its_chance + its_rate * chance_before, chance_before * its_chance
                if rate < least_rate and chance <= least_chance:
                    rate_left, chance_left = rate_left + rate, chance_left + chance
                elif place not in members and (key := (task, tuple(sorted((*members, place))))) not in seen:
                    seen.add(key)
                    lowest = min(least_rate / rate if rate else 1.0, least_chance / chance if chance else 1.0)
                    support, doubt = self._add_terms(
                        key, power_of_ten(lowest) if limit else 1e-5, terms, replaced
                    )
                    rate_left, chance_left = rate_left + doubt * rate, chance_left + doubt * chance
                    if support:
                        sets.append(_Set(*key, rate, chance, support))
        sums = before.sums.plus(Sums.of(term for some in terms.values() for term in some))
        terms = before.terms | terms
        for key, tasks in replaced.items():
            usual = Sums.of(terms.get(key, ())).normal
            sums = sums.plus(Sums(changes=dict.fromkeys(tasks, NOTHING.plus(usual, -1.0))))
            terms[key] = [term._replace(suspended=term.suspended | tasks) for term in terms.get(key, ())]
        return _Order(before.number + 1, terms, sums, Figure(rate_left, H * chance_left), sets)

    def _add_terms(
        self, key: _Key, lowest: float, terms: dict[_Key, list[Term]], replaced: dict[_Key, set[int]]
    ) -> tuple[int, float]:
        """Gives the support of the set, and the chance of the outcomes that were not followed."""
        task, members = key
        events = tuple(map(self._events.__getitem__, members))
        together = tuple([group.effect for group in events])
        demands = self._stretch.graph.demands
        if task is None:
            verdict = self._judge.verdict(together, lowest)
            self._work.add(10 + 40 * len(verdict.conditions))
            if verdict.conditions:
                idle = NO_TASKS.union(*[group.suspended for group in events]) if self._tasks else NO_TASKS
                terms[key] = [
                    Term(events, each, demands, None, inf, idle) for each in self._late(verdict.conditions)
                ]
            return verdict.support, verdict.doubt
        usual = None if any(group.during is not None for group in events) else self._judge
        change = self._during[task].change(together, usual, lowest)
        self._work.add(10 + 40 * len(change.cured))
        if change.cured or change.instead is not None:
            length = self._tasks[task].duration or inf
            terms[key] = [Term(events, each, demands, task, length) for each in self._late(change.cured)]
            if change.instead is not None:
                replaced.setdefault((None, members), set()).add(task)
                terms[key] += [Term(events, each, demands, task) for each in self._late(change.instead)]
        return change.support, change.doubt

    def _late(self, conditions: Sequence[Condition]) -> Sequence[Condition]:
        if not self._ride_through:
            return conditions
        return [late for each in conditions if (late := each.after_store(self._ride_through))]


def power_of_ten(chance: float) -> float:
    """Rounded down, so that points with much the same rates share their verdicts."""
    return 10.0 ** floor(log10(chance) - 0.5) if chance > 1e-30 else 0.0


def _new_part(old: Amount, new: Amount) -> float:
    return most((new - old) / (new + 1e-250))
