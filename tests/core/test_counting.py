"""Which common causes there are, and that each physical event counts once. Expected values are by hand."""

import pytest

from tests.core.plant import DIESEL, TRANSFORMER, UTILITY, Plant

H = 8760
both_methods = pytest.mark.parametrize("method", ["revised", "cutset"])


def pair(one, other, factor=0.1):
    """Two feeds to first order: their overlap, and their common cause."""
    (rate_1, r_1), (rate_2, r_2) = one, other
    cause = factor * max(rate_1, rate_2)
    return rate_1 * rate_2 * (r_1 + r_2) / H + cause, rate_1 * r_1 * rate_2 * r_2 / H + cause * max(r_1, r_2)


def near(*figures):
    return pytest.approx([sum(column) for column in zip(*figures, strict=True)], rel=1e-3)


def shared_utility():
    plant = Plant().source("Utility", UTILITY)
    return (
        plant.zone("T1", ["Utility"], TRANSFORMER)
        .zone("T2", ["Utility"], TRANSFORMER)
        .zone("Bus", ["T1", "T2"])
    )


@both_methods
def test_a_shared_supply_stands_in_series(method):
    expected = near((1.956, 1.956 * 1.32), pair(TRANSFORMER, TRANSFORMER))
    assert shared_utility().point("Bus", method=method).figure == expected


def test_published_counts_it_twice_and_gives_the_other_figure_beside():
    results = shared_utility().solve(counting="published")
    feed = 1.956 + 0.0062, (1.956 * 1.32 + 0.0062 * 356.11) / (1.956 + 0.0062)
    assert results.points[3].figure == pytest.approx(pair(feed, feed), rel=2e-3)
    assert results.points[3].once == near((1.956, 1.956 * 1.32), pair(TRANSFORMER, TRANSFORMER))
    assert [point.once for point in results.points[:3]] == [None] * 3
    assert 'counts a zone twice in the supply of "Bus"' in results.warnings[0]


@both_methods
def test_junctions_on_the_same_supplies_fail_together(method):
    plant = Plant().source("A", UTILITY).source("B", UTILITY)
    plant.zone("Left", ["A", "B"]).zone("Right", ["A", "B"], ccf=0.3).zone("Rack", ["Left", "Right"], ccf=0)
    assert plant.point("Right", method=method).figure == near(pair(UTILITY, UTILITY, 0.3))
    assert plant.point("Rack", method=method).figure == near(pair(UTILITY, UTILITY, 0.1))


@both_methods
def test_a_tie_group_takes_the_largest_factor_of_its_ties(method):
    plant = Plant().source("A", UTILITY).source("B", UTILITY)
    plant.zone("Left", ["A"]).zone("Middle", []).zone("Right", ["B"])
    plant.breaker("T1", "Left", "Middle", ccf=0.02).breaker("T2", "Middle", "Right", ccf=0.04)
    for bus in "Left", "Middle", "Right":
        assert plant.point(bus, method=method).figure == near(pair(UTILITY, UTILITY, 0.04))


@both_methods
def test_a_source_inside_a_tie_group_is_one_of_its_feeds(method):
    plant = Plant().source("Utility", UTILITY).zone("Bus", ["Utility"]).source("Diesel", DIESEL)
    plant.breaker("Tie", "Bus", "Diesel")
    assert plant.point("Bus", method=method).figure == near(pair(UTILITY, DIESEL))
    # The common cause takes the source itself out.
    assert plant.point("Diesel", method=method).figure == near(
        (0.1235, 0.1235 * 18.28), (0.1956, 0.1956 * 18.28)
    )


@both_methods
def test_a_ring_on_one_feed_is_no_junction(method):
    plant = Plant().source("Utility", UTILITY).zone("A", ["Utility"]).zone("B", ["A"]).zone("C", ["B"])
    plant.breaker("Ring", "C", "A")
    assert plant.point("C", method=method).figure == near((1.956, 1.956 * 1.32))


@both_methods
def test_a_named_common_cause_is_one_fault_in_all_its_zones(method):
    plant = Plant().source("A", UTILITY).source("B", UTILITY).zone("Bus", ["A", "B"])
    plant.cause("Trench", ["A", "B"], (0.01, 48))
    assert plant.point("Bus", method=method).figure == near(pair(UTILITY, UTILITY), (0.01, 0.48))
    assert plant.point("A", method=method).figure == near((1.956, 1.956 * 1.32), (0.01, 0.48))


