"""The open/short breaker split."""

from dataclasses import replace

import pytest

from tests.core.plant import Plant, solved

BREAKER = (1, 4)
SHORT, OPEN = 0.3, 0.7


def zone_rates(plant, **settings):
    results = plant.solve(short_fraction=SHORT, **settings)
    assert all(zone.downtime == pytest.approx(4 * zone.rate) for zone in results.zones)
    return [zone.rate for zone in results.zones], results.breakers[0].role


def two_sources(feeds):
    return Plant().source("A").source("B").zone("Bus", feeds)


@pytest.mark.parametrize(
    ("feeds", "ends", "closed", "role", "once", "published"),
    [
        (["A"], ("A", "Bus"), True, "series", [SHORT, 0, OPEN], [SHORT, 0, OPEN]),
        (["A", "B"], ("A", "Bus"), True, "parallel", [SHORT, 0, SHORT], [OPEN, 0, SHORT]),
        (["A", "B"], ("B", "Bus"), False, "standby", [0, SHORT, SHORT], [0, SHORT, SHORT]),
        (["A"], ("B", "Bus"), True, "closed tie", [0, SHORT, SHORT], [0, SHORT, SHORT]),
        (["A"], ("B", "Bus"), False, "standby", [0, SHORT, SHORT], [0, SHORT, SHORT]),
        (["A"], (None, "A"), True, "source inlet", [1, 0, 0], [1, 0, 0]),
    ],
)
def test_each_role_is_booked_to_its_zones(feeds, ends, closed, role, once, published):
    plant = two_sources(feeds).breaker("CB", *ends, BREAKER, closed=closed)
    assert zone_rates(plant) == (pytest.approx(once), role)
    assert zone_rates(plant, counting="published") == (pytest.approx(published), role)


@pytest.mark.parametrize(("closed", "role"), [(True, "parallel"), (False, "series")])
def test_only_a_closed_tie_makes_an_incomer_parallel(closed, role):
    plant = two_sources(["A"]).breaker("Main", "A", "Bus", BREAKER).breaker("Tie", "B", "Bus", closed=closed)
    assert zone_rates(plant)[1] == role


@pytest.mark.parametrize(
    ("row", "ram", "expected"), [(0.1, 0.2, 0.1), (0, 0.2, 0), (None, 0, 0), (None, None, 0.3)]
)
def test_the_short_fraction_is_the_first_one_given(row, ram, expected):
    study = two_sources(["A"]).breaker("CB", "A", "Bus", BREAKER, short_fraction=row).study()
    study = replace(study, components=(study.components[0]._replace(short_fraction=ram),))
    assert solved(study, short_fraction=0.3).zones[0].rate == expected


@pytest.mark.parametrize("method", ["revised", "cutset"])
@pytest.mark.parametrize(("fraction", "hours"), [(0, 0.25), (1, 4)])
def test_a_standby_restores_a_bus_whose_incomer_opened_but_not_one_that_shorted(method, fraction, hours):
    plant = (
        two_sources(["A", "B"]).breaker("Main", "A", "Bus", BREAKER).breaker("S", "B", "Bus", closed=False)
    )
    assert plant.point("Bus", method=method, ccf=0, short_fraction=fraction).figure == pytest.approx(
        (1, hours)
    )


@pytest.mark.parametrize("method", ["revised", "cutset"])
def test_a_short_booked_to_two_zones_is_one_event(method):
    plant = two_sources(["A"]).zone("Other bus", ["B"]).zone("Rack", ["Bus", "Other bus"])
    plant.breaker("Tie", "Bus", "Other bus", BREAKER)
    assert plant.point("Rack", method=method, short_fraction=1).figure == pytest.approx((1, 4))
