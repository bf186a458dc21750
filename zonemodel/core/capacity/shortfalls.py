"""The terms of the loads that compete for some rated items.

Two failures are worth judging together only if one cuts a way that the other has moved power to, or if both
move power to an item that cannot take it all. Sets whose overlap is negligible are passed over, as they are
in the search for cut sets.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from operator import ge
from typing import NamedTuple

from zonemodel.core.capacity.dispatcher import Lack
from zonemodel.core.capacity.footprint import Footprint
from zonemodel.core.capacity.level import LevelTerms, Short
from zonemodel.core.capacity.mains import Mains
from zonemodel.core.capacity.ratings import Rivals
from zonemodel.core.capacity.strain import Judged, Strain
from zonemodel.core.cutsets.circuit import Circuit, TooMuchWork
from zonemodel.core.cutsets.search import power_of_ten
from zonemodel.core.cutsets.stretch import Stretches
from zonemodel.core.cutsets.timeline import during_task
from zonemodel.core.figure import Figure, H
from zonemodel.core.results import Progress
from zonemodel.core.study import Objection, Unsolvable
from zonemodel.core.terms.ages import START, Span
from zonemodel.core.terms.sums import task_shares
from zonemodel.words import listed, named, number

LEFT_OUT = 4e-3
"""The part of a load's figure that the sets which are passed over could add at worst, in four orders."""
LEFT_OUT_OF_MANY = 0.04
MANY = 300_000
"""Sets times edges. Beyond that, judging them all would take minutes, and more is left out."""
FEW = 30
"""So many sets of one order are all judged."""
WORK = 150_000_000


_Wanted = tuple[int | None, tuple[int, ...], float, float]
"""A task or None, the positions of some groups of events, and the rate and the chance of their overlap."""


class _Set(NamedTuple):
    task: int | None
    members: tuple[int, ...]
    rate: float
    chance: float
    footprint: Footprint


