"""The chance that a hidden failure is there when the thing is needed."""

from math import expm1

from zonemodel.core.figure import H
from zonemodel.core.study import HiddenFailure, Study

_STEPS = 200
"""Of Simpson's rule over one test interval."""


def hidden_chance(study: Study, row: HiddenFailure) -> float:
    """Redundant units are tested together, so they age together, and they also have a common cause."""
    if row.component is None:
        one = row.probability or 0.0
        together = one**row.redundancy
    else:
        component = study.components[row.component]
        rate = component.rate / component.per
        failures, in_repair = rate * row.test_interval / H, rate * component.mttr / H
        one, together = (_mean_over_interval(failures, in_repair, units) for units in (1, row.redundancy))
    return min(1.0, one if row.redundancy == 1 else together + study.settings.ccf * one)


def _mean_over_interval(failures: float, in_repair: float, units: int) -> float:
    """The chance that all the units are failed, when each fails so many times in one interval."""
    values = [(in_repair - expm1(-failures * step / _STEPS)) ** units for step in range(_STEPS + 1)]
    return (values[0] + 4 * sum(values[1::2]) + 2 * sum(values[2:-1:2]) + values[-1]) / (3 * _STEPS)
