"""The course that each kind of failure takes, as arrays.

A kind is one part of one event, a knock-on, the clearing of the two together, or a task. One that trips
other things during a task has further kinds for that. A course is a list of steps: the ages at which
something may change, from 0 to the repair. Ages are nominal: a failure's own draw scales them all.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import inf, nextafter
from typing import NamedTuple

import numpy as np

from zonemodel.core.events import NO_TASKS, Event, Part, tasks_by_element
from zonemodel.core.network import INSTANT, Network
from zonemodel.core.simulation.arrays import Bits, Floats, Ints, firsts, runs
from zonemodel.core.simulation.standing import Standing
from zonemodel.core.simulation.tripping import Edge, Effect, Groups, Tripping
from zonemodel.core.study import Objection, Unsolvable

MOST_ENTRIES = 4_000_000
"""Steps, stuck devices and tripped zones, listed over all the events."""


class KnockOn(NamedTuple):
    kind: int
    chance: float
    event: Event


class KnockOns(NamedTuple):
    """What one kind of fault may bring on. Each of them is a failure of its own, with the same draw."""

    rows: list[KnockOn]
    clearings: dict[frozenset[int], int]
    """The kinds for the devices around all that is faulted, by the zones that the knock-ons add. There are
    none if no device can fail."""

    def clearing(self, brought: Iterable[KnockOn]) -> int:
        return self.clearings[frozenset(zone for row in brought for zone in row.event.faulted)]


class Courses:
    def __init__(
        self,
        network: Network,
        events: Sequence[Event],
        transfer_times: Sequence[float],
        ride_through: float,
        standings: Sequence[Standing],
    ) -> None:
        """Switching that is slower than the mean repair has a step only if it is within `ride_through`."""
        lists = _Lists(network, transfer_times, ride_through)
        lists.fill(events, standings)
        groups = lists.groups.rows
        self.rows = network.size + len(groups) + len(network.links)
        self.groups = [(row, np.array(sorted(zones))) for zones, row in groups.items()]

        table = np.array(lists.kinds, float).reshape(-1, 6)
        self.kinds = np.arange(len(table), dtype=np.int64)
        self.rate: Floats = table[:, 0].copy()
        """At any time. It is 0 for the kinds that need a task or another failure, and for the tasks."""
        self.yearly: Floats = table[:, 1].copy()
        """About how many a year there are, in whatever way they come."""
        self.mttr: Floats = table[:, 2].copy()
        self.step_count, self.effect_count, self._edge = np.ascontiguousarray(table[:, 3:].T, np.int64)
        self.first_step, self._first_effect = firsts(self.step_count), firsts(self.effect_count)
        self.first_task = len(self.kinds) - len(standings)
        """The tasks are the last kinds."""
        self.during = lists.during
        """The kinds that happen in one task alone, each with that task and its rate."""
        self.knock_ons = lists.knock_ons
        """By the kinds that can bring any on."""
        changes = np.array([*sorted(lists.in_tasks.items()), (2**62, 0)], np.int64)
        self._changed, self._changed_to = changes[:, 0].copy(), changes[:, 1]

        # These are by step.
        due, repair, exact = np.array(lists.steps, float).reshape(-1, 3).T
        kind = np.repeat(self.kinds, self.step_count)
        self.age: Floats = np.minimum(due, self.mttr[kind])
        self.repair, self.exact = repair > 0, exact > 0
        self.late: Floats = np.where(due >= self.mttr[kind], due, inf)
        """The time of switching that comes no sooner than the mean repair. Its step is at the repair."""
        self._ages = np.unique(due)
        self._keys = self._key(kind, due)

        self._effect_row, until = _columns(lists.effects)
        self._effect_end = self.step_at(np.repeat(self.kinds, self.effect_count), until)
        self._add_edges(list(lists.edges))

    def step_at(self, kind: Ints, age: Floats | float) -> Ints:
        """The number, within its course, of the step at this age, or of the repair if that is sooner."""
        return np.searchsorted(self._keys, self._key(kind, age)) - self.first_step[kind]

    def aged(self, age: float) -> Ints:
        """By kind: the step from which a standby with this switching time answers it. A task is foreseen."""
        steps = self.step_at(self.kinds, age)
        steps[self.first_task :] = 0
        return steps

    def in_task(self, kind: Ints, task: Ints) -> Ints:
        """The kinds that these become during these tasks, or -1 where they cannot happen."""
        key = task * _KINDS + kind
        found = self._changed.searchsorted(key)
        return np.where(self._changed[found] == key, self._changed_to[found], kind)

    def effects(self, kind: Ints) -> tuple[Ints, Ints, Ints]:
        """Of failures of these kinds: whose effect each is, its row, and the step that ends it."""
        failure, effect = runs(self._first_effect[kind], self.effect_count[kind])
        return failure, self._effect_row[effect], self._effect_end[effect]

    def mishaps(self, kind: Ints, random: np.random.Generator) -> tuple[Ints, Ints, Ints]:
        """Likewise, for the devices that are drawn to stick or to trip unwanted."""
        failure = np.flatnonzero(self._edge[kind])
        drawn = np.searchsorted(self._mishap_limit, self._edge[kind[failure]] + random.random(len(failure)))
        happens = self._mishap_until[drawn] > 0
        failure, drawn = failure[happens], drawn[happens]
        return failure, self._mishap_row[drawn], self.step_at(kind[failure], self._mishap_until[drawn])

    def hidden(self, kind: Ints) -> tuple[Ints, Ints, Ints, Floats]:
        """What hidden failures could add: to which failure, by which of them, the row, and until when."""
        edge = self._edge[kind] if len(self._hidden_by) else kind[:0]
        failure, entry = runs(firsts(self._hidden_count)[edge], self._hidden_count[edge])
        return failure, self._hidden_by[entry], self._hidden_row[entry], self._hidden_until[entry]

    def longest(self, kinds: Ints) -> Floats:
        """By row: the longest mean time for which one of these kinds, or any device, can put it out."""
        which, row, end = self.effects(kinds)
        longest = np.zeros(self.rows)
        np.maximum.at(longest, row, self.age[self.first_step[kinds[which]] + end])
        np.maximum.at(longest, self._mishap_row, self._mishap_until)
        np.maximum.at(longest, self._hidden_row, self._hidden_until)
        return longest

    def ungroup(self, out: Bits) -> None:
        """Put each zone out wherever a group that holds it is."""
        for row, zones in self.groups:
            if out[row].any():
                group = out[row]
                for zone in zones.tolist():
                    out[zone] |= group

    def _key(self, kind: Ints, age: Floats | float) -> Ints:
        return kind * len(self._ages) + np.searchsorted(self._ages, age)

    def _add_edges(self, edges: list[Edge]) -> None:
        """Edge n has the stretch from n to n + 1, cut up by the chances of its mishaps."""
        limits: list[float] = []
        effects: list[Effect] = []
        for number, edge in enumerate(edges):
            total = 0.0
            for chance, effect in edge.mishaps:
                total += chance
                limits.append(number + min(total, 1.0))
                effects.append(effect)
            limits.append(number + 1.0)
            effects.append(Effect(0, 0.0))
        self._mishap_limit = np.array(limits)
        self._mishap_row, self._mishap_until = _columns(effects)
        self._hidden_count = np.array([len(edge.hidden) for edge in edges], np.int64)
        self._hidden_by = np.array([row for edge in edges for row, _ in edge.hidden], np.int64)
        self._hidden_row, self._hidden_until = _columns([each for edge in edges for _, each in edge.hidden])


_KINDS = 2**32
"""More than there can be, so that a task and a kind make one number."""


class _Trips(NamedTuple):
    effects: list[Effect]
    edge: int


class _Listed(NamedTuple):
    event: Event
    own: bool
    """The kinds have the event's own effects."""
    devices: bool
    """They try the devices around its faults."""
    trips: _Trips
    kinds: range


