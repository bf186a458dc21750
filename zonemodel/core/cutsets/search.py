"""Finds the minimal cut sets of a shape.

Take one way to supply the target. Every cut set has a member that breaks it, so try each such member in
turn, and go on with a way that is left. The work grows with the length of those ways, and not with the
number of triples of events.
"""

from bisect import insort
from typing import NamedTuple

from zonemodel.core.cutsets.shape import Flow


class TooMuchWork(Exception):
    pass


class Found(NamedTuple):
    groups: dict[tuple[int, ...], int]
    """Each set of lumps that makes a minimal cut set, and the standbys that such sets need to be open."""
    complete: bool
    """False if cut sets of a higher order may exist."""


def search(flow: Flow, target: int, order: int, budget: int) -> Found:
    finder = _Search(flow, target, order, budget)
    finder.extend(0, 0, 0)
    return Found(finder.groups, finder.complete)


class _Search:
    """A member is a standby that is open, or a lump at a level: a position in its effect.

    A higher level is an earlier time after the failure, when more is out.
    """

    def __init__(self, flow: Flow, target: int, order: int, budget: int) -> None:
        self._flow, self._target, self._order, self._budget = flow, target, order, budget
        self._effects = flow.shape.effects
        self._supports: list[int] = []
        self._breakers: dict[int, list[tuple[int, int, int]]] = {}
        self._chosen: dict[int, int] = {}
        self._barred = [len(effect) for effect in self._effects]
        """By lump: the level from which an earlier branch has tried it."""
        self.groups: dict[tuple[int, ...], int] = {}
        self.complete = True

    def extend(self, out: int, open_: int, tried: int) -> None:
        flow = self._flow
        if flow.work > self._budget:
            raise TooMuchWork
        support = self._support(out | open_)
        if support is None:
            if self._is_minimal(out, open_):
                group = tuple(sorted(self._chosen))
                self.groups[group] = self.groups.get(group, 0) | open_
            return
        chosen, barred = self._chosen, self._barred
        full = len(chosen) == self._order
        undo = []
        breaking = self._breaking(support)
        flow.work += 10 + len(breaking) // 4
        for lump, level, bits in breaking:
            if level >= barred[lump]:
                continue
            before = chosen.get(lump)
            if before is None and full:
                self.complete = False
                continue
            chosen[lump] = level
            self.extend(out | bits, open_, tried)
            if before is None:
                del chosen[lump]
            else:
                chosen[lump] = before
            undo.append((lump, barred[lump]))
            barred[lump] = level
        standbys = support & flow.all_standbys & ~tried
        while standbys:
            bit = standbys & -standbys
            self.extend(out, open_ | bit, tried)
            standbys ^= bit
            tried |= bit
        for lump, level in undo:
            barred[lump] = level

    def _support(self, dead: int) -> int | None:
        flow = self._flow
        flow.work += 2 + len(self._supports) // 4
        for support in self._supports:
            if not support & dead:
                return support
        if not flow.live(dead) >> self._target & 1:
            return None
        # Ways that need no standby come first, so that standbys enter only where they matter.
        found = flow.support(dead | flow.all_standbys, self._target) or flow.support(dead, self._target)
        assert found is not None
        insort(self._supports, found, key=self._length)
        return found

    def _length(self, support: int) -> tuple[int, int]:
        return (support & self._flow.all_standbys).bit_count(), support.bit_count()

    def _breaking(self, support: int) -> list[tuple[int, int, int]]:
        """The lumps that break a way, each at the lowest level that does."""
        if support not in self._breakers:
            self._breakers[support] = found = []
            self._flow.work += 2 * len(self._effects)
            for lump, effect in enumerate(self._effects):
                for level, (_, bits) in enumerate(effect):
                    if bits & support:
                        found.append((lump, level, bits))
                        break
            # What takes out most is most often a cut set already, and is then barred from all the rest.
            found.sort(key=lambda entry: -entry[2].bit_count())
        return self._breakers[support]

    def _is_minimal(self, out: int, open_: int) -> bool:
        effects, chosen = self._effects, self._chosen
        for lump, level in chosen.items():
            weaker = effects[lump][level - 1][1] if level else 0
            for other, other_level in chosen.items():
                if other != lump:
                    weaker |= effects[other][other_level][1]
            if self._support(weaker | open_) is None:
                return False
        return all(
            self._support(out | open_ ^ s.bit) is not None for s in self._flow.shape.standbys if s.bit & open_
        )
