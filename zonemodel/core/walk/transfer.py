"""The points of an open loop: a row of zones with a supply at each end and one standby on the way.

A bus with a standby generator, two buses with an open tie and two feeders joined at their ends are all
open loops. Their places are numbered from one end, links even and zones odd. An outage treats long
stretches of a loop alike, so it is added to a stretch at a time, which keeps the work linear.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from math import inf

import numpy as np
from numpy.typing import NDArray

from zonemodel.core.figure import H
from zonemodel.core.outage import Area, Outage, Tally
from zonemodel.core.outages import Outages
from zonemodel.core.walk.steps import Chain

Array = NDArray[np.float64]


def open_loop(
    outages: Outages,
    zones: Sequence[int],
    links: Sequence[int],
    standby: int,
    ends: Sequence[Chain],
    top: int,
) -> list[Tally] | None:
    """What each zone adds to the figure of `top`. `standby` is a position in `links`."""
    last = 2 * len(zones)
    rows: dict[int, list[float]] = defaultdict(list)
    """By number of runs: a rate, an MTTR, the time for which `top` is out, then the runs; row after row."""
    for outage, runs in _runs(outages, zones, links, ends, top).items():
        on_top = outage.until(top)
        if on_top and all(until <= on_top for until in runs[2::3]):
            continue
        if outages.reaches_above(outage, top):
            return None
        for part in outage.parts:
            rows[len(runs) // 3] += (*part, on_top, *runs)
    for place, (joint_rate, joint_downtime, *_) in (0, ends[0].joint), (last, ends[1].joint):
        if joint_rate:
            rows[1] += (joint_rate, joint_downtime / joint_rate, 0.0, place, place, inf)

    link = outages.supply.network.links[links[standby]]
    sums = np.zeros((7, len(zones)))
    for count, values in rows.items():
        table = np.array(values).reshape(-1, 3 + 3 * count)
        sums += _sums(table, len(zones), standby, link.switching_time, link.transfer_chance)
    rate, downtime, switched_rate, switched_downtime, on_standby, other_rate, other_downtime = sums
    rate += other_rate * on_standby / H
    downtime += other_downtime * on_standby / H
    return list(
        map(Tally, rate.tolist(), downtime.tolist(), switched_rate.tolist(), switched_downtime.tolist())
    )


def _runs(
    outages: Outages, zones: Sequence[int], links: Sequence[int], ends: Sequence[Chain], top: int
) -> dict[Outage, list[float]]:
    runs: dict[Outage, list[float]] = defaultdict(list)
    for place, chain in zip((0, 2 * len(zones)), ends, strict=True):
        for outage, until in chain.untils.items():
            runs[outage] += (place, place, until)
    stretches: dict[Area, list[list[int]]] = defaultdict(list)
    for index, zone in enumerate(zones):
        place = 2 * index + 1
        if index:
            for outage in outages.of_element.get(~links[index], ()):
                runs[outage] += (place - 1, place - 1, outage.hits[~links[index]])
        for outage in outages.of_element.get(zone, ()):
            runs[outage] += (place, place, outage.hits[zone])
        for area in outages.areas_of.get(zone, ()):
            if top not in area:
                known = stretches[area]
                if known and known[-1][1] == place - 2:
                    known[-1][1] = place
                else:
                    known.append([place, place])
    for area, known in stretches.items():
        for outage, until in outages.of_area[area]:
            for first, last in known:
                runs[outage] += (first, last, until)
    return runs


def _sums(table: Array, size: int, standby: int, time: float, chance: float) -> Array:
    """For each zone: the four numbers of a tally; the hours a year on the standby's supply; and the
    rate and hours of what cuts that supply without being an interruption already."""
    rate, mttr, on_top = (table[:, column, None] for column in range(3))
    first, last, until = (table[:, None, column::3] for column in range(3, 6))
    fixed = np.broadcast_to([0, standby], (len(table), 2))
    starts = np.sort(np.hstack([fixed, first[:, 0] // 2, (last[:, 0] + 1) // 2]), axis=1)
    place = 2 * starts[:, :, None] + 1

    def longest(runs: NDArray[np.bool_]) -> Array:
        result: Array = np.where(runs, until, 0.0).max(axis=2)
        return result

    left, right = longest(first <= place), longest(last >= place)
    normal, other = np.where(starts < standby, left, right), np.where(starts < standby, right, left)
    hopeless = np.maximum(on_top, np.minimum(normal, other))
    failed = np.maximum(hopeless, normal)
    worked = np.maximum(hopeless, np.minimum(normal, time))

    def hours(end: Array) -> Array:
        return rate * np.minimum(end, mttr)

    def switched(end: Array) -> Array:
        return rate * ((end > 0) & (end < mttr))

    def added(measure: Callable[[Array], Array]) -> Array:
        inherited = measure(on_top)
        return chance * (measure(worked) - inherited) + (1 - chance) * (measure(failed) - inherited)

    measures = (
        rate * ((failed > 0) & (on_top == 0)),
        added(hours),
        added(switched),
        added(lambda end: switched(end) * np.minimum(end, mttr)),
        chance * (hours(failed) - hours(worked)),
        rate * ((other > 0) & (failed == 0)),
        hours(np.maximum(other, failed)) - hours(failed),
    )
    return _over_stretches(np.array(measures), starts.astype(np.intp), size)


def _over_stretches(values: Array, starts: NDArray[np.intp], size: int) -> Array:
    """Add each value to the zones from its start up to the next start in its row."""
    offsets = (size + 1) * np.arange(len(values))[:, None, None]

    def running(weights: Array) -> Array:
        changes = np.diff(weights, axis=2, prepend=0.0)
        total = np.bincount((starts + offsets).ravel(), changes.ravel(), len(values) * (size + 1))
        return total.reshape(len(values), -1).cumsum(axis=1, dtype=np.float64)[:, :size]

    # Where nothing was added, the running sum holds only rounding errors.
    return np.where(running((values != 0).astype(np.float64)) > 0, running(values), 0.0)
