"""From tables to results, without a file in between."""

from tests.starter.books import model_of
from zonemodel.core.solve import solve


def solve_tables(tables, option=None, settings=None):
    return solve(model_of(tables).study(option, settings))


def point_figures(results):
    return {zone.name: point.figure for zone, point in zip(results.study.zones, results.points, strict=True)}
