"""What --json prints. Every key is public: add, but never rename or remove."""

import json

from zonemodel.core.figure import Figure
from zonemodel.core.results import PointResult, Results, SystemResult
from zonemodel.studies.run import Run

Record = dict[str, object]


def print_json(record: Record) -> None:
    print(json.dumps(record, allow_nan=False), flush=True)


def run_record(run: Run) -> Record:
    return _results(run.results) | {"warnings": list(run.warnings)}


def _results(results: Results) -> Record:
    study = results.study
    names = [zone.name for zone in study.zones]
    return {
        "method": study.settings.method,
        "counting": study.settings.counting,
        "option": study.option.name if study.option else None,
        "zones": [{"zone": name} | _figure(zone) for name, zone in zip(names, results.zones, strict=True)],
        "points": [_point(name, point) for name, point in zip(names, results.points, strict=True)],
        "loads": [
            {
                "load": load.name,
                "point": names[load.point],
                **_figure(result.figure),
                "restore_time": result.restore_time,
                "cost_per_event": result.cost_per_event,
                "annual_risk": result.annual_risk,
                "ens": result.ens,
            }
            for load, result in zip(study.loads, results.loads, strict=True)
        ],
        "system": _system(results.system),
    }


def _figure(figure: Figure) -> Record:
    return {
        "failure_rate": figure.rate,
        "mttr": figure.mttr,
        "downtime": figure.downtime,
        "availability": figure.availability,
    }


def _point(name: str, point: PointResult) -> Record:
    record: Record = {"point": name, **_figure(point.figure), "solved_by": point.solved_by}
    estimate = point.estimate
    extras = {
        "once": point.once,
        "ci": estimate.interval if estimate else None,
        "upper": estimate.upper_bound if estimate else None,
    }
    for suffix, figure in extras.items():
        if figure is not None:
            record |= {f"failure_rate_{suffix}": figure.rate, f"downtime_{suffix}": figure.downtime}
    return record


def _system(system: SystemResult) -> Record:
    keys = "saifi", "saidi", "caidi", "asai", "ens", "annual_risk", "annual_cost"
    return {key: getattr(system, key) for key in keys}
