"""What a run may have missed. None of this enters a figure: it only widens intervals and sets bounds."""

import numpy as np

from zonemodel.core.figure import H
from zonemodel.core.simulation.arrays import Floats, Ints, members, spans
from zonemodel.core.simulation.courses import Courses
from zonemodel.core.simulation.history import Failures, History
from zonemodel.core.simulation.supply import Supply

RARE = 100
"""What a run should meet more often than this shows its own scatter."""
PAIRED = 64
"""How many kinds of failure, the gravest, are staged in pairs."""
REPEATS = 100
"""Of each kind alone, for the transfers that fail and the devices that stick."""
MOST_STEPS = 2**15


def longest_outages(courses: Courses, supply: Supply) -> list[float]:
    """By point: a limit on the mean length of its interruptions, or 0 if nothing can ever interrupt it.

    It is the longest time such that the point is dark with all that can be out for so long out at once.
    """
    longest = [float(f"{time:.3g}") for time in courses.longest().tolist()]
    times, level = np.unique([0.0, *longest], return_inverse=True)
    rows = np.flatnonzero(level[1:])
    out = spans(courses.rows, len(times), rows, np.zeros_like(rows), level[1:][rows])
    courses.ungroup(out)
    return [float(times[len(members(~live))]) for live in supply.live(out, {})]


def rare_variances(
    courses: Courses, supply: Supply, years: int, steps: int, random: np.random.Generator
) -> list[float]:
    """By point: the variance that rare failures and rare overlaps of two give to a run's total downtime.

    A run that happens to meet no transformer failure would otherwise claim a narrow interval around too
    low a downtime. So the gravest failures are staged, alone and in pairs, within about so many steps.
    """
    zones = range(len(supply.supplier))
    if not len(courses.kinds):
        return [0.0 for _ in zones]
    gravest = np.argsort(-courses.rate * courses.mttr**2, kind="stable")
    room = max(4, int(min(steps, MOST_STEPS) / courses.step_count.mean() / 2))
    paired = min(PAIRED, len(gravest), int(room**0.5))
    others = gravest[paired:]
    kinds = np.concatenate([gravest[:paired], others[courses.rate[others] * years < RARE][: room - paired]])
    repeats = min(REPEATS, room // len(kinds))
    one, other = np.triu_indices(paired, 1)

    rate, mttr = courses.rate[kinds], courses.mttr[kinds]
    alone = _if_rare(rate * years)
    together = _if_rare(rate[one] * rate[other] * (mttr[one] + mttr[other]) / H * years)
    overlap = mttr[one] * mttr[other] / (mttr[one] + mttr[other])

    singles = len(kinds) * repeats
    scenes = singles + len(one)
    scene = np.concatenate([np.arange(singles), np.repeat(np.arange(singles, scenes), 2)])
    cast = np.concatenate([np.repeat(kinds, repeats), np.column_stack([kinds[one], kinds[other]]).ravel()])
    starts = _starts(scene, courses.mttr[cast], scenes)
    history = History(courses, supply, Failures(cast, starts[scene], np.ones(len(cast))), random)

    def variance(zone: int) -> float:
        begin, end, _, _ = history.outages(zone, np.inf)
        dark = np.bincount(starts.searchsorted(begin, "right") - 1, end - begin, scenes)
        single, double = dark[:singles].reshape(-1, repeats), dark[singles:]
        usual = single[:paired].mean(axis=1)
        added = np.clip(double - usual[one] - usual[other], 0.0, overlap)
        # The mean square of an exponential time is twice the square of its mean.
        return 2 * float((alone * (single**2).mean(axis=1)).sum() + (together * added**2).sum())

    return [variance(zone) for zone in zones]


def _if_rare(expected: Floats) -> Floats:
    return np.where(expected < RARE, expected, 0.0)


def _starts(scene: Ints, mttr: Floats, scenes: int) -> Floats:
    """Such that each scene is over before the next."""
    lengths = np.bincount(scene, mttr, scenes) + 1.0
    return np.append(0.0, np.cumsum(lengths)[:-1])
