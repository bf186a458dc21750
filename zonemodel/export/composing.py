"""From the results of a run to all the formulas that give them."""

from typing import NamedTuple

from zonemodel.core.network import Network
from zonemodel.core.published.solver import PublishedSolver
from zonemodel.core.solve import Results
from zonemodel.export.as_published import AsPublished
from zonemodel.export.counted_once import CountedOnce
from zonemodel.export.modes import Modes
from zonemodel.export.outcomes import Outcomes, plain_loads


class Spreadsheet(NamedTuple):
    modes: Modes
    outcomes: Outcomes


def spreadsheet_of(results: Results) -> Spreadsheet:
    """Raises InputError if it would be too large."""
    network = Network(results.study)
    modes = Modes(network, results.breakers)
    outcomes = Outcomes(modes, results)
    zones = outcomes.zones()
    if results.study.settings.counting == "published":
        solver = PublishedSolver(network)
        solver.points()
        points = outcomes.points(AsPublished(modes, zones, solver.blocks).points())
        outcomes.loads(plain_loads(modes, points))
    else:
        counted = CountedOnce(modes)
        outcomes.points(counted.points())
        outcomes.loads(counted.loads())
    return Spreadsheet(modes, outcomes)
