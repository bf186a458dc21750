"""Run the simulation alone, and judge its figures."""

import pytest

from zonemodel.core.events import physical_events
from zonemodel.core.network import Network
from zonemodel.core.simulation.run import simulate


def simulated(plant, extra=(), progress=None, **settings):
    """No junction has a common cause, unless it is among the `extra` events."""
    network = Network(plant.study(**{"method": "simulation", "ccf": 0.0, **settings}))
    return simulate(network, [*physical_events(network), *extra], progress)


def assert_figures(plant, expected, extra=(), **settings):
    """By point: rate and downtime, then optionally the switched part of each.

    The cases are built so that overlaps, which the hand figures leave out, stay well under the tolerance.
    """
    points = simulated(plant, extra, **{"years": 200_000, **settings}).points
    for name, figures in expected.items():
        point = points[plant.index[name]]
        found = (*point.figure, *point.switched)[: len(figures)]
        assert found == pytest.approx(figures, rel=0.025, abs=1e-12), name
