"""Contributors and their importance measures, against sums by hand."""

from math import inf

import pytest

from tests.core.plant import UTILITY, Plant

H = 8760
every_way = pytest.mark.parametrize(
    "settings",
    [
        {"method": method, "counting": counting}
        for method in ("revised", "cutset")
        for counting in ("once", "published")
    ],
)


def by_name(explanation):
    return {row.name: row for row in explanation.contributors}


@every_way
def test_measures_of_things_in_series(settings):
    rows = by_name(
        Plant().source("Grid", (2, 1.5)).zone("Bus", ["Grid"], (0.1, 10)).explain("Bus", **settings)
    )
    assert list(rows) == ["C0 in Grid", "C1 in Bus"]
    grid = rows["C0 in Grid"]
    assert grid.figure == pytest.approx((2, 3))
    assert (grid.fussell_vesely, grid.reduction_worth, grid.achievement_worth) == pytest.approx(
        (3 / 4, 4, H / 4)
    )


@every_way
def test_measures_of_one_of_a_pair(settings):
    plant = Plant().source("A", (0.1, 20)).source("B", (0.3, 10)).zone("Bus", ["A", "B"], (0.001, 1))
    both = 2 * 3 / H
    downtime = both + 0.001
    a = by_name(plant.explain("Bus", ccf=0, **settings))["C0 in A"]
    assert a.figure.downtime == pytest.approx(both / 2, rel=2e-3)
    expected = both / downtime, downtime / 0.001, (3 + 0.001) / downtime
    assert (a.fussell_vesely, a.reduction_worth, a.achievement_worth) == pytest.approx(expected, rel=2e-3)


@every_way
def test_the_only_cause_has_an_infinite_reduction_worth(settings):
    (only,) = Plant().source("Grid", UTILITY).explain("Grid", **settings).contributors
    assert (only.fussell_vesely, only.reduction_worth) == (1, inf)


@every_way
def test_a_point_without_its_common_causes(settings):
    plant = Plant().source("A", UTILITY).source("B", UTILITY).zone("Bus", ["A", "B"], ccf=0.2)
    explanation = plant.explain("Bus", **settings)
    overlap = 1.956**2 * 2 * 1.32 / H, (1.956 * 1.32) ** 2 / H
    assert explanation.without_common_causes == pytest.approx(overlap, rel=1e-3)
    first = explanation.contributors[0]
    assert first.kind == "common cause"
    assert first.figure == pytest.approx((0.2 * 1.956, 0.2 * 1.956 * 1.32), rel=1e-3)


def test_a_short_list_keeps_what_interrupts_most_often():
    plant = Plant().source("Grid", (5, 0.01), *[(0.01, 100)] * 9)
    explanation = plant.explain("Grid", top=4)
    assert "C0 in Grid" in by_name(explanation)
    assert explanation.other_contributors == pytest.approx((0.06, 6))


def test_a_stuck_breaker_is_named_with_its_fault():
    plant = Plant().source("Bus").zone("Line 1", ["Bus"], (0.5, 8))
    plant.breaker("B3", "Bus", "Line 1", stuck_probability=0.1, switching_time=2)
    (cut_set,) = plant.explain("Bus").cut_sets
    assert cut_set.events == ("fault in Line 1 with B3 stuck",)
    assert cut_set.figure == pytest.approx((0.05, 0.1))
