"""Positions on a line that keep their distances and pull together: the network simplex method.

This is how Graphviz's dot places nodes (Gansner, Koutsofios, North and Vo, 1993).
"""

from collections import defaultdict
from graphlib import TopologicalSorter

Gap = tuple[int, int, int]
"""Two positions, and how far at least the second lies right of the first."""

_EFFORT = 1_500_000
"""Positions times steps. Every step keeps all the gaps, so stopping early costs only neatness."""


class Spacing:
    """Position 0 is the left edge."""

    def __init__(self) -> None:
        self.gaps: list[Gap] = []
        self._cost = [0]

    def new(self) -> int:
        self._cost.append(0)
        self.gaps.append((0, len(self._cost) - 1, 0))
        return len(self._cost) - 1

    def pull(self, firsts: list[int], lasts: list[int], weight: int) -> None:
        """Makes the stretch from the leftmost of `firsts` to the rightmost of `lasts` costly."""
        if len({*firsts, *lasts}) > 1:
            left, right = self.new(), self.new()
            self.gaps += [(left, first, 0) for first in firsts] + [(last, right, 0) for last in lasts]
            self._cost[left] -= weight
            self._cost[right] += weight

    def solve(self) -> list[int]:
        count = len(self._cost)
        touching: list[list[Gap]] = [[] for _ in range(count)]
        before = defaultdict(list)
        for gap in self.gaps:
            touching[gap[0]].append(gap)
            touching[gap[1]].append(gap)
            before[gap[1]].append(gap[0])

        # Pack to the left. The gaps that hold each position there form the first tree.
        x = [0] * count
        tree: list[list[Gap]] = [[] for _ in range(count)]
        for node in TopologicalSorter(before).static_order():
            if node:
                tight = max((gap for gap in touching[node] if gap[1] == node), key=lambda g: x[g[0]] + g[2])
                x[node] = x[tight[0]] + tight[2]
                tree[tight[0]].append(tight)
                tree[node].append(tight)

        for _ in range(min(4 * count, _EFFORT // count)):
            move = self._best_move(tree)
            if move is None:
                break
            leaving, branch, direction = move
            behind, ahead = (0, 1) if direction > 0 else (1, 0)
            slack, entering = min(
                (x[gap[1]] - x[gap[0]] - gap[2], gap)
                for node in branch
                for gap in touching[node]
                if gap[behind] == node and gap[ahead] not in branch
            )
            for node in branch:
                x[node] += direction * slack
            for end in 0, 1:
                tree[leaving[end]].remove(leaving)
                tree[entering[end]].append(entering)
        return x

    def _best_move(self, tree: list[list[Gap]]) -> tuple[Gap, set[int], int] | None:
        """The gap of the tree that gains most by widening, the branch that it holds, and its direction."""
        visits = []
        stack = [(0, -1, (0, 0, 0))]
        while stack:
            visit = stack.pop()
            visits.append(visit)
            node, parent, _ = visit
            for gap in tree[node]:
                if (other := gap[0] + gap[1] - node) != parent:
                    stack.append((other, node, gap))
        cost = self._cost.copy()
        size = [1] * len(cost)
        most, best = 0, 0
        for index in range(len(visits) - 1, 0, -1):
            node, parent, gap = visits[index]
            cost[parent] += cost[node]
            size[parent] += size[node]
            gain = -cost[node] if gap[1] == node else cost[node]
            if gain > most:
                most, best = gain, index
        if not best:
            return None
        node, _, gap = visits[best]
        return gap, {visit[0] for visit in visits[best : best + size[node]]}, 1 if gap[1] == node else -1
