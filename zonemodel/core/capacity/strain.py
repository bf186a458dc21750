"""What one set of failures does to loads that compete for capacity."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import combinations
from typing import NamedTuple

from zonemodel.core.capacity.dispatch import Dispatch, Dispatched, Lack, Mains
from zonemodel.core.capacity.transport import TINY
from zonemodel.core.cutsets.boxes import NOISE, Cell, conditions_of, new_demands
from zonemodel.core.cutsets.circuit import TOP, Circuit
from zonemodel.core.cutsets.conditions import Effects, Together, Verdict, add_next_marks, cells_of, grid_of
from zonemodel.core.cutsets.darkness import Outcomes, Shown
from zonemodel.core.cutsets.timeline import Clocks, State
from zonemodel.core.terms.ages import Mark
from zonemodel.core.terms.chance import Chance, Outcome

Ages = tuple[Mark, ...]


class Footprint:
    """How some failures move the flows away from the normal ones."""

    __slots__ = ("carrying", "extra", "out")

    def __init__(self, out: int = 0) -> None:
        self.out = out
        self.carrying = 0
        """The elements that carry more than they normally do."""
        self.extra: dict[int, float] = {}
        """By rated edge: the most that it carries above normal, as a part of its spare capacity."""

    def join(self, other: "Footprint") -> None:
        self.carrying |= other.carrying
        for edge, part in other.extra.items():
            self.extra[edge] = max(part, self.extra.get(edge, 0.0))

    def meets(self, other: "Footprint") -> bool:
        """If not, the two changes of flow can be added up, and together they shed nobody else."""
        if self.out & other.carrying or other.out & self.carrying:
            return True
        return any(part + other.extra.get(edge, -1.0) > 1 + NOISE for edge, part in self.extra.items())


class Judged(NamedTuple):
    verdicts: Mapping[tuple[int, bool], Verdict]
    """By load, and by whether its chances stand for the part of the demand that is missing."""
    lacks: Mapping[int, Lack]
    """By load: its likeliest shortfall, at the latest ages that have one."""
    footprint: Footprint
    doubt: float
    floor: float


class _InState(NamedTuple):
    short: Mapping[int, list[tuple[Outcome, Lack]]]
    """By load."""
    outcomes: list[tuple[Outcome, Dispatched]]
    marks: frozenset[Mark]
    footprint: Footprint
    doubt: float

    def interrupted(self, load: int) -> float:
        """The chance that it is dark or short."""
        return sum(
            outcome.chance
            for outcome, found in self.outcomes
            if load in found.served.lacks or not found.live >> load & 1
        )


class Strain:
    """Judges sets of failures on one circuit, in one load level."""

    def __init__(
        self, mains: Mains, circuit: Circuit, effects: Effects, level: int, usual: "Strain | None"
    ) -> None:
        """During a task, `usual` has the circuit without it."""
        self._mains, self.circuit, self._effects = mains, circuit, effects
        self._demands = mains.demands[level]
        self.dispatch = Dispatch(mains, circuit, level)
        self._clocks = Clocks(circuit, self.dispatch.waiting)
        self.at_rest = self.dispatch.of(circuit.standbys | circuit.stores)
        self._normal: Dispatched = usual.at_rest if usual else self.at_rest
        self._several_feeds = [circuit.upstream(n) for n, need in enumerate(circuit.layout.needs) if need > 1]
        self._footprints: dict[int, Footprint] = {}
        self._known: dict[Together, Judged] = {}
        self._known[()] = Judged(
            {}, {}, self._footprint(circuit.standbys | circuit.stores, self.at_rest), 0.0, 0.0
        )

    def judge(self, together: Together, floor: float) -> Judged:
        known = self._known.get(together)
        if known is None or (known.doubt and known.floor > floor):
            known = self._known[together] = self._judge(together, floor)
        return known

    def _judge(self, together: Together, floor: float) -> Judged:
        marks, shown = self._effects.marks(together), self._effects.shown(together)
        subsets = [
            (places, self.judge(tuple(together[place] for place in places), floor).verdicts)
            for size in range(1, len(together))
            for places in combinations(range(len(together)), size)
        ]
        for places, verdicts in subsets:
            for verdict in verdicts.values():
                for place, axis in zip(places, verdict.grid.axes, strict=True):
                    marks[place].update(axis)
        footprint, states = Footprint(), {}
        for effect in together:
            footprint.out |= self._effects.reach[effect]
        for ages in cells_of(marks):
            if state := self._effects.state(together, ages):
                states[ages] = found = self._in_state(state, shown, floor)
                add_next_marks(marks, ages, found.marks)
                footprint.join(found.footprint)
        verdicts, lacks = {}, {}
        for load in sorted({load for found in states.values() for load in found.short}):
            for energy in False, True:
                fewer = [(places, each[load, energy]) for places, each in subsets if (load, energy) in each]
                if its := self._verdict(load, energy, marks, states, fewer):
                    verdicts[load, energy] = its
            latest = max(ages for ages, found in states.items() if load in found.short)
            lacks[load] = max(states[latest].short[load], key=lambda each: each[0].chance)[1]
        return Judged(
            verdicts, lacks, footprint, max((each.doubt for each in states.values()), default=0.0), floor
        )

    def _verdict(
        self,
        load: int,
        energy: bool,
        marks: list[set[Mark]],
        states: Mapping[Ages, _InState],
        fewer: list[tuple[tuple[int, ...], Verdict]],
    ) -> Verdict | None:
        found: dict[Ages, tuple[Chance, Chance]] = {}
        for ages, state in states.items():
            if short := state.short.get(load):
                whole = chance = Chance(outcome for outcome, _ in short)
                if energy:
                    whole = Chance(
                        (), [(lack.missing / self._demands[load], Chance([each])) for each, lack in short]
                    )
                cells = (
                    (verdict, verdict.cell(ages[place] for place in places)) for places, verdict in fewer
                )
                known = [(-1.0, verdict.added[cell]) for verdict, cell in cells if cell in verdict.added]
                if (added := Chance((), [(1.0, whole), *known])).value > NOISE * whole.value:
                    found[ages] = added, chance
        if not found:
            return None
        grid, places = grid_of(marks, {ages: state.interrupted(load) for ages, state in states.items()})
        more: dict[Cell, Chance] = {places[ages]: each[0] for ages, each in found.items()}
        outcomes = {places[ages]: each[1] for ages, each in found.items()}
        conditions = conditions_of(grid, more, lambda cell: new_demands(outcomes[cell].outcomes, ()))
        return Verdict(conditions, 0, grid, more, outcomes)

    def _in_state(self, state: State, shown: Shown, floor: float) -> _InState:
        dispatched: dict[int, Dispatched] = {}
        marks: set[Mark] = set()
        footprint = Footprint()

        def ask(failed: int) -> int:
            self.circuit.work.add(50)
            timeline = self._clocks.play(state, failed)
            dispatched[failed] = found = self.dispatch.of(timeline.dead)
            marks.update(timeline.marks)
            footprint.join(self._footprint(timeline.dead, found))
            return found.demands

        outcomes = Outcomes(self.circuit, state, shown, floor, exact_if_few=False)
        every = [(outcome, dispatched[failed]) for failed, outcome in outcomes.follow(ask)]
        short: dict[int, list[tuple[Outcome, Lack]]] = defaultdict(list)
        for outcome, found in every:
            for load, lack in found.served.lacks.items():
                short[load].append((outcome, lack))
        return _InState(short, every, frozenset(marks), footprint, outcomes.doubt)

    def _footprint(self, dead: int, found: Dispatched) -> Footprint:
        if dead not in self._footprints:
            mains, footprint = self._mains, Footprint()
            for edge, (flow, normal) in enumerate(
                zip(found.served.flows, self._normal.served.flows, strict=True)
            ):
                if flow > normal + TINY:
                    footprint.carrying |= mains.bits[edge]
                    if edge in mains.ratings:
                        footprint.extra[edge] = (flow - normal) / max(TINY, mains.ratings[edge].mw - normal)
            # A zone that requires several feeds relies on them even while they carry nothing.
            for bits in self._several_feeds:
                footprint.carrying |= (
                    bits if bits & (dead & mains.elements | footprint.carrying) & ~TOP else 0
                )
            footprint.carrying &= mains.elements & ~TOP
            self._footprints[dead] = footprint
        return self._footprints[dead]
