"""The course that each kind of failure takes, as arrays. A kind of failure is one part of one event.

A course is a list of steps: the ages at which something may change, from 0 to the repair. Ages are
nominal: a failure's own draw scales them all.
"""

from collections.abc import Sequence

import numpy as np

from zonemodel.core.events import Event
from zonemodel.core.network import INSTANT, Network
from zonemodel.core.simulation.arrays import Bits, Floats, Ints, firsts, runs
from zonemodel.core.simulation.protection import Effect, Protection, Sticking
from zonemodel.core.study import Objection, Unsolvable

MOST_ENTRIES = 4_000_000
"""Steps, stuck devices and tripped zones, listed over all the events."""


class Courses:
    def __init__(self, network: Network, events: Sequence[Event], transfer_times: Sequence[float]) -> None:
        protection = Protection(network)
        edges = _Edges(protection)
        kinds: list[tuple[float, float, int, int, int]] = []
        steps: list[float] = []
        repairs: list[bool] = []
        effects: list[Effect] = []
        for event in events:
            own = [Effect(row, until or INSTANT) for row, until in protection.effects(event)]
            edge = edges.number(event)
            ends = {effect.until for effect in own}
            ages = sorted({0.0, *ends, *edges.times[edge], *transfer_times})
            repaired = ends if event.kind == "common cause" else ()
            for part in event.parts:
                mttr = part.mttr or INSTANT
                before = [age for age in ages if age < mttr]
                kinds.append((part.rate, mttr, len(before) + 1, len(own), edge))
                steps += [*before, mttr]
                repairs += [*(age in repaired for age in before), True]
                effects += own
            if len(steps) + len(effects) + len(edges.limits) + protection.listed > MOST_ENTRIES:
                raise Unsolvable([_TOO_INTRICATE])

        self.rows = network.size + len(protection.groups) + len(network.links)
        self.groups = [(row, np.array(sorted(zones))) for zones, row in protection.groups.items()]
        table = np.array(kinds, float).reshape(-1, 5)
        self.rate: Floats = table[:, 0].copy()
        self.mttr: Floats = table[:, 1].copy()
        self.step_count, self.effect_count, self._edge = np.ascontiguousarray(table[:, 2:].T, np.int64)
        self.first_step, self._first_effect = firsts(self.step_count), firsts(self.effect_count)
        self.age: Floats = np.array(steps, float)
        self.repair = np.array(repairs, bool)
        """By step: whether it is a repair rather than switching."""

        self.kinds = np.arange(len(kinds), dtype=np.int64)
        self._ages = np.unique(self.age)
        self._keys = self._key(np.repeat(self.kinds, self.step_count), self.age)
        self._effect_row, until = _columns(effects)
        self._effect_end = self.step_at(np.repeat(self.kinds, self.effect_count), until)
        self._stuck_limit = np.array(edges.limits)
        self._stuck_row, self._stuck_until = _columns(edges.effects)

    def step_at(self, kind: Ints, age: Floats | float) -> Ints:
        """The number, within its course, of the step at this age, or of the repair if that is sooner."""
        key = self._key(kind, np.minimum(age, self.mttr[kind]))
        return np.searchsorted(self._keys, key) - self.first_step[kind]

    def effects(self, kind: Ints) -> tuple[Ints, Ints, Ints]:
        """Of failures of these kinds: whose effect each is, its row, and the step that ends it."""
        failure, effect = runs(self._first_effect[kind], self.effect_count[kind])
        return failure, self._effect_row[effect], self._effect_end[effect]

    def stuck_effects(self, kind: Ints, random: np.random.Generator) -> tuple[Ints, Ints, Ints]:
        """Likewise, for the devices that are drawn to stick."""
        failure = np.flatnonzero(self._edge[kind])
        drawn = np.searchsorted(self._stuck_limit, self._edge[kind[failure]] + random.random(len(failure)))
        sticks = self._stuck_until[drawn] > 0
        failure, drawn = failure[sticks], drawn[sticks]
        return failure, self._stuck_row[drawn], self.step_at(kind[failure], self._stuck_until[drawn])

    def longest(self) -> Floats:
        """By row: the longest mean time for which any one failure can put it out."""
        kind, row, end = self.effects(self.kinds)
        longest = np.zeros(self.rows)
        np.maximum.at(longest, row, self.age[self.first_step[kind] + end])
        np.maximum.at(longest, self._stuck_row, self._stuck_until)
        return longest

    def ungroup(self, out: Bits) -> None:
        """Put each zone out wherever a group that holds it is."""
        for row, zones in self.groups:
            if out[row].any():
                group = out[row]
                for zone in zones.tolist():
                    out[zone] |= group

    def _key(self, kind: Ints, age: Floats) -> Ints:
        return kind * len(self._ages) + np.searchsorted(self._ages, age)


class _Edges:
    """The devices that may stick around each tripped area.

    Edge n has the stretch from n to n + 1, cut up by their chances. Edge 0 has no device.
    """

    def __init__(self, protection: Protection) -> None:
        self._protection = protection
        self._numbers: dict[frozenset[int], int] = {}
        self.limits: list[float] = []
        self.effects: list[Effect] = []
        self.times: list[set[float]] = []
        self._add([])

    def number(self, event: Event) -> int:
        tripped = self._protection.tripped(event)
        if tripped not in self._numbers:
            stickings = self._protection.stickings(tripped)
            self._numbers[tripped] = self._add(stickings) if stickings else 0
        return self._numbers[tripped]

    def _add(self, stickings: list[Sticking]) -> int:
        number, total = len(self.times), 0.0
        for chance, effect in stickings:
            total += chance
            self.limits.append(number + min(total, 1.0))
            self.effects.append(effect)
        self.limits.append(number + 1.0)
        self.effects.append(Effect(0, 0.0))
        self.times.append({effect.until for _, effect in stickings})
        return number


def _columns(effects: list[Effect]) -> tuple[Ints, Floats]:
    return np.array([row for row, _ in effects], np.int64), np.array([until for _, until in effects], float)


_TOO_INTRICATE = Objection(
    "This network cannot be simulated, however few the Simulated years: too many different switching times "
    'or devices that may stick bear on each fault. Set Method to "revised", or simulate one part of it.',
    "settings",
    "method",
)
