"""Gives each bar its row: sources on top, every feed running down, and tied bars level where they can be."""

from collections import Counter
from graphlib import TopologicalSorter

from zonemodel.diagram.bars import Link, Network, groups

Rows = dict[int, int]

_LONGEST_RUN = 9
"""Zones reached only through ties stand in one row up to this many, and otherwise hang downwards."""


def assign_rows(network: Network) -> Rows:
    levels = _Levels(network)
    ties = [link for link in network.links if link.role == "tie"]
    ties.sort(key=lambda tie: not tie.closed)
    supplied = {link.target for link in network.links if link.role == "feed"}
    supplied |= {key for key, bar in network.bars.items() if bar.above}
    for group in groups(network.bars, ties):
        among = [tie for tie in ties if tie.origin in group]
        pairs = {frozenset((tie.origin, tie.target)) for tie in among}
        branches = max(Counter(key for pair in pairs for key in pair).values(), default=0) > 2
        depth = dict.fromkeys(group, 0)
        if branches or len(group) > _LONGEST_RUN:
            depth = _tie_depths([key for key in group if key in supplied] or group[:1], among)
        for tie in among:
            upper, lower = sorted((tie.origin, tie.target), key=depth.__getitem__)
            if depth[upper] == depth[lower]:
                levels.join(upper, lower)
            else:
                levels.hang(upper, lower)
    return levels.rows()


def _tie_depths(starts: list[int], ties: list[Link]) -> dict[int, int]:
    """How many ties lie between each zone and the nearest of the starts."""
    depth = dict.fromkeys(starts, 0)
    queue = list(starts)
    for key in queue:
        for tie in ties:
            for near, far in (tie.origin, tie.target), (tie.target, tie.origin):
                if near == key and far not in depth:
                    depth[far] = depth[key] + 1
                    queue.append(far)
    return depth


class _Levels:
    """Sets of bars that share a row, and which sets lie above which. It declines what would make a loop."""

    def __init__(self, network: Network) -> None:
        self.level = {key: key for key in network.bars}
        self.tops = {key for key, bar in network.bars.items() if bar.source}
        self.above: dict[int, set[int]] = {key: set() for key in network.bars}
        for link in network.links:
            if link.role == "feed":
                self.above[link.target].add(link.origin)

    def hang(self, upper: int, lower: int) -> None:
        upper, lower = self.level[upper], self.level[lower]
        if lower not in self.tops and lower not in self._over(upper):
            self.above[lower].add(upper)

    def join(self, one: int, other: int) -> None:
        one, other = self.level[one], self.level[other]
        if one in self._over(other) or other in self._over(one):
            return
        if self.tops & {one, other}:
            if self.above[one] or self.above[other]:
                return
            self.tops.add(one)
        self.above[one] |= self.above.pop(other)
        self.level = {key: one if level == other else level for key, level in self.level.items()}

    def _over(self, level: int) -> set[int]:
        """The level itself, and all that must lie above it."""
        found, stack = {level}, [level]
        while stack:
            fresh = {self.level[key] for key in self.above[stack.pop()]} - found
            found |= fresh
            stack += fresh
        return found

    def rows(self) -> Rows:
        above = {level: {self.level[key] for key in keys} for level, keys in self.above.items()}
        row: Rows = {}
        for level in TopologicalSorter(above).static_order():
            row[level] = max((row[upper] + 1 for upper in above[level]), default=0)
        return {key: row[level] for key, level in self.level.items()}
