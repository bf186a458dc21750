"""The chance that a point is dark in a state, over the ways in which the demands can turn out.

Only the demands on one live way need be tried: while those work, no other matters.
"""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from zonemodel.core.cutsets.circuit import Circuit
from zonemodel.core.cutsets.timeline import Clocks, State, Timeline
from zonemodel.core.terms.ages import STORE, SWITCHING, Mark
from zonemodel.core.terms.chance import NO_CHANCE, SURE, Chance, Outcome, bits_of

FEW_DEMANDS = 8
"""With no more than these in a circuit, every outcome is followed, however unlikely."""


class Shown(NamedTuple):
    """The hidden failures that the course of an outage has already shown to be there, or not to be."""

    failed: int = 0
    worked: int = 0


class Outcomes:
    """Goes through the outcomes of one state.

    `ask` is given the failed demands, and names those that matter.
    """

    def __init__(
        self, circuit: Circuit, state: State, shown: Shown, floor: float, exact_if_few: bool = True
    ) -> None:
        self._circuit, self._shown = circuit, shown
        self._floor = 0.0 if exact_if_few and len(circuit.chances) <= FEW_DEMANDS else floor
        self._out = 0
        for _, out, _ in state:
            self._out |= out
        self._draws: Mapping[int, int] = {}
        self.doubt = 0.0
        """The chance of the outcomes that were below the floor, and were not followed."""

    def follow(self, ask: Callable[[int], int]) -> Iterator[tuple[int, Outcome]]:
        """Each outcome, after the failed demands that it was asked about with."""
        waiting = [(1.0, 1.0, self._shown.failed, 0, 0)]
        while waiting:
            chance, by_itself, dead, failed, worked = waiting.pop()
            for bit in bits_of(ask(dead) & self._circuit.demands & ~(dead | worked | self._shown.worked)):
                fails, others = self._given(bit, failed, worked)
                if chance * fails >= self._floor and fails:
                    waiting.append((chance * fails, by_itself * fails, dead | others, failed | bit, worked))
                elif fails:
                    self.doubt += chance * fails
                    continue
                chance *= 1 - fails
                worked |= bit
                if not chance:
                    break
            if chance:
                yield dead, Outcome(chance, failed, worked, self._draws, by_itself)

    def _given(self, bit: int, failed: int, worked: int) -> tuple[float, int]:
        """The chance that a demand fails after what is known, and all those that then fail with it."""
        chances = self._circuit.chances
        if not bit & self._circuit.layout.draws:
            return chances[bit], bit
        self._draws = self._draws or self._circuit.shared_draws(self._out)
        draw = self._draws[bit]
        high = min(map(chances.__getitem__, bits_of(draw & failed)), default=1.0)
        low = max(map(chances.__getitem__, bits_of(draw & worked)), default=0.0)
        others = sum(other for other in bits_of(draw) if chances[other] >= chances[bit])
        return max(0.0, (chances[bit] - low) / (high - low)), others


class Dark(NamedTuple):
    chance: Chance
    support: int
    """The bits of the ways that are live in the other outcomes. A further failure must hit one to matter."""
    marks: frozenset[Mark]
    """The ages at which that chance may change."""
    doubt: float
    floor: float


class Darkness:
    def __init__(self, circuit: Circuit, target: int) -> None:
        self._circuit, self._target = circuit, target
        self._clocks = Clocks(circuit)
        self._feeding = {store.bit: circuit.upstream(store.node) for store in circuit.layout.stores}
        self._known: dict[tuple[State, Shown], Dark] = {}

    def of(self, state: State, shown: Shown, floor: float) -> Dark:
        known = self._known.get((state, shown))
        if known is None or (known.doubt and known.floor > floor):
            known = self._known[state, shown] = self._find(state, shown, floor)
        return known

    def _find(self, state: State, shown: Shown, floor: float) -> Dark:
        circuit, dark, marks, support = self._circuit, set(), set[Mark](), 0

        def ask(failed: int) -> int:
            nonlocal support
            circuit.work.add(30)
            timeline = self._clocks.play(state, failed)
            way = circuit.way(timeline.dead, self._target)
            if way is None:
                dark.add(failed)
                if circuit.live(timeline.dead & ~circuit.standbys) >> self._target & 1:
                    marks.update(mark for mark in timeline.marks if mark.kind == SWITCHING)
                return 0
            if way & circuit.stores:
                marks.update(mark for mark in timeline.marks if mark.kind == STORE)
                way = self._with_supply_of_stores(way, timeline)
                for bit in bits_of(way & circuit.stores):
                    support |= self._feeding[bit]
            support |= way
            return way

        outcomes = Outcomes(circuit, state, shown, floor)
        found = [outcome for failed, outcome in outcomes.follow(ask) if failed in dark]
        chance = NO_CHANCE if not found else SURE if not support else Chance(found)
        return Dark(chance, support, frozenset(marks), outcomes.doubt, floor)

    def _with_supply_of_stores(self, way: int, timeline: Timeline) -> int:
        """A store that still holds may owe that to whatever supplied it in the meantime."""
        circuit, seen = self._circuit, 0
        while stores := [store for store in circuit.layout.stores if store.bit & way & ~seen]:
            for store in stores:
                seen |= store.bit
                for dead in timeline.steps:
                    way |= circuit.way(dead | store.bit | store.peers, store.node) or 0
        return way
