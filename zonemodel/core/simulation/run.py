"""Simulate a network, batch by batch."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from zonemodel.core.events import Event
from zonemodel.core.figure import H
from zonemodel.core.network import Network
from zonemodel.core.results import PointResult, Progress, Years
from zonemodel.core.simulation.courses import Courses
from zonemodel.core.simulation.history import History, draw_failures
from zonemodel.core.simulation.plan import plan_batches
from zonemodel.core.simulation.points import FEW, PointTally
from zonemodel.core.simulation.rare import longest_outages, rare_variances
from zonemodel.core.simulation.supply import Supply
from zonemodel.core.simulation.years import YearTally
from zonemodel.core.study import Study
from zonemodel.words import counted, named

_POINTS_BETWEEN_REPORTS = 500


class Simulated(NamedTuple):
    points: list[PointResult]
    years: Years | None
    """None without loads."""
    warnings: list[str]


def simulate(network: Network, events: Sequence[Event], progress: Progress | None = None) -> Simulated:
    study, total = network.study, network.study.settings.years
    task = f"Simulating {counted(total, 'year')}"

    def report(years: float) -> None:
        if progress:
            progress(task, years / total)

    report(0)
    supply = Supply(network)
    courses = Courses(network, events, list(supply.standbys))
    spread = YearTally(study.loads)
    plan = plan_batches(courses, supply, spread.histograms, total)
    random = np.random.default_rng(study.settings.seed)
    tallies = [PointTally(total) for _ in study.zones]
    for done in range(0, total, plan.years):
        years = min(plan.years, total - done)
        history = History(courses, supply, draw_failures(courses, years, random), random)
        spread.begin(years)
        for zone, tally in enumerate(tallies):
            if zone % _POINTS_BETWEEN_REPORTS == 0:
                report(done + years * zone / network.size)
            outages = history.outages(zone, years * H)
            tally.add(outages, years)
            spread.add(zone, outages)
        spread.end()
        del history  # or two batches would be in memory at once

    missed = rare_variances(courses, supply, total, plan.steps, random)
    doubts = zip(tallies, longest_outages(courses, supply), missed, strict=True)
    points = [tally.result(longest, variance) for tally, longest, variance in doubts]
    simulated = Simulated(points, spread.result(), _warnings(study, points))
    report(total)
    return simulated


def _warnings(study: Study, points: Sequence[PointResult]) -> list[str]:
    few = [
        zone.name
        for zone, point in zip(study.zones, points, strict=True)
        if point.estimate and point.estimate.upper_bound
    ]
    if not few:
        return []
    return [
        f"Too few interruptions to judge {named(few)}: fewer than {FEW} in "
        f"{counted(study.settings.years, 'simulated year')}. Go by the upper bound, raise Simulated years, "
        'or set Method to "revised".'
    ]
