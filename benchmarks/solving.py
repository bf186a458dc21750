"""The methods by themselves: from a checked study to its results."""

import tracemalloc

from benchmarks import models, opendss
from benchmarks.measure import Line, apart, of_call
from zonemodel.book import Grid
from zonemodel.core.solve import solve
from zonemodel.inputs.read import model_from_grids
from zonemodel.starter.examples import example_tables

CUT_SETS = {"Method": "cutset", "Cut-set order": 3}


def cut_sets():
    cost = apart(_cost, CUT_SETS, example_tables, "gold-book")
    yield Line("Gold Book, all points at order 3", cost.seconds, "s", 0.2)
    for ties in "closed", "open":
        cost = apart(_cost, CUT_SETS, models.data_centre, ties == "closed")
        yield Line(f"Data centre, ties {ties}, at order 3", cost.seconds, "s", 5)
        yield Line("  memory", cost.megabytes, "MB", 500)


def feeders():
    small, large = (apart(_cost, {}, models.feeders, zones).seconds for zones in (1_000, 10_000))
    yield Line("1,000 zones", small, "s")
    yield Line("10,000 zones", large, "s")
    yield Line("  against 1,000", large / small, "times", 13)
    small_memory, large_memory = (apart(_allocated, zones) for zones in (1_000, 10_000))
    yield Line("Allocated for 10,000 zones", large_memory, "MB")
    yield Line("  against 1,000", large_memory / small_memory, "times", 13)
    peer, *theirs = apart(opendss.relcalc, 10_000)
    yield Line("OpenDSS, 10,000 zones", peer.seconds, "s")
    yield Line("  zonemodel against it", large / peer.seconds, "times", 1)
    for name, ours, other in zip(("SAIFI", "SAIDI"), apart(_indices, 10_000), theirs, strict=True):
        yield Line(f"{name} without switches and ties", ours, "a year")
        yield Line("  difference from OpenDSS", abs(ours / other - 1), "of it", 1e-6)


def simulation():
    for example in "gold-book", "rbts-bus2":
        cost = apart(_cost, {"Method": "simulation", "Simulated years": 1_000_000}, example_tables, example)
        yield Line(f"A million years of {example}", cost.seconds, "s", 10)
        yield Line("  memory", cost.megabytes, "MB", 500)


def _study(tables, settings=None):
    return model_from_grids([Grid(name, rows) for name, rows in tables.items()]).study(None, settings)


def _cost(settings, tables_of, argument):
    study = _study(tables_of(argument), settings)
    return of_call(lambda: solve(study))


def _allocated(zones):
    study = _study(models.feeders(zones))
    solve(study)  # so that no import is counted
    tracemalloc.start()
    solve(study)
    return tracemalloc.get_traced_memory()[1] / 1e6


def _indices(zones):
    system = solve(_study(models.feeders(zones, switching=False))).system
    return system.saifi, system.saidi
