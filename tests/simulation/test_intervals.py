"""The intervals and bounds, against exact answers."""

import math

import pytest

from tests.core.plant import Plant
from tests.simulation.running import simulated
from zonemodel.core.figure import H

COPIES = 200
"""Independent copies in one network stand for as many runs."""


def exact(*equipment):
    rate, up = sum(rate for rate, _ in equipment), math.exp(-sum(rate * mttr for rate, mttr in equipment) / H)
    return rate * up, H * (1 - up)


def coverage(points, figure):
    return [
        sum(abs(point.figure[n] - figure[n]) <= point.estimate.interval[n] for point in points) / len(points)
        for n in (0, 1)
    ]


def copies(equipment, years, seeds):
    plant = Plant()
    for number in range(COPIES):
        plant.source(f"S{number}", *equipment)
    return [point for seed in range(seeds) for point in simulated(plant, years=years, seed=seed).points]


def test_about_95_in_100_intervals_cover_the_exact_answer():
    equipment = (0.5, 2), (0.2, 20)
    for share in coverage(copies(equipment, years=1000, seeds=5), exact(*equipment)):
        assert 0.935 <= share <= 0.975


@pytest.mark.parametrize("expected", [0.5, 2, 8])
def test_intervals_allow_for_a_long_outage_that_the_run_may_never_meet(expected):
    equipment = (1, 0.25), (expected / 500, 400)
    assert coverage(copies(equipment, years=500, seeds=2), exact(*equipment))[1] >= 0.93


def test_intervals_allow_for_an_overlap_that_the_run_may_never_meet():
    feed, own = (0.1, 500), (1, 0.25)
    plant = Plant().source("A", feed).source("B", feed).zone("Bus", ["A", "B"], own)
    points = [simulated(plant, years=1000, seed=seed).points[2] for seed in range(60)]
    downtime = H * (1 - (1 - (exact(feed)[1] / H) ** 2) * (1 - exact(own)[1] / H))
    assert coverage(points, (0, downtime))[1] >= 0.93


def test_intervals_allow_for_interruptions_that_come_in_clusters():
    """While the strong feed is out, each of the weak one's many failures interrupts the bus."""
    strong, weak = (0.05, 4000), (40, 2)
    plant = Plant().source("Weak", weak)
    for number in range(COPIES):
        plant.source(f"S{number}", strong).zone(f"Bus {number}", ["Weak", f"S{number}"])
    points = simulated(plant, years=4000).points[2::2]
    (rate, down), (weak_rate, weak_down) = exact(strong), exact(weak)
    for share in coverage(points, ((rate * weak_down + weak_rate * down) / H, down * weak_down / H)):
        assert 0.91 <= share <= 0.99


def test_a_point_never_seen_to_fail_gets_a_bound_and_a_warning():
    plant = Plant().source("A", (1, 0.001)).source("B", (1e-4, 300)).zone("Bus", ["A", "B"]).source("Ideal")
    points, _, _, warnings = simulated(plant, years=100)
    three = -math.log(0.05) / 100
    assert points[0].estimate.upper_bound is None
    assert points[1].figure == (0, 0)
    assert points[1].estimate.upper_bound == pytest.approx((three, three * 300))
    # The bus is back as soon as the quicker feed is.
    assert points[2].estimate.upper_bound == pytest.approx((three, three * 0.001))
    assert points[3].estimate == ((0, 0), 0, None, (0, 0), (0, 0))
    (warning,) = warnings
    assert '"B" and "Bus":' in warning
    assert "Simulated years" in warning


def test_bounds_after_a_few_interruptions_hold_95_times_in_100():
    points = copies([(0.06, 10)], years=100, seeds=2)
    assert all(point.estimate.interruptions == round(point.figure.rate * 100) for point in points)
    for n, value in enumerate(exact((0.06, 10))):
        bounds = sorted(point.estimate.upper_bound[n] for point in points)
        assert bounds[len(bounds) // 20] >= value
        assert bounds[len(bounds) // 2] < 3 * value


def test_a_point_behind_an_ideal_feed_cannot_fail_but_one_behind_a_standby_can():
    plant = Plant().source("Rare", (1e-9, 4)).source("Ideal")
    plant.zone("Safe", ["Rare", "Ideal"]).zone("Waiting", ["Rare", "Ideal"])
    plant.breaker("ATS", "Ideal", "Waiting", closed=False)
    bounded = [point.estimate.upper_bound is not None for point in simulated(plant).points]
    assert bounded == [True, False, False, True]


def test_interruptions_of_no_length_have_a_bound_on_their_rate_alone():
    (point,) = simulated(Plant().source("Blink", (1e-9, 0)), years=1000).points
    assert point.estimate.upper_bound == (pytest.approx(-math.log(0.05) / 1000), 0)