def test_a_bridge_is_solved_by_cut_sets_and_so_is_what_it_feeds():
    plant = Plant().source("A", UTILITY).source("B", UTILITY)
    plant.zone("Left", ["A"], DIESEL).zone("Right", ["B"], DIESEL).breaker("Tie", "Left", "Right", DIESEL)
    plant.zone("Bus", ["Left", "Right"]).zone("Motor", ["Bus"])
    assert [point.solved_by for point in plant.solve().points] == ["formulas"] * 4 + ["cut sets"] * 2


@both_methods
def test_a_transfer_fails_by_sticking_or_by_the_common_cause(method):
    plant = (
        Plant().source("Utility", (1e-3, 10)).source("Spare", (1e-3, 10)).zone("Bus", ["Utility", "Spare"])
    )
    plant.breaker("ATS", "Spare", "Bus", closed=False, stuck_probability=0.2, switching_time=1)
    works = 0.8 * 0.9
    bus = plant.point("Bus", method=method)
    assert bus.figure == near((1e-3, 1e-3 * (works * 1 + (1 - works) * 10)))
    assert bus.switched == near((1e-3 * works, 1e-3 * works))
    assert plant.point("Spare", method=method).figure == near((1e-3, 1e-2))


@both_methods
def test_an_overlap_ends_by_switching_only_if_switching_ends_one_of_its_outages(method):
    """Side A is restored by its standby after an hour. Side B has to be repaired, which takes 100."""
    plant = Plant().source("Utility", (0.01, 50)).source("Spare").zone("A", ["Utility", "Spare"])
    plant.breaker("ATS", "Spare", "A", closed=False, switching_time=1)
    plant.source("B", (0.01, 100)).zone("Rack", ["A", "B"])
    rack = plant.point("Rack", method=method, ccf=0)
    assert rack.figure == near(pair((0.01, 1), (0.01, 100), 0))
    assert rack.switched.rate == pytest.approx(rack.figure.rate * 100 / 101, rel=1e-3)


@both_methods
@pytest.mark.parametrize("tied", ["B", "Bus"])
def test_tied_sources_share_their_common_cause_with_what_they_feed(method, tied):
    plant = Plant().source("A", UTILITY).source("B", UTILITY).zone("Bus", ["B"]).zone("Load", ["A", "B"])
    plant.breaker("Tie", "A", tied)
    assert plant.point("Load", method=method).figure == near(pair(UTILITY, UTILITY))


@pytest.mark.parametrize("counting", ["once", "published"])
def test_a_feeder_that_loops_back_is_in_series_with_its_bus(counting):
    plant = Plant().source("U1", (1, 3)).source("U2", (1, 3))
    plant.zone("A", ["U1"], (0.05, 10)).zone("B", ["U2"], (0.05, 10)).breaker("Tie", "A", "B")
    plant.zone("F1", ["A"], (0.1, 5)).zone("F2", ["F1"], (0.1, 5)).breaker("Loop", "F2", "B")
    expected = near((0.05, 0.5), (0.1, 0.5), pair((1, 3), (1.05, 3.5 / 1.05), 0))
    assert plant.point("F1", method="cutset", counting=counting, ccf=0).figure == expected


def test_under_published_no_bus_supplies_itself_round_a_ring():
    plant = Plant().source("Utility", UTILITY).zone("A", ["Utility"]).zone("B", []).zone("C", [])
    plant.breaker("AB", "A", "B").breaker("BC", "B", "C").breaker("CA", "C", "A")
    assert plant.point("A", counting="published").figure == near((1.956, 1.956 * 1.32))


@pytest.mark.parametrize("times", [(1, 3), (3, 1)])
@pytest.mark.parametrize("method", ["revised", "cutset"])
def test_a_fault_is_isolated_once_both_of_two_switches_side_by_side_are_open(method, times):
    plant = Plant().source("Utility").zone("A", ["Utility"]).zone("B", [], (0.001, 10))
    for time in times:
        plant.breaker(f"Tie {time}", "A", "B", kind="switch", switching_time=time)
    assert plant.point("A", method=method, ccf=0).figure == pytest.approx((0.001, 0.003), rel=1e-3)
