"""A point with closed supplies in parallel: a junction, or one of two buses with a closed tie."""

from collections.abc import Sequence
from functools import reduce
from operator import or_

from zonemodel.core import formulas
from zonemodel.core.figure import NEVER, Figure
from zonemodel.core.formulas import common_cause, overlap, series
from zonemodel.core.junctions import Junction
from zonemodel.core.outage import Outage, Tally, tally
from zonemodel.core.walk.steps import Chain, Step, Steps, merge


def own_figures(feeds: Sequence[Chain], zones: frozenset[int], top: int) -> list[Figure]:
    """Each feed's figure, less what alone takes out a zone of the junction or all the feeds."""

    def is_own(outage: Outage) -> bool:
        return not (outage.until(top) or outage.touches(zones) or all(outage in f.untils for f in feeds))

    return [
        series([feed.joint, *(tally(o.parts, until).figure for o, until in feed.untils.items() if is_own(o))])
        for feed in feeds
    ]


def parallel_step(
    steps: Steps, zone: int, paths: Sequence[Chain], junction: Junction | None, own: Sequence[Figure]
) -> Step | None:
    """Without a junction, all the paths are needed. None if a formula would count something twice."""
    top = steps.supply.parent[zone]
    fatal = junction.fatal if junction else 1
    untils = steps.outages.hitting((zone,), top)
    cuts: dict[Outage, list[tuple[float, int]]] = {}
    for index, path in enumerate(paths):
        for outage, until in path.untils.items():
            cuts.setdefault(outage, []).append((until, index))
    # What cuts one path alone goes into the formula. So does the rest of a cut that outlasts the
    # interruption which it began with, but only as something for another failure to overlap.
    alone = [[path.joint] for path in paths]
    outlasting: list[list[Figure]] = [[] for _ in paths]
    contained = True
    for outage, cut in cuts.items():
        cut.sort(reverse=True)
        dark = max(outage.until(top), outage.until(zone))
        if len(cut) >= fatal and cut[fatal - 1][0] > dark:
            if fatal > 1 and len(cut) < len(paths):
                return None
            untils[outage] = dark = cut[fatal - 1][0]
        if len(cut) > 1 and cut[1][0] > dark:
            return None
        until, index = cut[0]
        if until > dark:
            if steps.outages.reaches_above(outage, top):
                return None
            figure = tally(outage.parts, until).figure
            if dark:
                outlasting[index].append(Figure(0.0, figure.downtime - tally(outage.parts, dark).downtime))
            else:
                alone[index].append(figure)
            contained &= outage.stuck is None and not (outage.event.kind == "named" and len(outage.hits) > 1)
    added = steps.beyond(untils, top)
    if added is None:
        return None
    figures = list(map(series, alone))
    if junction is None:
        joint = series(figures)
    else:
        original = steps.supply.network.study.settings.method == "original"
        joint = series(_formula(junction, figures, own, chosen, original) for chosen in junction.sets())
        if any(outlasting):
            whole = [series([figure, *more]) for figure, more in zip(figures, outlasting, strict=True)]
            joint = series([joint, *(_difference(whole, figures, chosen) for chosen in junction.sets())])
    entries = reduce(or_, (path.entries for path in paths))
    return Step(added.plus(Tally(*joint)), untils if contained else None, joint, entries)


def through_tie(steps: Steps, tie: int, far_zone: int, far_feed: Chain, top: int) -> Chain:
    untils = steps.outages.hitting((~tie, far_zone), top)
    merge(untils, far_feed.untils)
    return far_feed._replace(untils=untils)


def _formula(
    junction: Junction,
    figures: Sequence[Figure],
    own: Sequence[Figure],
    chosen: tuple[int, ...],
    original: bool,
) -> Figure:
    feeds = [figures[index] for index in chosen]
    cause = common_cause([own[index] for index in chosen], junction.factor)
    if not original:
        return formulas.parallel(feeds, cause)
    if len(feeds) == 2:
        return formulas.original_pair(feeds[0], feeds[1], cause.rate)
    return formulas.original_parallel(feeds, junction.factor)


def _difference(whole: Sequence[Figure], part: Sequence[Figure], chosen: tuple[int, ...]) -> Figure:
    more, less = (overlap([figures[index] for index in chosen]) for figures in (whole, part))
    return Figure(more.rate - less.rate, more.downtime - less.downtime) if more != less else NEVER
