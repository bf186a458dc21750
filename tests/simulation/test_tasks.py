"""Maintenance, against figures worked out by hand. A task fills a tenth of the year."""

import pytest

from tests.simulation.running import Site, assert_figures, simulated
from zonemodel.core.events import Event, Part

TASK = 0.5, 1752


def pair(*failure):
    return Site().source("T1").source("T2", *failure).zone("A", ["T1"]).zone("B", ["T2"])


def test_the_end_of_a_task_cures_the_outages_that_need_it():
    site = pair((10, 10)).zone("Bus", ["A", "B"]).serviced(["T1"], 87.6, 10)
    assert_figures(site, {"Bus": (1, 5, 0, 0), "B": (10, 100)}, years=10_000)


def test_planned_downtime_is_exact_and_failures_do_not_count_in_it():
    site = pair((1, 4)).zone("UPS", ["B"], ride_through=1e-6).zone("C", ["T2"]).serviced(["B"], *TASK)
    run = assert_figures(site.load("Fan", "UPS", ride_through=1e-6), {"UPS": (0.9, 3.6), "C": (1, 4)})
    assert [point.planned_downtime for point in run.points] == [0, 0, 0, 876, 876, 0]
    assert run.loads[0].planned_downtime == 876


def test_a_standby_is_closed_surely_beforehand_and_its_generator_runs():
    site = pair((1, 4)).breaker("Tie", "A", "B", closed=False, stuck_probability=1).serviced(["T1"], *TASK)
    run = assert_figures(site.fails_on_demand(["T2"], 1), {"A": (0.1, 0.4), "B": (1, 4)})
    assert run.points[2].planned_downtime == 0


def test_a_fault_spreads_through_a_switch_that_was_closed_for_the_task():
    site = Site().source("T1").source("T2").zone("A", ["T1"], (1, 4)).zone("B", ["T2"])
    site.breaker("Tie", "A", "B", closed=False, kind="switch", switching_time=1).serviced(["T1"], *TASK)
    assert_figures(site, {"B": (0.1, 0.1, 0.1, 0.1)})


def test_what_is_out_cannot_fail_and_some_events_need_a_task():
    site = pair((1, 4)).follows(["A"], ["T2"], 1, 2).serviced(["T2"], *TASK)
    event = Event("common cause", "cut", (Part(3, 5),), lost=((0, 5),), during=0)
    assert_figures(site, {"A": (0.9 + 0.3, 1.8 + 1.5), "T1": (0.3, 1.5)}, [event])


def test_tasks_never_overlap_and_never_start_during_a_failure():
    """A failure under way at the start of a task would add half as much again."""
    site = Site().source("T1").source("T2").source("T3", (1, 100))
    site.zone("A", ["T1", "T2"]).zone("B", ["T1", "T3"]).serviced(["T1"], 13.14, 200).serviced(["T2"], 4, 438)
    assert_figures(site, {"A": (0, 0), "B": (0.3, 0.3 * 200 * 100 / 300)}, years=50_000)


def test_a_task_with_a_level_falls_in_it():
    site = pair((1, 4)).zone("Bus", ["A", "B"]).seasons((0.25, 1), (0.75, 0.5)).serviced(["T1"], *TASK, 0)
    bus, plain = simulated(site.load("Mill", "Bus", mw=2).load("Fan", "B", mw=2), years=200_000).loads
    assert [part.figure.rate for part in bus.levels] == pytest.approx([0.1, 0], rel=0.025)
    assert [part.interrupted_mw for part in plain.levels] == pytest.approx([0.5, 0.75], rel=0.025)


def test_maintenance_that_finds_no_time_is_reported():
    site = pair((1, 40_000)).serviced(["T1"], *TASK)
    assert "of the maintenance found no time" in simulated(site, years=1000).warnings[-1]
