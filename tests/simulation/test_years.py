"""The spread of the years, against exact distributions."""

import math

import numpy as np
import pytest

from tests.core.plant import Plant
from tests.simulation.running import simulated
from zonemodel.core.figure import H
from zonemodel.core.simulation.histogram import Histogram


def poisson(count, mean):
    return math.exp(-mean) * mean**count / math.factorial(count)


def chance_above(hours, rate, mttr):
    """Of a Poisson number of exponential times: n of them outlast `hours` if fewer than n end by then."""
    return sum(poisson(n, rate) * sum(poisson(k, hours / mttr) for k in range(n)) for n in range(1, 30))


def test_downtime_follows_the_compound_poisson_distribution():
    plant = Plant().source("Bus", (1.5, 2)).load("Plant", "Bus", cost_per_hour=100)
    years = simulated(plant, years=400_000).years
    (risk,) = years.loads
    assert risk.clear_year == pytest.approx(math.exp(-1.5), rel=0.01)
    chances = [chance_above(hours, 1.5, 2) for hours in risk.downtime]
    assert chances == pytest.approx([0.5, 0.1, 0.01], rel=0.06)
    assert risk.cost == pytest.approx([100 * hours for hours in risk.downtime], rel=0.005)
    assert len(risk.downtime_curve) > 20
    assert risk.downtime_curve[0][0] == 0
    for hours, chance in risk.downtime_curve:
        assert chance == pytest.approx(chance_above(hours, 1.5, 2), rel=0.07)
    assert years.system == risk


def test_a_price_for_each_outage_gives_whole_multiples():
    """With a mean of 2, a year has at most 2, 4 and 6 outages with chances of 0.677, 0.947 and 0.995."""
    plant = Plant().source("Bus", (2, 0)).load("Free", "Bus")
    plant.load("Mill", "Bus", cost_per_outage=1234.5, cost_per_hour=100, restart_time=3)
    free, mill = simulated(plant).years.loads
    assert mill.cost == (2 * 1534.5, 4 * 1534.5, 6 * 1534.5)
    assert mill.clear_year == pytest.approx(math.exp(-2), rel=0.03)
    assert (free.cost, free.cost_curve, free.downtime) == ((0, 0, 0), [], (0, 0, 0))


def test_the_system_weighs_downtime_by_customers_and_adds_the_costs():
    plant = Plant().source("A", (1, 2)).source("B", (1, 2)).source("No load", (0.5, 2))
    plant.load("A1", "A", customers=10, cost_per_outage=5).load("A2", "A", customers=20, cost_per_outage=5)
    system = simulated(plant.load("B", "B", customers=30, cost_per_outage=10), years=400_000).years.system
    assert system.clear_year == pytest.approx(math.exp(-2), rel=0.015)
    assert [chance_above(hours, 2, 1) for hours in system.downtime] == pytest.approx([0.5, 0.1, 0.01], 0.06)
    assert system.cost == (20, 40, 60)


def test_an_outage_of_years_is_shared_out_among_them():
    (risk,) = simulated(Plant().source("Bus", (0.1, 3 * H)).load("Plant", "Bus")).years.loads
    assert risk.downtime.p99 == pytest.approx(H, rel=0.004)
    assert risk.clear_year == pytest.approx(math.exp(-0.3 - 0.1), rel=0.02)


def test_there_is_no_spread_without_loads():
    assert simulated(Plant().source("Bus", (1, 1)), years=100).years is None


def test_binned_percentiles_are_within_half_a_per_cent():
    values = np.random.default_rng(1).lognormal(0, 4, (200, 1000))
    values[:, :300] = 0
    histogram = Histogram()
    for batch in values:
        histogram.add(batch)
    exact = np.quantile(values, [0.5, 0.9, 0.99], method="inverted_cdf")
    assert histogram.summary()[0] == pytest.approx(exact, rel=0.004)