class _Lists:
    """The courses while they are being listed."""

    def __init__(self, network: Network, transfer_times: Sequence[float], ride_through: float) -> None:
        self._network, self._transfer_times = network, transfer_times
        self._late = ride_through * (1 + 1e-9)
        self.groups = Groups(network.size)
        self.kinds: list[tuple[float, float, float, int, int, int]] = []
        self.steps: list[tuple[float, bool, bool]] = []
        """When each is due, whether it is a repair, and whether it takes exactly that time."""
        self.effects: list[Effect] = []
        self.edges = {Edge(): 0}
        self.in_tasks: dict[int, int] = {}
        self.during: list[tuple[int, int, float]] = []
        self.knock_ons: dict[int, KnockOns] = {}
        self._listed: list[_Listed] = []
        self._devices = any(link.stuck or link.unwanted for link in network.links) or any(
            row.breakers for row in network.study.hidden_failures
        )
        self._edge_times: list[set[float]] = [set()]
        self._edge_entries = 0
        self._stand(Standing())

    def fill(self, events: Sequence[Event], standings: Sequence[Standing]) -> None:
        study, after = self._network.study, self._knock_ons(events)
        for event in events:
            rows = sorted({row.kind: row for zone in event.faulted for row in after.get(zone, ())}.values())
            if event.during is None:
                kinds = self._list(event, True, not rows, 1.0, 1.0)
            else:
                kinds = self._list(event, True, True, 0.0, study.tasks[event.during].share)
                self.during += [(k, event.during, p.rate) for k, p in zip(kinds, event.parts, strict=True)]
            for kind in kinds if rows else ():
                self.knock_ons[kind] = KnockOns(rows, self._clearings(event, self.kinds[kind][2], rows))

        for listed in self._listed:
            self.in_tasks |= {
                task * _KINDS + kind: -1 for task in listed.event.suspended for kind in listed.kinds
            }
        for task, standing in enumerate(standings):
            self._vary(task, standing)
        for row, standing in zip(study.tasks, standings, strict=True):
            self.kinds.append((0.0, row.frequency, row.duration or INSTANT, 2, len(standing.out), 0))
            self.steps += [(0.0, True, False), (inf, True, False)]
            self.effects += [Effect(element, inf) for element in sorted(standing.out)]

    def _knock_ons(self, events: Sequence[Event]) -> dict[int, list[KnockOn]]:
        """By the zone whose faults can bring them on."""
        network = self._network
        tasks, rates = tasks_by_element(network), [0.0] * network.size
        for event in events:
            for zone in event.faulted:
                rates[zone] += sum(part.rate for part in event.parts)
        after: dict[int, list[KnockOn]] = {}
        for row in network.study.common_causes:
            if rate := row.probability * sum(rates[zone] for zone in row.after):
                lost = tuple((~network.link_of[breaker], inf) for breaker in row.breakers)
                elements = *row.zones, *(link for link, _ in lost)
                idle = frozenset.intersection(*(tasks.get(element, NO_TASKS) for element in elements))
                event = Event(
                    "named", row.name, (Part(rate, row.mttr),), row.zones, lost=lost, suspended=idle
                )
                (kind,) = self._list(event, True, False, 0.0, 1.0)
                for zone in row.after:
                    after.setdefault(zone, []).append(KnockOn(kind, row.probability, event))
        return after

    def _clearings(self, event: Event, mttr: float, rows: list[KnockOn]) -> dict[frozenset[int], int]:
        """What the devices do ends with the fault's own repair."""
        clearings: dict[frozenset[int], int] = {}
        for more in ((), *(row.event.faulted for row in rows)) if self._devices else ():
            for zones in [each.union(more) for each in clearings] or [frozenset()]:
                if zones not in clearings:
                    faulted, parts = tuple(sorted(zones.union(event.faulted))), (Part(0.0, mttr),)
                    whole = Event("named", event.name, parts, faulted, suspended=event.suspended)
                    (clearings[zones],) = self._list(whole, False, True, 0.0, 0.0)
        return clearings

    def _list(self, event: Event, own: bool, devices: bool, at_any_time: float, yearly: float) -> range:
        trips = self._trips(event, own, devices)
        kinds = self._add(event, trips, at_any_time, yearly)
        self._listed.append(_Listed(event, own, devices, trips, kinds))
        return kinds

    def _vary(self, task: int, standing: Standing) -> None:
        """Add the kinds of the events that trip other things during this task."""
        plain = not self._devices and not any(link.switch for link in self._network.links)
        if not plain:
            self._stand(standing)
        for event, own, devices, usual, kinds in self._listed:
            if task in event.suspended or event.during not in (None, task):
                continue
            if event.kind == "named":
                faulted = tuple(zone for zone in event.faulted if zone not in standing.out)
                lost = tuple(each for each in event.lost if each[0] not in standing.out)
                event = replace(event, faulted=faulted, lost=lost)
            elif plain or not event.faulted:
                continue
            if (trips := self._trips(event, own, devices)) != usual:
                for kind, other in zip(kinds, self._add(event, trips, 0.0, 0.0), strict=True):
                    self.in_tasks[task * _KINDS + kind] = other

    def _stand(self, standing: Standing) -> None:
        self._tripping = Tripping(self._network, self.groups, standing)
        self._edge_of: dict[frozenset[int], int] = {}

    def _trips(self, event: Event, own: bool, devices: bool) -> _Trips:
        found = (*self._tripping.effects(event), *event.lost) if own else ()
        effects = [Effect(row, until or INSTANT) for row, until in found]
        tripped = self._tripping.tripped(event) if devices else frozenset()
        if tripped not in self._edge_of:
            edge = self._tripping.edge(tripped)
            if edge not in self.edges:
                self.edges[edge] = len(self.edges)
                self._edge_times.append({effect.until for _, effect in (*edge.mishaps, *edge.hidden)})
                self._edge_entries += len(edge.mishaps) + len(edge.hidden)
            self._edge_of[tripped] = self.edges[edge]
        return _Trips(effects, self._edge_of[tripped])

    def _add(self, event: Event, trips: _Trips, at_any_time: float, yearly: float) -> range:
        """A kind for each part, given the factors on its rate."""
        first, common = len(self.kinds), event.kind == "common cause"
        for part in event.parts:
            mttr, effects = part.mttr or INSTANT, trips.effects
            if common:
                effects = [_repaired(effect, mttr, effect.row in event.fixed) for effect in effects]
            repairs = {until: row in event.fixed for row, until in effects} if common else {}
            ages = {*(until for _, until in effects), *self._edge_times[trips.edge], *self._transfer_times}
            steps = [
                (age, age in repairs or age >= mttr, age < mttr and repairs.get(age, True))
                for age in sorted(ages)
                if age < mttr or age <= self._late
            ]
            rates = part.rate * at_any_time, part.rate * yearly
            self.kinds.append((*rates, mttr, len(steps) + 2, len(effects), trips.edge))
            self.steps += [(0.0, False, False), *steps, (inf, True, False)]
            self.effects += effects
        if len(self.steps) + len(self.effects) + self._edge_entries + self.groups.listed > MOST_ENTRIES:
            raise Unsolvable([_TOO_INTRICATE])
        return range(first, len(self.kinds))


def _repaired(effect: Effect, mttr: float, fixed: bool) -> Effect:
    """A fixed time gets a step of its own, just before any random time with the same mean."""
    if fixed:
        return Effect(effect.row, nextafter(min(effect.until, mttr), 0.0))
    return effect if effect.until < mttr else Effect(effect.row, inf)


def _columns(effects: list[Effect]) -> tuple[Ints, Floats]:
    return np.array([row for row, _ in effects], np.int64), np.array([until for _, until in effects], float)


_TOO_INTRICATE = Objection(
    "This network cannot be simulated, however few the Simulated years: too many different switching times "
    'or devices that may stick bear on each fault. Set Method to "revised", or simulate one part of it.',
    "settings",
    "method",
)
