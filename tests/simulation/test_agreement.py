"""The three methods on seeded random networks, judged as `verify` judges them."""

from dataclasses import replace

import pytest

from tests.core.networks import random_feeders, random_network
from tests.core.plant import solved
from zonemodel.studies.agreement import Referee

NETWORKS = 48
YEARS = 30_000
POINTS = 10 * NETWORKS
"""About so many in all, which share the chance of a false alarm."""


@pytest.mark.parametrize("seed", range(NETWORKS))
def test_the_methods_agree(seed):
    study = random_feeders(seed) if seed % 4 == 3 else random_network(seed, switching=seed % 4 > 0)
    revised, cutset, simulation = (
        solved(study, method=method, order=4, years=YEARS, seed=seed).points
        for method in ("revised", "cutset", "simulation")
    )
    referee = Referee(POINTS, YEARS)
    for zone, first, second, third in zip(study.zones, revised, cutset, simulation, strict=True):
        assert referee.judge(first.figure, second.figure, third).differences == (), zone.name
        for n in 0, 1:
            allowed = 0.01 * second.figure[n] + referee.widening * third.estimate.interval[n]
            assert third.switched[n] == pytest.approx(second.switched[n], abs=allowed), zone.name


@pytest.mark.parametrize("seed", range(16))
def test_the_methods_agree_where_overlaps_matter(seed):
    """Only the sources' equipment fails, each row for 20 hours a year, so that a run meets many overlaps."""
    study = random_network(seed, switching=True, causes=False)
    mttrs = [min(component.mttr, 6) for component in study.components]
    study = replace(
        study,
        components=tuple(
            c._replace(rate=20 / r, mttr=r) for c, r in zip(study.components, mttrs, strict=True)
        ),
        equipment=tuple(row for row in study.equipment if study.zones[row.zone].source),
        breakers=tuple(row._replace(component=None) for row in study.breakers),
    )
    years = int(300_000 / (1 + sum(study.components[row.component].rate for row in study.equipment)))
    cutset, simulation = (
        solved(study, method=m, ccf=0, years=years).points for m in ("cutset", "simulation")
    )
    for zone, expected, found in zip(study.zones, cutset, simulation, strict=True):
        for n in 0, 1:
            allowed = 0.02 * expected.figure[n] + 2 * found.estimate.interval[n]
            assert found.figure[n] == pytest.approx(expected.figure[n], abs=allowed), zone.name
