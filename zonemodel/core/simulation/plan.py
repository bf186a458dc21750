"""How many years go into one batch, and the refusal of a run that would take too long or too much memory.

Both follow from the study alone, never from the clock, so that every machine gives the same answer.
"""

import math
from typing import NamedTuple

import numpy as np

from zonemodel.core.figure import H
from zonemodel.core.simulation.courses import Courses
from zonemodel.core.simulation.supply import Supply
from zonemodel.core.study import Objection, Unsolvable

BATCH_STEPS = 2**17
BATCH_YEARS = 2**16
BATCH_BITS = 2**30
"""In all the tables of one batch."""
OVERSIZE = 4
"""A single year may be so many times as large as a batch should be."""
MOST_SECONDS = 900
MOST_KEPT = 20_000_000
"""Values in all the histograms."""
_KEPT_EACH = 3000

# Rough seconds, on an ordinary machine, for one of each.
_STEP = 1e-7
_STATE_OF_WAY = 5e-11
_BATCH_OF_WAY = 1e-5
_BATCH_OF_POINT = 5e-5
_INTERRUPTION = 5e-8
_YEAR_OF_HISTOGRAM = 2e-8


class Plan(NamedTuple):
    years: int
    steps: int
    """Both of one batch."""


def plan_batches(courses: Courses, supply: Supply, histograms: int, years: int) -> Plan:
    zones = len(supply.supplier)
    yearly_steps = float(courses.rate @ courses.step_count)
    under_repair = courses.rate * courses.mttr / H
    standbys = sum(map(len, supply.standbys.values()))
    bits = courses.rows + zones + standbys + 8 * float(under_repair @ courses.effect_count)
    steps = min(BATCH_STEPS, BATCH_BITS / bits)
    if not yearly_steps + float(under_repair @ courses.step_count) <= OVERSIZE * steps:
        raise _too_busy(courses)
    batch = max(1, int(min(BATCH_YEARS, steps / max(yearly_steps, 1e-9))))

    solvings = len(supply.standbys) + 1
    ways = solvings * (supply.way_count + sum(len(group) for _, group in courses.groups) / 8)
    seconds = (
        yearly_steps * (_STEP * solvings + _STATE_OF_WAY * ways)
        + (_BATCH_OF_WAY * ways + _BATCH_OF_POINT * (zones + histograms)) / batch
        + _INTERRUPTION * _interruptions(courses, supply)
        + _YEAR_OF_HISTOGRAM * histograms
    )
    most = MOST_SECONDS / seconds
    if histograms * _KEPT_EACH > MOST_KEPT:
        most = min(most, MOST_KEPT / histograms)
    if years > max(1, most):
        raise _too_long(courses, zones, years, max(1, most))
    return Plan(batch, int(steps))


def _interruptions(courses: Courses, supply: Supply) -> float:
    """Roughly, in a year and over all the points: as if each zone had only one supply."""
    kind, row, _ = courses.effects(courses.kinds)
    own = np.bincount(row % courses.rows, courses.rate[kind], courses.rows)
    for group, zones in courses.groups:
        own[zones] += own[group]
    rates, total = own.tolist(), float(courses.rate.sum())
    for zone, supplier in supply.supplier.items():
        rates[zone] = min(total, rates[zone] + (0.0 if supplier is None else rates[supplier]))
    return math.fsum(rates[: len(supply.supplier)])


def _too_long(courses: Courses, zones: int, years: int, most: float) -> Unsolvable:
    digit = 10 ** int(math.log10(most))
    return _refusal(
        f"{years:,} years would take too long, or too much memory, for a network of this size "
        f"(zones: {zones:,}; failures a year: {courses.rate.sum():,.0f}). "
        f'Lower Simulated years to {int(most // digit) * digit:,} or fewer, or set Method to "revised".'
    )


def _too_busy(courses: Courses) -> Unsolvable:
    return _refusal(
        "Even with Simulated years at 1, too much happens in this network to simulate (failures a year: "
        f"{courses.rate.sum():,.0f}; under repair at any time: {courses.rate @ courses.mttr / H:,.0f}). "
        'Check the units of the failure rates and MTTRs, simulate one part of it, or set Method to "revised".'
    )


def _refusal(message: str) -> Unsolvable:
    return Unsolvable([Objection(message, "settings", "years")])
