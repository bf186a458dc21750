"""The three methods on seeded random networks, judged as `verify` judges them."""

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
