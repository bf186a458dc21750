"""Which points have their causes listed, and how many of them. Each point costs a search."""

from collections.abc import Sequence
from typing import NamedTuple

from zonemodel.core.results import Explanation, Results
from zonemodel.core.study import Unsolvable

SMALL_ZONES, SMALL_POINTS = 1000, 250
"""Up to these, every point is explained."""
WORST_POINTS = 30
"""Beyond them, only so many."""
ROWS, MOST_ENTRIES = 4000, 200
"""A sheet's rows are shared among the points, up to so many for one."""
ENTRIES_WHEN_LARGE = 25


class Causes(NamedTuple):
    explained: dict[int, Explanation]
    """By point."""
    main: Sequence[int]
    """The load points among them, or all of them if there are no loads."""
    omission: str
    """Says which points are left out, if any are."""


def find_causes(results: Results) -> Causes:
    """Of the load points, and in a small model also of the other points that were solved by cut sets."""
    if results.explain is None:
        return Causes({}, [], 'A simulation lists no causes. Set Method to "revised" or "cutset" for them.')
    study, omission = results.study, ""
    main = list(dict.fromkeys(load.point for load in study.loads) or range(len(study.zones)))
    small = len(study.zones) <= SMALL_ZONES and len(main) <= SMALL_POINTS
    if not small and len(main) > WORST_POINTS:
        omission = (
            f"Causes are listed only for the {WORST_POINTS} {'load points' if study.loads else 'points'} "
            f"with the most downtime, of {len(main):,}."
        )
        main = sorted(main, key=lambda point: -results.points[point].figure.downtime)[:WORST_POINTS]
    points = main
    if len(study.zones) <= SMALL_POINTS:
        by_cut_sets = [index for index, point in enumerate(results.points) if point.solved_by == "cut sets"]
        points = list(dict.fromkeys([*main, *by_cut_sets]))
    entries = min(MOST_ENTRIES, ROWS // len(points)) if small else ENTRIES_WHEN_LARGE
    try:
        return Causes(dict(zip(points, results.explain(points, entries), strict=True)), main, omission)
    except Unsolvable as error:
        return Causes({}, [], f"The causes could not be listed: {error.objections[0].message}")
