"""What one set of failures does to loads that compete for capacity."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from zonemodel.core.capacity.dispatch import Dispatch, Dispatched
from zonemodel.core.capacity.dispatcher import Lack
from zonemodel.core.capacity.footprint import Footprint
from zonemodel.core.capacity.mains import Mains
from zonemodel.core.capacity.transport import TINY
from zonemodel.core.cutsets.boxes import NOISE, Cell, conditions_of, new_demands
from zonemodel.core.cutsets.circuit import TOP, Circuit
from zonemodel.core.cutsets.conditions import Effects, Together, Verdict, add_next_marks, cells_of, grid_of
from zonemodel.core.cutsets.darkness import Outcomes, Shown
from zonemodel.core.cutsets.timeline import Clocks, State
from zonemodel.core.terms.ages import Mark
from zonemodel.core.terms.chance import Chance, Outcome
from zonemodel.core.terms.term import NO_DEMANDS, Condition

Ages = tuple[Mark, ...]


class Judged(NamedTuple):
    verdicts: Mapping[tuple[int, bool], Verdict]
    """By load, and by whether its chances stand for the part of the demand that is missing."""
    lacks: Mapping[int, Lack]
    """By load: its likeliest shortfall, at the latest ages that have one."""
    footprint: Footprint
    doubt: float
    floor: float
    counted_twice: Mapping[tuple[int, bool], Sequence[Condition]] = {}
    """Where two failures leave a load dark that one of them had left short. The chances are negative."""
    lacks_by_demands: Mapping[int, Mapping[int, Lack]] = {}
    """By load, then by the demands that have failed: its shortfall at the latest ages that have one."""


class _InState(NamedTuple):
    short: Mapping[int, list[tuple[Outcome, Lack]]]
    """By load."""
    outcomes: list[tuple[Outcome, Dispatched]]
    marks: frozenset[Mark]
    footprint: Footprint
    doubt: float

    def dark(self, load: int) -> Chance:
        return Chance(outcome for outcome, found in self.outcomes if not found.live >> load & 1)

    def interrupted(self, load: int) -> float:
        """The chance that it is dark or short."""
        return sum(
            outcome.chance
            for outcome, found in self.outcomes
            if load in found.served.lacks or not found.live >> load & 1
        )


def _added_at(fewer: list[tuple[tuple[int, ...], Verdict]], ages: Ages) -> list[Chance]:
    """What the subsets in these places have added at these ages."""
    cells = ((verdict, verdict.cell(ages[place] for place in places)) for places, verdict in fewer)
    return [verdict.added[cell] for verdict, cell in cells if cell in verdict.added]


class Strain:
    """Judges sets of failures on one circuit, in one load level."""

    def __init__(
        self,
        mains: Mains,
        circuit: Circuit,
        effects: Effects,
        level: int,
        usual: "Strain | None",
        unrated: Circuit | None = None,
    ) -> None:
        """During a task, `usual` has the circuit without it.

        If the task closes a standby only for capacity, `unrated` has the circuit as the cut sets see it.
        """
        self._unrated = (unrated, Clocks(unrated)) if unrated else None
        self._mains, self.circuit, self._effects = mains, circuit, effects
        self._demands = mains.demands[level]
        self.dispatch = Dispatch(mains, circuit, level)
        self._clocks = Clocks(circuit, self.dispatch.waiting)
        self.at_rest = self.dispatch.of(circuit.standbys | circuit.stores)
        self._normal: Dispatched = usual.at_rest if usual else self.at_rest
        self._several_feeds = [circuit.upstream(n) for n, need in enumerate(circuit.layout.needs) if need > 1]
        self._in_task = usual is not None
        self._states: dict[tuple[State, Shown], _InState] = {}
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
        verdicts, lacks, by_demands = {}, {}, {}
        for load in sorted({load for found in states.values() for load in found.short}):
            for energy in False, True:
                fewer = [(places, each[load, energy]) for places, each in subsets if (load, energy) in each]
                if its := self._verdict(load, energy, marks, states, fewer):
                    verdicts[load, energy] = its
            latest = max(ages for ages, found in states.items() if load in found.short)
            lacks[load] = max(states[latest].short[load], key=lambda each: each[0].chance)[1]
            shorts = (each for ages in sorted(states) for each in states[ages].short.get(load, ()))
            by_demands[load] = {outcome.failed: lack for outcome, lack in shorts}
        twice = {}
        if len(together) == 2 and not self._in_task:
            for key in {key for _, each in subsets for key in each}:
                fewer = [(places, each[key]) for places, each in subsets if key in each]
                if conditions := self._counted_twice(*key, together, marks, states, fewer):
                    twice[key] = conditions
        doubt = max((each.doubt for each in states.values()), default=0.0)
        return Judged(verdicts, lacks, footprint, doubt, floor, twice, by_demands)

    def _counted_twice(
        self,
        load: int,
        energy: bool,
        pair: Together,
        marks: list[set[Mark]],
        states: Mapping[Ages, _InState],
        fewer: list[tuple[tuple[int, ...], Verdict]],
    ) -> list[Condition]:
        """The cut sets know nothing of capacity, so they count the pair's darkness as all new."""
        found: dict[Ages, Chance] = {}
        for ages, state in states.items():
            known = _added_at(fewer, ages)
            if known and (dark := state.dark(load)).value:
                alone = (self._alone(effect, age).dark(load) for effect, age in zip(pair, ages, strict=True))
                new = Chance((), [(1.0, dark), *((-1.0, each) for each in alone)])
                gone = Chance(
                    (), [(-1.0, self._short(load, energy, state)), *((1.0, each) for each in known)]
                )
                if min(new.value, gone.value) > NOISE * dark.value:
                    found[ages] = new if new.value < gone.value else gone
        if not found:
            return []
        grid, places = grid_of(marks, {ages: state.interrupted(load) for ages, state in states.items()})
        conditions = conditions_of(
            grid, {places[ages]: each for ages, each in found.items()}, lambda _: NO_DEMANDS
        )
        return [each._replace(chance=Chance((), [(-1.0, each.chance)])) for each in conditions]

    def _alone(self, effect: int, age: Mark) -> _InState:
        state, shown = self._effects.state((effect,), (age,)), self._effects.shown((effect,))
        assert state is not None, "it is still under way in the pair"
        if (state, shown) not in self._states:
            self._states[state, shown] = self._in_state(state, shown, self._known[effect,].floor)
        return self._states[state, shown]

    def _short(self, load: int, energy: bool, state: _InState) -> Chance:
        """For the energy, each outcome is weighted by the part of the demand that is missing."""
        short = state.short.get(load, ())
        if not energy:
            return Chance(outcome for outcome, _ in short)
        return Chance((), [(lack.missing / self._demands[load], Chance([each])) for each, lack in short])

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
            if load in state.short:
                whole = self._short(load, energy, state)
                added = Chance((), [(1.0, whole), *((-1.0, each) for each in _added_at(fewer, ages))])
                if added.value > NOISE * whole.value:
                    found[ages] = added, self._short(load, False, state) if energy else whole
        if not found:
            return None
        grid, places = grid_of(marks, {ages: state.interrupted(load) for ages, state in states.items()})
        grid = grid._replace(by_amount=energy)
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
            if self._unrated and found.served.lacks:
                dispatched[failed] = found = self._where_lit(found, state, failed, marks)
            return found.demands

        outcomes = Outcomes(self.circuit, state, shown, floor, exact_if_few=False)
        every = [(outcome, dispatched[failed]) for failed, outcome in outcomes.follow(ask)]
        short: dict[int, list[tuple[Outcome, Lack]]] = defaultdict(list)
        for outcome, found in every:
            for load, lack in found.served.lacks.items():
                short[load].append((outcome, lack))
        return _InState(short, every, frozenset(marks), footprint, outcomes.doubt)

    def _where_lit(self, found: Dispatched, state: State, failed: int, marks: set[Mark]) -> Dispatched:
        """A load that the cut sets count as dark is not counted as short too."""
        assert self._unrated is not None
        (circuit, clocks), lacks = self._unrated, dict(found.served.lacks)
        timeline, live, demands = clocks.play(state, failed), found.live, found.demands
        marks.update(timeline.marks)
        for load in found.served.lacks:
            if (way := circuit.way(timeline.dead, self._mains.points[load])) is None:
                del lacks[load]
                live ^= 1 << load
            else:
                demands |= way & circuit.demands
        return Dispatched(found.served._replace(lacks=lacks), live, found.waiting, demands)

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
