"""Shared draws, hidden failures and dependent trips, against figures worked out by hand."""

import pytest

from tests.simulation.running import Site, assert_figures


def two_buses(second, **fields):
    """Each bus has a standby that takes 1 hour. A rack needs either bus."""
    site = Site().source("Utility", (1, 5)).source("G1").source("G2")
    site.zone("A", ["Utility", "G1"]).zone("B", ["Utility", second]).zone("Rack", ["A", "B"])
    site.breaker("ATS A", "G1", "A", closed=False, switching_time=1, **fields)
    return site.breaker("ATS B", second, "B", closed=False, switching_time=1, **fields)


@pytest.mark.parametrize(
    ("second", "field", "both"), [("G1", "ccf", 0.4), ("G2", "ccf", 0.16), ("G1", "stuck_probability", 0.16)]
)
def test_standbys_on_the_same_sources_share_the_draw_but_stick_apart(second, field, both):
    assert_figures(two_buses(second, **{field: 0.4}), {"A": (1, 1 + 4 * 0.4), "Rack": (1, 1 + 4 * both)})


def test_a_chain_of_standbys_onto_one_generator_shares_one_draw():
    site = Site().source("Utility", (1, 5)).source("G").zone("A", ["Utility", "G"]).zone("B", ["Utility"])
    site.breaker("ATS", "G", "A", closed=False, switching_time=1, ccf=0.4)
    site.breaker("Tie", "A", "B", closed=False, switching_time=2, ccf=0.3)
    assert_figures(site, {"B": (1, 0.6 * 2 + 0.4 * 5)})


def test_a_source_that_does_not_start_still_feeds_through_closed_links():
    site = two_buses("G2").zone("Pump", ["G1"]).fails_on_demand(["G1"], 0.5)
    site.fails_on_demand(["G1", "ATS B"], 0.2)
    assert_figures(site, {"Pump": (0, 0), "A": (1, 1 + 4 * 0.6), "B": (1, 1.8), "Rack": (1, 1.8)})


def station(**fields):
    site = Site().source("HV").zone("Bus", ["HV"]).zone("Other", ["HV"])
    site.zone("F1", ["Bus"], (1, 10)).zone("F2", ["Bus"])
    for origin, target, time in ("HV", "Bus", 2), ("HV", "Other", 4), ("Bus", "F1", 1), ("Bus", "F2", 3):
        site.breaker(f"To {target}", origin, target, switching_time=time, **fields)
    return site


def test_a_fault_goes_on_through_the_breakers_of_one_hidden_failure():
    site = station().fails_on_demand(["To F1", "To Bus"], 0.3).fails_on_demand(["To F1"], 0.5)
    assert_figures(site, {"Other": (0.3, 0.6, 0.3, 0.6), "F2": (0.65, 0.3 * 2 + 0.35 * 1)})


def test_unwanted_trips_and_stuck_breakers_exclude_one_another():
    site = station(unwanted_trip_probability=0.25, stuck_probability=0.4)
    assert_figures(site, {"Other": (0, 0), "Bus": (0.65, 0.4 + 0.5), "F2": (0.9, 1.65, 0.9, 1.65)})


@pytest.mark.parametrize("mttr", [2, 30])
def test_a_knock_on_lasts_its_own_time_and_brings_on_no_other(mttr):
    site = station().follows(["F2"], ["F1"], 0.4, mttr).follows(["To Other"], ["F2"], 1, 5)
    site.zone("Either", ["F1", "F2"])
    assert_figures(
        site, {"F2": (0.4, 0.4 * mttr, 0, 0), "Either": (0.4, 0.4 * min(mttr, 10)), "Other": (0, 0)}
    )


def test_the_devices_clear_a_fault_together_with_its_knock_on():
    """With the arc the main breaker is on the edge, and without it the feeder's breaker."""
    site = station(stuck_probability=0.5).follows(["Bus"], ["F1"], 0.4, 5)
    assert_figures(site, {"HV": (0.4 * 0.5, 0.4), "Bus": (0.4 + 0.6 * 0.5, 0.4 * 5 + 0.3)})
