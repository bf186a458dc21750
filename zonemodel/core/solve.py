"""From a study to its results, by the method and counting in its settings."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from zonemodel.core.booking import component_uses, split_breakers, zone_figures
from zonemodel.core.figure import Figure
from zonemodel.core.money import annual_risk, load_result, system_result
from zonemodel.core.network import Network
from zonemodel.core.objections import objections
from zonemodel.core.once.explain import Explainer
from zonemodel.core.once.solver import Solver
from zonemodel.core.published.solver import PublishedSolver
from zonemodel.core.redundancy import unused_factors
from zonemodel.core.results import BreakerSplit, Explanation, LevelPart, PointResult, Progress, Results, Years
from zonemodel.core.study import Study, Unsolvable
from zonemodel.memory import collector_paused
from zonemodel.words import named


class _Solved(NamedTuple):
    points: Sequence[PointResult]
    warnings: Sequence[str]
    explain: Callable[[Sequence[int], int], list[Explanation]] | None = None
    years: Years | None = None


def solve(study: Study, progress: Progress | None = None) -> Results:
    """Raises Unsolvable if the method cannot express the study, or would take too long."""
    if refused := list(objections(study)):
        raise Unsolvable(refused)
    with collector_paused():
        network = Network(study)
        splits = split_breakers(network)
        zones = zone_figures(study, splits)
        if study.settings.method == "simulation":
            solved = _simulated(network, progress)
        elif study.settings.counting == "published":
            solved = _published(network, zones, splits, progress)
        else:
            solved = _once(network, progress)
        loads = []
        for load in study.loads:
            figure, _, switched, *_ = solved.points[load.point]
            part = LevelPart(figure, load.mw * figure.downtime, load.mw * figure.rate)
            loads.append(load_result(load, [part], switched))
    system = system_result(study, loads)
    uses = component_uses(study)
    warnings = [*unused_factors(network), *solved.warnings]

    def explain_loads(rows: Sequence[int], top: int) -> list[Explanation]:
        assert solved.explain is not None
        explained = []
        for row, found in zip(
            rows, solved.explain([study.loads[row].point for row in rows], top), strict=True
        ):
            load = study.loads[row]
            risks = [annual_risk(load, c.figure, load.mw * c.figure.downtime) for c in found.contributors]
            priced = [
                c._replace(annual_risk=r, saving=r) for c, r in zip(found.contributors, risks, strict=True)
            ]
            explained.append(found._replace(contributors=priced))
        return explained

    by_load = explain_loads if solved.explain else None
    return Results(study, zones, solved.points, splits, uses, loads, system, warnings, *solved[2:], by_load)


def _once(network: Network, progress: Progress | None) -> _Solved:
    solver = Solver(network)
    points = solver.points(progress)
    outages = solver.outages
    shared = any(event.kind in ("named", "common cause") for event in solver.events)
    shared = shared or any(link.ccf and not link.closed for link in network.links)

    def explain(zones: Sequence[int], top: int) -> list[Explanation]:
        with collector_paused():
            bare = (
                Solver(Network(_without_common_causes(network.study)), zones).points() if shared else points
            )
            explainer = Explainer(outages, points)
            return [explainer.explain(zone, top, bare[zone].figure) for zone in zones]

    return _Solved(points, solver.warnings, explain)


def _published(
    network: Network, zones: list[Figure], splits: list[BreakerSplit], progress: Progress | None
) -> _Solved:
    study = network.study
    solver = PublishedSolver(network, zones, splits)
    points = solver.points(progress)
    warnings = solver.warnings
    if twice := solver.counted_twice:
        names = named(study.zones[zone].name for zone in twice)
        warning = f"Counting published counts a zone twice in the supply of {names}, which can flatter them."
        try:
            counted_once = replace(study, settings=replace(study.settings, method="revised", counting="once"))
            once = Solver(Network(counted_once), twice).points()
        except Unsolvable:
            warnings.append(f"{warning} Use Counting once.")
        else:
            for zone in twice:
                points[zone] = points[zone]._replace(once=once[zone].figure)
            warnings.append(f"{warning} {_worst_of(study, points)}")

    def explain(wanted: Sequence[int], top: int) -> list[Explanation]:
        bare = PublishedSolver(Network(_without_common_causes(study)), zones, splits).points()
        return [solver.explain(zone, top, bare[zone].figure) for zone in wanted]

    return _Solved(points, warnings, explain)


def _worst_of(study: Study, points: list[PointResult]) -> str:
    pairs = [(zone.name, p.figure, p.once) for zone, p in zip(study.zones, points, strict=True) if p.once]
    name, figure, once = max(pairs, key=lambda pair: pair[2].rate - pair[1].rate)
    return (
        f'Counted once, "{name}" has {once.rate:.4g} interruptions and {once.downtime:.4g} hours a year, '
        f"against {figure.rate:.4g} and {figure.downtime:.4g}. The point results give both."
    )


def _simulated(network: Network, progress: Progress | None) -> _Solved:
    from zonemodel.core.simulation.run import simulate  # numpy is slow to import

    solver = Solver(network)
    points, years, warnings = simulate(network, solver.events, progress)
    return _Solved(points, [*solver.warnings, *warnings], years=years)


def _without_common_causes(study: Study) -> Study:
    """No named ones, none at junctions, and none that makes a transfer fail."""
    return replace(
        study,
        zones=tuple(zone if zone.ccf is None else zone._replace(ccf=None) for zone in study.zones),
        breakers=tuple(b if b.ccf is None else b._replace(ccf=None) for b in study.breakers),
        common_causes=(),
        settings=replace(study.settings, ccf=0.0),
    )
