"""Which failure rates and repair times of the RAM table matter most."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from zonemodel.core.solve import Results
from zonemodel.core.study import Study
from zonemodel.studies.batch import Batch
from zonemodel.studies.designs import Design
from zonemodel.studies.yardstick import Yardstick

BARS = 12
MOST_TRIED = 100
"""Rows of the RAM table. Each costs two solves."""
Quantity = Literal["failure rate", "MTTR"]
QUANTITIES: tuple[Quantity, ...] = "failure rate", "MTTR"


class Bar(NamedTuple):
    """The measure with one input halved, and with it doubled."""

    component: str
    quantity: Quantity
    halved: float
    doubled: float


@dataclass(frozen=True, slots=True)
class Tornado:
    """The measure is the annual risk if outages are priced, else the overall downtime."""

    option: str
    yardstick: Yardstick
    base: float
    bars: tuple[Bar, ...]
    """Those whose doubling moves the measure most, the widest first. Equals keep the RAM table's order."""
    untried: int
    """Rows of the RAM table that are in use, but beyond the `MOST_TRIED` with the most downtime."""


def solves_needed(study: Study) -> int:
    tried = 2 * min(len(_in_use(study)), MOST_TRIED)
    return 1 + tried + min(tried, BARS)


def tornado(design: Design, batch: Batch) -> Tornado:
    study = design.study
    if study.settings.method == "simulation":  # whose chance would swamp the smaller bars
        study = replace(study, settings=replace(study.settings, method="revised"))
    yardstick = Yardstick.of([study])

    def measure(results: Results) -> float:
        overall = yardstick.overall(results)
        return overall.downtime if overall and not yardstick.priced else results.system.annual_risk

    def scaled(index: int, quantity: Quantity, factor: float) -> float:
        components = list(study.components)
        old = components[index]
        rate, mttr = (old.rate, old.mttr * factor) if quantity == "MTTR" else (old.rate * factor, old.mttr)
        components[index] = old._replace(rate=rate, mttr=mttr)
        varied = replace(study, components=tuple(components))
        change = f'"{old.name}" {quantity} × {factor:g}'
        return measure(batch.solve(design.model, varied, design.name, change))

    entered = batch.solve(design.model, study, design.name, "" if study is design.study else "Method revised")
    base = measure(entered)
    in_use = sorted(_in_use(study), key=lambda index: -_size(entered.components[index].figure.downtime))
    tried = sorted(in_use[:MOST_TRIED])
    doubled = {(index, each): scaled(index, each, 2) for index in tried for each in QUANTITIES}
    moving = [each for each, value in doubled.items() if abs(value - base) > 1e-9 * base]
    moving.sort(key=lambda each: -_size(doubled[each] - base))
    bars = [
        Bar(study.components[index].name, quantity, scaled(index, quantity, 0.5), doubled[index, quantity])
        for index, quantity in moving[:BARS]
    ]
    bars.sort(key=lambda bar: -_size(bar.doubled - bar.halved))
    return Tornado(design.name, yardstick, base, tuple(bars), len(in_use) - len(tried))


def _size(value: float) -> float:
    """Rounded, so that the last digits of the arithmetic do not put one of two equals first."""
    return float(f"{abs(value):.4g}")


def _in_use(study: Study) -> list[int]:
    used = {row.component for row in study.equipment} | {breaker.component for breaker in study.breakers}
    used |= {row.component for row in study.hidden_failures}
    return [index for index, component in enumerate(study.components) if index in used and component.rate]
