"""Results as plain records, for --json and the DataFrames. Every key is public: add, but never rename."""

import math
from collections.abc import Iterator

from zonemodel.core.figure import Figure
from zonemodel.core.results import PointResult, Results, SystemResult, YearlyRisk
from zonemodel.studies.compare import Comparison
from zonemodel.studies.ranking import FACTORS, Entry
from zonemodel.studies.run import Run
from zonemodel.studies.sweep import Sensitivity, Sweep
from zonemodel.studies.verify import Verification

Record = dict[str, object]
_FIGURE = "failure_rate", "mttr", "downtime", "availability"
LOAD_KEYS = ("load", "point", *_FIGURE, "restore_time", "cost_per_event", "annual_risk", "ens")


def run_record(run: Run) -> Record:
    return _results(run.results) | {"warnings": list(run.warnings)}


def zone_records(results: Results) -> list[Record]:
    pairs = zip(results.study.zones, results.zones, strict=True)
    return [{"zone": zone.name, **_figure(figure)} for zone, figure in pairs]


def point_records(results: Results) -> list[Record]:
    return [_point(zone.name, point) for zone, point in zip(results.study.zones, results.points, strict=True)]


def load_records(results: Results) -> list[Record]:
    records = []
    for index, (load, result) in enumerate(zip(results.study.loads, results.loads, strict=True)):
        names = load.name, results.study.zones[load.point].name
        costs = result.restore_time, result.cost_per_event, result.annual_risk, result.ens
        record: Record = dict(zip(LOAD_KEYS, (*names, *_figure(result.figure).values(), *costs), strict=True))
        records.append(record | _spread(results.years.loads[index]) if results.years else record)
    return records


def system_record(results: Results) -> Record:
    record = _system(results.system)
    return record | _spread(results.years.system) if results.years and results.loads else record


def _results(results: Results) -> Record:
    study = results.study
    return {
        "method": study.settings.method,
        "counting": study.settings.counting,
        "option": study.option.name if study.option else None,
        "zones": zone_records(results),
        "points": point_records(results),
        "loads": load_records(results),
        "system": system_record(results),
    }


def _figure(figure: Figure) -> Record:
    return dict(zip(_FIGURE, (figure.rate, figure.mttr, figure.downtime, figure.availability), strict=True))


def _point(name: str, point: PointResult) -> Record:
    record: Record = {"point": name, **_figure(point.figure), "solved_by": point.solved_by}
    estimate = point.estimate
    extras = {
        "switched": point.switched,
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


def _spread(risk: YearlyRisk) -> Record:
    record: Record = {"clear_year": risk.clear_year}
    for measure, spread in (("downtime", risk.downtime), ("cost", risk.cost)):
        record |= {f"{measure}_{level}": value for level, value in spread._asdict().items()}
    return record


def comparison_record(comparison: Comparison) -> Record:
    ranking = comparison.ranking
    return {
        "baseline": ranking.entries[0].name,
        "winners": [entry.name for entry in ranking.winners()],
        "verdict": comparison.message,
        "options": [_entry(entry) for entry in ranking.entries],
        "warnings": [*comparison.caveats, *comparison.warnings],
    }


def _entry(entry: Entry) -> Record:
    trials = zip(FACTORS, entry.at_factors, strict=True)
    return _results(entry.results) | {
        "option": entry.name,
        "capital_cost": entry.capital_cost,
        "payback": None if entry.payback == math.inf else entry.payback,
        "rank": entry.standing.rank,
        "rank_at_ccf": {f"{factor:g}": standing.rank for factor, standing in trials},
    }


def sensitivity_record(outcome: Sensitivity) -> Record:
    tornado = outcome.tornado
    return {
        "sweeps": [
            {"setting": sweep.setting.name, "values": sweep.values, "results": list(_steps(outcome, sweep))}
            for sweep in outcome.sweeps
        ],
        "tornado": {
            "option": tornado.option or None,
            "measure": "annual_risk" if tornado.yardstick.priced else "downtime",
            "base": tornado.base,
            "bars": [bar._asdict() for bar in tornado.bars],
        },
        "warnings": [*outcome.caveats, *outcome.warnings],
    }


def _steps(outcome: Sensitivity, sweep: Sweep) -> Iterator[Record]:
    kind = outcome.yardstick.kind
    for design, steps in zip(outcome.designs, sweep.steps, strict=True):
        subjects = outcome.yardstick.subjects(design.study)
        for value, step in zip(sweep.values, steps, strict=True):
            yield {
                "option": design.name or None,
                "value": value,
                f"{kind}s": [{kind: subjects[key].name, **_figure(f)} for key, f in step.figures.items()],
                "system": _system(step.system),
            }


def verification_record(outcome: Verification) -> Record:
    study = outcome.revised.study
    methods = {"revised": outcome.revised, "cutset": outcome.cutset, "simulation": outcome.simulation}
    points = {method: point_records(results) for method, results in methods.items()}
    return {
        "option": study.option.name if study.option else None,
        "agree": outcome.agrees,
        "points": [
            {
                "point": zone.name,
                "verdict": judgement.verdict,
                "differences": judgement.differences,
                **{method: records[index] for method, records in points.items()},
            }
            for index, (zone, judgement) in enumerate(zip(study.zones, outcome.judgements, strict=True))
        ],
        "warnings": list(outcome.warnings),
    }
