"""Switching, stuck devices and transfers, against figures worked out by hand."""

import math

import pytest

from tests.core.plant import Plant
from tests.simulation.running import assert_figures, simulated
from zonemodel.core.events import Event, Part
from zonemodel.core.figure import H


def feeder(faulty, times=(1, 1)):
    """Station, breaker, A, switch, B, switch, C. One section fails once a year, for 4 hours."""
    plant = Plant().source("Station")
    for above, name in ("Station", "A"), ("A", "B"), ("B", "C"):
        plant.zone(name, [above], *[(1, 4)] * (name == faulty))
    plant.breaker("AB", "A", "B", kind="switch", switching_time=times[0])
    return plant.breaker("BC", "B", "C", kind="switch", switching_time=times[1])


def test_a_fault_spreads_until_the_first_switch_on_the_way_is_open():
    expected = {"Station": (0, 0), "A": (1, 0.5, 1, 0.5), "B": (1, 0.5, 1, 0.5), "C": (1, 4, 0, 0)}
    assert_figures(feeder("C", times=(3, 0.5)), expected)


@pytest.mark.parametrize(("times", "tie", "at_c"), [((0.5, 2), 1, 2), ((2, 0.5), 1, 1), ((1, 1), 9, 4)])
def test_a_back_feed_waits_for_both_the_switch_and_the_tie(times, tie, at_c):
    plant = feeder("B", times).source("Other").breaker("Tie", "Other", "C", closed=False, switching_time=tie)
    assert_figures(plant, {"A": (1, times[0]), "B": (1, 4), "C": (1, at_c), "Other": (0, 0)})


def test_power_runs_backwards_through_switches_but_not_through_breakers():
    plant = feeder("A").source("Other").breaker("Tie", "Other", "C", closed=False, switching_time=2)
    assert_figures(plant, {"B": (1, 2, 1, 2), "C": (1, 2, 1, 2)})
    plant.breakers[1] = plant.breakers[1]._replace(kind="breaker")
    assert_figures(plant, {"B": (1, 4, 0, 0), "C": (1, 2, 1, 2)})


def test_a_switch_carries_another_feed_backwards_only_after_its_switching_time():
    plant = Plant().source("One", (1, 4)).source("Two").zone("A", ["One"]).zone("B", ["A", "Two"])
    plant.breaker("AB", "A", "B", kind="switch", switching_time=1.5)
    assert_figures(plant, {"A": (1, 1.5, 1, 1.5), "B": (0, 0)}, ccf=0.5)


def test_in_a_loop_of_switches_the_slower_way_counts():
    plant = Plant().source("Station").zone("A", ["Station"], (1, 4)).zone("B", ["A"]).zone("C", ["A"])
    plant.breaker("AB", "A", "B", kind="switch", switching_time=0.5)
    plant.breaker("AC", "A", "C", kind="switch", switching_time=2)
    plant.breaker("BC", "B", "C", kind="switch", switching_time=0.1)
    plant.source("Other").breaker("Tie", "Other", "B")
    assert_figures(plant, {"B": (1, 2), "C": (1, 2), "Other": (0, 0)})


def test_a_transfer_fails_by_sticking_or_by_common_cause():
    plant = Plant().source("Utility", (1, 4)).source("Generator").zone("Bus", ["Utility", "Generator"])
    plant.breaker("ATS", "Generator", "Bus", closed=False, switching_time=1, stuck_probability=0.25, ccf=0.2)
    assert_figures(plant, {"Bus": (1, 0.6 * 1 + 0.4 * 4, 0.6, 0.6), "Generator": (0, 0)})


def test_an_open_feed_is_one_way_but_an_open_switch_is_not():
    plant = Plant().source("Station", (1, 4)).zone("A", ["Station"]).source("Other").zone("B", ["Other", "A"])
    plant.breaker("AB", "A", "B", closed=False, switching_time=1)
    assert_figures(plant, {"A": (1, 4)})
    plant.breakers[0] = plant.breakers[0]._replace(kind="switch")
    assert_figures(plant, {"A": (1, 1)})


def test_an_open_feed_counts_towards_required():
    plant = Plant().source("G1", (1, 4)).source("G2").source("G3").zone("Bus", ["G1", "G2", "G3"], required=2)
    plant.breaker("Spare", "G3", "Bus", closed=False, switching_time=1)
    assert_figures(plant, {"Bus": (1, 1, 1, 1)})


def test_a_slower_standby_steps_in_where_the_quicker_fails():
    plant = Plant().source("Utility", (1, 4)).source("G1").source("G2").zone("Bus", ["Utility", "G1", "G2"])
    plant.breaker("Quick", "G1", "Bus", closed=False, switching_time=0.5, stuck_probability=0.5)
    plant.breaker("Slow", "G2", "Bus", closed=False, switching_time=2)
    assert_figures(plant, {"Bus": (1, 1.25, 1, 1.25)})


