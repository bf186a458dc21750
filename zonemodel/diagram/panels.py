"""Parts a wide network into panels. A bar that feeds several of them is drawn again at the head of each."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from zonemodel.diagram.bars import Bar, Network, groups
from zonemodel.diagram.labels import NAME, STRONG, label, stacked
from zonemodel.diagram.tiers import Rows

_BESIDE_LABEL = 50
"""In pixels: the room that a bar takes beyond its widest label."""


def panels(network: Network, rows: Rows, width: int) -> list[Network]:
    """The first panel holds every bar with too much below it. The branches below those fill the panels."""
    heads = {key for key, below in _below(network, rows).items() if _width(network, rows, below) > width}
    members: list[set[int]] = [set()]
    for branch in _branches(network, heads):
        if members[-1] and _width(network, rows, [*members[-1], *branch]) > width:
            members.append(set())
        members[-1].update(branch)
    members[0] |= heads

    panel_of = {key: index for index, keys in enumerate(members) for key in keys}
    parts = [Network({key: network.bars[key] for key in sorted(keys)}, []) for keys in members]
    for link in network.links:
        part = parts[max(panel_of[link.origin], panel_of[link.target])]
        part.links.append(link)
        for key in link.origin, link.target:
            name = network.bars[key].name
            part.bars.setdefault(key, Bar(key, name, label(name, NAME), chosen=network.bars[key].chosen))
    _number_parts(parts)
    return parts


def _below(network: Network, rows: Rows) -> dict[int, set[int]]:
    """Each bar with all that is level with it or hangs from it."""
    onward = defaultdict(set)
    for link in network.links:
        for near, far in (link.origin, link.target), (link.target, link.origin):
            if rows[near] <= rows[far]:
                onward[near].add(far)
    below = {}
    for start in network.bars:
        found, stack = {start}, [start]
        while stack:
            fresh = onward[stack.pop()] - found
            found |= fresh
            stack += fresh
        below[start] = found
    return below


def _width(network: Network, rows: Rows, keys: Iterable[int]) -> int:
    """An estimate, from the fullest row."""
    sums: Counter[int] = Counter()
    for key in keys:
        bar = network.bars[key]
        sums[rows[key]] += max([bar.label.width, *(stub.label.width for stub in bar.below)]) + _BESIDE_LABEL
    return max(sums.values())


def _branches(network: Network, heads: set[int]) -> list[list[int]]:
    """What is left without the heads. Those of one head stand together, in the order of the zone table."""

    def place(branch: list[int]) -> tuple[int, int]:
        ends = ({link.origin, link.target} for link in network.links)
        above = [key for pair in ends if not pair.isdisjoint(branch) for key in pair & heads]
        return min(above, default=0), min(branch)

    return sorted(groups((key for key in network.bars if key not in heads), network.links), key=place)


def _number_parts(parts: list[Network]) -> None:
    totals = Counter(key for part in parts for key in part.bars)
    seen: Counter[int] = Counter()
    for part in parts:
        for key, bar in part.bars.items():
            seen[key] += 1
            if totals[key] > 1:
                note = label(f"part {seen[key]} of {totals[key]}", STRONG)
                part.bars[key] = bar._replace(label=stacked([bar.label, note]))
