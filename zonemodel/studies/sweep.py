"""How the figures move when a setting does."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from zonemodel import limits
from zonemodel.core.figure import Figure
from zonemodel.core.results import Progress, SystemResult
from zonemodel.core.study import Settings
from zonemodel.inputs.field import Field
from zonemodel.inputs.model import Model
from zonemodel.inputs.schema import SETTING_FIELDS
from zonemodel.inputs.settings import find_setting, parse_setting
from zonemodel.problems import InputError, Problem
from zonemodel.studies.batch import Batch
from zonemodel.studies.designs import (
    Design,
    option_designs,
    own_values_note,
    require_one_currency,
    unserved_loads,
)
from zonemodel.studies.outcome import Origin, Outcome
from zonemodel.studies.ranking import rank
from zonemodel.studies.tornado import Tornado, solves_needed, tornado
from zonemodel.studies.yardstick import Yardstick
from zonemodel.words import listed, named, number

USUAL = {
    "Common cause factor": (0.0, 0.05, 0.1, 0.2, 0.3, 0.5),
    "Short fraction": (0.0, 0.25, 0.5, 0.75, 1.0),
}
"""What is swept when nothing is asked for. The baseline's own value joins each."""


class Step(NamedTuple):
    """One option at one value."""

    overall: Figure | None
    score: float | None
    system: SystemResult
    figures: dict[str, Figure]
    """Of the yardstick's subjects, by their keys."""


class Sweep(NamedTuple):
    setting: Field
    values: tuple[float, ...]
    steps: list[list[Step]]
    """For each design, at each value."""


@dataclass(frozen=True, slots=True)
class Sensitivity(Outcome):
    designs: Sequence[Design]
    yardstick: Yardstick
    sweeps: Sequence[Sweep]
    tornado: Tornado
    caveats: tuple[str, ...]


def sweep_model(
    model: Model,
    vary: Mapping[str, Sequence[object]] | None = None,
    option: str | None = None,
    settings: Mapping[str, object] | None = None,
    progress: Progress | None = None,
) -> Sensitivity:
    designs = option_designs(model, settings, option)
    studies = [design.study for design in designs]
    plan = _plan(vary) if vary else _usual_plan(studies[0].settings)
    solves = len(designs) * sum(map(len, plan.values())) + solves_needed(studies[0])
    batch = Batch("Varying the inputs", solves, progress)
    yardstick = Yardstick.of(studies)
    if yardstick.priced:
        require_one_currency(designs)
    sweeps = [
        Sweep(setting, values, [_steps(design, setting, values, yardstick, batch) for design in designs])
        for setting, values in plan.items()
    ]
    swing = tornado(designs[0], batch)
    findings = [_finding(sweep, designs, yardstick) for sweep in sweeps if not _is_flat(sweep)]
    if swing.bars:
        widest = swing.bars[0]
        findings.append(f'Of the RAM figures, the {widest.quantity} of "{widest.component}" matters most.')
    message = " ".join(filter(None, findings)) or f"Varied: {listed(setting.name for setting in plan)}."
    notes = [own_values_note(setting.attribute, studies) for setting in plan]
    notes += [f"{sweep.setting.name} changes none of the figures." for sweep in sweeps if _is_flat(sweep)]
    origin, caveats = Origin.of(model, settings), tuple(filter(None, notes))
    return Sensitivity(origin, batch.warnings(), message, designs, yardstick, sweeps, swing, caveats)


def _usual_plan(settings: Settings) -> dict[Field, tuple[float, ...]]:
    fields = {find_setting(name): values for name, values in USUAL.items()}
    return {field: tuple(sorted({*fields[field], getattr(settings, field.attribute)})) for field in fields}


def _plan(vary: Mapping[str, Sequence[object]]) -> dict[Field, tuple[float, ...]]:
    """The distinct values of each setting, rising."""
    plan: dict[Field, set[float]] = {}
    problems: list[Problem] = []
    for name, given in vary.items():
        try:
            values = plan.setdefault(_numeric_setting(name, len(given)), set())
        except InputError as error:
            problems += error.problems
            continue
        for value in given:
            try:
                parsed = parse_setting(name, value)
                assert isinstance(parsed, int | float)
                values.add(parsed)
            except InputError as error:
                problems += error.problems
    if problems:
        raise InputError(dict.fromkeys(problems))
    return {setting: tuple(sorted(values)) for setting, values in plan.items()}


def _numeric_setting(name: str, values: int) -> Field:
    setting = find_setting(name)
    numeric = [field for field in SETTING_FIELDS if field.numeric and field.attribute]
    if setting not in numeric:
        names = listed((field.name for field in numeric), len(numeric))
        raise InputError([Problem(f"{setting.name} cannot be swept. The settings that can are {names}.")])
    if not 1 <= values <= limits.SWEEP_VALUES:
        message = f"{setting.name} is given {values:,} values. Give from 1 to {limits.SWEEP_VALUES}."
        raise InputError([Problem(message)])
    return setting


def _steps(
    design: Design, setting: Field, values: Sequence[float], yardstick: Yardstick, batch: Batch
) -> list[Step]:
    subjects = yardstick.subjects(design.study)
    steps = []
    for value in values:
        change: dict[str, Any] = {setting.attribute: value}
        study = replace(design.study, settings=replace(design.study.settings, **change))
        words = "" if study.settings == design.study.settings else f"{setting.name} {value:g}"
        results = batch.solve(design.model, study, design.name, words)
        figures = {key: yardstick.outcomes(results)[subject.row].figure for key, subject in subjects.items()}
        steps.append(Step(yardstick.overall(results), yardstick.score(results), results.system, figures))
    return steps


def _finding(sweep: Sweep, designs: Sequence[Design], yardstick: Yardstick) -> str:
    """Which option wins at which values, or how far a lone design's score moves."""
    name, values, measure = sweep.setting.name, sweep.values, yardstick.score_name
    if len(designs) == 1:
        first, last = (number(sweep.steps[0][end].score or 0.0) for end in (0, -1))
        unit = yardstick.score_unit(designs[0].study.settings.currency)
        if len(values) == 1:
            return f"With {name} at {values[0]:g}, {measure} is {first} {unit}."
        span = f"from {values[0]:g} to {values[-1]:g}"
        return f"As {name} goes {span}, {measure} goes from {first} to {last} {unit}."
    wins: dict[str, list[str]] = {}
    unserved = unserved_loads(designs)
    for value, steps in zip(values, zip(*sweep.steps, strict=True), strict=True):
        ranks = [standing.rank for standing in rank([step.score for step in steps], unserved)]
        if len(ranks) - ranks.count(None) < 2:
            return ""
        winners = [design.name for design, place in zip(designs, ranks, strict=True) if place == 1]
        wins.setdefault(f"{named(winners)} {'tie' if winners[1:] else 'wins'}", []).append(f"{value:g}")
    if len(wins) == 1:
        return f"By {measure}, {next(iter(wins))} at every value of {name} that was tried."
    cases = "; ".join(f"{winner} at {listed(at)}" for winner, at in wins.items())
    return f"By {measure}, the choice depends on {name}: {cases}."


def _is_flat(sweep: Sweep) -> bool:
    return len(sweep.values) > 1 and all(step == steps[0] for steps in sweep.steps for step in steps)