def test_a_standby_answers_only_the_failure_that_is_old_enough():
    """A long outage elsewhere must not let the bus be transferred at once."""
    plant = Plant().source("Utility", (1, 4)).source("Generator").zone("Bus", ["Utility", "Generator"])
    plant.breaker("ATS", "Generator", "Bus", closed=False, switching_time=1).source("Far", (1, H))
    assert_figures(plant, {"Bus": (1, 1)})


@pytest.mark.parametrize(("isolation", "hours"), [(None, 8), (2, 2), (20, 8)])
def test_a_short_takes_out_both_sides_until_it_is_isolated(isolation, hours):
    plant = Plant().source("One").source("Two").zone("Bus", ["One", "Two"]).zone("Load", ["One"])
    plant.breaker("In", "One", "Bus", (1, 8), short_fraction=0.5, isolation_time=isolation)
    figure = 0.5, 0.5 * hours, *((0.5, 0.5 * hours) if hours < 8 else (0, 0))
    assert_figures(plant, {"Bus": figure, "Load": figure, "Two": (0, 0)})


def test_a_stuck_fuse_trips_all_that_switches_join_to_the_zone_beyond():
    plant = feeder(None).zone("Lateral", ["C"], (1, 4))
    plant.breaker("Fuse", "C", "Lateral", kind="fuse", stuck_probability=0.3, switching_time=2)
    plant.breaker("Backup", "Station", "A", stuck_probability=0.5)
    assert_figures(plant, {"Station": (0, 0), "A": (0.3, 0.6, 0.3, 0.6), "Lateral": (1, 4, 0, 0)})


@pytest.mark.parametrize(("chances", "rates"), [((0.3, 0.5), (0.3, 0.5)), ((0.6, 0.9), (0.4, 0.6))])
def test_devices_stick_one_at_a_time(chances, rates):
    plant = Plant().source("One").source("Two").zone("Bus", ["One", "Two"], (1, 4))
    plant.zone("Either", ["One", "Two"])
    for name, chance in zip(("One", "Two"), chances, strict=True):
        plant.breaker(name, name, "Bus", stuck_probability=chance, switching_time=1)
    points = simulated(plant).points
    assert [point.figure.rate for point in points[:2]] == pytest.approx(rates, rel=0.025)
    assert points[3].figure.rate < 0.001


def test_a_common_cause_cuts_each_feed_for_its_own_time_and_ends_by_repair():
    plant = Plant().source("Station").zone("A", ["Station"]).zone("B", ["Station"])
    cause = Event("common cause", "both", (Part(1, 5),), lost=((~1, 2), (~2, 5)))
    assert_figures(plant, {"Station": (0, 0), "A": (1, 2, 0, 0), "B": (1, 5, 0, 0)}, [cause])


def test_a_named_cause_is_one_fault_in_all_its_zones():
    plant = Plant().source("One").source("Two").zone("Bus", ["One", "Two"])
    assert_figures(plant.cause("Fire", ["One", "Two"], (1, 3)), {"Bus": (1, 3, 0, 0)})


def test_a_ring_does_not_keep_itself_alive():
    plant = Plant().source("Station", (1, 4)).zone("A", ["Station"]).zone("B", []).zone("C", [])
    for one, other in "AB", "BC", "CA":
        plant.breaker(one + other, one, other)
    assert_figures(plant, dict.fromkeys("ABC", (1, 4)))


def test_interruptions_of_no_length_still_count():
    plant = Plant().source("Blink", (1, 0)).source("Utility", (1, 4)).source("Battery")
    plant.zone("Bus", ["Utility", "Battery"]).breaker("Static", "Battery", "Bus", closed=False)
    assert_figures(plant, {"Blink": (1, 0, 0, 0), "Bus": (1, 0, 1, 0)}, switching_time=0)


def test_two_of_three_that_overlap_often():
    """Each feed is up with chance exp(-λr/H), the chance that no Poisson failure is under repair."""
    plant = Plant().source("A", (2, 1000)).source("B", (2, 1000)).source("C", (2, 1000))
    up = math.exp(-2 * 1000 / H)
    two_up = 3 * up**2 * (1 - up)
    expected = {"A": (2 * up, H * (1 - up)), "Bus": (two_up * 2 * 2, H * (1 - up**3 - two_up))}
    assert_figures(plant.zone("Bus", ["A", "B", "C"], required=2), expected, years=50_000)


def test_the_first_year_is_like_any_other():
    """So that short batches, which large networks need, do not flatter long repairs."""
    plant = Plant()
    for number in range(2000):
        plant.source(f"S{number}", (0.5, 2 * H))
    points = simulated(plant, years=1).points
    assert sum(point.figure.downtime for point in points) / 2000 == pytest.approx(H * (1 - 1 / math.e), 0.05)
    assert sum(point.figure.rate for point in points) / 2000 == pytest.approx(0.5 / math.e, 0.15)
