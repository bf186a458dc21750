"""Whom each failure, and each element that is taken out, leaves live but short of its demand."""

from collections import defaultdict
from collections.abc import Iterable

from zonemodel.core.audit.reach import Reach, ending
from zonemodel.core.audit.tried import items_of
from zonemodel.core.capacity.dispatch import Dispatch
from zonemodel.core.capacity.dispatcher import Lack
from zonemodel.core.capacity.ratings import Rivals
from zonemodel.core.capacity.shortfalls import Shortfalls
from zonemodel.core.cutsets.circuit import Circuit
from zonemodel.core.cutsets.stretch import Stretches
from zonemodel.core.cutsets.timeline import during_task
from zonemodel.words import listed, number

Notes = dict[int, tuple[float, str]]
"""The largest shortfall that each brings about, in MW and in words."""


class Overloads:
    """Adds the shortfalls to `reach`."""

    def __init__(self, stretches: Stretches, reach: Reach, groups: Iterable[Rivals]) -> None:
        self._study, self._reach = stretches.supply.network.study, reach
        self._places = {row: place for place, row in enumerate(reach.order)}
        self.failing: Notes = {}
        """By item."""
        self.taken_out: Notes = {}
        """By element."""
        for rivals in groups:
            shortfalls = Shortfalls(stretches, rivals)
            for level, record in enumerate(self._study.year):
                if record.share:
                    self._add_failures(shortfalls, level)
                    self._add_maintenance(shortfalls, level)

    def _add_failures(self, shortfalls: Shortfalls, level: int) -> None:
        for group in shortfalls.stretch.events:
            judged = shortfalls.strains[level].judge((group.effect,), 0.0)
            items = [item for outage, *_ in group.outages for item in items_of(outage)]
            for (load, energy), verdict in judged.verdicts.items():
                row, spans = shortfalls.loads[load], (each.spans[0] for each in verdict.conditions)
                place = self._places.get(row)
                if energy or place is None:
                    continue
                if ended := ending(spans, self._study.loads[row].ride_through):
                    note = self._note(shortfalls, row, level, judged.lacks[load])
                    for item in items:
                        self._reach.failing[item].append((place, place + 1, ended))
                        _keep_larger(self.failing, item, note)

    def _add_maintenance(self, shortfalls: Shortfalls, level: int) -> None:
        usual, circuit = shortfalls.strains[level].dispatch, shortfalls.stretch.bench.circuit
        elements: dict[int, list[int]] = defaultdict(list)
        for element, bit in shortfalls.stretch.graph.bits.items():
            elements[bit].append(element)
        for bit, alike in elements.items():
            left = Circuit(during_task(circuit, bit, usual.waiting), circuit.work)
            lacks = Dispatch(shortfalls.mains, left, level).of(left.standbys | left.stores).served.lacks
            for load, lack in lacks.items():
                if (place := self._places.get(row := shortfalls.loads[load])) is not None:
                    note = self._note(shortfalls, row, level, lack)
                    for element in alike:
                        self._reach.taken_out[element].append((place, place + 1))
                        _keep_larger(self.taken_out, element, note)

    def _note(self, shortfalls: Shortfalls, row: int, level: int, lack: Lack) -> tuple[float, str]:
        when = f" in {self._study.levels[level].name}" if self._study.levels else ""
        words = f"{self._study.loads[row].name} lacks {number(lack.missing)} MW{when}"
        return lack.missing, f"{words}, limited by {listed(shortfalls.limits(lack), 3)}"


def _keep_larger(notes: Notes, key: int, note: tuple[float, str]) -> None:
    if key not in notes or note[0] > notes[key][0] * (1 + 1e-9):
        notes[key] = note