class Shortfalls:
    def __init__(self, stretches: Stretches, rivals: Rivals) -> None:
        """Raises Unsolvable if a load is short with nothing failed."""
        self._study = study = stretches.supply.network.study
        self._network, self._rivals = stretches.supply.network, rivals
        self.loads = rivals.loads
        try:
            with stretches.work.limited(WORK):
                self.stretch = stretches.of_loads([study.loads[row].point for row in rivals.loads])
            self.mains = Mains(study, self.stretch, rivals)
            circuit, effects = self.stretch.bench.circuit, self.stretch.bench.effects
            self.strains = [
                Strain(self.mains, circuit, effects, level, None) for level in range(len(study.year))
            ]
        except TooMuchWork:
            raise self._too_much() from None
        for level, strain in enumerate(self.strains):
            if lacks := strain.at_rest.served.lacks:
                raise self._always_short(level, dict(lacks))

    def find(self, figures: Sequence[Figure], progress: Progress | None = None) -> list[dict[int, Short]]:
        """By level, then by the load's row. `figures` are those of the rivals without any capacity."""
        try:
            with self.stretch.bench.circuit.work.limited(WORK):
                demands, found = self.mains.demands, dict[int, LevelTerms]()
                for level in sorted(range(len(demands)), key=lambda level: -sum(demands[level])):
                    heavier = (each for each in found if all(map(ge, demands[each], demands[level])))
                    found[level] = self._in_level(
                        level, next((found[each] for each in heavier), None), figures
                    )
                    if progress:
                        progress("Finding shortfalls", len(found) / len(demands))
                return [found[level].result() for level in range(len(demands))]
        except TooMuchWork:
            raise self._too_much() from None

    def during(self, task: int, level: int) -> Strain:
        """The network as a task leaves it in this level."""
        bench, usual = self.stretch.bench, self.strains[level]
        layout = during_task(bench.circuit, self.stretch.tasks[task], usual.dispatch.waiting)
        plain, work = during_task(bench.circuit, self.stretch.tasks[task]), bench.circuit.work
        unrated = None if plain == layout else Circuit(plain, work)
        return Strain(self.mains, Circuit(layout, work), bench.effects, level, usual, unrated)

    def _in_level(self, level: int, heavier: LevelTerms | None, figures: Sequence[Figure]) -> LevelTerms:
        """Where no load was short in a level with more demand, none is short in this one."""
        study, events, usual = self._study, self.stretch.events, self.strains[level]
        part = study.year[level].share
        shares = [share / part if part else 0.0 for share in task_shares(study.tasks, level, part)]
        strains: dict[int | None, Strain] = {None: usual}
        strains |= {task: self.during(task, level) for task in self.stretch.tasks if shares[task]}
        found = LevelTerms(
            study,
            self.stretch,
            self.mains,
            self.loads,
            level,
            shares,
            {task: strain.circuit.layout for task, strain in strains.items()},
        )
        known = {task for task in strains if heavier and heavier.layouts.get(task) == found.layouts[task]}
        wanted: list[_Wanted] = (
            []
            if None in known
            else [
                (None, (place,), *size)
                for place, size in enumerate(self._sizes)
                if events[place].during is None
            ]
        )
        sets: list[_Set] = []
        for task, strain in strains.items():
            if task is not None:
                for load in strain.at_rest.served.lacks:
                    found.short[self.loads[load]].planned.add(task)
                if task not in known:
                    sets.append(self._judged(task, (), 0.0, shares[task], strain.judge((), 0.0)))
        for order in range(1, study.settings.order + 1):
            chosen = list(_worth_judging(wanted, found.least(figures), len(self.mains.bits)))
            for each in heavier.strained if heavier else ():
                if each[0] in known and len(each[1]) + (each[0] is not None) == order:
                    chosen.append(each)
            for task, members, rate, chance, floor in chosen:
                together = tuple(events[place].effect for place in members)
                judged = strains[task].judge(together, floor)
                occurs = task is not None and all(events[place].during is None for place in members)
                without_task = usual.judge(together, floor) if occurs else None
                if judged.lacks or judged.counted_twice or (without_task and without_task.lacks):
                    found.add(task, members, judged, without_task)
                    found.strained.append((task, members, rate, chance, floor))
                if task not in known:
                    sets.append(self._judged(task, members, rate, chance, judged))
            wanted, sets = (
                list(self._extensions(sets, usual)) if sets and order < study.settings.order else [],
                [],
            )
        return found

    def _judged(
        self, task: int | None, members: tuple[int, ...], rate: float, chance: float, judged: Judged
    ) -> _Set:
        out = 0 if task is None else self.stretch.bench.circuit.equivalent(self.stretch.tasks[task])
        footprint = Footprint(judged.footprint.out | out)
        footprint.join(judged.footprint)
        return _Set(task, members, rate, chance, footprint)

    @cached_property
    def _sizes(self) -> list[tuple[float, float]]:
        """Each group's rate, and the chance that it is out."""
        effects = self.stretch.bench.effects.all
        measures = (
            group.measure(Span.of(START, effects[group.effect].phases[-1][0]))
            for group in self.stretch.events
        )
        return [(measure.count, measure.hours / H) for measure in measures]

    def _extensions(self, sets: list[_Set], usual: Strain) -> Iterator[_Wanted]:
        events, seen = self.stretch.events, set()
        alone = [usual.judge((group.effect,), 1.0).footprint for group in events]
        for task, members, rate, chance, footprint in sets:
            self.stretch.bench.circuit.work.add(3 * len(events))
            for place, (group, its) in enumerate(zip(events, alone, strict=True)):
                if footprint.meets(its) and place not in members and task not in group.suspended:
                    key = task, tuple(sorted((*members, place)))
                    if key not in seen and group.during in (None, task):
                        seen.add(key)
                        its_rate, its_chance = self._sizes[place]
                        yield *key, rate * its_chance + its_rate * chance, chance * its_chance

    def limits(self, lack: Lack) -> tuple[str, ...]:
        return self.mains.names(lack)

    def _always_short(self, level: int, lacks: dict[int, Lack]) -> Unsolvable:
        first = next(iter(lacks.values()))
        lacks = {load: lack for load, lack in lacks.items() if lack.limits == first.limits}
        loads = named(self._study.loads[self._rivals.loads[load]].name for load in lacks)
        when = f' in level "{self._study.levels[level].name}"' if self._study.levels else ""
        missing = number(sum(lack.missing for lack in lacks.values()))
        message = (
            f"with nothing failed, {missing} MW cannot reach {loads}{when}, limited by "
            f"{listed(self.limits(first))}. Raise the Capacity, or check the loads' MW."
        )
        return Unsolvable([self._about(self.mains.ratings[first.limits[0]].element, message)])

    def _too_much(self) -> Unsolvable:
        message = (
            f"{len(self._rivals.loads):,} loads compete for this capacity and others, which is too many to "
            "try each set of failures. Lower the Cut-set order, join loads, or use Method simulation."
        )
        return Unsolvable([self._about(self._rivals.ratings[0].element, message)])

    def _about(self, element: int, message: str) -> Objection:
        if element >= 0:
            return Objection(message, "zones", "capacity", element)
        return Objection(message, "breakers", "capacity", self._network.links[~element].breaker or 0)


def _worth_judging(
    sets: list[_Wanted], figure: Figure, edges: int
) -> Iterator[tuple[int | None, tuple[int, ...], float, float, float]]:
    """All but the least, each with the chance below which the outcomes of its demands may be left out."""
    worth = [
        max(rate / (figure.rate or 1e-30), H * chance / (figure.downtime or 1e-30))
        for _, _, rate, chance in sets
    ]
    allowance = LEFT_OUT_OF_MANY if len(sets) * edges > MANY else LEFT_OUT
    threshold, left = 0.0, allowance / 4 if len(sets) > FEW else -1.0
    for each in sorted(worth):
        threshold = each * (1 - 1e-9)
        if (left := left - each) < 0:
            break
    else:
        return
    for wanted, its in zip(sets, worth, strict=True):
        if its >= threshold:
            yield *wanted, max(1e-7, power_of_ten(LEFT_OUT / len(sets) / (its or 1e-30)))
