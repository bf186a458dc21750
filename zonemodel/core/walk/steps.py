"""What a point adds to the figure of its parent, and the plain chains of points between two zones."""

from collections import Counter
from typing import NamedTuple

from zonemodel.core.outage import NOTHING, Outage, Tally, sum_of, tally
from zonemodel.core.outages import Outages
from zonemodel.core.supply import Inlet


class Step(NamedTuple):
    added: Tally
    untils: dict[Outage, float] | None = None
    """The outages that keep it dark for longer than its parent. None bars further formulas through it."""
    joint: Tally = NOTHING
    """What a parallel formula gave."""
    entries: int = 0
    """For a junction, one bit for each link by which its power leaves its parent."""


class Chain(NamedTuple):
    """All that cuts one inlet, below some zone that it depends on."""

    untils: dict[Outage, float]
    joint: Tally
    entries: int
    """Two chains from one zone share no zone if they share no entry."""


class Steps:
    """The points that the formulas have reached so far."""

    def __init__(self, outages: Outages) -> None:
        self.outages = outages
        self.supply = outages.supply
        self.done: dict[int, Step] = {}
        self._bits: dict[int, int] = {}
        self._bits_used: Counter[int] = Counter()

    def add_series(self, zone: int, inlet: Inlet) -> None:
        untils = self.outages.hitting((zone, ~inlet.link), inlet.origin)
        added = self.beyond(untils, inlet.origin)
        if added is not None:
            self.done[zone] = Step(added, untils)

    def beyond(self, untils: dict[Outage, float], top: int) -> Tally | None:
        """What these outages add to the figure of `top`, or None if that cannot be told apart."""
        added = NOTHING
        for outage, until in untils.items():
            already = outage.until(top)
            if until > already:
                if (len(outage.hits) > 1 or outage.areas) and self.outages.reaches_above(outage, top):
                    return None
                more = tally(outage.parts, until)
                if already:
                    more = more.plus(tally(outage.parts, already), -1)
                added = more if added is NOTHING else added.plus(more)
        return added

    def chain(self, inlet: Inlet, top: int) -> Chain | None:
        untils = self.outages.hitting((~inlet.link,), top)
        joints, zone, link, entries = [], inlet.origin, inlet.link, 0
        while zone != top:
            step = self.done.get(zone)
            if step is None or step.untils is None:
                return None
            merge(untils, step.untils)
            joints.append(step.joint)
            link, entries = self.supply.inlets[zone][0].link, step.entries
            zone = self.supply.parent[zone]
        return Chain(untils, sum_of(joints), entries or self._bit(link, top))

    def separate_chains(self, inlets: list[Inlet], top: int) -> list[Chain] | None:
        """None unless the formulas reach them all, and they have nothing below `top` in common."""
        chains, entries = [], 0
        for inlet in inlets:
            chain = self.chain(inlet, top)
            if chain is None or chain.entries & entries:
                return None
            entries |= chain.entries
            chains.append(chain)
        return chains

    def _bit(self, link: int, top: int) -> int:
        if link not in self._bits:
            self._bits[link] = self._bits_used[top]
            self._bits_used[top] += 1
        return 1 << self._bits[link]


def merge(untils: dict[Outage, float], more: dict[Outage, float]) -> None:
    for outage, until in more.items():
        if until > untils.get(outage, 0.0):
            untils[outage] = until
