"""Which loads and points have their causes listed, and how many of them. Each costs a search."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from zonemodel.core.figure import Figure
from zonemodel.core.results import Explanation
from zonemodel.core.solve import Results
from zonemodel.core.study import Unsolvable
from zonemodel.studies.measures import differs_from_point, has_costs, is_priced, severity

SMALL_ZONES, SMALL_POINTS = 1000, 250
"""Up to these, every load and point is explained."""
WORST_POINTS = 30
"""Beyond them, only so many."""
ROWS, MOST_ENTRIES = 4000, 200
"""A sheet's rows are shared among the lists, up to so many for one."""
ENTRIES_WHEN_LARGE = 25


class Explained(NamedTuple):
    """The causes of one point, or of loads on it that are alike."""

    point: int
    loads: tuple[int, ...]
    """The loads for each of which all of this holds. Empty if it holds for the point alone."""
    figure: Figure
    explanation: Explanation


class Causes(NamedTuple):
    main: Sequence[Explained]
    """Of the loads, or of the points if there are no loads."""
    others: Sequence[Explained]
    """Of the further points that were solved by cut sets, in a small model."""
    omission: str
    """Says what is left out, if anything is."""


class _Group(NamedTuple):
    point: int
    loads: tuple[int, ...] = ()
    own: bool = False
    """The loads have costs or a figure of their own, so the point's explanation will not do."""


def find_causes(results: Results) -> Causes:
    if results.explain is None:
        return Causes([], [], 'A simulation lists no causes. Set Method to "revised" or "cutset" for them.')
    study, omission = results.study, ""
    main = _alike_loads(results) or [_Group(point) for point in range(len(study.zones))]
    small = len(study.zones) <= SMALL_ZONES and len(main) <= SMALL_POINTS
    if not small and len(main) > WORST_POINTS:
        worst = sorted(main, key=lambda group: _weight(results, group), reverse=True)[:WORST_POINTS]
        kept, kind = (sum(len(g.loads) for g in worst), "loads") if study.loads else (len(worst), "points")
        omission = (
            f"Causes are listed only for the {kept:,} {kind} with the most "
            f"{'annual risk' if is_priced(study) else 'downtime'}, of {len(study.loads or study.zones):,}."
        )
        main = worst
    groups = [*main, *(_further_points(results, main) if len(study.zones) <= SMALL_POINTS else ())]
    entries = min(MOST_ENTRIES, ROWS // len(groups)) if small else ENTRIES_WHEN_LARGE
    try:
        explained = _explain(results, groups, entries)
    except Unsolvable as error:
        return Causes([], [], f"The causes could not be listed: {error.objections[0].message}")
    return Causes(explained[: len(main)], explained[len(main) :], omission)


def _alike_loads(results: Results) -> list[_Group]:
    """Loads that would get the same rows are listed together."""
    study = results.study
    demands = [study.demands(level) for level in study.year]
    found: dict[tuple[int, Hashable], list[int]] = {}
    for row, load in enumerate(study.loads):
        traits = None
        if has_costs(load) or differs_from_point(results, row):
            traits = (
                load._replace(name="", customers=0),
                results.loads[row].figure,
                *(d[row] for d in demands),
            )
        found.setdefault((load.point, traits), []).append(row)
    return [_Group(point, tuple(rows), traits is not None) for (point, traits), rows in found.items()]


def _weight(results: Results, group: _Group) -> tuple[float, float]:
    if not group.loads:
        return 0.0, results.points[group.point].figure.downtime
    risk, downtime = severity(results, group.loads[0])
    return risk * len(group.loads), downtime


def _further_points(results: Results, main: Sequence[_Group]) -> list[_Group]:
    covered = {g.point for g in main if not g.loads or not differs_from_point(results, g.loads[0])}
    points = enumerate(results.points)
    return [_Group(row) for row, point in points if point.solved_by == "cut sets" and row not in covered]


def _explain(results: Results, groups: Sequence[_Group], entries: int) -> list[Explained]:
    assert results.explain and results.explain_loads
    points = [group.point for group in groups if not group.own]
    loads = [group.loads[0] for group in groups if group.own]
    of_points = iter(results.explain(points, entries) if points else ())
    of_loads = iter(results.explain_loads(loads, entries) if loads else ())
    return [
        Explained(point, rows, results.loads[rows[0]].figure, next(of_loads))
        if own
        else Explained(point, rows, results.points[point].figure, next(of_points))
        for point, rows, own in groups
    ]
