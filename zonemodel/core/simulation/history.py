"""Failures laid out in time, and the outages that they bring.

The steps of all the failures are put in order of time. From one step to the next nothing changes, so each
such stretch is one state, and one bit in the rows of a table. A stretch may have no length.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from zonemodel.core.figure import H
from zonemodel.core.simulation.arrays import Bits, Floats, Ints, changes, firsts, runs, spans
from zonemodel.core.simulation.courses import Courses
from zonemodel.core.simulation.supply import Supply


class Failures(NamedTuple):
    """In order of their starts."""

    kind: Ints
    start: Floats
    scale: Floats
    """The factor on all of the failure's durations."""


class Outages(NamedTuple):
    """Of one point, in order of time."""

    begin: Floats
    end: Floats
    switched: NDArray[np.bool_]
    inherited: int
    """1 if the first was already under way at time 0, and so is no new interruption."""


def draw_failures(courses: Courses, years: int, random: np.random.Generator) -> Failures:
    """Those of so many years, after those that are still under repair when the years begin.

    With these the first hour is like any other, and so a batch needs nothing from the one before.
    """
    old = np.repeat(courses.kinds, random.poisson(courses.rate * courses.mttr / H))
    # A long repair is likelier to be met than a short one, which makes the exponential a gamma.
    old_scale = random.gamma(2.0, size=len(old))
    old_start = -(1 - random.random(len(old))) * old_scale * courses.mttr[old]
    order = np.argsort(old_start, kind="stable")
    new = random.permutation(np.repeat(courses.kinds, random.poisson(courses.rate * years)))
    return Failures(
        np.concatenate([old[order], new]),
        np.concatenate([old_start[order], np.sort(random.random(len(new))) * (years * H)]),
        np.concatenate([old_scale[order], random.standard_exponential(len(new))]),
    )


class History:
    def __init__(
        self, courses: Courses, supply: Supply, failures: Failures, random: np.random.Generator
    ) -> None:
        self._courses, self._kind, self._random = courses, failures.kind, random
        counts = courses.step_count[failures.kind]
        failure, step = runs(courses.first_step[failures.kind], counts)
        time = failures.start[failure] + failures.scale[failure] * courses.age[step]
        order = np.argsort(time, kind="stable")
        self._time, self._switching = time[order], ~courses.repair[step[order]]
        self._first = firsts(counts)
        self._place = np.empty_like(order)
        """Where each step of each failure comes in the order of time."""
        self._place[order] = np.arange(len(order))

        both = zip(courses.effects(self._kind), courses.stuck_effects(self._kind, random), strict=True)
        self._cause, self._row, last = (np.concatenate(columns) for columns in both)
        self._end = self._place[self._first[self._cause] + last]
        closed = self._transfers(supply)
        self._live = supply.live(self._out(0.0), closed)

    def outages(self, zone: int, hours: float) -> Outages:
        """Cut to the time from 0 to `hours`."""
        steps = changes(~self._live[zone])
        begin, end = self._time[steps[::2]], self._time[steps[1::2]]
        kept = slice(end.searchsorted(0.0), begin.searchsorted(hours))
        begin, end = begin[kept], end[kept]
        inherited = int(len(begin) > 0 and begin[0] < 0)
        begin[:inherited] = 0.0
        return Outages(begin, np.minimum(end, hours), self._switching[steps[1::2][kept]], inherited)

    def _out(self, age: float) -> Bits:
        """Where each element is out through a failure of at least this age."""
        step = self._courses.step_at(self._courses.kinds, age)
        begin = self._place[self._first + step[self._kind]][self._cause]
        lasts = begin < self._end
        out = spans(self._courses.rows, len(self._time), self._row[lasts], begin[lasts], self._end[lasts])
        self._courses.ungroup(out)
        return out

    def _transfers(self, supply: Supply) -> dict[int, Bits]:
        """Where each standby is closed: it answers the failures that are as old as its switching time."""
        closed: dict[int, Bits] = {}
        if not supply.standbys:
            return closed
        clusters = self._clusters()
        for time, standbys in supply.standbys.items():
            live = supply.live(self._out(time), closed)
            for link, receivers, chance in standbys:
                wanted = ~np.bitwise_and.reduce(live[list(receivers)])
                if wanted.any():
                    closed[link] = wanted & ~self._failing(clusters, chance)
            del live
        return closed

    def _clusters(self) -> Ints:
        """The steps that begin each cluster of overlapping failures, and then the end of the last."""
        begin = self._place[self._first]
        # A failure begins a cluster if no step of an earlier one is still to come.
        return np.append(begin[begin == self._first], len(self._time))

    def _failing(self, clusters: Ints, chance: float) -> Bits:
        fails = np.flatnonzero(self._random.random(len(clusters) - 1) >= chance)
        row: Bits = spans(1, len(self._time), np.zeros_like(fails), clusters[fails], clusters[fails + 1])[0]
        return row
