"""A point with closed supplies in parallel: a junction, or one of two buses with a closed tie."""

from collections.abc import Sequence
from functools import reduce
from operator import or_

from zonemodel.core import formulas
from zonemodel.core.figure import Figure
from zonemodel.core.formulas import common_cause, overlap
from zonemodel.core.junctions import Junction
from zonemodel.core.outage import Outage, Tally, overlap_tally, sum_of, tally
from zonemodel.core.walk.steps import Chain, Step, Steps, merge


def own_figures(feeds: Sequence[Chain], zones: frozenset[int], top: int) -> list[Figure]:
    """Each feed's figure, less what alone takes out a zone of the junction or all the feeds."""

    def is_own(outage: Outage) -> bool:
        return not (outage.until(top) or outage.touches(zones) or all(outage in f.untils for f in feeds))

    return [
        sum_of([feed.joint, *(tally(o.parts, end) for o, end in feed.untils.items() if is_own(o))]).figure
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
    outlasting: list[list[Tally]] = [[] for _ in paths]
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
            if dark:
                outlasting[index].append(tally(outage.parts, until).plus(tally(outage.parts, dark), -1))
            else:
                alone[index].append(tally(outage.parts, until))
            contained &= outage.stuck is None and not (outage.event.kind == "named" and len(outage.hits) > 1)
    added = steps.beyond(untils, top)
    if added is None:
        return None
    pure = list(map(sum_of, alone))
    if junction is None:
        joint = sum_of(pure)
    else:
        original = steps.supply.network.study.settings.method == "original"
        whole = [sum_of([first, *more]) for first, more in zip(pure, outlasting, strict=True)]
        feeds = list(zip(pure, whole, own, strict=True))
        joint = sum_of(_one_set([feeds[i] for i in chosen], junction, original) for chosen in junction.sets())
    entries = reduce(or_, (path.entries for path in paths))
    return Step(added.plus(joint), untils if contained else None, joint, entries)


def through_tie(steps: Steps, tie: int, far_zone: int, far_feed: Chain, top: int) -> Chain:
    untils = steps.outages.hitting((~tie, far_zone), top)
    merge(untils, far_feed.untils)
    return far_feed._replace(untils=untils)


def _one_set(chosen: list[tuple[Tally, Tally, Figure]], junction: Junction, original: bool) -> Tally:
    """Each feed comes as what cuts it alone, that with what outlasts an interruption, and its own figure."""
    pure, whole, own = zip(*chosen, strict=True)
    feeds = [feed.figure for feed in pure]
    cause = common_cause(own, junction.factor)
    if not original:
        figure = formulas.parallel(feeds, cause)
    elif len(feeds) == 2:
        figure = formulas.original_pair(feeds[0], feeds[1], cause.rate)
    else:
        figure = formulas.original_parallel(feeds, junction.factor)
    if whole == pure and not any(feed.switched_rate for feed in whole):
        return Tally(*figure)
    switched = overlap([Figure(feed.switched_rate, feed.downtime) for feed in whole]).rate
    more = overlap_tally(*overlap([feed.figure for feed in whole]), switched)
    return Tally(*figure).plus(more.plus(Tally(*overlap(feeds)), -1))
