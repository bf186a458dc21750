"""From a chance for each cell of a grid of ages to a few conditions, each a box of cells with one chance."""

from collections.abc import Callable, Mapping, Sequence
from itertools import permutations, product
from typing import NamedTuple

from zonemodel.core.terms.ages import END, ONSET, STORE, Mark, Span
from zonemodel.core.terms.chance import Chance, Outcome
from zonemodel.core.terms.term import NO_DEMANDS, Condition, Failed

Cell = tuple[int, ...]
"""For each failure, the position of the last mark that its age has passed."""
Box = tuple[tuple[int, int], ...]
"""For each failure, the first position and the one after the last."""

NOISE = 1e-9
"""Chances that differ by less than this part are equal."""


class Grid(NamedTuple):
    axes: Sequence[Sequence[Mark]]
    """For each failure, the marks at which something changes, from the start."""
    interrupted: Mapping[Cell, float]
    """The whole chance of being without power, by these failures or by fewer of them."""
    by_amount: bool = False
    """Its conditions are weighted by the missing power, which can grow within one interruption."""


def conditions_of(
    grid: Grid, added: Mapping[Cell, Chance], failed: Callable[[Cell], tuple[Failed, ...]]
) -> list[Condition]:
    """Cut the chances into layers, so that an outage that lasts through several cells is one term."""
    layers: dict[Box, list[tuple[float, Chance]]] = {}
    below: Chance | None = None
    for level in sorted(added.values(), key=lambda chance: chance.value):
        if below is None or level.value > below.value * (1 + NOISE):
            cells = [cell for cell, chance in added.items() if chance.value >= level.value]
            for box, share in _boxes(cells).items():
                layers.setdefault(box, []).extend([(share, level), *([(-share, below)] if below else [])])
            below = level
    conditions = []
    for box, parts in layers.items():
        spans = tuple(_span(grid, added, box, axis) for axis in range(len(box)))
        tightest = min(product(*(range(*ends) for ends in box)), key=lambda cell: added[cell].value)
        chance = parts[0][1] if len(parts) == 1 and parts[0][0] == 1 else Chance((), parts)
        conditions.append(Condition(spans, chance, failed(tightest)))
    return conditions


def new_demands(outcomes: Sequence[Outcome], known: Sequence[Outcome]) -> tuple[Failed, ...]:
    """The least sets of failed demands in these outcomes that are not enough with fewer failures already."""
    new = [each for each in outcomes if not any(not old.failed & ~each.failed for old in known)] or outcomes
    least: dict[int, float] = {}
    for each in sorted(new, key=lambda each: each.failed.bit_count()):
        if all(bits & ~each.failed for bits in least):
            least[each.failed] = each.by_itself
    if len(least) < 2:
        return tuple(map(Failed, least)) or NO_DEMANDS
    total = sum(least.values())
    either = min(total, sum(each.chance for each in outcomes))
    return tuple(Failed(bits, chance / total, min(1.0, chance / either)) for bits, chance in least.items())


def _boxes(cells: list[Cell]) -> dict[Box, float]:
    """Cells that make no single box can be parted in several ways, which then count equally."""
    ends = tuple((min(axis), max(axis) + 1) for axis in zip(*cells, strict=True))
    if len(cells) == len(list(product(*(range(*each) for each in ends)))):
        return {ends: 1.0}
    orders = list(permutations(range(len(ends))))
    counts: dict[Box, int] = {}
    for order in orders:
        boxes = [tuple((place, place + 1) for place in cell) for cell in cells]
        for axis in order:
            joined: dict[tuple[object, ...], Box] = {}
            for box in sorted(boxes):
                before, (start, end), after = box[:axis], box[axis], box[axis + 1 :]
                earlier = joined.pop((before, start, after), box)
                joined[before, end, after] = (*before, (earlier[axis][0], end), *after)
            boxes = list(joined.values())
        for box in boxes:
            counts[box] = counts.get(box, 0) + 1
    return {box: count / len(orders) for box, count in counts.items()}


def _span(grid: Grid, added: Mapping[Cell, Chance], box: Box, axis: int) -> Span:
    """Follow the interruption back to where it began, and on to where it ends."""
    marks, (begin, end) = [*grid.axes[axis], END], box[axis]
    corner = tuple(stop - 1 for _, stop in box)
    cells = [(*corner[:axis], place, *corner[axis + 1 :]) for place in range(len(marks) - 1)]
    whole = [grid.interrupted.get(cell, 0.0) for cell in cells] + [0.0]
    own = [added[cell].value if cell in added else 0.0 for cell in cells] + [0.0]

    def rises(place: int) -> bool:
        return whole[place] - whole[place - 1] > NOISE * whole[place]

    def others_hold(outside: int, inside: int) -> bool:
        return whole[outside] - own[outside] > whole[inside] - own[inside] + NOISE * whole[inside]

    first, last = begin, end
    if marks[begin].kind != STORE or (grid.by_amount and not rises(begin)):
        if begin and whole[begin] - whole[begin - 1] > (own[begin] - own[begin - 1]) / 2 > 0:
            marks[begin] = marks[begin]._replace(kind=ONSET, onset=marks[begin].age)
        else:
            while first and not (marks[first].kind == STORE and rises(first)):
                first -= 1
    if marks[end].kind == STORE:
        while last < len(cells) and (
            marks[last].kind == STORE or whole[last] >= whole[last - 1] * (1 - NOISE)
        ):
            last += 1
    within = (first < begin and not others_hold(begin - 1, begin)) or (
        last > end and not others_hold(end, end - 1)
    )
    return Span.part(marks[first], marks[begin], marks[end], marks[last], within)
