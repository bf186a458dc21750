"""Graph algorithms, without recursion and in about linear time. Nodes are numbered from 0."""

from collections.abc import Iterable, Mapping, Sequence

Edges = Sequence[Sequence[int]]
"""For each node, the nodes that it is joined to."""


def dominators(before: Edges, after: Edges, root: int) -> tuple[list[int], list[int]]:
    """For each node the nearest one on every path to it from the root, and an order with those first.

    This is the semi-NCA algorithm of Georgiadis and Tarjan. Every node must be reachable.
    """
    order: list[int] = []
    parent: list[int] = []
    number = [-1] * len(after)
    stack = [(root, 0)]
    while stack:
        node, above = stack.pop()
        if number[node] < 0:
            number[node] = here = len(order)
            order.append(node)
            parent.append(above)
            for following in after[node]:
                stack.append((following, here))

    semi = list(range(len(order)))
    least = semi.copy()
    ancestor = parent.copy()
    for here in range(len(order) - 1, 0, -1):
        for node in before[order[here]]:
            other = number[node]
            if other > here:
                path, step = [], other
                while ancestor[step] > here:
                    path.append(step)
                    step = ancestor[step]
                for step in reversed(path):
                    least[step] = min(least[step], least[ancestor[step]])
                    ancestor[step] = ancestor[ancestor[step]]
                other = least[other]
            if other < semi[here]:
                semi[here] = other
        least[here] = semi[here]

    nearest = [root] * len(after)
    for here in range(1, len(order)):
        while parent[here] > semi[here]:
            parent[here] = parent[parent[here]]
        nearest[order[here]] = order[parent[here]]
    return nearest, order


def stages(before: Edges) -> list[int]:
    """Numbers the nodes so that no edge leads to a lower number, and only nodes on a loop share one.

    This is Tarjan's algorithm for strongly connected components.
    """
    stage = [-1] * len(before)
    low = [-1] * len(before)
    waiting: list[int] = []
    count = 0
    for start in range(len(before)):
        if low[start] >= 0:
            continue
        low[start] = 0
        if len(before[start]) == 1 and stage[before[start][0]] >= 0:  # as for most zones
            stage[start] = count
            count += 1
            continue
        waiting.append(start)
        stack = [(start, 0, iter(before[start]))]
        while stack:
            node, place, others = stack[-1]
            for other in others:
                if low[other] < 0:
                    low[other] = len(waiting)
                    stack.append((other, len(waiting), iter(before[other])))
                    waiting.append(other)
                    break
                if stage[other] < 0 and low[other] < low[node]:
                    low[node] = low[other]
            else:
                stack.pop()
                if low[node] == place:
                    while len(waiting) > place:
                        stage[waiting.pop()] = count
                    count += 1
                elif low[node] < low[stack[-1][0]]:
                    low[stack[-1][0]] = low[node]
    return stage


def groups(size: int, neighbours: Mapping[int, Iterable[int]]) -> list[frozenset[int] | None]:
    """For each node, all that it is joined to, itself included; None for one without neighbours."""
    found: list[frozenset[int] | None] = [None] * size
    for start in neighbours:
        if found[start] is None:
            members, waiting = {start}, [start]
            while waiting:
                for other in neighbours[waiting.pop()]:
                    if other not in members:
                        members.add(other)
                        waiting.append(other)
            group = frozenset(members)
            for member in group:
                found[member] = group
    return found


def both_ways(pairs: Iterable[tuple[int, int]]) -> dict[int, list[int]]:
    """The neighbours of each node that is in a pair."""
    neighbours: dict[int, list[int]] = {}
    for one, other in pairs:
        neighbours.setdefault(one, []).append(other)
        neighbours.setdefault(other, []).append(one)
    return neighbours
