"""At which ages, and with what chance, some failures keep a point dark when no fewer of them would.

Between two marks nothing changes, so the ages of the failures make a grid, and each cell is judged once.
A set adds the chance that the point is dark, less what its subsets have added already.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, product
from typing import NamedTuple

from zonemodel.core.cutsets.boxes import NOISE, Cell, Grid, conditions_of, new_demands
from zonemodel.core.cutsets.circuit import TOP, Circuit, Layout, Work
from zonemodel.core.cutsets.darkness import Darkness, Shown
from zonemodel.core.cutsets.timeline import Phases, State, during_task
from zonemodel.core.terms.ages import END, START, Mark
from zonemodel.core.terms.chance import NO_CHANCE, Chance
from zonemodel.core.terms.term import Condition, Failed

Together = tuple[int, ...]
"""Failures that are under way together, as the numbers of their effects in rising order."""


class Effect(NamedTuple):
    """What a failure does to a circuit."""

    phases: Phases
    shown: Shown

    def out_at(self, age: Mark) -> int:
        for until, bits in self.phases:
            if age < until:
                return bits
        return 0


class Effects:
    """Numbers the effects on one circuit, so that a set of failures is a few small numbers."""

    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self.all: list[Effect] = []
        self.reach: list[int] = []
        """All the bits that each can take out."""
        self._numbers: dict[Effect, int] = {}
        self._known: dict[object, int] = {}

    def number(self, out: tuple[tuple[Mark, int], ...], shown: Shown) -> int:
        """Given until when some bits are out."""
        if (out, shown) not in self._known:
            self._known[out, shown] = self._number(out, shown)
        return self._known[out, shown]

    def _number(self, out: Iterable[tuple[Mark, int]], shown: Shown) -> int:
        phases: list[tuple[Mark, int]] = []
        dead = 0
        for until, bits in sorted(out, reverse=True):
            dead |= bits
            equivalent = self._circuit.equivalent(dead)
            if not phases or equivalent != phases[-1][1]:
                phases.append((until, equivalent))
        effect = Effect(tuple(reversed(phases)), shown)
        if effect not in self._numbers:
            self._numbers[effect] = len(self.all)
            self.all.append(effect)
            self.reach.append(phases[-1][1] | shown.failed)
        return self._numbers[effect]

    def state(self, together: Together, ages: Sequence[Mark]) -> State | None:
        """None if one of the failures is over, as far as this circuit goes."""
        state = []
        for each, age in zip(together, ages, strict=True):
            phases = self.all[each].phases
            place = sum(until <= age for until, _ in phases)
            if place == len(phases):
                return None
            state.append((age, phases[place][1], phases[:place] if self._circuit.stores else ()))
        return tuple(state)

    def shown(self, together: Together) -> Shown:
        failed = worked = 0
        for each in together:
            failed |= self.all[each].shown.failed
            worked |= self.all[each].shown.worked
        return Shown(failed, worked & ~failed)

    def marks(self, together: Together) -> list[set[Mark]]:
        return [{START, *(until for until, _ in self.all[each].phases if until != END)} for each in together]


class Verdict(NamedTuple):
    """What one set of failures does to the point."""

    conditions: Sequence[Condition]
    support: int
    """A further failure matters only if it hits one of these bits."""
    grid: Grid = Grid((), {})
    added: Mapping[Cell, Chance] = {}
    dark: Mapping[Cell, Chance] = {}
    doubt: float = 0.0
    """The largest chance of outcomes that were too unlikely to follow."""
    floor: float = 0.0

    def cell(self, ages: Iterable[Mark]) -> Cell:
        return tuple(bisect_right(axis, age) - 1 for axis, age in zip(self.grid.axes, ages, strict=False))


NO_VERDICT = Verdict((), 0)


class Change(NamedTuple):
    """What a task makes of one set of failures."""

    cured: Sequence[Condition]
    """Interruptions that only the task allows, so that its end ends them too."""
    instead: Sequence[Condition] | None
    """If the task prevents some of the usual ones: those that are left."""
    support: int
    doubt: float


class Judge:
    """Judges sets of failures for one target of a circuit, and remembers each verdict."""

    def __init__(self, circuit: Circuit, effects: Effects, target: int) -> None:
        self._effects, self._target = effects, target
        self.standbys = circuit.standbys
        self._darkness = Darkness(circuit, target)
        way = circuit.way(circuit.standbys | circuit.stores, target)
        self.live = way is not None
        """While nothing has failed. A task may leave it dark."""
        self._verdicts: dict[Together, Verdict] = {(): Verdict((), way or 0)}
        self._changes: dict[tuple[Together, Judge | None], tuple[Verdict, Change]] = {}

    def verdict(self, together: Together, floor: float = 0.0) -> Verdict:
        """Outcomes of the demands that are less likely than `floor` may be left out."""
        known = self._verdicts.get(together)
        if known is None or (known.doubt and known.floor > floor):
            known = self._verdicts[together] = self._judge(together, floor)
        return known

    def change(self, together: Together, usual: "Judge | None", floor: float) -> Change:
        """This judge has the circuit during a task. `usual` has it without, if these failures occur then."""
        verdict, known = self.verdict(together, floor), self._changes.get((together, usual))
        if known is None or known[0] is not verdict:
            before = usual.verdict(together, floor) if usual else NO_VERDICT
            known = self._changes[together, usual] = verdict, compared(verdict, before)
        return known[1]

    def _judge(self, together: Together, floor: float) -> Verdict:
        for place, effect in enumerate(together):
            fewer = self.verdict(together[:place] + together[place + 1 :], floor)
            if not self._effects.reach[effect] & fewer.support:
                return Verdict((), fewer.support, doubt=fewer.doubt, floor=fewer.floor)
        marks, shown = self._effects.marks(together), self._effects.shown(together)
        subsets = [
            (places, verdict)
            for size in range(1, len(together))
            for places in combinations(range(len(together)), size)
            if (verdict := self.verdict(tuple(together[place] for place in places), floor)).added
        ]
        for places, verdict in subsets:
            for place, axis in zip(places, verdict.grid.axes, strict=True):
                marks[place].update(axis)
        interrupted: dict[tuple[Mark, ...], float] = {}
        found: dict[tuple[Mark, ...], tuple[Chance, Chance, list[Chance]]] = {}
        support, doubt = 0, 0.0
        for ages in cells_of(marks):
            known, fewer_dark = [], []
            for places, verdict in subsets:
                if (cell := verdict.cell(ages[place] for place in places)) in verdict.added:
                    known.append(verdict.added[cell])
                    fewer_dark.append(verdict.dark[cell])
            state = self._effects.state(together, ages)
            already = (
                1.0 if state and any(out & TOP for _, out, _ in state) else sum(each.value for each in known)
            )
            interrupted[ages] = min(1.0, already)
            if state and already < 1 - NOISE:
                dark = self._darkness.of(state, shown, floor)
                support, doubt = support | dark.support, max(doubt, dark.doubt)
                add_next_marks(marks, ages, dark.marks)
                if dark.chance.value > already * (1 + NOISE):
                    interrupted[ages] = dark.chance.value
                    added = Chance((), [(1.0, dark.chance), *((-1.0, each) for each in known)])
                    found[ages] = added if known else dark.chance, dark.chance, fewer_dark
        if not found:
            return Verdict((), support, doubt=doubt, floor=floor)
        grid, cells = grid_of(marks, interrupted)
        by_cell = {cells[ages]: each for ages, each in found.items()}

        def failed(cell: Cell) -> tuple[Failed, ...]:
            _, dark, fewer = by_cell[cell]
            return new_demands(dark.outcomes, [outcome for each in fewer for outcome in each.outcomes])

        chances = {cell: each[0] for cell, each in by_cell.items()}
        darks = {cell: each[1] for cell, each in by_cell.items()}
        return Verdict(conditions_of(grid, chances, failed), support, grid, chances, darks, doubt, floor)


def cells_of(marks: Sequence[set[Mark]]) -> Iterator[tuple[Mark, ...]]:
    """The ages at the corner of each cell, while the caller goes on adding marks."""
    done: set[tuple[Mark, ...]] = set()
    while fresh := [ages for ages in product(*map(sorted, marks)) if ages not in done]:
        done.update(fresh)
        yield from fresh


def add_next_marks(marks: Sequence[set[Mark]], ages: Sequence[Mark], clocks: Iterable[Mark]) -> None:
    for axis, age in zip(marks, ages, strict=True):
        if later := [mark for mark in clocks if mark > age]:
            axis.add(min(later))


def grid_of(
    marks: Sequence[set[Mark]], interrupted: Mapping[tuple[Mark, ...], float]
) -> tuple[Grid, dict[tuple[Mark, ...], Cell]]:
    axes = [sorted(axis) for axis in marks]
    cells = dict(zip(product(*axes), product(*(range(len(axis)) for axis in axes)), strict=True))
    return Grid(axes, {cells[ages]: chance for ages, chance in interrupted.items()}), cells


def compared(now: Verdict, before: Verdict) -> Change:
    if not before.added or not now.added:
        return Change(now.conditions, () if before.added else None, now.support, now.doubt)
    marks = [{*one, *other} for one, other in zip(now.grid.axes, before.grid.axes, strict=True)]
    grid, cells = grid_of(
        marks, {ages: now.grid.interrupted.get(now.cell(ages), 0.0) for ages in product(*marks)}
    )
    grid = grid._replace(by_amount=now.grid.by_amount)
    more, both, prevents = {}, {}, False
    darks: dict[Cell, tuple[Chance, Chance]] = {}
    for ages, cell in cells.items():
        new, old = (each.added.get(each.cell(ages), NO_CHANCE) for each in (now, before))
        darks[cell] = now.dark.get(now.cell(ages), NO_CHANCE), before.dark.get(before.cell(ages), NO_CHANCE)
        if new.value > old.value * (1 + NOISE):
            more[cell] = Chance((), [(1.0, new), (-1.0, old)]) if old.value else new
        prevents |= old.value > new.value * (1 + NOISE)
        if new.value and old.value:
            both[cell] = new if new.value < old.value else old
    cured = conditions_of(grid, more, lambda cell: new_demands(*(each.outcomes for each in darks[cell])))
    if not prevents:
        return Change(cured, None, now.support, now.doubt)
    usual = Grid(
        grid.axes, {cell: before.grid.interrupted.get(before.cell(ages), 0.0) for ages, cell in cells.items()}
    )
    left = conditions_of(usual, both, lambda cell: new_demands(darks[cell][0].outcomes, ()))
    return Change(cured, left, now.support, now.doubt)


class Bench:
    """A circuit with its effects and its judges. All the points with the same layout share one."""

    def __init__(self, layout: Layout, work: Work) -> None:
        self.circuit = Circuit(layout, work)
        self.effects = Effects(self.circuit)
        self.memory: dict[object, dict[object, tuple[tuple[int, int, int], ...]]] = {}
        """The effects of the outages that have been met: by the kind of row, and then by what they take out.
        """
        self.quick_repairs: set[str] = set()
        """Knock-ons in which one of several repairs is often over before a store has run out."""
        self._judges: dict[tuple[int, int, int], Judge] = {}
        self._circuits = {layout: self.circuit}
        self._by_circuit: dict[tuple[Circuit, int], Judge] = {}

    def closed_during(self, task: int) -> int:
        """The standbys that are closed beforehand for a task that takes these bits out."""
        return self.circuit.standbys & ~self.judge(self.circuit.layout.targets[0], task).standbys

    def judge(self, target: int, task: int = 0, left_open: int = 0) -> Judge:
        """During a task that takes these bits out, or with these standbys never closing."""
        if (target, task, left_open) not in self._judges:
            layout = during_task(self.circuit, task) if task else self.circuit.layout
            if left_open:
                arcs = tuple(tuple(arc for arc in arcs if not arc.bits & left_open) for arcs in layout.arcs)
                standbys = tuple(each for each in layout.standbys if not each.bit & left_open)
                layout = layout._replace(arcs=arcs, standbys=standbys)
            circuit = self._circuits.get(layout) or Circuit(layout, self.circuit.work)
            self._circuits[layout] = circuit
            if (circuit, target) not in self._by_circuit:
                self._by_circuit[circuit, target] = Judge(circuit, self.effects, target)
            self._judges[target, task, left_open] = self._by_circuit[circuit, target]
        return self._judges[target, task, left_open]
