"""A short sensitivity study: a few uncertain inputs, each set low and high, and the design solved again."""

import math
from collections import defaultdict
from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from zonemodel.core.results import Progress
from zonemodel.core.solve import Results
from zonemodel.core.study import Study
from zonemodel.inputs.model import Model
from zonemodel.problems import InputError
from zonemodel.studies.causes import Causes
from zonemodel.studies.run import solve_study
from zonemodel.studies.standings import FACTORS, Entry
from zonemodel.studies.yardstick import Yardstick

FACTOR = "Common cause factor"
_COMPONENTS = 2
_BOTH_WAYS, _UP_ONLY = (0.5, 2.0), (1.0, 2.0)
_SPANS = {_BOTH_WAYS: "half to double", _UP_ONLY: "doubled"}
_LARGE = 150
"""Zones, times the states of maintenance and the load levels. A larger study gets four solves, not twelve."""


class Trial(NamedTuple):
    name: str
    span: str
    """From the input's low value to its high one, in words."""
    scores: tuple[float, float]


class Trials(NamedTuple):
    base: float
    moved: Sequence[Trial]
    """The widest swing first."""
    unmoved: Sequence[str]
    refused: Sequence[str]
    """The inputs at one of whose values the method could not solve the design."""


class _Input(NamedTuple):
    name: str
    values: tuple[float, float]
    vary: Callable[[float], Study]


def try_inputs(
    model: Model,
    results: Results,
    yardstick: Yardstick,
    causes: Causes,
    entry: Entry | None,
    progress: Progress | None,
) -> Trials:
    """The comparison's `entry` for these results spares the solves at other common cause factors."""
    base = yardstick.score(results)
    if base is None or results.explain is None:
        return Trials(0.0, [], [], [])

    def score(each: _Input, value: float) -> float:
        if entry and each.name == FACTOR and value in FACTORS:
            return entry.at_factors[FACTORS.index(value)].score or 0.0
        study = each.vary(value)
        return yardstick.score(results if study == results.study else solve_study(model, study)) or 0.0

    inputs = list(_inputs(results, causes))
    moved, unmoved, refused = [], [], []
    for done, each in enumerate(inputs):
        if progress:
            progress("Varying the inputs", done / len(inputs))
        try:
            low, high = (score(each, value) for value in each.values)
        except InputError:
            refused.append(each.name)
            continue
        if all(math.isclose(end, base, rel_tol=1e-4) for end in (low, high)):
            unmoved.append(each.name)
        else:
            span = _SPANS.get(each.values) or "{:g} to {:g}".format(*each.values)
            moved.append(Trial(each.name, span, (low, high)))
    moved.sort(key=lambda trial: min(base, *trial.scores) - max(base, *trial.scores))
    return Trials(base, moved, unmoved, refused)


def _inputs(results: Results, causes: Causes) -> Iterator[_Input]:
    study = results.study

    def rate_of(row: int) -> Callable[[float], Study]:
        return lambda times: replace(study, components=_scaled(study.components, ["rate"], times, {row}))

    def repairs(times: float) -> Study:
        components, named = (
            _scaled(rows, ["mttr"], times) for rows in (study.components, study.common_causes)
        )
        return replace(study, components=components, common_causes=named)

    def switching(times: float) -> Study:
        breakers = _scaled(study.breakers, ["switching_time", "isolation_time"], times)
        return replace(setting(switching_time=times * study.settings.switching_time), breakers=breakers)

    def factors(times: float) -> Study:
        zones, breakers = (_scaled(rows, ["ccf"], times, most=1) for rows in (study.zones, study.breakers))
        return replace(setting(ccf=min(1.0, times * study.settings.ccf)), zones=zones, breakers=breakers)

    def setting(**change: Any) -> Study:
        return replace(study, settings=replace(study.settings, **change))

    large = len(study.zones) * (1 + len(study.tasks)) * len(study.year) > _LARGE
    ends = _UP_ONLY if large else _BOTH_WAYS
    for row in _leading_components(results, causes)[: 1 if large else None]:
        yield _Input(f"Failure rate of {study.components[row].name}", ends, rate_of(row))
    yield _Input("All repair times", ends, repairs)
    yield _Input("All switching times", ends, switching)
    if any(zone.ccf for zone in study.zones) or any(breaker.ccf for breaker in study.breakers):
        yield _Input("All common cause factors", ends, factors)
    else:
        yield _Input(FACTOR, (FACTORS[0], FACTORS[-1]), lambda value: setting(ccf=value))
    if not large:
        yield _Input("Short fraction", (0.25, 0.75), lambda value: setting(short_fraction=value))


def _scaled(
    records: Sequence[Any],
    fields: Sequence[str],
    times: float,
    rows: Container[int] | None = None,
    most: float = math.inf,
) -> tuple[Any, ...]:
    return tuple(
        record._replace(
            **{name: min(most, times * value) for name in fields if (value := getattr(record, name))}
        )
        if rows is None or row in rows
        else record
        for row, record in enumerate(records)
    )


def _leading_components(results: Results, causes: Causes) -> list[int]:
    """The RAM row that fails most often, and those that the largest contributors are named after.

    This only chooses what is tried. The figures come from solving.
    """
    study = results.study
    weights: dict[str, float] = defaultdict(float)
    for each in causes.main:
        for item in each.explanation.contributors:
            weights[item.name] += item.annual_risk if results.system.annual_risk else item.figure.downtime
    leading = sorted(weights.items(), key=lambda pair: -pair[1])[:40]
    marks = [{component.name} for component in study.components]
    for row in study.equipment:
        marks[row.component].add(row.tag or study.components[row.component].name)
    for breaker in study.breakers:
        if breaker.component is not None:
            marks[breaker.component].add(f"{breaker.name} fails")

    def weight(row: int) -> tuple[float, float]:
        own = (w for name, w in leading if name.startswith(tuple(marks[row])))
        return sum(own), results.components[row].figure.rate

    in_use = [row for row, use in enumerate(results.components) if use.figure.rate]
    frequent = sorted(in_use, key=lambda row: -results.components[row].figure.rate)
    return list(dict.fromkeys([*frequent[:1], *sorted(in_use, key=weight, reverse=True)[:_COMPONENTS]]))
